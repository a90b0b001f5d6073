#include "linalg/krylov_solver.h"

#include <algorithm>
#include <cmath>

#include "support/tolerances.h"

namespace vilab {
namespace {

/// The size of each unknown's pivot. Where the diagonal is next to nothing, as a multiplier's is, that is what the
/// elimination of its neighbours would put there.
Vector pivotSizes(const SparseRows& block) {
    constexpr double leastShare = 1e-4;
    Vector diagonal = Vector::Zero(block.rows());
    Vector largest = Vector::Zero(block.rows());
    for (Index i = 0; i < block.rows(); ++i) {
        for (SparseRows::InnerIterator entry(block, i); entry; ++entry) {
            diagonal[i] = entry.col() == i ? std::abs(entry.value()) : diagonal[i];
            largest[i] = std::max(largest[i], std::abs(entry.value()));
        }
    }
    Vector sizes = diagonal;
    for (Index i = 0; i < block.rows(); ++i) {
        for (SparseRows::InnerIterator entry(block, i); entry && diagonal[i] < leastShare * largest[i]; ++entry) {
            sizes[i] += entry.value() * entry.value() / std::max(largest[entry.col()], tinyScale);
        }
    }
    return sizes.cwiseMax(tinyScale);
}

}  // namespace

/// Follows a residual that begins at 1.
class KrylovSolver::Pace {
public:
    Pace(double fall, double mostProducts, const Interrupt& interrupt)
        : fall_(fall), mostProducts_(mostProducts), interrupt_(interrupt) {}

    [[nodiscard]] bool hasArrived() const { return least_ <= fall_; }

    /// Notes the residual after some more products, and says whether to go on.
    bool goesOn(double residual, int products) {
        // These methods start slowly and speed up, so the pace is not judged at first, and then leniently.
        constexpr double shareUnjudged = 0.1;
        constexpr double fewestJudged = 20;
        constexpr double lenience = 2;
        interrupt_.check();
        products_ += products;
        least_ = std::min(least_, residual);
        const double shareDone = std::log(least_) / std::log(fall_);
        const bool isLate = products_ > std::max(fewestJudged, shareUnjudged * mostProducts_) &&
                            products_ > lenience * shareDone * mostProducts_;
        return std::isfinite(residual) && !hasArrived() && !isLate && products_ < mostProducts_;
    }

private:
    double fall_;
    double mostProducts_;
    const Interrupt& interrupt_;
    double products_ = 0;
    double least_ = 1;
};

void KrylovSolver::prepare(const SparseMatrix& matrix, const Vector& diagonal, const Mask& free, bool symmetric) {
    symmetric_ = symmetric;
    freeIndices_.clear();
    std::vector<int> place(free.size());
    for (int i = 0; i < free.size(); ++i) {
        place[i] = static_cast<int>(freeIndices_.size());
        if (free[i]) {
            freeIndices_.push_back(i);
        }
    }
    const Index count = std::ssize(freeIndices_);
    SparseMatrix columns(count, count);
    columns.reserve(matrix.nonZeros() + count);
    for (const int j : freeIndices_) {
        columns.startVec(place[j]);
        double onDiagonal = diagonal[j];
        for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
            if (entry.row() == j) {
                onDiagonal += entry.value();
            } else if (free[entry.row()]) {
                columns.insertBackByOuterInnerUnordered(place[j], place[entry.row()]) = entry.value();
            }
        }
        columns.insertBackByOuterInnerUnordered(place[j], place[j]) = onDiagonal;
    }
    columns.finalize();
    block_ = columns;
    scales_ = pivotSizes(block_).array().rsqrt();
    for (Index i = 0; i < count; ++i) {
        for (SparseRows::InnerIterator entry(block_, i); entry; ++entry) {
            entry.valueRef() *= scales_[i] * scales_[entry.col()];
        }
    }
}

bool KrylovSolver::byConjugateGradients(Vector r, Pace pace) {
    solution_.setZero(r.size());
    Vector p = r;
    Vector ap(r.size());
    double squared = 1;
    do {
        ap.noalias() = block_ * p;
        const double length = squared / p.dot(ap);
        solution_ += length * p;
        r -= length * ap;
        const double before = std::exchange(squared, r.squaredNorm());
        p = r + squared / before * p;
    } while (pace.goesOn(std::sqrt(squared), 1));
    return pace.hasArrived();
}

// Van der Vorst (1992): a step of the biconjugate gradients, and then one that makes the residual least.
bool KrylovSolver::byBiCgStab(Vector r, Pace pace) {
    solution_.setZero(r.size());
    const Vector shadow = r;
    Vector p = r;
    Vector ap(r.size());
    Vector ar(r.size());
    double rho = 1;
    do {
        ap.noalias() = block_ * p;
        const double alpha = rho / shadow.dot(ap);
        r -= alpha * ap;
        ar.noalias() = block_ * r;
        const double omega = r.dot(ar) / std::max(ar.squaredNorm(), tinyScale);
        solution_ += alpha * p + omega * r;
        r -= omega * ar;
        const double before = std::exchange(rho, shadow.dot(r));
        p = r + rho / before * alpha / omega * (p - omega * ap);
    } while (pace.goesOn(r.norm(), 2));
    return pace.hasArrived();
}

// Conjugate gradients on AᵀA x = Aᵀb.
bool KrylovSolver::byNormalEquations(Vector r, Pace pace) {
    solution_.setZero(r.size());
    Vector p = Vector::Zero(r.size());
    Vector descent(r.size());
    Vector ap(r.size());
    double squared = 1;
    do {
        descent.noalias() = block_.transpose() * r;
        const double before = std::exchange(squared, descent.squaredNorm());
        p = descent + squared / before * p;
        ap.noalias() = block_ * p;
        const double length = squared / ap.squaredNorm();
        solution_ += length * p;
        r -= length * ap;
    } while (pace.goesOn(r.norm(), 2));
    return pace.hasArrived();
}

bool KrylovSolver::solve(VectorOut x, double fall, double mostProducts, const Interrupt& interrupt) {
    Vector right = x(freeIndices_).cwiseProduct(scales_);
    const double length = right.stableNorm();
    if (!(length > 0 && length < infinity)) {
        return true;  // zero stays zero, and what is not finite stays so
    }
    right /= length;
    const Pace pace(fall, mostProducts, interrupt);
    if (!prefersNormalEquations_) {
        // A = H + K with a symmetric H and a skew K has <A v, Aᵀv> = ‖H v‖² − ‖K v‖².
        prefersNormalEquations_ = !symmetric_ && (block_ * right).dot(block_.transpose() * right) < 0;
    }
    const auto by = [&](bool normalEquations) {
        if (normalEquations) {
            return byNormalEquations(right, pace);
        }
        return symmetric_ ? byConjugateGradients(right, pace) : byBiCgStab(right, pace);
    };
    if (!by(*prefersNormalEquations_)) {
        if (!by(!*prefersNormalEquations_)) {
            return false;
        }
        prefersNormalEquations_ = !*prefersNormalEquations_;
    }
    x(freeIndices_) = length * solution_.cwiseProduct(scales_);
    return true;
}

}  // namespace vilab
