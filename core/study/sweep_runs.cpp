#include "study/sweep_runs.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "problem/player_check.h"
#include "study/named_results.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Of all the starts of a sweep together: 160 MB.
constexpr double mostComponentsOfStarts = 2e7;

}  // namespace

SweepRuns::SweepRuns(const ProblemSource& source, const Instance& instance, const Vector& start, Sweep request,
                     const StudyControl& control)
    : source_(source),
      instance_(instance),
      control_(control),
      start_(start),
      request_(std::move(request)),
      points_(request_.axes[0].count * (request_.axes.size() > 1 ? request_.axes[1].count : 1)),
      outcomes_(request_.methods.size(), std::vector<Outcome>(points_)),
      ended_(points_) {
    const bool rebuilds = std::ranges::any_of(request_.axes, &SweepAxis::ofProblem);
    mayResize_ = rebuilds && source.info().isModel();
    if (!rebuilds) {
        fixed_ = source.build(instance, control.stop);
    }
    if (mayResize_ || request_.followsResults()) {
        details_.assign(request_.methods.size(), std::vector<Details>(points_, Details()));
        choices_.resize(points_);
    }
}

std::optional<Problem> SweepRuns::buildAt(Index point, const std::stop_token& stop) {
    const Instance instance = request_.instanceAt(point, instance_);
    try {
        return source_.build(instance, stop);
    } catch (const InputError& error) {
        std::vector<std::string> values;
        for (const SweepAxis& axis : request_.axes) {
            if (axis.ofProblem) {
                values.push_back(fmt::format("{} = {:g}", axis.name, instance.parameters.at(axis.name)));
            }
        }
        const std::string cause = fmt::format("with {}, {}", join(values, " and "), error.cause());
        if (!request_.followsResults()) {
            throw InputError(cause, error.place());
        }
        for (std::size_t method = 0; method < outcomes_.size(); ++method) {
            outcomes_[method][point].status = Status::NoSolution;
            details_[method][point].run.refusal = std::make_shared<const InputError>(cause, error.place());
        }
        return std::nullopt;
    }
}

void SweepRuns::solveBy(std::size_t method, Index point, const Problem& problem, SharedVector& last,
                        const std::stop_token& stop) {
    const Solver solver = request_.solverAt(point, method);
    const SharedVector cold =
        start_->size() == problem.size() || !mayResize_ ? start_ : SharedVector(problem.starts.front());
    const bool isWarm = last->size() == problem.size();
    SharedVector start = isWarm ? last : cold;
    Result result = solver.solve(problem, start, {.stop = stop});
    // The solution that was followed may have ceased to exist, or F may be undefined there now.
    if (isWarm && !result.solved() && result.status != Status::TimeLimit && !stop.stop_requested()) {
        if (Result again = solver.solve(problem, cold, {.stop = stop}); again.solved()) {
            result = std::move(again);
            start = cold;
        }
    }
    outcomes_[method][point] = outcomeOf(result);
    if (details_.empty()) {
        return;
    }
    Details& details = details_[method][point];
    const double components = static_cast<double>(problem.size()) * static_cast<double>(points_ * std::ssize(details_));
    if (start == start_ || components <= mostComponentsOfStarts) {
        details.run.start = start;
    }
    if (!request_.followsResults() || !result.solved()) {
        return;
    }
    if (const auto found = std::ranges::find_if(result.warnings, questionsEquilibrium);
        found != result.warnings.end()) {
        details.run.caution = *found;
    }
    const Vector values = namedPoint(problem, result.x, {}).values;
    details.values.resize(std::ssize(*choices_[point]));
    std::ranges::transform(*choices_[point], details.values.begin(),
                           [&](const ChosenResult& chosen) { return chosen.of(values); });
    last = std::move(result.x);
}

void SweepRuns::solvePoint(Index point, Carried& carried, const std::stop_token& stop) {
    const std::optional<Problem> built = fixed_ ? std::nullopt : buildAt(point, stop);
    if (const std::optional<Problem>& problem = fixed_ ? fixed_ : built) {
        if (request_.followsResults()) {
            std::vector<ChosenResult> chosen = chooseResults(*problem, request_.results, mayResize_);
            if (!carried.choice || *carried.choice != chosen) {
                requireMemory(2.0 * sizeof(double) * static_cast<double>(chosen.size() * details_.size()) *
                                  static_cast<double>(points_),
                              "the results of this sweep");
                carried.choice = std::make_shared<const std::vector<ChosenResult>>(std::move(chosen));
            }
            choices_[point] = carried.choice;
        }
        for (std::size_t method = 0; method < outcomes_.size(); ++method) {
            solveBy(method, point, *problem, carried.solutions[method], stop);
        }
    }
    ended_[point] = !stop.stop_requested();
}

