#pragma once

#include <QAbstractButton>
#include <QToolButton>
#include <optional>

#include "panels/problem_gallery.h"

namespace vilab {

/// The name of the problem on show, which opens the gallery, and the commands for that problem.
class ProblemPicker : public QWidget {
    Q_OBJECT

public:
    ProblemPicker();

    /// `shown` is among `own` or the examples, or else a problem that came with a lesson.
    void showProblems(const std::vector<ProblemItem>& own, const ProblemItem& shown);
    [[nodiscard]] QToolButton* commands() const { return commands_; }
    /// The heading of the problem's card, with the commands. The owner places it, since it scrolls with the card.
    [[nodiscard]] QWidget* heading() const { return heading_; }

signals:
    void picked(const vilab::ProblemItem& item);
    void editWanted();

private:
    QAbstractButton* opener_;
    QToolButton* commands_;
    QWidget* heading_;
    ProblemGallery* gallery_;
    /// What the gallery was last given; nothing before the first time.
    std::optional<std::vector<ProblemItem>> own_;
    ProblemItem shown_;
};

}  // namespace vilab
