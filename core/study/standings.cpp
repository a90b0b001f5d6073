#include "study/standings.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace vilab {
namespace {

/// By selection, since a map has up to millions of values. It reorders them.
double medianOf(std::vector<double>& values) {
    const auto upper = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, upper);
    return values.size() % 2 == 1 ? *upper : std::midpoint(*std::max_element(values.begin(), upper), *upper);
}

}  // namespace

bool OutcomeGrid::isFinished(Index which) const {
    for (std::size_t method = 0; method < methods; ++method) {
        if (at(method, which).status == Status::Cancelled) {
            return false;
        }
    }
    return true;
}

int OutcomeGrid::winner(Index which, Measure cost) const {
    int best = nobody;
    double least = infinity;
    for (std::size_t method = 0; method < methods; ++method) {
        const Outcome& outcome = at(method, which);
        if (outcome.solved() && measure(outcome, cost) <= least) {
            best = measure(outcome, cost) == least ? tie : static_cast<int>(method);
            least = measure(outcome, cost);
        }
    }
    return best;
}

OutcomeGrid outcomeGrid(const std::vector<std::vector<Outcome>>& outcomes) {
    return {outcomes.size(), outcomes.empty() ? 0 : std::ssize(outcomes.front()),
            [&outcomes](std::size_t method, Index which) -> const Outcome& { return outcomes[method][which]; }};
}

bool Standings::isOneSided() const {
    Index commonest = ties;
    for (const MethodTally& tally : tallies) {
        commonest = std::max(commonest, tally.wins);
    }
    constexpr Index decisivePercent = 99;
    return 100 * commonest >= decisivePercent * (cases - unsolved);
}

std::vector<std::size_t> Standings::ranking(Index MethodTally::*count) const {
    std::vector<std::size_t> order(tallies.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t method) { return tallies[method].*count; });
    return order;
}

Standings standingsOf(const OutcomeGrid& grid, Measure what) {
    Standings standings{.what = what,
                        .cost = what == Measure::Evaluations ? what : Measure::Steps,
                        .tallies = std::vector<MethodTally>(grid.methods)};
    std::vector<std::vector<double>> values(grid.methods);
    std::set<Status> failures;
    for (Index which = 0; which < grid.cases; ++which) {
        if (!grid.isFinished(which)) {
            continue;
        }
        ++standings.cases;
        switch (const int winner = grid.winner(which, standings.cost)) {
            case OutcomeGrid::nobody: ++standings.unsolved; break;
            case OutcomeGrid::tie: ++standings.ties; break;
            default: ++standings.tallies[winner].wins;
        }
        for (std::size_t method = 0; method < grid.methods; ++method) {
            if (const Outcome& outcome = grid.at(method, which); outcome.solved()) {
                values[method].push_back(measure(outcome, what));
            } else if (outcome.doubted) {
                ++standings.doubted;
            } else {
                failures.insert(outcome.status);
                standings.nearestFailure = std::fmin(standings.nearestFailure, outcome.naturalResidual);
            }
        }
    }
    for (std::size_t method = 0; method < grid.methods; ++method) {
        if (!values[method].empty()) {
            MethodTally& tally = standings.tallies[method];
            tally.converged = std::ssize(values[method]);
            tally.least = std::ranges::min(values[method]);
            tally.most = std::ranges::max(values[method]);
            tally.median = medianOf(values[method]);
        }
    }
    if (failures.size() == 1 && standings.doubted == 0) {
        standings.onlyFailure = *failures.begin();
    }
    return standings;
}

std::vector<RunInGrid> bestRuns(const OutcomeGrid& grid, Measure what) {
    const double sign = what == Measure::UnitShare ? -1 : 1;
    std::vector<RunInGrid> best;
    double least = infinity;
    for (std::size_t method = 0; method < grid.methods; ++method) {
        for (Index which = 0; which < grid.cases; ++which) {
            const Outcome& outcome = grid.at(method, which);
            const double value = sign * measure(outcome, what);
            if (outcome.solved() && value <= least && grid.isFinished(which)) {
                if (value < least) {
                    best.clear();
                }
                least = value;
                best.push_back({method, which});
            }
        }
    }
    return best;
}

}  // namespace vilab
