#include <algorithm>

#include "linalg/jacobian_system.h"
#include "methods/courses.h"
#include "methods/run_state.h"
#include "subproblem/lemke.h"

namespace vilab {
namespace {

class PivotingCourse final : public Method {
public:
    std::optional<Ending> step(RunState& run) override {
        // Paths differ much in length, and a degenerate one may fail, so several are tried.
        constexpr Index mostLabels = 12;
        const Point& at = run.current;
        JacobianSystem system;
        run.differentiate(at, system.jacobian());
        system.refresh();
        const Vector lower = run.problem.set.polyhedron().lower - at.x;
        const Vector upper = run.problem.set.polyhedron().upper - at.x;
        const BoxVi vi{system, at.f, lower, upper, at.x.size(), 0};
        const double before = run.naturalResidual(run.current);
        for (Index label = 0; label < std::min(mostLabels, at.x.size()); ++label) {
            const LemkeResult path = solveByLemkeHowson(vi, label, run.interrupt);
            run.record.innerIterations += path.pivots;
            if (path.end != LemkeResult::End::Solution) {
                continue;
            }
            addStep(run.problem.set, at.x, path.u, run.next.x);
            const double after = run.evaluate(run.next) ? run.naturalResidual(run.next) : notANumber;
            if (const double demanded = run.options.gamma * before * before; after * after <= demanded) {
                run.record.kind = StepKind::Unit;
                run.record.mu = 0;
                run.record.unitTest = {after * after, demanded, true, true};
                run.geometry = {.z = &run.current.x, .y = &run.current.x};
                return std::nullopt;
            }
        }
        return Ending{Status::Stalled, "no path of pivots leads to a solution"};
    }
};

}  // namespace

std::unique_ptr<Method> makePivotingCourse(RunState& /*run*/) {
    return std::make_unique<PivotingCourse>();
}

}  // namespace vilab
