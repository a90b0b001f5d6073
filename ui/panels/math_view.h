#pragma once

#include <QWidget>
#include <map>

#include "language/math_tree.h"
#include "support/math_box.h"

namespace vilab {

/// Typeset mathematics in the colour of text. It takes the width that it is given, and asks for the height it needs.
/// Its context menu copies it as text.
class MathView : public QWidget {
    Q_OBJECT

public:
    explicit MathView(const QString& name);

    void setMath(Math math);
    /// Of one formula; the rest is cut off.
    void setMostLines(int lines);
    [[nodiscard]] QString text() const;

    [[nodiscard]] int heightForWidth(int width) const override;
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    [[nodiscard]] const MathBox& boxFor(int width) const;
    void layOutAgain();

    Math math_;
    int mostLines_ = 4;
    /// By width. A layout asks for a few widths over and over.
    mutable std::map<int, MathBox> boxes_;
};

}  // namespace vilab
