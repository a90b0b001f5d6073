#include "methods/detour.h"

#include <utility>

namespace vilab {
namespace {

Problem problemOfDetour(const RunState& run, const Units& units, Index fixed) {
    Problem problem = inUnits(run.problem, units);
    if (fixed >= 0) {
        Polyhedron box = problem.set.polyhedron();
        box.lower[fixed] = box.upper[fixed] = run.current.x[fixed] / units.x[fixed];
        problem.set = FeasibleSet(std::move(box), {}, run.interrupt);
    }
    return problem;
}

}  // namespace

Detour::Detour(RunState& run, Units units, const Plan& plan)
    : units_(std::move(units)),
      plan_(plan),
      problem_(problemOfDetour(run, units_, plan.fixed)),
      inner_(problem_, run),
      method_(plan.make(inner_)) {
    inner_.current.x = run.current.x.cwiseQuotient(units_.x);
    inner_.current.f = run.current.f.cwiseQuotient(units_.f);
    watch_.emplace(inner_);
}

bool Detour::hasArrived() {
    return inner_.naturalResidual(inner_.current) < inner_.settings.tolerance;
}

bool Detour::hasSlowed() const {
    constexpr double shortStep = 1e-3;
    return inner_.record.stepLength <= shortStep * inner_.current.x.norm();
}

bool Detour::step(RunState& run) {
    constexpr double progressFactor = 0.9;
    const double residual = inner_.naturalResidual(inner_.current);
    if (residual <= progressFactor * reference_) {
        reference_ = residual;
        withoutProgress_ = 0;
    }
    if (over_ || !(residual > 0) || inner_.record.k == plan_.mostSteps || withoutProgress_++ == plan_.patience) {
        return false;
    }
    inner_.interrupt = run.interrupt;
    inner_.record = {.k = inner_.record.k + 1, .rescaled = true};
    inner_.geometry = {};
    const bool arrived = hasArrived();
    const bool failed = method_->step(inner_).has_value();
    run.fEvaluations += std::exchange(inner_.fEvaluations, 0);
    run.jacobianEvaluations += std::exchange(inner_.jacobianEvaluations, 0);
    if (failed || (arrived && inner_.record.kind == StepKind::Restart)) {
        return false;
    }
    Vector x = inner_.next.x.cwiseProduct(units_.x);
    Vector f = inner_.next.f.cwiseProduct(units_.f);
    if (!x.allFinite() || !f.allFinite()) {
        return false;
    }
    std::swap(inner_.current, inner_.next);
    inner_.record.stepLength = (inner_.current.x - inner_.next.x).norm();
    over_ = watch_->afterStep(inner_) && !method_->changeCourse();
    run.next.assign(std::move(x), std::move(f));
    const int k = run.record.k;
    run.record = inner_.record;
    run.record.k = k;
    run.record.rescaled = true;
    if (run.observed) {
        show(run);
    }
    return true;
}

void Detour::show(RunState& run) {
    const auto converted = [&](const Vector* inner, const Vector& factors, Vector& own) -> const Vector* {
        return inner != nullptr ? &(own = inner->cwiseProduct(factors)) : nullptr;
    };
    const auto& [z, y, v, xHat, b, lines] = inner_.geometry;
    // A normal changes as a gradient does, so that its hyperplane stays the same set of points.
    run.geometry = {converted(z, units_.x, shown_[0]), converted(y, units_.x, shown_[1]),
                    converted(v, units_.f.cwiseProduct(units_.x).mean() * units_.x.cwiseInverse(), shown_[2]),
                    converted(xHat, units_.x, shown_[3])};
    if (b != nullptr) {
        b_ = units_.f.asDiagonal() * *b * units_.x.cwiseInverse().asDiagonal();
        run.geometry.b = &b_;
    }
}

}  // namespace vilab
