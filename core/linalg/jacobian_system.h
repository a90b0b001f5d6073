#pragma once

#include <memory>

#include "linalg/linear_system.h"
#include "vilab/problem.h"

namespace vilab {

/// A Jacobian of any structure. The term u·1ᵀ that sum(x) brings is handled by Sherman and Morrison's formula.
class JacobianSystem final : public LinearSystem {
public:
    /// To be filled, and followed by refresh().
    Jacobian& jacobian() { return jacobian_; }
    void refresh();

    [[nodiscard]] Index size() const override { return structured_->size(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra) override;
    void solve(VectorOut x) override;
    [[nodiscard]] double magnitude() const override;
    [[nodiscard]] bool isDense() const override { return structured_->isDense(); }
    bool relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) override {
        return !hasSum() && structured_->relax(q, lower, upper, u);
    }
    void copyTo(MatrixOut dense) override;
    void setShift(double shift) override;

private:
    [[nodiscard]] bool hasSum() const { return jacobian_.sumWeights.size() > 0; }

    Jacobian jacobian_;
    /// A copy of a sparse Jacobian whose factors would be dense anyway.
    Matrix filled_;
    std::unique_ptr<LinearSystem> structured_;
    std::size_t structure_ = std::variant_npos;
    /// M⁻¹u / (1 + 1ᵀM⁻¹u) on the free rows.
    Vector correction_;
};

/// Sets entries that are not finite to zero, and says whether there were any.
bool dropNonFinite(Jacobian& jacobian);

/// The structured part, without sumWeights.
SparseMatrix toSparse(const Jacobian& jacobian);
Matrix toDense(const Jacobian& jacobian);

/// The smallest eigenvalue of the symmetric part. Above order 500 it is Gershgorin's lower bound.
double smallestEigenvalue(const Jacobian& jacobian, Index n);

}  // namespace vilab
