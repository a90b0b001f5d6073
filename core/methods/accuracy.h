// A small residual is not yet an answer: F may be small because of its units, or fade far from any solution.
#pragma once

#include <optional>
#include <string>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// What Newton's corrections say of a point whose residual has passed.
struct Accuracy {
    /// From the best to the worst.
    enum class Verdict {
        /// As near to a solution as the tolerance suggests.
        Accurate,
        /// No correction could be computed, and nothing speaks against the point.
        Unknown,
        /// Less near, but near enough.
        Rough,
        /// The corrections lead to a solution that is far away.
        Far,
        /// They lead on and on.
        Unsettled,
        /// They lead to a point at which F is undefined.
        Undefined,
        /// F is zero only because its terms are beyond the range or the digits of doubles.
        OutOfDigits
    };

    Verdict verdict = Verdict::Unknown;
    /// To the solution; or as far as the corrections were followed.
    double distance = notANumber;
    /// Where the corrections settled. Empty if they did not, or if x is exact.
    Vector solution{};
    /// Up to which distances from that solution any point is Accurate, and is not doubted. 0 if that is not known.
    double accurateWithin = 0;
    double trustedWithin = 0;
    /// Whether F is flat beside x: a region of solutions, or else the end of a tail.
    bool flat = false;

    [[nodiscard]] bool isDoubted() const { return verdict >= Verdict::Far; }
    /// A sentence for the user; empty without doubt.
    [[nodiscard]] std::string doubt() const;
};

/// A point to be judged, and what is known of its run.
struct Candidate {
    const Problem& problem;
    const Vector& x;
    const Vector& f;
    /// Its size counts as that of x where the solution's own is smaller.
    const Vector& start;
    /// The natural residual that the user would accept.
    double tolerance;
    /// Whether the run has factored Jacobians, so that one more is affordable.
    bool usedJacobians;
};

/// Throws Interrupted.
Accuracy assessAccuracy(const Candidate& candidate, const Interrupt& interrupt);

/// What a run can tell at no cost after a step of Newton's: one that was short, next to undamped and cut the residual
/// to the share `fall` was itself a correction. `damping` is μ over the size of the Jacobian, which must be balanced.
std::optional<Accuracy> accuracyAfterNewton(const Candidate& candidate, const Vector& step, double fall,
                                            double damping);

}  // namespace vilab
