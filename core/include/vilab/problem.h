// A variational inequality: find x in C with <F(x), y - x> >= 0 for every y in C.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "vilab/types.h"

namespace vilab {

/// A square band matrix: A(i, j) is bands(i, below + j - i). Entries that fall outside the matrix are ignored.
struct BandMatrix {
    Index below = 0;
    Index above = 0;
    Matrix bands;
};

/// left · rightᵀ, with a column in each for every quantity that many components of F share, such as a market's total.
/// That of `right` is the quantity's gradient, and that of `left` the derivative of F by it.
struct SharedTerms {
    SparseMatrix left;
    SparseMatrix right;
};

/// J = matrix + sumWeights · (1, …, 1) + shared, where an empty sumWeights stands for zero.
/// A solver passes the same object to every call, so that its storage is reused.
struct Jacobian {
    std::variant<Matrix, BandMatrix, SparseMatrix> matrix;
    Vector sumWeights;
    /// Of the problems that the library reads, only a model has these.
    std::optional<SharedTerms> shared{};

    /// Makes `matrix` dense, leaving its entries unspecified. Throws InputError if it cannot fit in memory.
    Matrix& makeDense(Index n);
    /// Makes `matrix` banded, leaving its entries unspecified.
    BandMatrix& makeBanded(Index n, Index below, Index above);
};

/// The map F. Solvers in several threads may call one object at once.
class Operator {
public:
    virtual ~Operator() = default;

    [[nodiscard]] virtual Index size() const = 0;
    /// `f` already has the right size. Where F is undefined, write NaN.
    virtual void evaluate(const Vector& x, Vector& f) const = 0;
    /// Returns false if there is no Jacobian; solvers then take differences inside the feasible set.
    virtual bool differentiate(const Vector& /*x*/, Jacobian& /*jacobian*/) const { return false; }
    /// True promises a constant Jacobian, which lets monotonicity and the lack of a solution be decided.
    [[nodiscard]] virtual bool isAffine() const { return false; }
};

/// An Operator from functions. The Jacobian may be left out.
std::shared_ptr<const Operator> makeOperator(Index n, std::function<Vector(const Vector&)> f,
                                             std::function<Matrix(const Vector&)> jacobian = {});

/// One smooth convex constraint g(x) <= 0.
class ConvexConstraint {
public:
    virtual ~ConvexConstraint() = default;

    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual double value(const Vector& x) const = 0;
    virtual void gradient(const Vector& x, Vector& gradient) const = 0;
    /// sum += weight · ∇²g(x)
    virtual void addHessian(const Vector& x, double weight, Matrix& sum) const = 0;
};

/// lower <= x <= upper, a x = b in the first `equalities` rows, and a x <= b in the others.
struct Polyhedron {
    Vector lower;
    Vector upper;
    SparseRows a{};
    Vector b{};
    Index equalities = 0;
    std::vector<std::string> rowNames{};
};

using ConvexConstraints = std::vector<std::shared_ptr<const ConvexConstraint>>;

class Interrupt;
class SetBlocks;
struct ModelParts;

/// A non-empty closed convex set: a polyhedron, cut by cones and smooth convex constraints.
class FeasibleSet {
public:
    /// Throws InputError for crossed bounds, an empty set, or a constraint found not to be convex.
    explicit FeasibleSet(Polyhedron polyhedron, ConvexConstraints curved = {});
    /// For the library's own use: the checks end early when `interrupt` says so.
    FeasibleSet(Polyhedron polyhedron, ConvexConstraints curved, const Interrupt& interrupt);

    static FeasibleSet whole(Index n);
    static FeasibleSet box(Vector lower, Vector upper);

    [[nodiscard]] Index size() const { return polyhedron_.lower.size(); }
    [[nodiscard]] bool isWhole() const { return isBox() && !hasBounds_; }
    [[nodiscard]] bool isBox() const { return polyhedron_.b.size() == 0 && curved_.empty(); }
    /// Its rows are scaled to length 1; rowLengths() has the lengths that they were given with.
    [[nodiscard]] const Polyhedron& polyhedron() const { return polyhedron_; }
    [[nodiscard]] const Vector& rowLengths() const { return rowLengths_; }
    [[nodiscard]] const ConvexConstraints& curved() const { return curved_; }
    /// Some point of the set. A box keeps none.
    [[nodiscard]] const Vector& anchor() const { return anchor_; }

    [[nodiscard]] Vector project(const Vector& x) const;
    /// Whether no constraint is violated by more than rounding.
    [[nodiscard]] bool contains(const Vector& x) const;
    /// The same set in the variables xᵢ / unitsᵢ, for positive units.
    [[nodiscard]] FeasibleSet inUnits(const Vector& units) const;

private:
    friend class SetBlocks;
    FeasibleSet() = default;

    Polyhedron polyhedron_;
    ConvexConstraints curved_;
    Vector rowLengths_;
    Vector anchor_;
    bool hasBounds_ = false;
    std::shared_ptr<SetBlocks> blocks_;
};

struct Problem {
    std::shared_ptr<const Operator> f;
    FeasibleSet set;
    std::vector<Vector> starts{};
    /// Known solutions, for plots and reports. No solver reads them.
    std::vector<Vector> solutions{};
    /// Empty for x1, x2, …
    std::vector<std::string> variables{};
    /// What looks unmeant in the problem at these values of its parameters, such as a division by zero.
    std::vector<std::string> warnings{};
    /// For the library's own use: the blocks and the players of a model. Null for any other problem.
    std::shared_ptr<const ModelParts> model{};

    [[nodiscard]] Index size() const { return set.size(); }
    /// The name of component `i`, counted from 0.
    [[nodiscard]] std::string variableName(Index i) const;
};

/// A built-in example by its id, or a problem file by its path. Throws InputError.
Problem loadProblem(const std::string& idOrPath);

/// ‖A x + b‖ <= <c, x> + d: a second-order cone or, for c = 0, a ball or an ellipsoid. Unlike a constraint that is
/// derived from ConvexConstraint, it may be solved on where it has no gradient. Throws InputError.
std::shared_ptr<const ConvexConstraint> makeCone(std::string name, const Matrix& a, const Vector& b, const Vector& c,
                                                 double d = 0);

/// A constraint in k variables, put on these k components of x, counted from 0. Its cost then does not depend on n.
/// Throws InputError.
std::shared_ptr<const ConvexConstraint> onVariables(const std::shared_ptr<const ConvexConstraint>& constraint,
                                                    const std::vector<Index>& variables);

}  // namespace vilab
