#pragma once

#include <QWidget>
#include <vector>

#include "model/completion.h"

namespace vilab {

/// The choices under the cursor of an editor. It lies within the editor and never takes the focus, so typing goes on.
class CompletionList : public QWidget {
    Q_OBJECT

public:
    explicit CompletionList(QWidget* editor);

    /// Under `word`, or over it where there is no room. With no choices it hides.
    void showChoices(std::vector<Completion> choices, const QRect& word);
    [[nodiscard]] const std::vector<Completion>& choices() const { return choices_; }
    [[nodiscard]] const Completion& current() const { return choices_.at(current_); }
    /// Whether the arrow keys have been in it since it was last filled.
    [[nodiscard]] bool isEntered() const { return isEntered_; }
    /// Down for 1, up for −1. The first step down enters the list at its top.
    void step(int direction);

signals:
    void clicked();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    [[nodiscard]] int rowHeight() const;

    std::vector<Completion> choices_;
    int current_ = 0;
    bool isEntered_ = false;
    int wordWidth_ = 0;
};

}  // namespace vilab
