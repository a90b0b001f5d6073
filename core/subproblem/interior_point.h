#pragma once

#include "subproblem/box_vi.h"
#include "support/interrupt.h"

namespace vilab {

/// Mehrotra's predictor-corrector method. For a monotone K it needs a few dozen factorisations at any size and in any
/// structure.
///
/// With gaps g = u − lower and g' = upper − u and their multipliers λ and λ', the problem reads
///     w = K u + q = λ − λ',   g λ = 0,   g' λ' = 0,   and g, λ, g', λ' >= 0.
/// Each iteration is Newton's step on these equations, with a positive target τ in place of each 0.
class InteriorPoint {
public:
    /// A point well inside the box, from which to begin. See Approach::reach.
    static Vector startFor(const BoxVi& vi, double reach = 1);

    /// Both stay the caller's, who may change the problem's numbers and origin between moves, and then calls updateW().
    InteriorPoint(const BoxVi& vi, Vector& u);

    /// Lets steps go nearer to the bounds as the end nears, which saves a few iterations.
    void goBoldly() { bold_ = true; }
    /// Returns the share of the step that may be taken, or 0 if the method has jammed.
    double findStep(const Interrupt& interrupt);
    [[nodiscard]] const Vector& step() const { return step_; }
    /// Takes that share of the step, and writes the bounds that look active.
    void move(double length, Sides& sides);
    void updateW();

    /// Of the gaps and their multipliers.
    [[nodiscard]] double meanProduct() const;
    /// Whether that is at the level of rounding, for a solution of these scales.
    [[nodiscard]] bool hasArrived(const RoundingScales& scales) const;
    /// The largest |w − λ + λ'| among the forces, which are the w of the step.
    [[nodiscard]] double imbalance() const;

private:
    using Array = Eigen::ArrayXd;

    /// The bounds on one side. An absent bound has gap 1 and multiplier 0 throughout.
    struct Barrier {
        /// +1 for lower bounds and −1 for upper ones where there is a bound, else 0: the gap's derivative.
        Array sign;
        Array gap;
        Array multiplier;
        Array gapStep{};
        Array multiplierStep{};
        /// The value that gap · multiplier is steered to.
        Array target{};

        void follow(const Vector& step);
        [[nodiscard]] double longestStep() const;
        [[nodiscard]] double productAfter(double length) const;
        [[nodiscard]] bool looksActive(Index i) const;
    };

    [[nodiscard]] Barrier barrier(const Vector& bound, double sign) const;
    [[nodiscard]] Side likelySide(Index i) const;
    /// Returns how far the step can go before a gap or a multiplier reaches zero.
    double stepToTargets();

    const BoxVi& vi_;
    Vector& u_;
    Mask free_;
    Vector w_;
    Vector step_;
    Barrier below_;
    Barrier above_;
    double boundCount_ = 1;
    bool bold_ = false;
};

/// A monotone problem takes a few dozen. This ends the others, and one whose solution is u = 0: there the scales of
/// the test vanish together with the products.
inline constexpr int mostInteriorIterations = 100;

struct Approach {
    /// A factor on the start's distance from the bounds. The method crawls from a start far smaller than the solution.
    double reach = 1;
    /// It ends after this many iterations that have not halved the products.
    int patience = mostInteriorIterations;
};

/// Runs that method. Writes its last point and the bounds that look active there, and returns the number of iterations.
/// With no inequality among the bounds there is no path to follow, and it makes none: pivoting solves that at once.
int approachFromInside(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt,
                       const Approach& approach = {});

}  // namespace vilab
