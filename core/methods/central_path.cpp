#include "methods/central_path.h"

#include <algorithm>
#include <cmath>

#include "subproblem/box_form.h"
#include "subproblem/interior_point.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// The unknowns are the multipliers, and a step whose origin is moved to x after each iteration.
class CentralPath {
public:
    CentralPath(RunState& run, JacobianSystem& system, Point& point)
        : run_(run),
          system_(system),
          point_(point),
          trial_(run.problem.size()),
          form_(run.problem.set.polyhedron()),
          sides_(form_.size(), Side::Free) {}

    int follow() {
        const Index n = run_.problem.size();
        point_ = run_.current;
        point_.x = point_.x.cwiseMax(run_.problem.set.polyhedron().lower).cwiseMin(run_.problem.set.polyhedron().upper);
        u_ = InteriorPoint::startFor(form_.at(system_, point_.x, point_.f));
        if (!enter()) {
            return 0;
        }
        BoxVi vi = moveOrigin();
        InteriorPoint method(vi, u_);
        method.goBoldly();
        // Infeasible methods converge if the imbalance falls in step with the products.
        const double imbalancePerProduct = method.imbalance() / method.meanProduct();
        int iterations = 0;
        bool arrived = false;
        while (!arrived && iterations < mostInteriorIterations) {
            ++iterations;
            const double longest = method.findStep(run_.interrupt);
            const double allowed = std::max(method.imbalance(), imbalancePerProduct * method.meanProduct());
            const double length = longest > 0 ? shorten(method.step().head(n), longest, allowed) : 0;
            if (length == 0) {
                break;
            }
            method.move(length, sides_);
            vi.offsetMagnitude = moveOrigin().offsetMagnitude;
            method.updateW();
            arrived = method.hasArrived({point_.x.lpNorm<Eigen::Infinity>(), force()});
        }
        if (arrived) {
            landOnBounds();
        }
        return iterations;
    }

private:
    /// The size of the terms of F.
    [[nodiscard]] double force() const {
        return point_.f.lpNorm<Eigen::Infinity>() + system_.magnitude() * point_.x.lpNorm<Eigen::Infinity>();
    }

    bool evaluateAfter(const Vector& step) {
        run_.interrupt.check();
        addStep(run_.problem.set, point_.x, step, trial_.x);
        return run_.evaluate(trial_);
    }

    /// Makes the trial point the start. The linear model's own may lie where a steep F is far larger than here, and
    /// the way back from there is slow, so it is moved towards x.
    bool enter() {
        constexpr double mostGrowth = 2;
        constexpr int mostHalvings = 20;
        const double allowed = mostGrowth * point_.f.lpNorm<Eigen::Infinity>();
        auto step = u_.head(point_.x.size());
        for (int halving = 0; halving < mostHalvings; ++halving, step /= 2) {
            if (evaluateAfter(step) && trial_.f.lpNorm<Eigen::Infinity>() <= allowed) {
                return true;
            }
        }
        return false;
    }

    /// To the trial point.
    BoxVi moveOrigin() {
        // It keeps steps short along a line of solutions, and biases nothing, as it is centred on x.
        constexpr double relativeShift = 1e-13;
        std::swap(point_, trial_);
        u_.head(point_.x.size()).setZero();
        run_.differentiate(point_, system_.jacobian());
        system_.refresh();
        system_.setShift(0);
        system_.setShift(relativeShift * system_.magnitude());
        return form_.at(system_, point_.x, point_.f);
    }

    /// Halves the length until F at the trial point is within `allowed` of its linear model. 0 if it never is.
    double shorten(const Vector& step, double length, double allowed) {
        constexpr int mostHalvings = 12;
        Vector change(step.size());
        system_.multiply(step, change);
        change -= system_.shift() * step;
        allowed = std::max(allowed, acceptedBoxViError * force());
        for (int halving = 0; halving <= mostHalvings; ++halving, length /= 2) {
            if (evaluateAfter(length * step) &&
                (trial_.f - point_.f - length * change).lpNorm<Eigen::Infinity>() <= allowed) {
                return length;
            }
        }
        return 0;
    }

    /// Only from a distance that is rounding. A variable that merely looks active may be anywhere.
    void landOnBounds() {
        const Polyhedron& box = run_.problem.set.polyhedron();
        const double near = roundingNoise * point_.x.lpNorm<Eigen::Infinity>();
        for (Index i = 0; i < point_.x.size(); ++i) {
            const double bound = sides_[i] == Side::Lower ? box.lower[i] : box.upper[i];
            if (sides_[i] != Side::Free && std::abs(point_.x[i] - bound) <= near) {
                point_.x[i] = bound;
            }
        }
    }

    RunState& run_;
    JacobianSystem& system_;
    Point& point_;
    Point trial_;
    BoxForm form_;
    Sides sides_;
    Vector u_;
};

}  // namespace

int followCentralPath(RunState& run, JacobianSystem& system, Point& end) {
    return CentralPath(run, system, end).follow();
}

}  // namespace vilab
