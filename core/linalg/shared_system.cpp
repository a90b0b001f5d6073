#include "linalg/shared_system.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/shared_terms.h"
#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Scaling by one loses no digit.
double powerOfTwoBelow(double size) {
    return std::ldexp(1.0, std::ilogb(std::clamp(size, tinyScale, 1 / tinyScale)));
}

}  // namespace

SharedSystem::SharedSystem(const SparseMatrix& sparse, const SharedTerms& terms) : sparse_(sparse), terms_(terms) {
    refresh();
}

void SharedSystem::refresh() {
    VILAB_ASSERT(sparse_.isCompressed() && terms_.left.rows() == size() && terms_.right.rows() == size() &&
                 terms_.right.cols() == rank());
    isAssembled_ = false;
    // The rounding in a row grows with all of its entries, and a shared term has many.
    largest_ = absoluteProduct(terms_, Vector::Ones(size())).maxCoeff() +
               (sparse_.nonZeros() > 0 ? sparse_.coeffs().abs().maxCoeff() : 0);
}

void SharedSystem::multiply(const VectorIn& x, VectorOut y) {
    y = shift() * x;
    y.noalias() += sparse_ * x;
    addProduct(terms_, x, y);
}

void SharedSystem::assemble() {
    const Index n = size();
    units_ = (terms_.right.cwiseAbs().transpose() * Vector::Ones(n)).eval().unaryExpr(&powerOfTwoBelow);
    rightByRows_ = terms_.right;
    whole_.resize(n + rank(), n + rank());
    whole_.reserve(sparse_.nonZeros() + terms_.left.nonZeros() + terms_.right.nonZeros());
    for (Index j = 0; j < n; ++j) {
        whole_.startVec(j);
        for (SparseMatrix::InnerIterator entry(sparse_, j); entry; ++entry) {
            whole_.insertBackByOuterInnerUnordered(j, entry.row()) = entry.value();
        }
        for (SparseRows::InnerIterator entry(rightByRows_, j); entry; ++entry) {
            whole_.insertBackByOuterInnerUnordered(j, n + entry.col()) = 0;
        }
    }
    for (Index k = 0; k < rank(); ++k) {
        whole_.startVec(n + k);
        for (SparseMatrix::InnerIterator entry(terms_.left, k); entry; ++entry) {
            whole_.insertBackByOuterInnerUnordered(n + k, entry.row()) = units_[k] * entry.value();
        }
    }
    whole_.finalize();
    isAssembled_ = true;
}

Vector SharedSystem::pivotSizes() const {
    Vector sizes = Vector::Zero(size());
    for (Index j = 0; j < size(); ++j) {
        double diagonal = diagonal_[j];
        for (SparseMatrix::InnerIterator entry(sparse_, j); entry && free_[j]; ++entry) {
            if (entry.row() == j) {
                diagonal += entry.value();
            } else if (free_[entry.row()]) {
                sizes[j] = std::max(sizes[j], std::abs(entry.value()));
            }
        }
        sizes[j] = free_[j] ? std::max(sizes[j], std::abs(diagonal)) : 0;
    }
    return sizes;
}

// A column in which the equation of tₖ outweighs S is put off until that equation is complete, and all such columns
// then share one dense front. A few must be, where S is singular. So the weight lets it outweigh S in a few only.
void SharedSystem::weighEquations(const Vector& pivots) {
    constexpr std::size_t mostOutweighed = 8;
    const Index n = size();
    Vector weights = Vector::Ones(rank());
    std::vector<double> ratios;
    for (Index k = 0; k < rank(); ++k) {
        ratios.clear();
        for (SparseMatrix::InnerIterator entry(terms_.right, k); entry; ++entry) {
            if (pivots[entry.row()] > 0 && entry.value() != 0) {
                ratios.push_back(pivots[entry.row()] / std::abs(entry.value()));
            }
        }
        if (!ratios.empty()) {
            const auto chosen = ratios.begin() + static_cast<Index>(std::min(mostOutweighed, ratios.size() / 2));
            std::nth_element(ratios.begin(), chosen, ratios.end());
            weights[k] = powerOfTwoBelow(*chosen);
        }
    }
    for (Index j = 0; j < n; ++j) {
        double* value = whole_.valuePtr() + whole_.outerIndexPtr()[j] + sparse_.col(j).nonZeros();
        for (SparseRows::InnerIterator entry(rightByRows_, j); entry; ++entry) {
            *value++ = -weights[entry.col()] * entry.value();
        }
    }
    diagonal_.tail(rank()) = weights.cwiseProduct(units_);
}

bool SharedSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    const Index n = size();
    if (!isAssembled_) {
        assemble();
    }
    free_.setConstant(n + rank(), true);
    free_.head(n) = free;
    diagonal_.resize(n + rank());
    for (Index i = 0; i < n; ++i) {
        diagonal_[i] = diagonalTerm(i, extra);
    }
    const Vector pivots = pivotSizes();
    // Each term can make up for one empty column of S, and no more.
    if ((free && pivots.array() == 0).count() > rank()) {
        return false;
    }
    weighEquations(pivots);
    if (system_) {
        system_->refresh();
    } else {
        system_.emplace(whole_);
    }
    system_->setHubs(rank());
    interrupt.check();
    return system_->factor(free_, &diagonal_, interrupt);
}

void SharedSystem::solve(VectorOut x) {
    if (system_) {
        system_->solve(extended(x));
        x = unknowns_.head(size());
    }
}

// The residual that an iteration cuts counts the equations of t by their weights, so it is always asked for all digits.
void SharedSystem::solveRoughly(VectorOut x, double fall) {
    if (system_ && !system_->isIterative()) {
        system_->solveRoughly(extended(x), fall);
        x = unknowns_.head(size());
    } else {
        solve(x);
    }
}

Vector& SharedSystem::extended(const VectorIn& x) {
    unknowns_.setZero(size() + rank());
    unknowns_.head(size()) = x;
    return unknowns_;
}

}  // namespace vilab
