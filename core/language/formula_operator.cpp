#include "language/formula_operator.h"

#include <algorithm>
#include <numeric>

#include "language/jacobian_layout.h"
#include "language/program.h"
#include "subproblem/local_constraint.h"
#include "support/limits.h"

namespace vilab {
namespace {

class FormulaOperator final : public Operator {
public:
    FormulaOperator(const SparseMatrix& m, Vector q, Expressions& expressions, const std::vector<NodeId>& formulas,
                    bool indexed)
        : q_(std::move(q)), hasFormulas_(!formulas.empty()), hasM_(m.nonZeros() > 0) {
        const Index n = q_.size();
        std::vector<NodeId> derivatives;
        std::vector<JacobianLayout::Position> positions;
        for (int row = 0; row < std::ssize(formulas); ++row) {
            const std::vector<Partial> partials = expressions.differentiate(formulas[row]);
            if (indexed) {
                constexpr double bytesPerEntry = 64;
                requireMemory(bytesPerEntry * static_cast<double>(n * std::ssize(partials)),
                              "the Jacobian of this formula");
            }
            for (const auto& [leaf, derivative] : partials) {
                expressions.interrupt().check();
                derivatives.push_back(derivative);
                affine_ = affine_ && !expressions[derivative].dependsOnX;
                const Node& node = expressions[leaf];
                const int column = node.op == Op::Sum ? static_cast<int>(n) : node.a;
                if (!indexed) {
                    positions.push_back({row, column});
                    continue;
                }
                const auto columns =
                    node.op == Op::Indexed ? indexTable(expressions, leaf, n) : std::vector<int>(n, column);
                for (int i = 0; i < n; ++i) {
                    positions.push_back({i, columns[i]});
                }
            }
        }
        values_ = Program(expressions, formulas, indexed ? n : 0);
        derivatives_ = Program(expressions, derivatives, indexed ? n : 0);
        layout_ = JacobianLayout(m, positions, expressions.interrupt());
        if (hasM_ && !std::holds_alternative<Matrix>(layout_.base().matrix)) {
            sparseM_ = m;
        }
    }

    [[nodiscard]] Index size() const override { return q_.size(); }
    [[nodiscard]] bool isAffine() const override { return affine_; }

    void evaluate(const Vector& x, Vector& f) const override {
        if (hasFormulas_) {
            values_.run(x, f.data());
            f += q_;
        } else {
            f = q_;
        }
        if (sparseM_.rows() > 0) {
            f.noalias() += sparseM_ * x;
        } else if (hasM_) {
            f.noalias() += std::get<Matrix>(layout_.base().matrix) * x;
        }
    }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        layout_.fill(derivatives_.runIntoBuffer(x), jacobian);
        return true;
    }

private:
    Vector q_;
    bool hasFormulas_;
    bool hasM_;
    bool affine_ = true;
    SparseRows sparseM_;
    Program values_;
    Program derivatives_;
    JacobianLayout layout_;
};

/// The components that a Variable or a Sum leaf covers.
struct ComponentRange {
    explicit ComponentRange(const Node& leaf) : first(leaf.op == Op::Sum ? 0 : leaf.a), all(leaf.op == Op::Sum) {}

    [[nodiscard]] Index length(Index n) const { return all ? n : 1; }

