#include "methods/run_state.h"

#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "methods/merit.h"
#include "methods/settings.h"
#include "methods/trusted_solutions.h"
#include "problem/differences.h"
#include "support/invariant.h"

namespace vilab {

void Point::assign(Vector point, Vector value) {
    x = std::move(point);
    f = std::move(value);
    forgetMeasures();
}

void Point::forgetMeasures() {
    residual.reset();
    naturalResidual.reset();
    accuracy.reset();
}

RunState::RunState(const Problem& problem, const MethodDescriptor& method, const Settings& settings,
                   const Control& control)
    : RunState(problem, method, settings, static_cast<bool>(control.observer), {control.stop, settings.timeLimit},
               secondsOfGrace) {}

RunState::RunState(const Problem& problem, const RunState& whole)
    : RunState(problem, whole.method, whole.settings, whole.observed, whole.interrupt, 0) {}

RunState::RunState(const Problem& problem, const MethodDescriptor& method, const Settings& settings, bool observed,
                   Interrupt clock, double grace)
    : problem(problem),
      method(method),
      settings(settings),
      options(resolveOptions(method, settings)),
      observed(observed),
      interrupt(std::move(clock)),
      projector(problem.set, interrupt),
      current(problem.size()),
      next(problem.size()),
      lenient_(Interrupt::lenient(interrupt, grace)),
      paperProjector_(problem.set, lenient_),
      naturalProjector_(problem.set, lenient_),
      displacement_(problem.size()) {}

bool RunState::evaluate(Point& point) {
    VILAB_ASSERT(point.x.size() == problem.size() && point.f.size() == problem.size());
    ++fEvaluations;
    point.forgetMeasures();
    problem.f->evaluate(point.x, point.f);
    // One NaN or infinity among the terms makes the sum one too.
    return std::isfinite(point.f.sum() + point.x.sum());
}

void RunState::differentiate(const Point& point, Jacobian& jacobian) {
    ++jacobianEvaluations;
    if (!problem.f->differentiate(point.x, jacobian)) {
        jacobian.sumWeights.resize(0);
        jacobian.shared.reset();
        fEvaluations += differenceJacobian(problem, point.x, point.f, jacobian.makeDense(problem.size()), interrupt);
    }
    if (dropNonFinite(jacobian)) {
        warn("The Jacobian was not finite at an iterate; those entries were taken as zero for that step.");
    }
}

double RunState::residual(Point& point) {
    if (!point.residual) {
        const PaperMeasures measures = paperMeasures(paperProjector_, point.x, point.f, options.alpha, displacement_);
        point.residual = measures.residual;
        point.merit = measures.merit;
    }
    return *point.residual;
}

double RunState::merit(Point& point) {
    residual(point);
    return point.merit;
}

double RunState::naturalResidual(Point& point) {
    if (!point.naturalResidual) {
        // ‖P(x − F) − x‖
        naturalProjector_.displacement(point.x, point.f, 1, displacement_);
        point.naturalResidual = safeNorm(displacement_);
    }
    return *point.naturalResidual;
}

double RunState::stoppingResidual(Point& point) {
    return settings.stop == StopRule::Paper ? residual(point) : naturalResidual(point);
}

void RunState::measureCurrent() {
    // A projector that was interrupted is not asked again. That on a box never is.
    if (!problem.set.isBox() && lenient_.due()) {
        return;
    }
    try {
        stoppingResidual(current);
        residual(current);
        naturalResidual(current);
    } catch (const Interrupted&) {
        // What was measured until then stands.
    }
}

Vector RunState::projectStart(const Vector& x) const {
    return projectOn(problem.set, x, lenient_);
}

const Accuracy& RunState::accuracy(bool sharp) {
    if (!current.accuracy && trusted != nullptr) {
        current.accuracy = trusted->vouchFor(current.x, sharp);
    }
    return current.accuracy ? *current.accuracy
                            : current.accuracy.emplace(assessAccuracy(candidate(current), interrupt));
}

Candidate RunState::candidate(const Point& point) const {
    // The paper's residual lets a natural one pass that is up to 1/α times as large.
    const double tolerance = settings.tolerance / (settings.stop == StopRule::Paper ? std::min(1.0, options.alpha) : 1);
    return {problem, point.x, point.f, start, tolerance, jacobianEvaluations > 0};
}

void RunState::warn(const std::string& warning) {
    if (std::ranges::find(warnings, warning) == warnings.end()) {
        warnings.push_back(warning);
    }
}

}  // namespace vilab
