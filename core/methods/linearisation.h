#pragma once

#include <memory>
#include <optional>

#include "linalg/jacobian_system.h"
#include "problem/units.h"
#include "subproblem/projector.h"

namespace vilab {

/// The problem's linear model at a point, in balanced units where the problem's own are not. Points and steps go in
/// and out in the problem's own units.
class Linearisation {
public:
    /// `jacobian` is that of F at x, with finite entries.
    Linearisation(const FeasibleSet& set, const Vector& x, const Vector& f, Jacobian jacobian,
                  const Interrupt& interrupt, bool balances = true);
    Linearisation(const Linearisation&) = delete;
    Linearisation& operator=(const Linearisation&) = delete;

    /// Those of x. Empty where the problem's own are balanced.
    [[nodiscard]] const Vector& units() const { return units_.x; }
    /// Whether the residual is no more than the rounding in x and F explains.
    [[nodiscard]] bool isExact() const { return exact_; }
    /// P(x − F/L) − x in the balanced units, with L the size of the Jacobian. It is a length, however small F is.
    Vector residualAt(const Vector& x, const Vector& f);
    /// The same at the point itself.
    [[nodiscard]] const Vector& residual() const { return residual_; }

    /// Solves the model on C, with `damping` · L added to the diagonal.
    std::optional<Vector> newtonStep(double damping);
    /// The shortest step that zeroes the model's free components as nearly as any. For a small box only.
    std::optional<Vector> leastSquaresStep();

private:
    [[nodiscard]] const FeasibleSet& set() const { return converted_ ? *converted_ : original_; }
    [[nodiscard]] Vector inOwnUnits(Vector step) const;

    const FeasibleSet& original_;
    const Interrupt& interrupt_;
    Units units_;
    std::optional<FeasibleSet> converted_;
    std::unique_ptr<Projector> projector_;
    JacobianSystem system_;
    Vector u_;
    Vector g_;
    double slope_ = 1;
    Vector residual_;
    bool exact_ = false;
};

}  // namespace vilab
