#include "geometry/frame.h"

#include <algorithm>
#include <numeric>

#include "support/invariant.h"

namespace vilab {
namespace {

Vector ownComponents(const Frame& frame, const Vector& x) {
    return x.size() == frame.origin.size() ? x : Vector(x(frame.components));
}

}  // namespace

Frame Frame::ofAxes(const std::vector<Index>& axes) {
    std::vector<Index> sorted = axes;
    std::ranges::sort(sorted);
    Matrix columns = Matrix::Zero(std::ssize(axes), std::ssize(axes));
    for (Index j = 0; j < columns.cols(); ++j) {
        columns(std::ranges::find(sorted, axes[j]) - sorted.begin(), j) = 1;
    }
    return {std::move(sorted), std::move(columns)};
}

Frame::Frame(std::vector<Index> taking, Matrix columns, Vector from)
    : components(std::move(taking)), directions(std::move(columns)), origin(std::move(from)) {
    VILAB_ASSERT(std::ssize(components) == directions.rows());
    if (origin.size() == 0) {
        origin.setZero(directions.rows());
    }
}

Index Frame::axis(Index direction) const {
    Index row = 0;
    const auto column = directions.col(direction);
    return column.maxCoeff(&row) == 1 && (column.array() != 0).count() == 1 ? components[row] : -1;
}

// It is called for every point of every path, and so makes no copy.
PlanePoint Frame::drop(const Vector& x) const {
    if (x.size() == origin.size()) {
        return {directions.col(0).dot(x - origin), directions.col(1).dot(x - origin)};
    }
    PlanePoint point(0, 0);
    for (Index i = 0; i < origin.size(); ++i) {
        point += (x[components[i]] - origin[i]) * PlanePoint(directions(i, 0), directions(i, 1));
    }
    return point;
}

Vector Frame::coordinates(const Vector& x) const {
    return directions.transpose() * (ownComponents(*this, x) - origin);
}

Vector Frame::slope(const Vector& v) const {
    return directions.transpose() * ownComponents(*this, v);
}

Vector Frame::lift(const Vector& point, const Vector& base) const {
    // The base's own coordinates are taken out before the new ones go in, which is what makes it exact.
    Vector own = ownComponents(*this, base) - directions * coordinates(base);
    own += directions * point;
    if (base.size() == own.size()) {
        return own;
    }
    Vector x = base;
    x(components) = own;
    return x;
}

Vector Frame::combination(const Vector& weights, Index n) const {
    Vector whole = Vector::Zero(n);
    whole(components) = directions * weights;
    return whole;
}

bool Frame::operator==(const Frame& other) const {
    return components == other.components && dimension() == other.dimension() && directions == other.directions &&
           origin == other.origin;
}

std::vector<Index> allComponents(Index n) {
    std::vector<Index> components(n);
    std::iota(components.begin(), components.end(), 0);
    return components;
}

void Orthonormaliser::offer(Vector candidate, double noise) {
    // No picture could show a part of a vector that is smaller than this share of it.
    constexpr double leastNewShare = 1e-7;
    if (isFull() || candidate.size() == 0) {
        return;
    }
    const double least = std::max(noise, leastNewShare * candidate.stableNorm());
    // The second pass removes what the rounding of the first has left.
    for (int pass = 0; pass < 2; ++pass) {
        candidate -= columns_.leftCols(count_) * (columns_.leftCols(count_).transpose() * candidate);
    }
    if (candidate.allFinite() && candidate.stableNorm() > least) {
        columns_.col(count_++) = candidate.stableNormalized();
    }
}

void Orthonormaliser::complete() {
    for (Index i = 0; i < columns_.rows() && !isFull(); ++i) {
        offer(Vector::Unit(columns_.rows(), i));
    }
}

}  // namespace vilab
