#pragma once

#include "subproblem/cone.h"

namespace vilab {

/// A constraint on some of the variables, whose cost does not depend on how many others there are.
class LocalConstraint final : public ConvexConstraint {
public:
    /// `inner` is a function of x(variables), which are distinct.
    LocalConstraint(std::shared_ptr<const ConvexConstraint> inner, std::vector<Index> variables);

    [[nodiscard]] std::string name() const override { return inner_->name(); }
    [[nodiscard]] double value(const Vector& x) const override;
    void gradient(const Vector& x, Vector& gradient) const override;
    void addHessian(const Vector& x, double weight, Matrix& sum) const override;

    [[nodiscard]] const std::shared_ptr<const ConvexConstraint>& inner() const { return inner_; }
    [[nodiscard]] const std::vector<Index>& variables() const { return variables_; }
    [[nodiscard]] Index size() const { return std::ssize(variables_); }
    /// inner(), if that is one.
    [[nodiscard]] const Cone* cone() const { return cone_; }
    /// own = x(variables)
    void gather(const Vector& x, Vector& own) const;
    /// g(x), with its gradient by the constraint's own variables.
    double tangent(const Vector& x, Vector& ownGradient) const;

private:
    std::shared_ptr<const ConvexConstraint> inner_;
    std::vector<Index> variables_;
    const Cone* cone_;
};

using LocalConstraints = std::vector<std::shared_ptr<const LocalConstraint>>;

/// The constraint itself if it is local, and otherwise one on all n variables.
std::shared_ptr<const LocalConstraint> asLocal(const std::shared_ptr<const ConvexConstraint>& constraint, Index n);

/// A vector on loan from the thread, so that a step of a small problem allocates nothing.
class ScratchVector {
public:
    explicit ScratchVector(Index size);
    ~ScratchVector();
    ScratchVector(const ScratchVector&) = delete;
    ScratchVector& operator=(const ScratchVector&) = delete;

    Vector& operator*() { return vector_; }

private:
    Vector vector_;
};

void sortWithoutRepeats(std::vector<Index>& indices);
/// Where `index` stands in an ascending list that holds it.
Index positionIn(const std::vector<Index>& ascending, Index index);

}  // namespace vilab
