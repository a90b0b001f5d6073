#pragma once

#include <optional>

#include "subproblem/dual_projector.h"
#include "subproblem/projector.h"

namespace vilab {

/// How far a feasible set reaches in one direction d.
struct Support {
    /// A point of C that is furthest along d or, where there is none, a very far one.
    Vector point;
    /// <d, x − point> is at most this for the x of C that lie within the radius of the centre.
    double slack = 0;
};

/// Finds them as the projections of far points, so that it serves every kind of set, bounded or not.
class SupportPoints {
public:
    /// The centre is the point of C that is nearest to `near`.
    SupportPoints(const FeasibleSet& set, const Vector& near, const Interrupt& interrupt);

    [[nodiscard]] const Vector& centre() const { return centre_; }
    /// `direction` has length 1. Nothing if the projection fails. Throws Interrupted.
    std::optional<Support> along(const Vector& direction, double radius);

private:
    /// d = P(x − force) − x
    bool displace(const Vector& x, const Vector& force, Vector& d);

    const FeasibleSet& set_;
    const Interrupt& interrupt_;
    Projector general_;
    std::optional<DualProjector> dual_;
    Vector centre_;
};

}  // namespace vilab
