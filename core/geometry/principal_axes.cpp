#include "geometry/principal_axes.h"

#include <algorithm>
#include <cmath>

#include "linalg/lapack.h"

namespace vilab {
namespace {

Index countOfPoints(const std::vector<Path>& paths) {
    Index count = 0;
    for (const Path& path : paths) {
        count += std::ssize(path);
    }
    return count;
}

Vector meanOfPoints(const std::vector<Path>& paths, Index size) {
    const auto count = static_cast<double>(countOfPoints(paths));
    Vector mean = Vector::Zero(size);
    for (const Path& path : paths) {
        for (const Vector* x : path) {
            mean += *x / count;
        }
    }
    return mean;
}

/// A column for each point, less the mean, so that S Sᵀ is the matrix of their scatter. Where that would be too much
/// work, neighbours on a path share a column: the more of them the later, as late steps are short.
Matrix deviations(const std::vector<Path>& paths, const Vector& mean, const Flat& flat) {
    // The window waits for S Sᵀ and its eigenvectors.
    constexpr Index mostOperations = 20'000'000;
    const Index size = mean.size();
    const Index excess = countOfPoints(paths) * size * size / mostOperations;
    std::vector<Vector> columns;
    for (const Path& path : paths) {
        for (Index first = 0; first < std::ssize(path);) {
            const Index count = std::min(1 + first * excess / 16, std::ssize(path) - first);
            // Their mean would hide a zigzag, whose points lie half a step to either side of it.
            if (count > 1) {
                columns.push_back(
                    flat.tangent((*path[first + 1] - *path[first]) * std::sqrt(static_cast<double>(count)) / 2));
            }
            Vector sum = Vector::Zero(size);
            for (const Index end = first + count; first < end; ++first) {
                sum += *path[first] - mean;
            }
            columns.push_back(flat.tangent(sum / std::sqrt(static_cast<double>(count))));
        }
    }
    Matrix all(size, std::ssize(columns));
    for (Index j = 0; j < all.cols(); ++j) {
        all.col(j) = columns[j];
    }
    return all;
}

/// Offers the eigenvectors of S Sᵀ, from the largest eigenvalue down. With fewer columns than rows, they are S times
/// those of the smaller SᵀS.
void offerEigenvectors(Matrix deviations, Orthonormaliser& axes) {
    // Below this share of the largest, an eigenvalue is rounding, and its vector arbitrary.
    constexpr double leastEigenvalue = 1e-13;
    const double scale = deviations.size() > 0 ? deviations.cwiseAbs().maxCoeff() : 0;
    if (scale == 0 || !deviations.allFinite()) {
        return;
    }
    deviations /= scale;
    const bool few = deviations.cols() < deviations.rows();
    const Index order = std::min(deviations.cols(), deviations.rows());
    Matrix product(order, order);
    multiplyMatrices(deviations, deviations, product, few ? Transposed::Left : Transposed::Right);
    const auto [values, vectors] = symmetricEigen(product);
    for (Index j = order - 1; j >= 0 && !axes.isFull() && values[j] > leastEigenvalue * values[order - 1]; --j) {
        axes.offer(few ? Vector(deviations * vectors.col(j)) : Vector(vectors.col(j)));
    }
}

}  // namespace

Matrix principalAxes(const std::vector<Path>& paths, Index size, const Flat& flat) {
    // Less than this share of a length is rounding, whose sign must decide nothing.
    constexpr double leastShare = 1e-6;
    const Vector mean = meanOfPoints(paths, size);
    Orthonormaliser axes(size, 3);
    offerEigenvectors(deviations(paths, mean, flat), axes);
    flat.offerAxes(axes);
    axes.complete();
    Matrix directions = axes.columns();
    const Vector first =
        paths.empty() || paths.front().empty() ? Vector(Vector::Zero(size)) : *paths.front().front() - mean;
    for (Index j = 0; j < 3; ++j) {
        const double side = (j == 0 ? -1 : 1) * directions.col(j).dot(first);
        Index largest = 0;
        directions.col(j).cwiseAbs().maxCoeff(&largest);
        if ((std::abs(side) > leastShare * first.norm() ? side : directions(largest, j)) < 0) {
            directions.col(j) *= -1;
        }
    }
    return directions;
}

double shareOfSpread(const std::vector<Path>& paths, const Matrix& directions) {
    const Vector mean = meanOfPoints(paths, directions.rows());
    double all = 0;
    double along = 0;
    for (const Path& path : paths) {
        for (const Vector* x : path) {
            all += (*x - mean).squaredNorm();
            for (const auto& direction : directions.colwise()) {
                along += std::pow(direction.dot(*x - mean), 2);
            }
        }
    }
    return all > 0 && std::isfinite(all) ? std::min(1.0, along / all) : 1;
}

}  // namespace vilab
