#pragma once

#include "geometry/frame.h"
#include "vilab/problem.h"

namespace vilab {

/// Variables with lower bounds that share one equality with positive weights, and no other constraint.
struct Simplex {
    std::vector<Index> components;
    /// Column j is the corner at which component j is largest.
    Matrix corners;
};

/// The set's anchor or, for a box, which keeps none, its point that is nearest to 0.
Vector somePointOf(const FeasibleSet& set);

/// The affine subspace that a set's equalities and fixed variables leave. All of space if there are none.
class Flat {
public:
    /// With more variables, equalities are not looked at: the work is n² for each.
    static constexpr Index largestExamined = 400;

    explicit Flat(const FeasibleSet& set);

    [[nodiscard]] Index dimension() const { return size_ - normals_.cols(); }
    [[nodiscard]] bool isProper() const { return normals_.cols() > 0; }
    /// The part of a direction that lies along it.
    [[nodiscard]] Vector tangent(const Vector& direction) const;
    /// Its point that is nearest to x.
    [[nodiscard]] Vector nearest(const Vector& x) const;
    /// Its point with these coordinates that is nearest to x. If it has none, the coordinates are as near as can be.
    [[nodiscard]] Vector moved(const Vector& x, const Frame& frame, const PlanePoint& point) const;

    /// The factors of C if it is a product of simplices, fixed variables apart; else none.
    [[nodiscard]] const std::vector<Simplex>& simplices() const { return simplices_; }
    /// The planes that show all of C without loss: the flat itself if it is a plane, or else one for each of up to
    /// four simplices with two or three corners. None for other sets.
    [[nodiscard]] std::vector<Frame> ownPlanes() const;
    /// Offers the parts of the coordinate axes that lie along it, in their order, until `axes` is full.
    void offerAxes(Orthonormaliser& axes) const;
    /// The directions along it that are nearest to the first coordinate axes. It must have that many dimensions.
    [[nodiscard]] Frame leadingFrame(Index count) const;

private:
    Index size_;
    /// Orthonormal.
    Matrix normals_;
    Vector point_;
    std::vector<Simplex> simplices_;
};

}  // namespace vilab
