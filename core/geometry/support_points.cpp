#include "geometry/support_points.h"

#include <algorithm>
#include <cmath>

#include "geometry/flat.h"

namespace vilab {

SupportPoints::SupportPoints(const FeasibleSet& set, const Vector& near, const Interrupt& interrupt)
    : set_(set), interrupt_(interrupt), general_(set, interrupt), centre_(near.size()) {
    // A projection by it takes about n³ operations, since most constraints are active at a support point.
    constexpr Index largestForDual = 150;
    if (!set.isBox() && set.size() <= largestForDual) {
        dual_.emplace(set);
    }
    general_.project(near, centre_);
    if (!centre_.allFinite()) {
        centre_ = somePointOf(set);
    }
}

bool SupportPoints::displace(const Vector& x, const Vector& force, Vector& d) {
    interrupt_.check();
    // Pivoting is slow from far points, as tangents are on a smooth curve. Each is the other's fallback.
    const bool dualFirst = dual_ && set_.curved().empty();
    if (dualFirst && dual_->displacement(x, force, d)) {
        return true;
    }
    general_.displacement(x, force, 1, d);
    return d.allFinite() || (dual_ && !dualFirst && dual_->displacement(x, force, d));
}

std::optional<Support> SupportPoints::along(const Vector& direction, double radius) {
    // The projection of a point this many radii away has 11 good digits left, and the slack is 5 digits down or more.
    constexpr double farRadii = 1e5;
    const double t = farRadii * radius;
    if (set_.isBox()) {
        interrupt_.check();
        const Polyhedron& box = set_.polyhedron();
        Vector point = (centre_ + t * direction.cwiseSign()).cwiseMax(box.lower).cwiseMin(box.upper);
        return Support{std::move(point)};
    }
    // Two proximal steps y⁺ = P(y + t d); on a polyhedron the second seldom moves. The projection's inequality gives,
    // with m = y⁺ − y and for all x in C,  <d, x − y⁺> <= <m, x − y⁺>/t <= (<m, c − y⁺> + ‖m‖ ‖x − c‖)/t.
    Vector point = centre_;
    Vector moved(point.size());
    for (int step = 0; step < 2; ++step) {
        if (!displace(point, -t * direction, moved)) {
            return std::nullopt;
        }
        point += moved;
    }
    const double slack = std::max(0.0, moved.dot(centre_ - point) + moved.norm() * radius) / t;
    return Support{std::move(point), slack};
}

}  // namespace vilab
