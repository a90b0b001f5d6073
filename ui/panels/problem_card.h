#pragma once

#include <QLabel>
#include <QToolButton>

#include "panels/math_view.h"
#include "panels/reading_label.h"
#include "problem/problem_source.h"
#include "support/job.h"

namespace vilab {

/// F and C, or the gist of a model, typeset over one line that unfolds the rest: the description, the matrices, and
/// what a worker finds out about structure and monotonicity. It has no scroll bar, and asks for the height that its
/// width needs.
class ProblemCard : public QWidget {
    Q_OBJECT

public:
    ProblemCard();

    /// Either may be null. `note` stands in place of the findings if there is no problem.
    void showProblem(const SourcePointer& source, const std::shared_ptr<const Problem>& problem, const QString& note);

private:
    void showSource();
    void showStatement();
    void showSummary(const QString& monotonicity);
    void setUnfolded(bool unfolded);
    void check();

    SourcePointer source_;
    std::shared_ptr<const Problem> problem_;
    MathView* statement_;
    QLabel* summary_;
    QToolButton* unfold_;
    /// What was read from each data file.
    ReadingLabel* readings_;
    /// Warnings, and why there is no problem. These are never folded away.
    QLabel* notice_;
    QWidget* details_;
    QLabel* description_;
    MathView* data_;
    QLabel* findings_;
    Job checker_;
};

}  // namespace vilab
