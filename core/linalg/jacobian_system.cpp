#include "linalg/jacobian_system.h"

#include <algorithm>
#include <cmath>

#include "linalg/band_system.h"
#include "linalg/dense_system.h"
#include "linalg/lapack.h"
#include "linalg/shared_system.h"
#include "linalg/shared_terms.h"
#include "linalg/sparse_system.h"
#include "support/invariant.h"

namespace vilab {
namespace {

bool zeroNonFinite(double* first, Index count) {
    Eigen::Map<Eigen::ArrayXd> entries(first, count);
    if (std::isfinite(entries.sum())) {
        return false;
    }
    entries = entries.isFinite().select(entries, 0);
    return true;
}

bool zeroNonFinite(SparseMatrix& matrix) {
    matrix.makeCompressed();
    return zeroNonFinite(matrix.valuePtr(), matrix.nonZeros());
}

/// LAPACK cannot be interrupted, and does this many operations on a band in about a quarter of a second.
bool isTooWide(const BandMatrix& band) {
    constexpr Index mostOperations = 1'000'000'000;
    return band.bands.size() * band.below > mostOperations;
}

}  // namespace

// While the structure stays, so does its system, with its storage and its analysis of the pattern.
void JacobianSystem::refresh() {
    if (jacobian_.shared) {
        refreshShared();
    } else {
        refreshStructure();
    }
    structured_->setShift(shift());
}

void JacobianSystem::refreshShared() {
    const bool known = terms_.has_value();
    structure_ = std::variant_npos;
    sparseCopy_ = withDiagonal(toSparse(jacobian_), 0);
    terms_ = allSharedTerms(jacobian_, sparseCopy_.rows());
    if (known) {
        static_cast<SharedSystem&>(*structured_).refresh();
    } else {
        structured_ = std::make_unique<SharedSystem>(sparseCopy_, *terms_);
    }
}

void JacobianSystem::refreshStructure() {
    terms_.reset();
    const bool known = structure_ == jacobian_.matrix.index();
    structure_ = jacobian_.matrix.index();
    VILAB_ASSERT(!known || structured_ != nullptr);
    if (const auto* dense = std::get_if<Matrix>(&jacobian_.matrix)) {
        if (known) {
            static_cast<DenseSystem&>(*structured_).refresh();
        } else {
            structured_ = std::make_unique<DenseSystem>(*dense);
        }
    } else if (auto* sparse = std::get_if<SparseMatrix>(&jacobian_.matrix)) {
        sparse->makeCompressed();
        if (known) {
            static_cast<SparseSystem&>(*structured_).refresh();
        } else {
            structured_ = std::make_unique<SparseSystem>(*sparse);
        }
    } else if (isTooWide(std::get<BandMatrix>(jacobian_.matrix))) {
        sparseCopy_ = toSparse(jacobian_);
        structured_ = std::make_unique<SparseSystem>(sparseCopy_);
    } else if (!known) {
        structured_ = std::make_unique<BandSystem>(std::get<BandMatrix>(jacobian_.matrix));
    }
}

void JacobianSystem::setShift(double shift) {
    VILAB_ASSERT(structured_ != nullptr);
    LinearSystem::setShift(shift);
    structured_->setShift(shift);
}

void JacobianSystem::multiply(const VectorIn& x, VectorOut y) {
    structured_->multiply(x, y);
    if (hasSum()) {
        y += x.sum() * jacobian_.sumWeights;
    }
}

// (M + u·1ᵀ)⁻¹ b = M⁻¹b − (1ᵀM⁻¹b) · M⁻¹u / (1 + 1ᵀM⁻¹u). The last factor is the same for every b.
bool JacobianSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    if (!structured_->factor(free, extra, interrupt)) {
        return false;
    }
    if (!hasSum()) {
        return true;
    }
    correction_ = free.select(jacobian_.sumWeights, 0);
    structured_->solve(correction_);
    correction_ /= 1 + correction_.sum();
    return correction_.allFinite();
}

void JacobianSystem::solve(VectorOut x) {
    structured_->solve(x);
    if (hasSum()) {
        x -= x.sum() * correction_;
    }
}

void JacobianSystem::solveRoughly(VectorOut x, double fall) {
    if (hasSum()) {
        solve(x);
    } else {
        structured_->solveRoughly(x, fall);
    }
}

double JacobianSystem::magnitude() const {
    return structured_->magnitude() + (hasSum() ? jacobian_.sumWeights.lpNorm<1>() : 0);
}

void JacobianSystem::copyTo(MatrixOut dense) {
    structured_->copyTo(dense);
    if (hasSum()) {
        dense.colwise() += jacobian_.sumWeights;
    }
}

