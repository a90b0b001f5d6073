#pragma once

#include <QTextBrowser>
#include <QTextObjectInterface>
#include <vector>

#include "run/step_story.h"
#include "support/math_box.h"

namespace vilab {

/// Shows a Story: rich text, with its formulas typeset in the places of its images.
class StoryPage : public QTextBrowser, public QTextObjectInterface {
    Q_OBJECT
    Q_INTERFACES(QTextObjectInterface)

public:
    explicit StoryPage(const QString& name);
    ~StoryPage() override;

    /// The scroll bar stays where it is.
    void showStory(Story story);
    /// With the formulas written out, as it is copied.
    [[nodiscard]] QString text() const;

    QSizeF intrinsicSize(QTextDocument* document, int position, const QTextFormat& format) override;
    void drawObject(QPainter* painter, const QRectF& frame, QTextDocument* document, int position,
                    const QTextFormat& format) override;

protected:
    void resizeEvent(QResizeEvent* event) override;
    [[nodiscard]] QMimeData* createMimeDataFromSelection() const override;

private:
    void layOutFormulas();
    [[nodiscard]] QString textBetween(int begin, int end) const;

    Story story_;
    std::vector<MathBox> boxes_;
};

}  // namespace vilab
