#pragma once

#include "vilab/problem.h"

namespace vilab {

/// ‖u‖ <= t for (t, u) = rows·x + offsets: a second-order cone or, where t is constant, a ball or an ellipsoid.
class Cone final : public ConvexConstraint {
public:
    /// Which function g describes the set. That decides the multiplier.
    enum class Form {
        Norm,    ///< ‖u‖ − t, whose gradient at u = 0 is taken to be that of −t
        Squared  ///< ‖u‖² − t², for a constant t > 0 only, where it is smooth and convex
    };

    Cone(std::string name, const SparseRows& rows, Vector offsets, Form form);

    [[nodiscard]] std::string name() const override { return name_; }
    [[nodiscard]] double value(const Vector& x) const override;
    void gradient(const Vector& x, Vector& gradient) const override;
    void addHessian(const Vector& x, double weight, Matrix& sum) const override;

    [[nodiscard]] const SparseRows& rows() const { return rows_; }
    [[nodiscard]] const Vector& offsets() const { return offsets_; }
    [[nodiscard]] Form form() const { return form_; }
    [[nodiscard]] bool hasConstantRadius() const { return rows_.outerIndexPtr()[1] == 0; }
    /// Whether g may lack a gradient on the boundary.
    [[nodiscard]] bool hasTip() const { return !hasConstantRadius() || offsets_[0] <= 0; }
    /// The multiplier of g that belongs to this one of ‖u‖ − t.
    [[nodiscard]] double ownMultiplier(double ofNorm) const;
    /// How far x is from the cone's nearest tangent plane, which is at most its distance to the cone. 0 inside.
    [[nodiscard]] double excess(const Vector& x) const;

private:
    [[nodiscard]] double component(Index row, const Vector& x) const;
    [[nodiscard]] double squaredLength(const Vector& x) const;

    std::string name_;
    SparseRows rows_;
    Vector offsets_;
    Form form_;
};

/// One entry of a cone's rows. `row` 0 is t.
using ConeEntry = Eigen::Triplet<double, Index>;

/// The cone as a constraint on only those variables whose entries are not zero. Entries at one place add up.
std::shared_ptr<const ConvexConstraint> coneFromEntries(std::string name, std::vector<ConeEntry> entries,
                                                        Vector offsets, Cone::Form form);

}  // namespace vilab