void JacobianSystem::split(SplitMatrix& parts) {
    parts = {.sparse = withDiagonal(toSparse(jacobian_), shift()), .shared = terms_};
    if (hasSum()) {
        parts.left = jacobian_.sumWeights;
        parts.right = Vector::Ones(size());
    }
}

bool dropNonFinite(Jacobian& jacobian) {
    bool inTerms = zeroNonFinite(jacobian.sumWeights.data(), jacobian.sumWeights.size());
    if (jacobian.shared) {
        inTerms = zeroNonFinite(jacobian.shared->left) || inTerms;
        inTerms = zeroNonFinite(jacobian.shared->right) || inTerms;
    }
    if (auto* sparse = std::get_if<SparseMatrix>(&jacobian.matrix)) {
        return zeroNonFinite(*sparse) || inTerms;
    }
    auto* band = std::get_if<BandMatrix>(&jacobian.matrix);
    Matrix& entries = band != nullptr ? band->bands : std::get<Matrix>(jacobian.matrix);
    return zeroNonFinite(entries.data(), entries.size()) || inTerms;
}

Vector absoluteProduct(const Jacobian& jacobian, const Vector& x) {
    Vector sizes = Vector::Zero(x.size());
    forEachEntry(jacobian, [&](Index i, Index j, double entry) { sizes[i] += std::abs(entry * x[j]); });
    if (jacobian.sumWeights.size() > 0) {
        sizes += x.lpNorm<1>() * jacobian.sumWeights.cwiseAbs();
    }
    if (jacobian.shared) {
        sizes += absoluteProduct(*jacobian.shared, x);
    }
    return sizes;
}

SparseMatrix toSparse(const Jacobian& jacobian) {
    if (const auto* dense = std::get_if<Matrix>(&jacobian.matrix)) {
        return dense->sparseView();
    }
    if (const auto* sparse = std::get_if<SparseMatrix>(&jacobian.matrix)) {
        return *sparse;
    }
    const auto& [below, above, bands] = std::get<BandMatrix>(jacobian.matrix);
    const Index n = bands.rows();
    SparseMatrix sparse(n, n);
    sparse.reserve(bands.size());
    for (Index j = 0; j < n; ++j) {
        sparse.startVec(j);
        for (Index i = std::max<Index>(0, j - above); i <= std::min(n - 1, j + below); ++i) {
            sparse.insertBack(i, j) = bands(i, below + j - i);
        }
    }
    sparse.finalize();
    return sparse;
}

SplitMatrix withSumWrittenOut(const Jacobian& jacobian) {
    if (jacobian.sumWeights.size() > 0) {
        return {SparseMatrix(toDense(jacobian).sparseView())};
    }
    return {.sparse = toSparse(jacobian), .shared = jacobian.shared};
}

Matrix toDense(const Jacobian& jacobian) {
    const auto* stored = std::get_if<Matrix>(&jacobian.matrix);
    Matrix dense = stored != nullptr ? *stored : Matrix(toSparse(jacobian));
    if (jacobian.sumWeights.size() > 0) {
        dense.colwise() += jacobian.sumWeights;
    }
    if (jacobian.shared) {
        dense += Matrix(jacobian.shared->left) * jacobian.shared->right.transpose();
    }
    return dense;
}

double smallestEigenvalue(const Jacobian& jacobian, Index n) {
    // A dense decomposition takes some 10n³ operations, and cannot be cancelled.
    constexpr Index exactUpTo = 500;
    if (n <= exactUpTo) {
        return symmetricEigen(toDense(jacobian)).values[0];
    }
    const SparseMatrix structured = toSparse(jacobian);
    const SparseMatrix symmetric = (structured + SparseMatrix(structured.transpose())) / 2;
    const Vector diagonal = symmetric.diagonal();
    const Vector rowSums = symmetric.cwiseAbs() * Vector::Ones(n);
    // The symmetric part of u·1ᵀ has the eigenvalues (1ᵀu ± √n‖u‖) / 2.
    const Vector& u = jacobian.sumWeights;
    const double ofSum = (u.sum() - std::sqrt(static_cast<double>(n)) * u.norm()) / 2;
    // Gershgorin: no eigenvalue is below the least of sᵢᵢ − Σⱼ≠ᵢ |sᵢⱼ|.
    Vector least = diagonal + diagonal.cwiseAbs() - rowSums;
    if (jacobian.shared) {
        least += diagonalBelow(*jacobian.shared);
    }
    return least.minCoeff() + ofSum;
}

}  // namespace vilab
