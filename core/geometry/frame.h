// The directions in which a picture looks at the space of x.
#pragma once

#include <vector>

#include "vilab/types.h"

namespace vilab {

using PlanePoint = Eigen::Vector2d;
using SpacePoint = Eigen::Vector3d;

/// Two or three orthonormal directions D and an origin o, which give x the coordinates Dᵀ(x − o). Only some components
/// of x take part, so that a frame stays small at any n.
///
/// A vector that it is given may be a whole one, or hold just those components.
struct Frame {
    Frame() = default;
    /// Along two or three coordinate axes.
    Frame(Index across, Index up) : Frame(ofAxes({across, up})) {}
    static Frame ofAxes(const std::vector<Index>& axes);
    /// `taking` ascends, and has a component for each row. Without `from` the origin is 0.
    Frame(std::vector<Index> taking, Matrix columns, Vector from = {});

    [[nodiscard]] Index dimension() const { return directions.cols(); }
    /// The component that a direction is the axis of; −1 if it mixes several.
    [[nodiscard]] Index axis(Index direction) const;
    /// The first two coordinates of a point.
    [[nodiscard]] PlanePoint drop(const Vector& x) const;
    /// All of them.
    [[nodiscard]] Vector coordinates(const Vector& x) const;
    /// Dᵀv, for a direction or a normal v.
    [[nodiscard]] Vector slope(const Vector& v) const;
    /// The point with these coordinates that is nearest to `base`. Along coordinate axes it is exact.
    [[nodiscard]] Vector lift(const Vector& point, const Vector& base) const;
    /// D c, as a whole vector of size n.
    [[nodiscard]] Vector combination(const Vector& weights, Index n) const;

    bool operator==(const Frame& other) const;

    std::vector<Index> components;
    Matrix directions;
    Vector origin;
};

/// 0, 1, …, n − 1
std::vector<Index> allComponents(Index n);

/// Gram and Schmidt's process, which passes over a vector that adds no direction to those before it.
class Orthonormaliser {
public:
    Orthonormaliser(Index size, Index wanted) : columns_(Matrix::Zero(size, wanted)) {}

    /// Does nothing once it is full, or for an empty vector. Up to `noise`, what is new in the vector does not count.
    void offer(Vector candidate, double noise = 0);
    /// Fills up with coordinate axes.
    void complete();

    [[nodiscard]] Index count() const { return count_; }
    [[nodiscard]] bool isFull() const { return count_ == columns_.cols(); }
    /// Those not yet found are zero.
    [[nodiscard]] const Matrix& columns() const { return columns_; }

private:
    Matrix columns_;
    Index count_ = 0;
};

}  // namespace vilab