// The points along the first axis form a line, which one thread walks, so that no result depends on the threads.
void SweepRuns::solveAll() {
    const Index length = request_.followsResults() ? request_.axes[0].count : 1;
    const SharedVector none;
    control_.plan(points_);
    parallelFor(points_ / length, {control_.threads, control_.stop}, [&](Index line, const std::stop_token& stop) {
        Carried carried{std::vector(outcomes_.size(), none)};
        for (Index point = line * length; point < (line + 1) * length && !stop.stop_requested(); ++point) {
            solvePoint(point, carried, stop);
            if (control_.progress != nullptr) {
                ++control_.progress->done;
            }
        }
    });
}

void SweepRuns::collectResults(const std::vector<bool>& taken, Sweep& sweep) const {
    // Where the model changes its size, the columns are those that any point has.
    std::map<std::string, Index> columnOf;
    const std::vector<ChosenResult>* seen = nullptr;
    const auto isNewChoice = [&](Index point) {
        return taken[point] && choices_[point] && std::exchange(seen, choices_[point].get()) != choices_[point].get();
    };
    for (Index point = 0; point < points_; ++point) {
        for (std::size_t i = 0, count = isNewChoice(point) ? seen->size() : 0; i < count; ++i) {
            if (columnOf.emplace((*seen)[i].name, 0).second) {
                sweep.columns.push_back((*seen)[i]);
            }
        }
    }
    std::ranges::stable_sort(sweep.columns, {}, &ChosenResult::asked);
    for (Index column = 0; column < std::ssize(sweep.columns); ++column) {
        columnOf[sweep.columns[column].name] = column;
    }
    sweep.values.assign(details_.size(), Matrix::Constant(points_, std::ssize(sweep.columns), notANumber));
    std::vector<Index> columns;
    seen = nullptr;
    for (Index point = 0; point < points_; ++point) {
        if (isNewChoice(point)) {
            columns.resize(seen->size());
            std::ranges::transform(*seen, columns.begin(),
                                   [&](const ChosenResult& chosen) { return columnOf[chosen.name]; });
        }
        for (std::size_t method = 0; method < details_.size() && taken[point]; ++method) {
            const Vector& values = details_[method][point].values;
            for (Index i = 0; i < values.size(); ++i) {
                sweep.values[method](point, columns[i]) = values[i];
            }
        }
    }
}

Sweep SweepRuns::collect(const std::vector<bool>& taken) const {
    Sweep sweep = request_;
    sweep.outcomes.assign(outcomes_.size(), std::vector<Outcome>(points_));
    sweep.runs.assign(details_.size(), std::vector<SweptRun>(details_.empty() ? 0 : points_, SweptRun()));
    for (Index point = 0; point < points_; ++point) {
        for (std::size_t method = 0; method < outcomes_.size() && taken[point]; ++method) {
            sweep.outcomes[method][point] = outcomes_[method][point];
            if (!details_.empty()) {
                sweep.runs[method][point] = details_[method][point].run;
            }
        }
    }
    if (request_.followsResults()) {
        collectResults(taken, sweep);
    }
    return sweep;
}

Sweep SweepRuns::endedPart() const {
    return collect({ended_.begin(), ended_.end()});
}

Sweep SweepRuns::whole() const {
    Sweep sweep = collect(std::vector(points_, true));
    if (!request_.followsResults() || control_.stop.stop_requested() || details_.empty()) {
        return sweep;
    }
    const auto built = std::ranges::find_if(choices_, [](const Choice& choice) { return choice != nullptr; });
    if (built == choices_.end()) {
        throw InputError(*details_[0][0].run.refusal);
    }
    for (const std::string& name : request_.results) {
        const bool isElement = name.find('[') != std::string::npos;
        if (isElement && std::ranges::count(sweep.columns, replaceAll(name, " ", ""), &ChosenResult::name) == 0) {
            // This says what the block has instead.
            chooseResults(source_.build(request_.instanceAt(built - choices_.begin(), instance_)), {name});
        }
    }
    return sweep;
}

}  // namespace vilab
