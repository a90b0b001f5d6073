#pragma once

#include "panels/controls.h"
#include "problem/problem_source.h"

namespace vilab {

/// The user's problems and the examples, with the commands for the one on show.
class ProblemPicker : public QWidget {
    Q_OBJECT

public:
    /// An example, or else the user's problem with this id.
    struct Item {
        QString title;
        int id = 0;
        SourcePointer example{};

        bool operator==(const Item&) const = default;
    };

    ProblemPicker();

    /// `shown` is among `own` or the examples, or else a problem that came with a lesson.
    void showProblems(const std::vector<Item>& own, const Item& shown);
    [[nodiscard]] QToolButton* commands() const { return commands_; }

signals:
    void picked(const vilab::ProblemPicker::Item& item);
    void editWanted();

private:
    void addGroup(const QString& title, const std::vector<Item>& items);

    QComboBox* box_;
    QToolButton* commands_;
    /// Besides the examples.
    std::vector<Item> listed_;
    /// For each row of the box; a heading has no title.
    std::vector<Item> items_;
};

}  // namespace vilab
