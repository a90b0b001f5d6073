#include "run/reached_solutions.h"

#include <algorithm>
#include <cmath>

#include "study/solution_report.h"

namespace vilab {
namespace {

/// How far from a run's end the residual may still pass. An earlier iterate at the distance d with the residual r puts
/// that at d·tolerance/r if the residual is linear in the error, and a multiple root makes it many times as far. At a
/// simple root the reach is tiny even so.
double reachOfTolerance(const Run& run) {
    constexpr double forMultipleRoots = 30;
    const Settings& settings = run.recipe.settings;
    const std::vector<Step>& steps = run.history.steps();
    double reach = 0;
    for (std::size_t back = 1; back < steps.size(); back *= 2) {
        const Step& earlier = steps[steps.size() - 1 - back];
        const double residual =
            settings.stop == StopRule::Paper ? earlier.record.residual : earlier.record.naturalResidual;
        reach = std::fmax(
            reach, (steps.back().x - earlier.x).norm() * settings.tolerance / std::max(residual, settings.tolerance));
    }
    return forMultipleRoots * reach;
}

bool endAlike(const Run& one, const Run& other) {
    const Vector& x = one.history.steps().back().x;
    const Vector& y = other.history.steps().back().x;
    return (x - y).norm() <= sameSolutionRadius(one.recipe.settings.tolerance, x.norm()) + reachOfTolerance(one) +
                                 reachOfTolerance(other);
}

}  // namespace

ReachedSolutions::ReachedSolutions(const std::vector<Run>& runs) : solutionOf_(runs.size(), -1) {
    for (int i = 0; i < std::ssize(runs); ++i) {
        if (runs[i].isPinned() || !runs[i].solved() || runs[i].history.empty()) {
            continue;
        }
        const auto found =
            std::ranges::find_if(founders_, [&](int founder) { return endAlike(runs[founder], runs[i]); });
        solutionOf_[i] = static_cast<int>(found - founders_.begin());
        if (found == founders_.end()) {
            founders_.push_back(i);
        }
    }
}

QString ReachedSolutions::letterOf(int run) const {
    constexpr int letters = 26;
    const int solution = solutionOf_.at(run);
    if (solution < 0 || founders_.size() < 2) {
        return "";
    }
    const QString letter = QChar('A' + solution % letters);
    return solution < letters ? letter : letter + QString::number(solution / letters + 1);
}

}  // namespace vilab
