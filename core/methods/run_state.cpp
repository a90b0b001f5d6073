#include "methods/run_state.h"

#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "methods/merit.h"
#include "methods/settings.h"
#include "problem/differences.h"
#include "support/invariant.h"

namespace vilab {

RunState::RunState(const Problem& problem, const MethodDescriptor& method, const Settings& settings,
                   const Control& control)
    : problem(problem),
      method(method),
      settings(settings),
      options(resolveOptions(method, settings)),
      observed(static_cast<bool>(control.observer)),
      interrupt(control.stop, settings.timeLimit),
      projector(problem.set, interrupt),
      current(problem.size()),
      next(problem.size()),
      paperProjector_(problem.set, Interrupt::never()),
      naturalProjector_(problem.set, Interrupt::never()),
      displacement_(problem.size()) {}

bool RunState::evaluate(Point& point) {
    VILAB_ASSERT(point.x.size() == problem.size() && point.f.size() == problem.size());
    ++fEvaluations;
    point.residual.reset();
    point.naturalResidual.reset();
    problem.f->evaluate(point.x, point.f);
    // One NaN or infinity among the terms makes the sum one too.
    return std::isfinite(point.f.sum() + point.x.sum());
}

void RunState::differentiate(const Point& point, Jacobian& jacobian) {
    ++jacobianEvaluations;
    if (!problem.f->differentiate(point.x, jacobian)) {
        fEvaluations += differenceJacobian(problem, point.x, point.f, jacobian.makeDense(problem.size()));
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

void RunState::warn(const std::string& warning) {
    if (std::ranges::find(warnings, warning) == warnings.end()) {
        warnings.push_back(warning);
    }
}

}  // namespace vilab
