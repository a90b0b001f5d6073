#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "methods/method.h"
#include "methods/run_state.h"

namespace vilab {

/// Steps 4 to 6 of docs/method.md, which turn a trial step d = z − x into one that nears every solution of a monotone
/// problem. A method that derives from this finds d from a model of its own, and puts its μ in the record.
class SafeguardedMethod : public Method {
protected:
    /// With the paper's β = 0.7, β¹⁰⁰ is 3e-16: the step has vanished in rounding.
    static constexpr int mostBacktracks = 100;

    explicit SafeguardedMethod(RunState& run);

    static Comparison atMost(double left, double right) { return {left, right, true, left <= right}; }
    static Comparison atLeast(double left, double right) { return {left, right, true, left >= right}; }
    /// a² <= factor · b². It is decided unsquared, since the squares may overflow.
    static Comparison squareAtMost(double a, double factor, double b) {
        return {a * a, factor * b * b, true, a <= std::sqrt(factor) * b};
    }
    /// The option is in megabytes, and may be any positive number.
    static double budgetInBytes(double megabytes) {
        // More than any machine has, and little enough to convert to an Index.
        constexpr double mostBytes = 1e15;
        return std::min(megabytes * 1e6, mostBytes);
    }

    /// Evaluates F at x + fraction·d_, and says whether it is finite.
    bool evaluateTrial(double fraction);
    void acceptTrial(StepKind kind);
    /// Steps 4 and 5, for m = B + μI. Where they succeed, trial_ is y and v_ is v.
    bool passesHyperplaneTest(LinearSystem& m, bool zIsFinite);
    bool searchLine(int mostTrials = mostBacktracks);
    /// Step 6. A projection on the intersection that would move x by more than `farthest` gives way to the paper's.
    std::optional<Ending> correct(double farthest = infinity);
    /// x⁺ = P(x), for a line search that has failed outside C.
    std::optional<Ending> restore();

    /// For the observer, if there is one. The first sets the shift of m to 0.
    void showMatrix(LinearSystem& m);
    void showTrialAsZ();

    RunState& run_;
    /// ρₖ, or 0 after an exact solve.
    double rho_ = 0;
    Point trial_;
    Vector d_;
    /// The error of an inexact solve.
    Vector e_;
    Vector v_;
    Vector work_;

private:
    /// Kept for the observer only.
    Vector z_;
    Vector xHat_;
    Matrix b_;
};

}  // namespace vilab
