#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "study/sweep.h"

namespace vilab {

/// Does the solves of a sweep whose axes have been checked, and keeps what they find.
class SweepRuns {
public:
    /// Throws InputError or Interrupted.
    SweepRuns(const ProblemSource& source, const Instance& instance, const Vector& start, Sweep request,
              const StudyControl& control);

    void solveAll();
    /// The sweep with the points that have ended. It may be called while solveAll() is at work in another thread.
    [[nodiscard]] Sweep endedPart() const;
    /// After solveAll(): also with the runs that a stop has cut short. Throws InputError if no problem could be built,
    /// or if none had an element that was asked for.
    [[nodiscard]] Sweep whole() const;

private:
    using Choice = std::shared_ptr<const std::vector<ChosenResult>>;

    /// What a method's run leaves beside its outcome.
    struct Details {
        SweptRun run{};
        Vector values{};
    };

    /// What goes from one point of a line to the next.
    struct Carried {
        /// For each method, its last solution.
        std::vector<SharedVector> solutions;
        Choice choice{};
    };

    /// Nothing, in a sweep of results, if it cannot be built. An error names the values that led to it.
    std::optional<Problem> buildAt(Index point, const std::stop_token& stop);
    void solvePoint(Index point, Carried& carried, const std::stop_token& stop);
    void solveBy(std::size_t method, Index point, const Problem& problem, SharedVector& last,
                 const std::stop_token& stop);
    [[nodiscard]] Sweep collect(const std::vector<bool>& taken) const;
    void collectResults(const std::vector<bool>& taken, Sweep& sweep) const;

    const ProblemSource& source_;
    const Instance& instance_;
    const StudyControl& control_;
    SharedVector start_;
    Sweep request_;
    Index points_;
    /// Whether the number of variables may differ from point to point.
    bool mayResize_ = false;
    /// The problem, if the sweep is over options only.
    std::optional<Problem> fixed_;
    std::vector<std::vector<Outcome>> outcomes_;
    /// For each method and point. Empty if every run has the sweep's start, and no result is asked for.
    std::vector<std::vector<Details>> details_;
    /// For each point. Neighbours share one as long as their results are the same.
    std::vector<Choice> choices_;
    /// Setting a point's flag publishes all of that point to the thread that reports.
    std::vector<std::atomic<bool>> ended_;
};

}  // namespace vilab
