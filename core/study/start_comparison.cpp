#include "study/start_comparison.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "methods/trusted_solutions.h"
#include "study/interim.h"

namespace vilab {
namespace {

std::vector<int> sampledSteps(int limit) {
    std::vector<int> steps;
    for (std::int64_t k = 0; k < limit; k += 1 + std::max<std::int64_t>(0, k - 100) / 16) {
        steps.push_back(static_cast<int>(k));
    }
    steps.push_back(limit);
    return steps;
}

/// A run's natural residual at the sampled steps.
using ResidualCurve = std::vector<double>;

std::vector<Quartiles> bandOf(const std::vector<ResidualCurve>& curves, const std::vector<Index>& chosen) {
    std::vector<Quartiles> band;
    for (std::size_t k = 0; std::ranges::any_of(chosen, [&](Index start) { return k < curves[start].size(); }); ++k) {
        std::vector<double> values;
        for (const Index start : chosen) {
            if (const ResidualCurve& curve = curves[start]; !curve.empty()) {
                const double value = curve[std::min(k, curve.size() - 1)];
                values.push_back(std::isnan(value) ? infinity : value);
            }
        }
        std::ranges::sort(values);
        band.push_back(quartiles(values));
    }
    return band;
}

/// A comparison that several threads fill in, while another may read the starts that are finished.
class RunningComparison {
public:
    RunningComparison(std::vector<Vector> starts, const std::vector<Solver>& methods)
        : starts_(std::make_move_iterator(starts.begin()), std::make_move_iterator(starts.end())),
          methods_(methods),
          bandSteps_(sampledSteps(methods.front().settings.maxSteps)),
          outcomes_(methods.size(), std::vector<Outcome>(starts_.size())),
          curves_(methods.size(), std::vector<ResidualCurve>(starts_.size())),
          ended_(starts_.size()) {}

    void solve(const Problem& problem, Index method, Index start, bool withBands, const std::stop_token& stop) {
        Control single{.stop = stop};
        if (withBands) {
            // The last slot follows the run until it reaches the next sampled step.
            single.observer = [&curve = curves_[method][start], &steps = bandSteps_](const StepView& view) {
                if (curve.empty() || view.record.k > steps[curve.size() - 1]) {
                    curve.emplace_back();
                }
                curve.back() = view.record.naturalResidual;
            };
        }
        outcomes_[method][start] = outcomeOf(methods_[method].solve(problem, starts_[start], single, &trusted_));
        if (outcomes_[method][start].status != Status::Cancelled) {
            ++ended_[start];
        }
    }

    /// While no thread is solving.
    void endBatch() { trusted_.takeOffers(); }

    [[nodiscard]] std::vector<Index> finished() const {
        std::vector<Index> positions;
        for (Index start = 0; start < std::ssize(starts_); ++start) {
            if (ended_[start] == methods_.size()) {
                positions.push_back(start);
            }
        }
        return positions;
    }

