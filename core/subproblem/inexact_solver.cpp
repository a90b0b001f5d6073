#include "subproblem/inexact_solver.h"

#include <algorithm>
#include <cmath>

#include "support/invariant.h"

namespace vilab {

InexactSolver::InexactSolver(const FeasibleSet& set, const Interrupt& interrupt)
    : interrupt_(interrupt),
      stepProjector_(set, interrupt),
      errorProjector_(set, interrupt),
      current_{Vector(set.size()), Vector(set.size())},
      next_(current_),
      best_(current_),
      shifted_(set.size()) {}

void InexactSolver::advance(const Trial& from, const Vector& direction, double tau, Trial& to) {
    // P(x + d − τ·direction) − x
    shifted_ = tau * direction - from.d;
    stepProjector_.displacement(*x_, shifted_, 1, to.d);
    m_->multiply(to.d, to.phi);
    to.phi += *q_;
}

double InexactSolver::spectralStep(double tau) {
    advance(current_, current_.phi, tau, next_);
    // The second Barzilai-Borwein length, sᵀt / tᵀt, which is the shorter one when M is far from symmetric.
    const double spectral =
        (next_.d - current_.d).dot(next_.phi - current_.phi) / (next_.phi - current_.phi).squaredNorm();
    std::swap(current_, next_);
    return spectral > 0 && std::isfinite(spectral) ? spectral : tau;
}

double InexactSolver::extragradientStep(double tau) {
    // A step nears the solution if τ‖Δφ‖ <= ν‖Δd‖ for some ν < 1.
    constexpr double nu = 0.9;
    // About 1/√2: on a rotation the contraction is best at τ = 1 / (√2 L), and `longest` estimates 1 / L.
    constexpr double idealShare = 0.7;
    // Faster growth would recover sooner from a short τ, and have more steps refused.
    constexpr double mostGrowth = 1.2;
    advance(current_, current_.phi, tau, next_);
    const double longest = (next_.d - current_.d).norm() / (next_.phi - current_.phi).norm();
    if (tau <= nu * longest) {
        advance(current_, next_.phi, tau, current_);
    }
    return std::isfinite(longest) ? std::min(mostGrowth * tau, idealShare * longest) : tau;
}

bool InexactSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, double sigma, Vector& d, Vector& e,
                          StepRecord& record) {
    // Bounds the work that is lost where the exact solver has to take over.
    constexpr int mostIterations = 2000;
    // Barzilai-Borwein steps often get worse for a while. Waiting longer favours them, and delays the safe steps.
    constexpr int spectralPatience = 20;
    m_ = &m;
    x_ = &x;
    q_ = &q;
    double tau = 1 / m.magnitude();
    next_.d.setZero();
    advance(next_, q, tau, current_);
    double smallestError = infinity;
    int withoutProgress = 0;
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        interrupt_.check();
        ++record.innerIterations;
        // e = z − P(z − φ) = d − (P(x − (φ − d)) − x)
        shifted_ = current_.phi - current_.d;
        errorProjector_.displacement(x, shifted_, 1, e);
        e = current_.d - e;
        const double error = e.norm();
        const double length = current_.d.norm();
        const double product = e.dot(current_.phi + current_.d);
        if (!std::isfinite(error + length)) {
            return false;
        }
        if (error <= sigma * length && product <= sigma * length * length) {
            record.errorNormTest = {error, sigma * length, true, true};
            record.errorProductTest = {product, sigma * length * length, true, true};
            d = current_.d;
            return true;
        }
        VILAB_ASSERT(withoutProgress <= spectralPatience);
        if (withoutProgress == spectralPatience) {
            tau = extragradientStep(tau);
            continue;
        }
        if (error < smallestError) {
            smallestError = error;
            best_ = current_;
            withoutProgress = 0;
        } else if (++withoutProgress == spectralPatience) {
            current_ = best_;
            continue;
        }
        tau = spectralStep(tau);
    }
    return false;
}

}  // namespace vilab
