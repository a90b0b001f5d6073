#include "geometry/flat.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "linalg/lapack.h"

namespace vilab {
namespace {

std::optional<Simplex> simplexOfRow(const Polyhedron& polyhedron, Index row) {
    Simplex simplex;
    std::vector<double> weights;
    double room = polyhedron.b[row];
    for (SparseRows::InnerIterator entry(polyhedron.a, row); entry; ++entry) {
        if (entry.value() != 0) {
            simplex.components.push_back(entry.col());
            weights.push_back(entry.value());
            room -= entry.value() * polyhedron.lower[entry.col()];
        }
    }
    const Index count = std::ssize(weights);
    if (count < 2 || !std::isfinite(room)) {
        return std::nullopt;
    }
    simplex.corners = Vector(polyhedron.lower(simplex.components)).replicate(1, count);
    for (Index j = 0; j < count; ++j) {
        const double edge = room / weights[j];
        simplex.corners(j, j) += edge;
        // An upper bound at the corner, as 1 is for a probability, cuts nothing off. The rows were scaled, with
        // rounding.
        constexpr double roundingOfCorner = 1e-12;
        if (edge <= 0 || simplex.corners(j, j) - polyhedron.upper[simplex.components[j]] > roundingOfCorner * edge) {
            return std::nullopt;
        }
    }
    return simplex;
}

std::vector<Simplex> simplicesOf(const FeasibleSet& set) {
    const Polyhedron& polyhedron = set.polyhedron();
    if (!set.curved().empty() || polyhedron.equalities < polyhedron.b.size()) {
        return {};
    }
    std::vector<Simplex> simplices;
    Eigen::ArrayXi uses = (polyhedron.lower.array() == polyhedron.upper.array()).cast<int>();
    for (Index row = 0; row < polyhedron.equalities; ++row) {
        std::optional<Simplex> simplex = simplexOfRow(polyhedron, row);
        if (!simplex) {
            return {};
        }
        uses(simplex->components) += 1;
        simplices.push_back(std::move(*simplex));
    }
    std::ranges::sort(simplices, {}, &Simplex::components);
    return (uses == 1).all() ? simplices : std::vector<Simplex>();
}

/// The first corner is at the origin and the second to its right; a third lies above them.
Frame frameOf(const Simplex& simplex) {
    Orthonormaliser edges(simplex.corners.rows(), 2);
    for (Index j = 1; j < simplex.corners.cols(); ++j) {
        edges.offer(simplex.corners.col(j) - simplex.corners.col(0));
    }
    edges.complete();
    return {simplex.components, edges.columns(), simplex.corners.col(0)};
}

}  // namespace

Vector somePointOf(const FeasibleSet& set) {
    return set.isBox() ? set.project(Vector::Zero(set.size())) : set.anchor();
}

Flat::Flat(const FeasibleSet& set) : size_(set.size()) {
    if (size_ > largestExamined) {
        return;
    }
    const Polyhedron& polyhedron = set.polyhedron();
    Orthonormaliser normals(size_, size_);
    for (Index i = 0; i < size_; ++i) {
        if (polyhedron.lower[i] == polyhedron.upper[i]) {
            normals.offer(Vector::Unit(size_, i));
        }
    }
    for (Index row = 0; row < polyhedron.equalities; ++row) {
        normals.offer(polyhedron.a.row(row).transpose());
    }
    normals_ = normals.columns().leftCols(normals.count());
    point_ = somePointOf(set);
    simplices_ = simplicesOf(set);
}

Vector Flat::tangent(const Vector& direction) const {
    return isProper() ? Vector(direction - normals_ * (normals_.transpose() * direction)) : direction;
}

Vector Flat::nearest(const Vector& x) const {
    return isProper() ? Vector(x - normals_ * (normals_.transpose() * (x - point_))) : x;
}

// With T the frame's directions less their normal parts, the move is T (TᵀT)⁺ δ for a change δ of the coordinates.
Vector Flat::moved(const Vector& x, const Frame& frame, const PlanePoint& point) const {
    // A direction of the picture that the flat is this nearly normal to would take an enormous move.
    constexpr double leastSquaredCosine = 1e-6;
    const Vector from = nearest(x);
    Matrix along(size_, 2);
    for (Index j = 0; j < 2; ++j) {
        along.col(j) = tangent(frame.combination(Vector::Unit(frame.dimension(), j), size_));
    }
    const auto [values, vectors] = symmetricEigen(along.transpose() * along);
    const Vector inverses = (values.array() > leastSquaredCosine).select(values.cwiseInverse(), 0);
    return from + along * (vectors * inverses.cwiseProduct(vectors.transpose() * (point - frame.drop(from))));
}

std::vector<Frame> Flat::ownPlanes() const {
    constexpr std::size_t mostLinked = 4;
    const bool small = std::ranges::all_of(simplices_, [](const Simplex& one) { return one.corners.cols() <= 3; });
    if (isProper() && dimension() == 2 && simplices_.size() != 1) {
        return {leadingFrame(2)};
    }
    std::vector<Frame> frames;
    if (small && simplices_.size() <= mostLinked && size_ > 2) {
        std::ranges::transform(simplices_, std::back_inserter(frames), frameOf);
    }
    return frames;
}

void Flat::offerAxes(Orthonormaliser& axes) const {
    // What is left of an axis that is normal to the flat is rounding, far below this.
    constexpr double leastLength = 1e-6;
    const Index rows = axes.columns().rows();
    for (Index i = 0; i < rows && !axes.isFull(); ++i) {
        axes.offer(tangent(Vector::Unit(rows, i)), leastLength);
    }
}

Frame Flat::leadingFrame(Index count) const {
    Orthonormaliser axes(size_, count);
    offerAxes(axes);
    return {allComponents(size_), axes.columns()};
}

}  // namespace vilab
