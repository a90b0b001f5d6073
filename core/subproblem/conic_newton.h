#pragma once

#include "subproblem/conic_problem.h"

namespace vilab {

/// The semismooth Newton method on  q + M d − Gᵀy = 0,  y − P(y − σ s) = 0,  where P projects on K*.
/// It converges quadratically from near a solution, be that inside a cone, on its side or at its tip.
class ConicNewton {
public:
    struct Tuning {
        /// σ, the force that counts as much as a unit of slack.
        double stiffness = 1;
        /// Newton's matrix holds a tight constraint by a spring of σ over this. The iterations make up for what the
        /// spring yields, each by about this factor; rounding disturbs M by ε over this.
        double softness = 1e-7;
    };

    explicit ConicNewton(ConicProblem& problem);

    /// The length of the equations' residual, for σ = 1.
    double residual(const ConicPoint& point);
    /// A point with d = 0, which is near the solution where x is.
    void guess(ConicPoint& point) const;
    /// Moves the point to a solution, or else to the best point met, and returns the relative error there.
    double solve(ConicPoint& point, const Tuning& tuning);
    /// The rows in which s = 0 at the last point of solve().
    [[nodiscard]] const Mask& tight() const { return tight_; }

private:
    /// Sets the residuals, the weights and the tight rows, and returns the length of the residuals.
    double evaluate(const ConicPoint& point);
    void evaluateCone(std::size_t k, const Vector& y);
    /// Of the point last evaluated.
    [[nodiscard]] double relativeError(const ConicPoint& point) const;
    bool findStep();

    ConicProblem& problem_;
    Tuning tuning_;
    ConeWeights weights_;
    Mask tight_;
    Vector force_;
    /// σ s at first, and then y − P(y − σ s).
    Vector mismatch_;
    Vector scratch_;
    ConicPoint step_;
    ConicPoint trial_;
    ConicPoint best_;
};

}  // namespace vilab
