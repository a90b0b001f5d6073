#include "run/reached_solutions.h"

#include <algorithm>
#include <cmath>

#include "study/solution_report.h"

namespace vilab {
namespace {

/// How far a run may still be from the solution that it was nearing. A last move s that took the residual from r₀ to r₁
/// leaves s·r₁/(r₀ − r₁) if the residual is linear in the error, and m times that at a root of order m.
double distanceStillToGo(const Run& run) {
    constexpr double highestOrder = 5;
    const std::vector<Step>& steps = run.history.steps();
    if (steps.size() < 2) {
        return 0;
    }
    const Step& last = steps.back();
    const Step& before = steps[steps.size() - 2];
    const auto residual =
        run.recipe.settings.stop == StopRule::Paper ? &StepRecord::residual : &StepRecord::naturalResidual;
    const double fall = before.record.*residual - last.record.*residual;
    return fall > 0 ? highestOrder * (last.x - before.x).norm() * last.record.*residual / fall : 0;
}

bool endAlike(const Run& one, const Run& other) {
    const Vector& x = one.history.steps().back().x;
    const Vector& y = other.history.steps().back().x;
    return (x - y).norm() <= sameSolutionRadius(one.recipe.settings.tolerance, x.norm()) + distanceStillToGo(one) +
                                 distanceStillToGo(other);
}

}  // namespace

ReachedSolutions::ReachedSolutions(const std::vector<Run>& runs) : solutionOf_(runs.size(), -1) {
    for (int i = 0; i < std::ssize(runs); ++i) {
        if (runs[i].isPinned() || !runs[i].converged() || runs[i].history.empty()) {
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
