#include "linalg/sparse_system.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "linalg/relaxation.h"
#include "support/invariant.h"
#include "support/limits.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Shares of its column's largest entry that a pivot must have. The weak one keeps to the plan where a diagonal is
/// tiny, as that of a multiplier or a shipment is, and leaves the digits that this costs to refinement. The strong one
/// is for when refinement fails.
constexpr double weakThreshold = 1e-9;
constexpr double strongThreshold = 0.05;
/// A backward error that refinement must reach, or else the method is changed.
constexpr double acceptedBackwardError = 1e-11;
/// Below this many products, Krylov's methods have no chance to reach all digits.
constexpr double fewestProducts = 100;
/// What is asked of them in one go. Further down, the residual that they carry along drifts from the true one.
constexpr double deepestFall = 1e-12;

}  // namespace

bool factorsWithin(const SparseMatrix& matrix, double operations, const Interrupt& interrupt) {
    return guessOperations(matrix) <= operations || planElimination(matrix, interrupt).operations <= operations;
}

SparseSystem::SparseSystem(const SparseMatrix& b) : b_(b) {
    refresh();
}

void SparseSystem::refresh() {
    VILAB_ASSERT(b_.isCompressed());
    const std::span columnEnds(b_.outerIndexPtr(), b_.cols() + 1);
    const std::span rowNumbers(b_.innerIndexPtr(), b_.nonZeros());
    if (!std::ranges::equal(columnEnds, columnEnds_) || !std::ranges::equal(rowNumbers, rowNumbers_)) {
        columnEnds_.assign(columnEnds.begin(), columnEnds.end());
        rowNumbers_.assign(rowNumbers.begin(), rowNumbers.end());
        guessedOperations_.reset();
        lu_.reset();
        krylovHasFailed_ = false;
    }
    needsStrongPivots_ = false;
    relaxes_ = true;
    symmetric_.reset();
    largest_ = 0;
    rowSizes_.setZero(size());
    for (Index k = 0; k < b_.nonZeros(); ++k) {
        rowSizes_[rowNumbers[k]] += std::abs(b_.valuePtr()[k]);
        largest_ = std::max(largest_, std::abs(b_.valuePtr()[k]));
    }
}

// By B v = Bᵀv for an irregular v.
bool SparseSystem::isSymmetric() {
    if (!symmetric_) {
        constexpr double goldenRatio = 1.618033988749895;
        const Eigen::ArrayXd turns = goldenRatio * Eigen::ArrayXd::LinSpaced(size(), 1, static_cast<double>(size()));
        const Vector probe = turns - turns.floor();
        const Vector difference = b_ * probe - b_.transpose() * probe;
        symmetric_ = (difference.array().abs() <= roundingNoise * rowSizes_.array()).all();
    }
    return *symmetric_;
}

void SparseSystem::multiply(const VectorIn& x, VectorOut y) {
    y = shift() * x;
    y.noalias() += b_ * x;
}

double SparseSystem::productsPerFactorisation() const {
    // Dense fronts do an operation this many times as fast as a sparse product does.
    constexpr double denseSpeedUp = 12;
    // With each product come a few operations on whole vectors.
    constexpr Index vectorOperations = 4;
    // A guess may be far too high, and then this many products are lost, once. After the most, rounding rules.
    constexpr double mostOnAGuess = 400;
    constexpr double most = 100'000;
    const double perProduct = denseSpeedUp * static_cast<double>(b_.nonZeros() + vectorOperations * size());
    return lu_ ? std::min(lu_->plan().operations / perProduct, most)
               : std::min(guessedOperations_.value_or(0) / perProduct, mostOnAGuess);
}

bool SparseSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    VILAB_ASSERT(free.size() == size());
    interrupt_ = &interrupt;
    free_ = free;
    diagonal_.setConstant(size(), shift());
    if (extra != nullptr) {
        diagonal_ += *extra;
    }
    // A smaller pattern is ordered in less time than a wrong guess would lose.
    constexpr Index guessedFromEntries = 60'000;
    constexpr Index guessedFromOrder = 3000;
    if (!guessedOperations_) {
        const bool isLarge = b_.nonZeros() >= guessedFromEntries && size() >= guessedFromOrder;
        if (isLarge && hubs_ > 0) {
            guessedOperations_ = guessOperations(b_.topLeftCorner(size() - hubs_, size() - hubs_));
        } else {
            guessedOperations_ = isLarge ? guessOperations(b_) : 0;
        }
    }
    return chooseMethod();
}

