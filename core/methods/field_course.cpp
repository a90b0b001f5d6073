#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"
#include "methods/courses.h"
#include "methods/run_state.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Each component has a reach Δᵢ, which grows while Fᵢ keeps its sign and shrinks when it turns. The step solves the
/// linear model with max(0, −Jᵢᵢ) + |Fᵢ|/Δᵢ added to the diagonal. On a tail that moves xᵢ by Δᵢ against Fᵢ, however
/// small Fᵢ is beside the other components. Near a solution it is Newton's step.
class FieldCourse final : public Method {
public:
    std::optional<Ending> step(RunState& run) override {
        constexpr double firstShare = 0.1;
        constexpr int mostHalvings = 30;
        const Point& at = run.current;
        if (reach_.size() == 0) {
            const double size = at.x.lpNorm<Eigen::Infinity>();
            reach_ = firstShare * (at.x.array() != 0).select(at.x.cwiseAbs(), size > 0 ? size : 1);
        }
        Vector d = modelStep(run).cwiseMax(-reach_).cwiseMin(reach_);
        for (int halving = 0; halving < mostHalvings && !d.isZero(0); ++halving, d /= 2) {
            addStep(run.problem.set, at.x, d, run.next.x);
            if (run.evaluate(run.next)) {
                const Mask turned = at.f.array().sign() * run.next.f.array().sign() < 0 && d.array() != 0;
                reach_ = turned.select(d.cwiseAbs() / 2, reach_.cwiseMax(2 * d.cwiseAbs()));
                run.record.kind = StepKind::Descent;
                run.geometry = {.y = &run.current.x};
                return std::nullopt;
            }
        }
        return Ending{Status::Stalled, "no step goes with the field"};
    }

private:
    Vector modelStep(RunState& run) {
        const Point& at = run.current;
        run.differentiate(at, jacobian_);
        SplitMatrix ofF = withSumWrittenOut(jacobian_);
        const Vector ones = Vector::Ones(at.x.size());
        Vector diagonal = ofF.sparse.diagonal();
        Vector sizes = ofF.sparse.cwiseAbs() * ones;
        if (ofF.shared) {
            diagonal += diagonalOf(*ofF.shared);
            sizes += absoluteProduct(*ofF.shared, ones);
        }
        const Vector added = (-diagonal).cwiseMax(0) + at.f.cwiseAbs().cwiseQuotient(reach_);
        // Rows of like size, for the tolerances of the subproblem. A row of zeros keeps its component where it is.
        sizes += added;
        const Vector rows = (sizes.array() > tinyScale * tinyScale * tinyScale).select(sizes.cwiseInverse(), 0);
        JacobianSystem system;
        system.jacobian().matrix = SparseMatrix(rows.asDiagonal() * (ofF.sparse + SparseMatrix(added.asDiagonal())));
        if (ofF.shared) {
            scaleTerms(*ofF.shared, rows, ones);
            system.jacobian().shared = std::move(ofF.shared);
        }
        system.refresh();
        system.setShift(acceptedBoxViError);
        Vector d(at.x.size());
        if (!ExactSolver(run.problem.set, run.interrupt).solve(system, at.x, rows.cwiseProduct(at.f), d)) {
            run.projector.displacement(at.x, reach_.cwiseProduct(at.f.cwiseSign()), 1, d);
        }
        return d;
    }

    Jacobian jacobian_;
    Vector reach_;
};

}  // namespace

std::unique_ptr<Method> makeFieldCourse(RunState& /*run*/) {
    return std::make_unique<FieldCourse>();
}

}  // namespace vilab