    /// No thread may be solving from these starts.
    [[nodiscard]] StartComparison part(const std::vector<Index>& positions) const {
        StartComparison made{{}, positions, std::ssize(starts_), methods_, {}, bandSteps_, {}};
        made.outcomes.resize(methods_.size());
        for (const Index start : positions) {
            made.starts.push_back(starts_[start]);
            for (std::size_t method = 0; method < methods_.size(); ++method) {
                made.outcomes[method].push_back(outcomes_[method][start]);
            }
        }
        for (const std::vector<ResidualCurve>& ofMethod : curves_) {
            made.bands.push_back(bandOf(ofMethod, positions));
        }
        return made;
    }

private:
    std::vector<SharedVector> starts_;
    std::vector<Solver> methods_;
    TrustedSolutions trusted_;
    std::vector<int> bandSteps_;
    std::vector<std::vector<Outcome>> outcomes_;
    std::vector<std::vector<ResidualCurve>> curves_;
    /// How many methods have ended from each start. Raising it publishes the run's outcome and curve.
    std::vector<std::atomic<std::size_t>> ended_;
};

}  // namespace

Quartiles quartiles(const std::vector<double>& sorted) {
    Quartiles result{notANumber, notANumber, notANumber};
    for (std::size_t i = 0; i < result.size() && !sorted.empty(); ++i) {
        const double position = static_cast<double>((i + 1) * (sorted.size() - 1)) / 4;
        const auto below = static_cast<std::size_t>(position);
        result.at(i) = std::lerp(sorted[below], sorted[static_cast<std::size_t>(std::ceil(position))],
                                 position - std::floor(position));
    }
    return result;
}

double StartComparison::successRate(std::size_t method) const {
    return static_cast<double>(std::ranges::count_if(outcomes[method], &Outcome::solved)) /
           static_cast<double>(starts.size());
}

std::vector<double> StartComparison::costs(std::size_t method, Measure cost) const {
    std::vector<double> values;
    for (const Outcome& outcome : outcomes[method]) {
        if (outcome.solved()) {
            values.push_back(measure(outcome, cost));
        }
    }
    std::ranges::sort(values);
    return values;
}

StartComparison compareStarts(const Problem& problem, std::vector<Vector> starts, const std::vector<Solver>& methods,
                              bool withBands, const StudyControl& control,
                              const std::function<void(StartComparison)>& finishedPart) {
    std::vector<Index> all(starts.size());
    std::iota(all.begin(), all.end(), 0);
    const Index methodCount = std::ssize(methods);
    RunningComparison running(std::move(starts), methods);
    control.plan(std::ssize(all) * methodCount);
    const auto solveAll = [&] {
        // Few batches, since threads wait at the end of each; and at least a run for each thread of a large machine.
        constexpr Index firstBatch = 32;
        constexpr Index growth = 16;
        const Index tasks = std::ssize(all) * methodCount;
        for (Index first = 0, end = firstBatch; first < tasks; first = end, end *= growth) {
            parallelFor(std::min(end, tasks) - first, control, [&](Index offset, const std::stop_token& stop) {
                const Index task = first + offset;
                running.solve(problem, task % methodCount, task / methodCount, withBands, stop);
            });
            running.endBatch();
        }
    };
    if (!finishedPart) {
        solveAll();
        return running.part(all);
    }
    std::size_t reported = 0;
    const auto report = [&] {
        if (const std::vector<Index> finished = running.finished(); finished.size() > reported) {
            reported = finished.size();
            finishedPart(running.part(finished));
        }
    };
    reportDuring(solveAll, report);
    report();
    return running.part(all);
}

std::vector<ProfilePoint> performanceProfile(const std::vector<std::vector<Outcome>>& outcomes, std::size_t method,
                                             Measure cost) {
    const auto costOf = [&](const Outcome& outcome) {
        return outcome.solved() ? std::max(1.0, measure(outcome, cost)) : infinity;
    };
    std::vector<double> ratios;
    for (std::size_t start = 0; start < outcomes[method].size(); ++start) {
        double best = infinity;
        for (const auto& rival : outcomes) {
            best = std::min(best, costOf(rival[start]));
        }
        if (outcomes[method][start].solved()) {
            ratios.push_back(costOf(outcomes[method][start]) / best);
        }
    }
    std::ranges::sort(ratios);
    std::vector<ProfilePoint> profile{{1, 0}};
    for (std::size_t i = 0; i < ratios.size(); ++i) {
        if (ratios[i] > profile.back().ratio) {
            profile.push_back({ratios[i], 0});
        }
        profile.back().share = static_cast<double>(i + 1) / static_cast<double>(outcomes[method].size());
    }
    return profile;
}

std::vector<std::string> outcomeHeader() {
    return {"status",     "steps",  "residual", "natural_residual", "f_evaluations", "jacobian_evaluations",
            "unit_steps", "seconds"};
}

void appendOutcome(Row& row, const Outcome& outcome) {
    row.insert(row.end(), {std::string(idOf(outcome.status)), static_cast<double>(outcome.steps), outcome.residual,
                           outcome.naturalResidual, static_cast<double>(outcome.fEvaluations),
                           static_cast<double>(outcome.jacobianEvaluations), static_cast<double>(outcome.unitSteps),
                           outcome.seconds});
}

TextTable comparisonTable(const StartComparison& comparison, const Problem& problem) {
    const Index shown = problem.size() <= 100 ? problem.size() : 0;
    TextTable table{{"method", "start"}};
    std::ranges::copy(outcomeHeader(), std::back_inserter(table.header));
    for (Index i = 0; i < shown; ++i) {
        table.header.push_back("start_" + problem.variableName(i));
    }
    table.header.emplace_back(doubtColumn);
    for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
        for (std::size_t start = 0; start < comparison.starts.size(); ++start) {
            Row& row = table.rows.emplace_back(
                Row{comparison.methods[method].spelling, static_cast<double>(comparison.positions[start] + 1)});
            appendOutcome(row, comparison.outcomes[method][start]);
            row.insert(row.end(), comparison.starts[start]->data(), comparison.starts[start]->data() + shown);
            row.push_back(doubtCell(comparison.outcomes[method][start]));
        }
    }
    return table;
}

TextTable comparisonSummary(const StartComparison& comparison) {
    TextTable table{{"method", "runs", "converged", "success_rate", "steps_q1", "median_steps", "steps_q3",
                     "median_f_evaluations", doubtColumn}};
    for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
        const std::vector<double> steps = comparison.costs(method, Measure::Steps);
        const auto [low, median, high] = quartiles(steps);
        table.rows.push_back(
            {comparison.methods[method].spelling, static_cast<double>(comparison.starts.size()),
             static_cast<double>(steps.size()), comparison.successRate(method), low, median, high,
             quartiles(comparison.costs(method, Measure::Evaluations))[1],
             static_cast<double>(std::ranges::count_if(comparison.outcomes[method], &Outcome::doubted))});
    }
    return table;
}

}  // namespace vilab