bool SparseSystem::chooseMethod() {
    if (!lu_ && (krylovHasFailed_ || productsPerFactorisation() < fewestProducts)) {
        lu_.emplace(planElimination(b_, *interrupt_));
        krylovHasFailed_ = false;  // on the allowance of a guess, which says nothing of the true one
    }
    iterative_ = !krylovHasFailed_ && productsPerFactorisation() >= fewestProducts;
    if (iterative_) {
        krylov_.prepare(b_, diagonal_, free_, isSymmetric());
        return true;
    }
    return factorDirectly();
}

bool SparseSystem::factorDirectly() {
    if (!lu_) {
        return false;
    }
    requireMemory(lu_->plan().bytes, "iteration cannot solve a subproblem, and the factors of its matrix");
    const auto byThreshold = [&](double threshold) {
        return lu_->factor(b_, diagonal_, free_, threshold, *interrupt_);
    };
    if (!needsStrongPivots_ && byThreshold(weakThreshold)) {
        return true;
    }
    // After a weak pivot, a zero column may be one that rounding has swallowed.
    needsStrongPivots_ = needsStrongPivots_ || lu_->weakestPivot() < strongThreshold;
    return needsStrongPivots_ && byThreshold(strongThreshold);
}

void SparseSystem::solveOnce(VectorOut x, double fall) {
    while (iterative_) {
        if (krylov_.solve(x, fall, productsPerFactorisation(), *interrupt_)) {
            return;
        }
        krylovHasFailed_ = true;
        if (!chooseMethod()) {
            x.setConstant(notANumber);
            return;
        }
    }
    if (lu_) {
        lu_->solve(x);
    }
}

void SparseSystem::solveTo(VectorOut x, double tolerance) {
    constexpr int mostPasses = 6;
    right_ = x;
    solveOnce(x, deepestFall);
    if (!iterative_ && (!lu_ || (lu_->weakestPivot() >= strongThreshold && hubs_ == 0))) {
        return;
    }
    double error = infinity;
    for (int pass = 0; pass < mostPasses; ++pass) {
        residual_ = right_ - diagonal_.cwiseProduct(x);
        residual_.noalias() -= b_ * x;
        residual_ = free_.select(residual_, 0);
        const auto terms = (rowSizes_ + diagonal_.cwiseAbs()).array() * x.lpNorm<Eigen::Infinity>() + tinyScale;
        const double before = std::exchange(error, (residual_.array().abs() / terms).maxCoeff());
        if (error <= tolerance || !(2 * error < before)) {
            break;
        }
        solveOnce(residual_, std::max(deepestFall, tolerance / error / 2));
        x += residual_;
    }
    if (!(error <= std::max(tolerance, acceptedBackwardError)) && !iterative_ &&
        !std::exchange(needsStrongPivots_, true)) {
        x = right_;
        if (factorDirectly()) {
            solveOnce(x, deepestFall);
        } else {
            x.setConstant(notANumber);
        }
    }
}

void SparseSystem::solve(VectorOut x) {
    solveTo(x, roundingNoise / 4);
}

void SparseSystem::solveRoughly(VectorOut x, double fall) {
    if (iterative_) {
        solveOnce(x, std::max(fall, deepestFall));
    } else {
        solveTo(x, acceptedBackwardError);
    }
}

bool SparseSystem::relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) {
    // More sweeps would carry a change further, on an active set that the next pivot corrects anyway.
    constexpr double mostSweeps = 100;
    constexpr double sweepsBesideKrylov = 20;
    // The sweeps are given this share of a factorisation's operations, so that they cost little where they do not help.
    constexpr double costShare = 0.1;
    if (iterative_) {
        relaxes_ = relaxes_ &&
                   relaxOnBox(b_, shift(), q, lower, upper, {sweepsBesideKrylov, isSymmetric(), true}, u, *interrupt_);
        return relaxes_;
    }
    if (!lu_ || !lu_->hasPositiveDiagonal() || (!isSymmetric() && lu_->weakestPivot() < strongThreshold)) {
        return false;
    }
    const double sweeps = costShare * lu_->plan().operations / static_cast<double>(b_.nonZeros() + size());
    return relaxOnBox(b_, shift(), q, lower, upper, {std::min(sweeps, mostSweeps), isSymmetric(), false}, u,
                      *interrupt_);
}

}  // namespace vilab
