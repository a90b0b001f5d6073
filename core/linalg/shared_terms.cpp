#include "linalg/shared_terms.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"

namespace vilab {
namespace {

/// The columns of both.
SparseMatrix sideBySide(const SparseMatrix& first, const SparseMatrix& second) {
    SparseMatrix both(second.rows(), first.cols() + second.cols());
    both.reserve(first.nonZeros() + second.nonZeros());
    for (Index k = 0; k < both.cols(); ++k) {
        both.startVec(k);
        const bool isFirst = k < first.cols();
        for (SparseMatrix::InnerIterator entry(isFirst ? first : second, isFirst ? k : k - first.cols()); entry;
             ++entry) {
            both.insertBack(entry.row(), k) = entry.value();
        }
    }
    both.finalize();
    return both;
}

}  // namespace

SharedTerms allSharedTerms(const Jacobian& jacobian, Index n) {
    SharedTerms terms = jacobian.shared.value_or(SharedTerms{SparseMatrix(n, 0), SparseMatrix(n, 0)});
    if (jacobian.sumWeights.size() > 0) {
        terms.left = sideBySide(terms.left, jacobian.sumWeights.sparseView());
        terms.right = sideBySide(terms.right, Vector::Ones(n).sparseView());
    }
    return terms;
}

void addProduct(const SharedTerms& terms, const VectorIn& x, VectorOut y) {
    for (Index k = 0; k < terms.left.cols(); ++k) {
        LongSum sum = 0;
        for (SparseMatrix::InnerIterator entry(terms.right, k); entry; ++entry) {
            sum += entry.value() * x[entry.row()];
        }
        const auto change = static_cast<double>(sum);
        for (SparseMatrix::InnerIterator entry(terms.left, k); entry; ++entry) {
            y[entry.row()] += entry.value() * change;
        }
    }
}

Vector absoluteProduct(const SharedTerms& terms, const Vector& x) {
    const Vector sizes = terms.right.cwiseAbs().transpose() * x.cwiseAbs();
    return terms.left.cwiseAbs() * sizes;
}

Vector diagonalOf(const SharedTerms& terms) {
    return terms.left.cwiseProduct(terms.right) * Vector::Ones(terms.left.cols());
}

// ‖L Rᵀ‖² = <LᵀL, RᵀR>
double squaredNorm(const SharedTerms& terms) {
    const SparseMatrix ofLeft = terms.left.transpose() * terms.left;
    const SparseMatrix ofRight = terms.right.transpose() * terms.right;
    return terms.left.cols() > 0 ? std::max(0.0, ofLeft.cwiseProduct(ofRight).sum()) : 0;
}

void scaleTerms(SharedTerms& terms, const Vector& rows, const Vector& columns) {
    for (Index k = 0; k < terms.left.cols(); ++k) {
        for (SparseMatrix::InnerIterator entry(terms.left, k); entry; ++entry) {
            entry.valueRef() *= rows[entry.row()];
        }
        for (SparseMatrix::InnerIterator entry(terms.right, k); entry; ++entry) {
            entry.valueRef() *= columns[entry.row()];
        }
    }
}

// HᵀH − SᵀS = (SᵀL) Rᵀ + R (SᵀL + R LᵀL)ᵀ
SharedTerms termsOfNormalMatrix(const SparseMatrix& sparse, const SharedTerms& terms) {
    const SparseMatrix mixed = sparse.transpose() * terms.left;
    const SparseMatrix ofLeft = terms.left.transpose() * terms.left;
    const SparseMatrix ofTerms = terms.right * ofLeft;
    return {sideBySide(mixed, terms.right), sideBySide(terms.right, mixed + ofTerms)};
}

Vector largestInRows(const SparseMatrix& left, const SparseMatrix& right) {
    Vector rows = Vector::Zero(left.rows());
    for (Index k = 0; k < left.cols(); ++k) {
        double largest = 0;
        for (SparseMatrix::InnerIterator entry(right, k); entry; ++entry) {
            largest = std::max(largest, std::abs(entry.value()));
        }
        for (SparseMatrix::InnerIterator entry(left, k); entry; ++entry) {
            rows[entry.row()] = std::max(rows[entry.row()], largest * std::abs(entry.value()));
        }
    }
    return rows;
}

// The least eigenvalue of the symmetric part of l·rᵀ is (rᵀl − ‖l‖‖r‖) / 2 = −‖l‖‖r‖ ‖l/‖l‖ − r/‖r‖‖² / 4, and the
// second form does not cancel. It counts only on the components that the term touches.
Vector diagonalBelow(const SharedTerms& terms) {
    Vector diagonal = Vector::Zero(terms.left.rows());
    for (Index k = 0; k < terms.left.cols(); ++k) {
        const double left = terms.left.col(k).norm();
        const double right = terms.right.col(k).norm();
        if (left == 0 || right == 0) {
            continue;
        }
        const Eigen::SparseVector<double> apart = terms.left.col(k) / left - terms.right.col(k) / right;
        const double least = -left * right * apart.squaredNorm() / 4;
        for (Eigen::SparseVector<double>::InnerIterator entry(apart); entry; ++entry) {
            diagonal[entry.index()] += least;
        }
    }
    return diagonal;
}

}  // namespace vilab
