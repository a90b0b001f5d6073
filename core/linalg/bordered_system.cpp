#include "linalg/bordered_system.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {

namespace {

/// Up to this order a dense factorisation of K costs next to nothing, whatever structure M has.
constexpr Index alwaysAssembledUpTo = 64;
/// δ as a share of 1/‖M‖, the order of A M⁻¹ Aᵀ for rows of length 1. It must stand clear of ε to keep dependent rows
/// apart; the larger it is, the more passes of refinement it takes to remove.
constexpr double relativeDelta = 1e-12;
constexpr double droppedDelta = 1e-24;

}  // namespace

BorderedSystem::BorderedSystem(const SparseRows& a) : a_(a), diagonal_(size()) {
    // Here and not at the first use, which may come in the middle of a run.
    if (size() <= alwaysAssembledUpTo) {
        assembledSystem_.emplace(assembled_.setZero(size(), size()));
    }
}

void BorderedSystem::attach(LinearSystem& m) {
    VILAB_ASSERT(m.size() == a_.cols());
    m_ = &m;
    magnitude_ = std::max(m.magnitude(), tinyScale);
    // A Schur complement takes a solve with M for each row, and a sparse K one with K for each unit of rank.
    constexpr Index fewRows = 12;
    // Beside a dense M, rows are taken as dense too until they are the larger part of a K beyond this order.
    constexpr Index denseUpTo = 150;
    if (size() <= alwaysAssembledUpTo || (m.isDense() && size() <= std::max(denseUpTo, 2 * m.size()))) {
        form_ = Form::Dense;
        assembleDense();
    } else if (a_.rows() <= fewRows + m.splitRank()) {
        form_ = Form::Schur;
    } else {
        form_ = Form::Sparse;
        assembleSparse();
    }
}

void BorderedSystem::assembleSparse() {
    const Index n = a_.cols();
    scale_ = std::exp2(std::ilogb(magnitude_));
    SplitMatrix& k = sparse_.matrix();
    SplitMatrix m;
    m_->split(m);
    const SparseMatrix columns = a_;
    k.sparse.resize(size(), size());
    k.sparse.reserve(m.sparse.nonZeros() + 2 * a_.nonZeros());
    for (Index j = 0; j < n; ++j) {
        k.sparse.startVec(j);
        for (SparseMatrix::InnerIterator entry(m.sparse, j); entry; ++entry) {
            k.sparse.insertBack(entry.row(), j) = entry.value();
        }
        for (SparseMatrix::InnerIterator entry(columns, j); entry; ++entry) {
            k.sparse.insertBack(n + entry.row(), j) = -scale_ * entry.value();
        }
    }
    for (Index row = 0; row < a_.rows(); ++row) {
        k.sparse.startVec(n + row);
        for (SparseRows::InnerIterator entry(a_, row); entry; ++entry) {
            k.sparse.insertBackByOuterInnerUnordered(n + row, entry.col()) = scale_ * entry.value();
        }
    }
    k.sparse.finalize();
    k.left.setZero(size(), m.left.cols());
    k.right = k.left;
    if (m.left.cols() > 0) {
        k.left.topRows(n) = m.left;
        k.right.topRows(n) = m.right;
    }
    k.shared = std::move(m.shared);
    if (k.shared) {
        k.shared->left.conservativeResize(size(), k.shared->left.cols());
        k.shared->right.conservativeResize(size(), k.shared->right.cols());
    }
    sparse_.refresh();
}

void BorderedSystem::assembleDense() {
    const Index n = a_.cols();
    assembled_.setZero(size(), size());
    m_->copyTo(assembled_.topLeftCorner(n, n));
    for (Index row = 0; row < a_.rows(); ++row) {
        for (SparseRows::InnerIterator entry(a_, row); entry; ++entry) {
            assembled_(entry.col(), n + row) = entry.value();
            assembled_(n + row, entry.col()) = -entry.value();
        }
    }
    if (!assembledSystem_) {
        assembledSystem_.emplace(assembled_);
    }
}

