#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "linalg/linear_system.h"
#include "vilab/problem.h"

namespace vilab {

/// A Jacobian of any structure. Shared terms go to a SharedSystem. The term u·1ᵀ that sum(x) brings joins them if there
/// are any, and is otherwise handled by Sherman and Morrison's formula.
class JacobianSystem final : public LinearSystem {
public:
    /// To be filled, and followed by refresh().
    Jacobian& jacobian() { return jacobian_; }
    void refresh();

    [[nodiscard]] Index size() const override { return structured_->size(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    void solveRoughly(VectorOut x, double fall) override;
    [[nodiscard]] bool isIterative() const override { return structured_->isIterative(); }
    [[nodiscard]] double magnitude() const override;
    [[nodiscard]] bool isDense() const override { return structured_->isDense(); }
    bool relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) override {
        return !hasSum() && structured_->relax(q, lower, upper, u);
    }
    void copyTo(MatrixOut dense) override;
    void split(SplitMatrix& parts) override;
    [[nodiscard]] Index splitRank() const override { return hasSum() ? 1 : 0; }
    void setShift(double shift) override;

private:
    [[nodiscard]] bool hasSum() const { return jacobian_.sumWeights.size() > 0 && !jacobian_.shared; }
    void refreshStructure();
    void refreshShared();

    Jacobian jacobian_;
    /// The matrix, if it is a band that LAPACK would take too long over, or if there are shared terms.
    SparseMatrix sparseCopy_;
    std::optional<SharedTerms> terms_;
    std::unique_ptr<LinearSystem> structured_;
    std::size_t structure_ = std::variant_npos;
    /// M⁻¹u / (1 + 1ᵀM⁻¹u) on the free rows.
    Vector correction_;
};

/// Sets entries that are not finite to zero, and says whether there were any.
bool dropNonFinite(Jacobian& jacobian);

/// Calls visit(i, j, entry) for the stored entries, which leaves out u·1ᵀ and the shared terms. It may change those of
/// a Jacobian that is not const.
template <typename AnyJacobian, typename Visit>
void forEachEntry(AnyJacobian& jacobian, const Visit& visit) {
    if (auto* dense = std::get_if<Matrix>(&jacobian.matrix)) {
        for (Index j = 0; j < dense->cols(); ++j) {
            for (Index i = 0; i < dense->rows(); ++i) {
                visit(i, j, (*dense)(i, j));
            }
        }
    } else if (auto* sparse = std::get_if<SparseMatrix>(&jacobian.matrix)) {
        for (Index j = 0; j < sparse->cols(); ++j) {
            for (SparseMatrix::InnerIterator entry(*sparse, j); entry; ++entry) {
                visit(entry.row(), j, entry.valueRef());
            }
        }
    } else {
        auto& [below, above, bands] = std::get<BandMatrix>(jacobian.matrix);
        for (Index offset = -below; offset <= above; ++offset) {
            for (Index i = std::max<Index>(0, -offset); i < bands.rows() - std::max<Index>(0, offset); ++i) {
                visit(i, i + offset, bands(i, below + offset));
            }
        }
    }
}

/// Σⱼ |Jᵢⱼ||xⱼ|, the size of the terms in J x.
Vector absoluteProduct(const Jacobian& jacobian, const Vector& x);

/// The structured part, without sumWeights and the shared terms.
SparseMatrix toSparse(const Jacobian& jacobian);
/// The same Jacobian as a sparse matrix, in which u·1ᵀ is written out, and its shared terms.
SplitMatrix withSumWrittenOut(const Jacobian& jacobian);
Matrix toDense(const Jacobian& jacobian);

/// The smallest eigenvalue of the symmetric part. Above order 500 it is Gershgorin's lower bound.
double smallestEigenvalue(const Jacobian& jacobian, Index n);

}  // namespace vilab
