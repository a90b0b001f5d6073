#include "subproblem/updated_matrix.h"

#include <algorithm>
#include <cmath>

#include "linalg/shared_terms.h"
#include "support/limits.h"

namespace vilab {
namespace {

/// Up to this order a dense factorisation costs less than the bookkeeping of a sparse one.
constexpr Index alwaysDenseUpTo = 40;

}  // namespace

// Written out it takes k² entries and up to k³ operations; as columns it takes 2n entries and one more solve.
bool UpdatedMatrix::isLong(Variables variables) const {
    const Index k = std::ssize(variables);
    return k > alwaysDenseUpTo && k * k > 2 * n_;
}

void UpdatedMatrix::expectBlock(Variables variables) {
    if (n_ > alwaysDenseUpTo) {
        expected_.insert(expected_.end(), variables.begin(), variables.end());
        ends_.push_back(expected_.size());
        expectedEntries_ += static_cast<double>(variables.size() * variables.size());
    }
}

void UpdatedMatrix::expectOuter(Variables variables, Index count) {
    if (isLong(variables)) {
        longTerms_ += count;
    } else {
        expectBlock(variables);
    }
}

void UpdatedMatrix::attach(LinearSystem& m, const Interrupt& interrupt) {
    // Sparse factors of a matrix with this share of its entries are full.
    constexpr double denseShare = 0.2;
    const auto order = static_cast<double>(n_);
    const double entries = expectedEntries_ + order * static_cast<double>(longTerms_);
    isDense_ = n_ <= alwaysDenseUpTo || m.isDense() || entries > denseShare * order * order;
    if (isDense_) {
        requireDenseMemory(n_, 3, "a subproblem with these constraints");
        dense_.resize(n_, n_);
        m.copyTo(dense_);
        return;
    }
    if (!sparse_) {
        constexpr double bytesPerEntry = 64;
        requireMemory(bytesPerEntry * entries, "a subproblem with these constraints");
        std::vector<Eigen::Triplet<double>> zeros;
        for (std::size_t list = 0, first = 0; list < ends_.size(); first = ends_[list++]) {
            interrupt.checkInRound(static_cast<Index>(list), constraintsBetweenChecks);
            for (std::size_t i = first; i < ends_[list]; ++i) {
                for (std::size_t j = first; j < ends_[list]; ++j) {
                    zeros.emplace_back(expected_[i], expected_[j], 0.0);
                }
            }
        }
        interrupt.check();
        sparse_ = std::make_unique<Sparse>();
        sparse_->pattern.resize(n_, n_);
        sparse_->pattern.setFromTriplets(zeros.begin(), zeros.end());
        split_ = std::make_unique<SplitSystem>();
    }
    interrupt.check();
    m.split(sparse_->m);
    sparse_->m.sparse += sparse_->pattern;
    if (sparse_->m.left.cols() == 0) {
        sparse_->m.left.resize(n_, 0);
        sparse_->m.right.resize(n_, 0);
    }
}

template <typename Visit>
void UpdatedMatrix::forEachEntry(const Visit& visit) {
    for (Index j = 0; j < n_; ++j) {
        if (isDense_) {
            for (Index i = 0; i < n_; ++i) {
                visit(i, j, dense_(i, j));
            }
            continue;
        }
        for (SparseMatrix::InnerIterator stored(sparse_->m.sparse, j); stored; ++stored) {
            visit(stored.row(), j, stored.valueRef());
        }
    }
}

// Ruiz's method, from the diagonal, which shows the units exactly wherever it is not small beside its row.
void UpdatedMatrix::equilibrate(Vector& scales, const Interrupt& interrupt) {
    // A sweep about halves the orders of magnitude that are out of balance.
    constexpr int mostSweeps = 8;
    constexpr double balancedWithin = 8;
    const auto rootScale = [](double size) { return std::ldexp(1.0, -std::ilogb(size) / 2); };
    SharedTerms* shared = !isDense_ && sparse_->m.shared ? &*sparse_->m.shared : nullptr;
    largest_.resize(n_);
    for (Index i = 0; i < n_; ++i) {
        largest_[i] = isDense_ ? dense_(i, i)
                               : sparse_->m.sparse.coeff(i, i) + sparse_->m.left.row(i).dot(sparse_->m.right.row(i));
    }
    if (shared != nullptr) {
        largest_ += diagonalOf(*shared);
    }
    largest_ = largest_.cwiseAbs();
    const double top = largest_.maxCoeff();
    scales.resize(n_);
    for (Index i = 0; i < n_; ++i) {
        scales[i] = rootScale(std::isnormal(largest_[i]) ? largest_[i] : (std::isnormal(top) ? top : 1));
    }
    bool changed = true;
    for (int sweep = 0; sweep < mostSweeps && changed; ++sweep) {
        interrupt.check();
        largest_.setZero();
        forEachEntry([&](Index i, Index j, double value) {
            const double size = std::abs(value) * scales[i] * scales[j];
            largest_[i] = std::max(largest_[i], size);
            largest_[j] = std::max(largest_[j], size);
        });
        changed = false;
        for (Index i = 0; i < n_; ++i) {
            if (largest_[i] > balancedWithin && largest_[i] < infinity) {
                scales[i] *= rootScale(largest_[i]);
                changed = true;
            }
        }
    }
    forEachEntry([&](Index i, Index j, double& value) { value *= scales[i] * scales[j]; });
    for (Index j = 0; !isDense_ && j < sparse_->m.left.cols(); ++j) {
        sparse_->m.left.col(j).array() *= scales.array();
        sparse_->m.right.col(j).array() *= scales.array();
    }
    if (shared != nullptr) {
        scaleTerms(*shared, scales, scales);
    }
}

void UpdatedMatrix::multiply(const Vector& x, Vector& y) const {
    if (isDense_) {
        y.noalias() = dense_ * x;
        return;
    }
    const SplitMatrix& m = sparse_->m;
    y.noalias() = m.sparse * x;
    for (Index j = 0; j < m.left.cols(); ++j) {
        y += m.right.col(j).dot(x) * m.left.col(j);
    }
    if (m.shared) {
        addProduct(*m.shared, x, y);
    }
}

double UpdatedMatrix::norm() const {
    if (isDense_) {
        return dense_.norm();
    }
    const SplitMatrix& m = sparse_->m;
    return m.sparse.norm() + m.left.norm() * m.right.norm() + (m.shared ? std::sqrt(squaredNorm(*m.shared)) : 0);
}

void UpdatedMatrix::clearTerms() {
    if (isDense_) {
        denseSum_ = dense_;
        return;
    }
    const SplitMatrix& m = sparse_->m;
    SplitMatrix& sum = split_->matrix();
    sum.sparse = m.sparse;
    sum.shared = m.shared;
    sparse_->usedColumns = m.left.cols();
    sum.left.resize(n_, m.left.cols() + longTerms_);
    sum.right.resize(n_, m.left.cols() + longTerms_);
    sum.left.leftCols(m.left.cols()) = m.left;
    sum.right.leftCols(m.left.cols()) = m.right;
}

void UpdatedMatrix::addBlock(Variables variables, const Matrix& block) {
    for (Index j = 0; j < block.cols(); ++j) {
        for (Index i = 0; i < block.rows(); ++i) {
            entry(variables[i], variables[j]) += block(i, j);
        }
    }
}

void UpdatedMatrix::addOuter(Variables variables, const double* values, double weight) {
    if (weight == 0) {
        return;
    }
    if (!isDense_ && isLong(variables)) {
        SplitMatrix& sum = split_->matrix();
        const Index column = sparse_->usedColumns++;
        sum.right.col(column).setZero();
        for (std::size_t i = 0; i < variables.size(); ++i) {
            sum.right(variables[i], column) = values[i];
        }
        sum.left.col(column) = weight * sum.right.col(column);
        return;
    }
    for (std::size_t j = 0; j < variables.size(); ++j) {
        for (std::size_t i = 0; i < variables.size(); ++i) {
            // In this order a symmetric M stays exactly so.
            entry(variables[i], variables[j]) += weight * (values[i] * values[j]);
        }
    }
}

LinearSystem& UpdatedMatrix::sum() {
    if (isDense_) {
        if (!denseSystem_) {
            denseSystem_.emplace(denseSum_);
        }
        denseSystem_->refresh();
        return *denseSystem_;
    }
    split_->matrix().left.conservativeResize(n_, sparse_->usedColumns);
    split_->matrix().right.conservativeResize(n_, sparse_->usedColumns);
    split_->refresh();
    return *split_;
}

}  // namespace vilab