void BorderedSystem::multiply(const VectorIn& x, VectorOut y) {
    if (form_ == Form::Dense) {
        assembledSystem_->multiply(x, y);
        return;
    }
    const Index n = a_.cols();
    m_->multiply(x.head(n), y.head(n));
    y.head(n).noalias() += a_.transpose() * x.tail(a_.rows());
    for (Index row = 0; row < a_.rows(); ++row) {
        y[n + row] = -rowProduct(a_, row, x);
    }
}

bool BorderedSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    VILAB_ASSERT(m_ != nullptr && free.size() == size());
    // One active row cannot depend on others, and doing without δ saves a pass of refinement.
    const bool single = extra == nullptr && free.tail(a_.rows()).count() <= 1;
    return (single && factorWith(0, free, nullptr, interrupt)) ||
           factorWith((isDeltaDropped_ ? droppedDelta : relativeDelta) / magnitude_, free, extra, interrupt);
}

bool BorderedSystem::factorWith(double delta, const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    const Index n = a_.cols();
    diagonal_.head(n).setZero();
    diagonal_.tail(a_.rows()).setConstant(delta);
    if (extra != nullptr) {
        diagonal_ += *extra;
    }
    if (form_ == Form::Dense) {
        return assembledSystem_->factor(free, &diagonal_, interrupt);
    }
    if (form_ == Form::Sparse) {
        diagonal_.tail(a_.rows()) = scale_ * (scale_ * diagonal_.tail(a_.rows()));
        return sparse_.factor(free, &diagonal_, interrupt);
    }
    freeComponents_ = free.head(n);
    componentDiagonal_ = diagonal_.head(n);
    activeRows_.clear();
    for (Index row = 0; row < a_.rows(); ++row) {
        if (free[n + row]) {
            activeRows_.push_back(row);
        }
    }
    return m_->factor(freeComponents_, extra != nullptr ? &componentDiagonal_ : nullptr, interrupt) &&
           factorSchurComplement(interrupt);
}

void BorderedSystem::solveFree(VectorOut x) {
    x = freeComponents_.select(x, 0);
    m_->solve(x);
}

// S = A M⁻¹ Aᵀ + δI on the active rows.
bool BorderedSystem::factorSchurComplement(const Interrupt& interrupt) {
    const Index count = std::ssize(activeRows_);
    auto schur = schur_.prepare(count);
    for (Index j = 0; j < count; ++j) {
        interrupt.check();
        column_ = a_.row(activeRows_[j]).transpose();
        solveFree(column_);
        for (Index i = 0; i < count; ++i) {
            schur(i, j) = a_.row(activeRows_[i]).dot(column_);
        }
        schur(j, j) += diagonal_[a_.cols() + activeRows_[j]];
    }
    return schur_.factorLu(interrupt);
}

void BorderedSystem::solveRoughly(VectorOut x, double fall) {
    if (form_ != Form::Sparse) {
        solve(x);
        return;
    }
    x.tail(a_.rows()) *= scale_;
    sparse_.solveRoughly(x, fall);
    x.tail(a_.rows()) *= scale_;
}

// M d + Aᵀλ = f and −A d + δλ = g give S λ = g + A M⁻¹ f, and then d = M⁻¹ (f − Aᵀλ).
void BorderedSystem::solve(VectorOut x) {
    if (form_ == Form::Dense) {
        assembledSystem_->solve(x);
        return;
    }
    if (form_ == Form::Sparse) {
        solveRoughly(x, 0);
        return;
    }
    const Index n = a_.cols();
    const Index count = std::ssize(activeRows_);
    column_ = x.head(n);
    solveFree(column_);
    multipliers_.resize(a_.rows());
    for (Index i = 0; i < count; ++i) {
        multipliers_[i] = x[n + activeRows_[i]] + a_.row(activeRows_[i]).dot(column_);
    }
    schur_.solve(multipliers_.head(count));
    for (Index i = 0; i < count; ++i) {
        x[n + activeRows_[i]] = multipliers_[i];
    }
    x.head(n).noalias() -= a_.transpose() * x.tail(a_.rows());
    solveFree(x.head(n));
}

}  // namespace vilab
