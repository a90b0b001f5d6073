#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"
#include "problem/units.h"
#include "subproblem/polyhedral_solver.h"
#include "subproblem/set_blocks.h"

namespace vilab {
namespace {

class OperatorInUnits final : public Operator {
public:
    OperatorInUnits(std::shared_ptr<const Operator> original, Units units)
        : original_(std::move(original)), units_(std::move(units)) {}

    [[nodiscard]] Index size() const override { return original_->size(); }
    [[nodiscard]] bool isAffine() const override { return original_->isAffine(); }

    void evaluate(const Vector& u, Vector& g) const override {
        original_->evaluate(u.cwiseProduct(units_.x), g);
        g.array() /= units_.f.array();
    }

    bool differentiate(const Vector& u, Jacobian& jacobian) const override {
        // An operator may count on finding its constant entries as it left them, so it never sees converted ones.
        Jacobian fresh;
        if (!original_->differentiate(u.cwiseProduct(units_.x), fresh)) {
            return false;
        }
        convert(fresh, units_);
        jacobian = std::move(fresh);
        return true;
    }

private:
    std::shared_ptr<const Operator> original_;
    Units units_;
};

class ConstraintInUnits final : public ConvexConstraint {
public:
    ConstraintInUnits(std::shared_ptr<const ConvexConstraint> original, Vector units)
        : original_(std::move(original)), units_(std::move(units)) {}

    [[nodiscard]] std::string name() const override { return original_->name(); }
    [[nodiscard]] double value(const Vector& u) const override { return original_->value(u.cwiseProduct(units_)); }

    void gradient(const Vector& u, Vector& gradient) const override {
        original_->gradient(u.cwiseProduct(units_), gradient);
        gradient.array() *= units_.array();
    }

    void addHessian(const Vector& u, double weight, Matrix& sum) const override {
        Matrix hessian = Matrix::Zero(u.size(), u.size());
        original_->addHessian(u.cwiseProduct(units_), weight, hessian);
        sum += units_.asDiagonal() * hessian * units_.asDiagonal();
    }

private:
    std::shared_ptr<const ConvexConstraint> original_;
    Vector units_;
};

std::shared_ptr<const LocalConstraint> constraintInUnits(const LocalConstraint& constraint, const Vector& units) {
    Vector own;
    constraint.gather(units, own);
    std::shared_ptr<const ConvexConstraint> inner;
    if (const Cone* cone = constraint.cone()) {
        inner = std::make_shared<Cone>(cone->name(), cone->rows() * own.asDiagonal(), cone->offsets(), cone->form());
    } else {
        inner = std::make_shared<ConstraintInUnits>(constraint.inner(), std::move(own));
    }
    return std::make_shared<LocalConstraint>(std::move(inner), constraint.variables());
}

}  // namespace

void convert(Jacobian& jacobian, const Units& units) {
    const Vector perUnitOfF = units.f.cwiseInverse();
    if (jacobian.shared) {
        jacobian.shared = allSharedTerms(jacobian, units.x.size());
        jacobian.sumWeights.resize(0);
        scaleTerms(*jacobian.shared, perUnitOfF, units.x);
    } else if (jacobian.sumWeights.size() > 0 && units.x.isConstant(units.x[0], 0)) {
        jacobian.sumWeights.array() *= units.x[0] * perUnitOfF.array();
    } else if (jacobian.sumWeights.size() > 0) {
        jacobian = {toDense(jacobian), {}};
    }
    forEachEntry(jacobian, [&](Index i, Index j, double& entry) { entry *= perUnitOfF[i] * units.x[j]; });
}

Polyhedron inUnits(const Polyhedron& polyhedron, const Vector& unitsOfX, Vector& lengths) {
    Polyhedron converted = polyhedron;
    converted.lower.array() /= unitsOfX.array();
    converted.upper.array() /= unitsOfX.array();
    converted.a = polyhedron.a * unitsOfX.asDiagonal();
    lengths = normaliseRows(converted);
    return converted;
}

FeasibleSet FeasibleSet::inUnits(const Vector& units) const {
    FeasibleSet converted = *this;
    Vector lengths;
    converted.polyhedron_ = vilab::inUnits(polyhedron_, units, lengths);
    converted.rowLengths_.array() *= lengths.array();
    if (!isBox()) {
        converted.anchor_.array() /= units.array();
    }
    if (!curved_.empty()) {
        LocalConstraints local;
        for (const auto& constraint : SetBlocks::constraintsOf(*this)) {
            local.push_back(constraintInUnits(*constraint, units));
        }
        converted.curved_.assign(local.begin(), local.end());
        SetBlocks::divide(converted, std::move(local), Interrupt::never());
    }
    return converted;
}

Problem inUnits(const Problem& problem, const Units& units) {
    return {std::make_shared<OperatorInUnits>(problem.f, units), problem.set.inUnits(units.x)};
}

}  // namespace vilab