    Index first;
    bool all;
};

/// The variables that a formula reads, in ascending order.
std::vector<Index> variablesOf(const Expressions& expressions, NodeId g, Index n) {
    std::vector<Index> variables;
    for (const NodeId id : expressions.reachable({g})) {
        if (expressions[id].op == Op::Sum) {
            variables.resize(n);
            std::iota(variables.begin(), variables.end(), 0);
            return variables;
        }
        if (expressions[id].op == Op::Variable) {
            variables.push_back(expressions[id].a);
        }
    }
    sortWithoutRepeats(variables);
    return variables;
}

double valueAtOrigin(const Expressions& expressions, NodeId g) {
    const std::vector<NodeId> nodes = expressions.reachable({g});
    std::vector<double> values;
    values.reserve(nodes.size());
    const auto valueOf = [&](NodeId id) { return values[std::ranges::lower_bound(nodes, id) - nodes.begin()]; };
    for (const NodeId id : nodes) {
        const Node& node = expressions[id];
        const auto apply = [&](auto arithmetic) { return arithmetic(valueOf(node.a), valueOf(node.b)); };
        values.push_back(isLeaf(node.op) ? node.value : withArithmetic(node.op, apply));
    }
    return values.back();
}

/// A function of its own variables only.
class FormulaConstraint final : public ConvexConstraint {
public:
    FormulaConstraint(std::string name, Expressions& expressions, NodeId g, const std::vector<Index>& variables)
        : name_(std::move(name)) {
        const auto rangeOf = [&](NodeId leaf) {
            ComponentRange range(expressions[leaf]);
            range.first = positionIn(variables, range.first);
            return range;
        };
        std::vector<NodeId> firsts;
        std::vector<NodeId> seconds;
        for (const Partial& first : expressions.differentiate(g)) {
            firsts.push_back(first.derivative);
            gradientRanges_.push_back(rangeOf(first.leaf));
            for (const Partial& second : expressions.differentiate(first.derivative)) {
                seconds.push_back(second.derivative);
                hessianRanges_.emplace_back(gradientRanges_.back(), rangeOf(second.leaf));
            }
        }
        value_ = Program(expressions, {g});
        gradient_ = Program(expressions, firsts);
        hessian_ = Program(expressions, seconds);
        for (Program* program : {&value_, &gradient_, &hessian_}) {
            program->narrowTo(variables);
        }
    }

    [[nodiscard]] std::string name() const override { return name_; }
    [[nodiscard]] double value(const Vector& x) const override { return *value_.runIntoBuffer(x); }

    void gradient(const Vector& x, Vector& gradient) const override {
        const double* value = gradient_.runIntoBuffer(x);
        gradient.setZero(x.size());
        for (const ComponentRange& range : gradientRanges_) {
            gradient.segment(range.first, range.length(x.size())).array() += *value++;
        }
    }

    void addHessian(const Vector& x, double weight, Matrix& sum) const override {
        const double* value = hessian_.runIntoBuffer(x);
        for (const auto& [rows, columns] : hessianRanges_) {
            sum.block(rows.first, columns.first, rows.length(x.size()), columns.length(x.size())).array() +=
                weight * *value++;
        }
    }

private:
    std::string name_;
    Program value_;
    Program gradient_;
    Program hessian_;
    std::vector<ComponentRange> gradientRanges_;
    std::vector<std::pair<ComponentRange, ComponentRange>> hessianRanges_;
};

}  // namespace

std::shared_ptr<const Operator> makeFormulaOperator(const SparseMatrix& m, Vector q, Expressions& expressions,
                                                    const std::vector<NodeId>& formulas, bool indexed) {
    return std::make_shared<FormulaOperator>(m, std::move(q), expressions, formulas, indexed);
}

std::optional<LinearForm> linearForm(Expressions& expressions, NodeId g, Index n) {
    LinearForm form;
    for (const auto& [leaf, derivative] : expressions.differentiate(g)) {
        if (!expressions.isConstant(derivative)) {
            return std::nullopt;
        }
        const ComponentRange range(expressions[leaf]);
        for (Index i = 0; i < range.length(n); ++i) {
            form.coefficients.emplace_back(range.first + i, expressions[derivative].value);
        }
    }
    form.constant = valueAtOrigin(expressions, g);
    return form;
}

std::shared_ptr<const ConvexConstraint> makeFormulaConstraint(std::string name, Expressions& expressions, NodeId g,
                                                              Index n) {
    std::vector<Index> variables = variablesOf(expressions, g, n);
    requireFewVariables(name, std::ssize(variables));
    auto own = std::make_shared<FormulaConstraint>(std::move(name), expressions, g, variables);
    return std::make_shared<LocalConstraint>(std::move(own), std::move(variables));
}

}  // namespace vilab
