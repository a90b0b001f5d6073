#include "subproblem/dual_projector.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "support/tolerances.h"

namespace vilab {

DualProjector::DualProjector(const FeasibleSet& set, const Interrupt& interrupt)
    : set_(set),
      interrupt_(interrupt),
      normals_(set.size(), set.size()),
      q_(set.size(), set.size()),
      r_(set.size(), set.size()),
      multipliers_(set.size()),
      slack_(set.polyhedron().b.size()),
      normal_(set.size()),
      across_(set.size()),
      along_(set.size()),
      rates_(set.size()),
      point_(set.size()),
      gradient_(set.size()) {}

double DualProjector::worstViolation(const Vector& x, const Vector& d) {
    const Polyhedron& polyhedron = set_.polyhedron();
    double worst = 0;
    for (Index i = 0; i < d.size(); ++i) {
        const double above = d[i] - (polyhedron.upper[i] - x[i]);
        const double below = (polyhedron.lower[i] - x[i]) - d[i];
        if (std::max(above, below) > worst) {
            worst = std::max(above, below);
            normal_.setZero();
            normal_[i] = above > below ? 1 : -1;
        }
    }
    Index worstRow = -1;
    double sign = 1;
    for (Index row = 0; row < slack_.size(); ++row) {
        const double excess = rowProduct(polyhedron.a, row, d) - slack_[row];
        if ((row < polyhedron.equalities ? std::abs(excess) : excess) > worst) {
            worst = std::abs(excess);
            worstRow = row;
            sign = std::copysign(1.0, excess);
        }
    }
    if (worstRow >= 0) {
        normal_ = sign * polyhedron.a.row(worstRow).transpose();
    }
    for (const auto& constraint : set_.curved()) {
        point_ = x + d;
        const double value = constraint->value(point_);
        if (value <= 0) {
            continue;
        }
        constraint->gradient(point_, gradient_);
        const double excess = value / gradient_.norm();
        if (!std::isfinite(excess)) {
            // The linear constraints may yet lead into its domain.
            return worst > roundingNoise * point_.norm() ? worst : notANumber;
        }
        if (excess > worst) {
            worst = excess;
            normal_ = gradient_ / gradient_.norm();
        }
    }
    return worst;
}

// Gram and Schmidt's process, twice, which leaves the result orthogonal to rounding.
void DualProjector::split(const Eigen::Ref<const Vector>& normal, Index count) {
    across_ = normal;
    along_.setZero();
    for (int pass = 0; pass < 2; ++pass) {
        for (Index j = 0; j < count; ++j) {
            const double share = q_.col(j).dot(across_);
            across_ -= share * q_.col(j);
            along_[j] += share;
        }
    }
}

void DualProjector::storeSplit(Index column) {
    r_.col(column) = along_;
    r_(column, column) = across_.norm();
    q_.col(column) = across_ / r_(column, column);
}

void DualProjector::release(Index position) {
    --active_;
    for (Index j = position; j < active_; ++j) {
        normals_.col(j) = normals_.col(j + 1);
        multipliers_[j] = multipliers_[j + 1];
        split(normals_.col(j), j);
        storeSplit(j);
    }
}

// With the normal a = N ρ + z and z ⟂ N, a multiplier t for a moves d by −t z and the other multipliers by −t ρ.
bool DualProjector::takeIn(double excess, Vector& d) {
    // Unit normals that are closer than this to the span of the others count as dependent.
    constexpr double leastIndependence = 1e-10;
    double multiplier = 0;
    while (true) {
        interrupt_.check();
        split(normal_, active_);
        double toRelease = infinity;
        Index released = -1;
        for (Index j = active_ - 1; j >= 0; --j) {
            const Index later = active_ - 1 - j;
            rates_[j] = (along_[j] - r_.row(j).segment(j + 1, later).dot(rates_.segment(j + 1, later))) / r_(j, j);
            if (rates_[j] > leastIndependence && multipliers_[j] / rates_[j] < toRelease) {
                toRelease = multipliers_[j] / rates_[j];
                released = j;
            }
        }
        const bool independent = active_ < d.size() && across_.norm() > leastIndependence;
        const double toHold = independent ? excess / across_.squaredNorm() : infinity;
        const double t = std::min(toHold, toRelease);
        if (!std::isfinite(t)) {
            return false;
        }
        if (independent) {
            d -= t * across_;
            excess -= t * across_.squaredNorm();
        }
        multipliers_.head(active_) -= t * rates_.head(active_);
        multiplier += t;
        if (toHold <= toRelease) {
            normals_.col(active_) = normal_;
            multipliers_[active_] = multiplier;
            storeSplit(active_++);
            return true;
        }
        release(released);
    }
}

bool DualProjector::displacement(const Vector& x, const Vector& force, Vector& d) {
    const Polyhedron& polyhedron = set_.polyhedron();
    for (Index row = 0; row < slack_.size(); ++row) {
        slack_[row] = polyhedron.b[row] - rowProduct(polyhedron.a, row, x);
    }
    d = -force;
    active_ = 0;
    // d begins as large as the force, and keeps the rounding of that; the slacks have that of x.
    const double tolerance = roundingNoise * (force.norm() + x.norm());
    // A polyhedron takes about as many rounds as it has active constraints. Tangents take some tens for each variable.
    const Index mostRounds = (set_.curved().empty() ? 20 : 100) * (d.size() + 2);
    for (Index round = 0; round < mostRounds && std::isfinite(tolerance); ++round) {
        const double excess = worstViolation(x, d);
        if (excess <= tolerance) {
            d = d.cwiseMax(polyhedron.lower - x).cwiseMin(polyhedron.upper - x);
            return true;
        }
        if (std::isnan(excess) || !takeIn(excess, d)) {
            return false;
        }
    }
    return false;
}

}  // namespace vilab
