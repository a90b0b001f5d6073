#pragma once

#include <QLabel>
#include <QScrollArea>

#include "problem/problem_source.h"
#include "support/job.h"

namespace vilab {

/// What the problem is, and what a worker finds out about its structure and monotonicity.
class ProblemCard : public QScrollArea {
    Q_OBJECT

public:
    ProblemCard();

    /// Either may be null. `note` stands in place of the findings if there is no problem.
    void showProblem(const SourcePointer& source, const std::shared_ptr<const Problem>& problem, const QString& note);

private:
    SourcePointer source_;
    std::shared_ptr<const Problem> problem_;
    QLabel* statement_;
    QLabel* findings_;
    Job checker_;
};

}  // namespace vilab
