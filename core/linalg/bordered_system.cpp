#include "linalg/bordered_system.h"

#include <algorithm>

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
    whole_ = size() <= alwaysAssembledUpTo || m.isDense();
    if (whole_) {
        assemble();
    }
}

void BorderedSystem::assemble() {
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
    if (whole_) {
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
           factorWith(relativeDelta / magnitude_, free, extra, interrupt);
}

bool BorderedSystem::factorWith(double delta, const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    const Index n = a_.cols();
    diagonal_.head(n).setZero();
    diagonal_.tail(a_.rows()).setConstant(delta);
    if (extra != nullptr) {
        diagonal_ += *extra;
    }
    if (whole_) {
        return assembledSystem_->factor(free, &diagonal_, interrupt);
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
        column_ = a_.row(activeRows_[j]).transpose();
        solveFree(column_);
        for (Index i = 0; i < count; ++i) {
            schur(i, j) = a_.row(activeRows_[i]).dot(column_);
        }
        schur(j, j) += diagonal_[a_.cols() + activeRows_[j]];
    }
    return schur_.factorLu(interrupt);
}

// M d + Aᵀλ = f and −A d + δλ = g give S λ = g + A M⁻¹ f, and then d = M⁻¹ (f − Aᵀλ).
void BorderedSystem::solve(VectorOut x) {
    if (whole_) {
        assembledSystem_->solve(x);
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
