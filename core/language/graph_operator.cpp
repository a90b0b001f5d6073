#include "language/graph_operator.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "language/jacobian_layout.h"
#include "language/program.h"
#include "language/shared_derivatives.h"
#include "support/limits.h"

namespace vilab {
namespace {

/// The formulas of a Jacobian's entries. Those of the factors come column by column, with ascending rows.
struct JacobianFormulas {
    std::vector<JacobianLayout::Position> positions;
    std::vector<NodeId> entries;
    SharedTerms pattern;
    std::vector<NodeId> left;
    std::vector<NodeId> right;
};

void requireFewEntries(double entries) {
    // Each has its position, its formula, its slot and its value, and some of those twice while a vector grows.
    constexpr double bytesPerEntry = 64;
    requireMemory(bytesPerEntry * entries, "the Jacobian");
    if (entries > limits::matrixEntries) {
        throw InputError(fmt::format("the Jacobian has more than {} entries", limits::matrixEntries));
    }
}

/// With zeros for values. The `variable` of an entry is its row.
SparseMatrix factorOf(Index n, const std::vector<const std::vector<VariablePartial>*>& columns,
                      std::vector<NodeId>& formulas) {
    SparseMatrix factor(n, std::ssize(columns));
    for (Index column = 0; column < factor.cols(); ++column) {
        factor.startVec(column);
        for (const VariablePartial& entry : *columns[column]) {
            factor.insertBack(entry.variable, column) = 0;
            formulas.push_back(entry.derivative);
        }
    }
    factor.finalize();
    return factor;
}

JacobianFormulas jacobianOf(Expressions& graph, const std::vector<NodeId>& components) {
    JacobianFormulas jacobian;
    SharedDerivatives derivatives(graph, components);
    // For each shared part, the rows that use it.
    std::map<NodeId, std::vector<VariablePartial>> users;
    double count = 0;
    for (int row = 0; row < std::ssize(components); ++row) {
        graph.interrupt().check();
        const SharedDerivatives::Sweep sweep = derivatives.sweep(components[row]);
        requireFewEntries(count += static_cast<double>(sweep.own.size() + sweep.through.size()));
        for (const VariablePartial& partial : sweep.own) {
            jacobian.positions.push_back({row, partial.variable});
            jacobian.entries.push_back(partial.derivative);
        }
        for (const Partial& partial : sweep.through) {
            users[partial.leaf].push_back({row, partial.derivative});
        }
    }
    std::vector<const std::vector<VariablePartial>*> left;
    std::vector<const std::vector<VariablePartial>*> right;
    for (const auto& [part, rows] : users) {
        const std::vector<VariablePartial>& gradient = derivatives.gradientOf(part);
        // A column of each factor adds an unknown to every system, so it must save many entries.
        constexpr std::size_t leastSaving = 8;
        if (rows.size() * gradient.size() > leastSaving * (rows.size() + gradient.size())) {
            requireFewEntries(count += static_cast<double>(gradient.size()));
            left.push_back(&rows);
            right.push_back(&gradient);
            continue;
        }
        requireFewEntries(count += static_cast<double>(rows.size() * gradient.size()));
        for (const VariablePartial& user : rows) {
            for (const VariablePartial& partial : gradient) {
                jacobian.positions.push_back({user.variable, partial.variable});
                jacobian.entries.push_back(graph.apply(Op::Chain, user.derivative, partial.derivative));
            }
        }
    }
    jacobian.pattern.left = factorOf(std::ssize(components), left, jacobian.left);
    jacobian.pattern.right = factorOf(std::ssize(components), right, jacobian.right);
    return jacobian;
}

/// The slope of a slope of abs, min or max is the constant 0, although F jumps there.
bool hasJumps(const Expressions& graph, const std::vector<NodeId>& components) {
    return std::ranges::any_of(graph.reachable(components),
                               [&](NodeId id) { return graph[id].op == Op::Sign || graph[id].op == Op::AtMost; });
}

class GraphOperator final : public Operator {
public:
    GraphOperator(Expressions& graph, const std::vector<NodeId>& components)
        : n_(std::ssize(components)), values_(graph, components) {
        JacobianFormulas jacobian = jacobianOf(graph, components);
        std::vector<NodeId>& all = jacobian.entries;
        entries_ = std::ssize(all);
        all.insert(all.end(), jacobian.left.begin(), jacobian.left.end());
        all.insert(all.end(), jacobian.right.begin(), jacobian.right.end());
        affine_ =
            std::ranges::none_of(all, [&](NodeId id) { return graph[id].dependsOnX; }) && !hasJumps(graph, components);
        derivatives_ = Program(graph, all);
        pattern_ = std::move(jacobian.pattern);
        // Up to here a dense factorisation takes a millisecond, and every method has its full choice of solvers.
        constexpr Index largestWrittenOut = 200;
        const bool isDense = n_ <= largestWrittenOut || std::ssize(all) > n_ * n_ / 8;
        layout_ = JacobianLayout(SparseMatrix(n_, n_), jacobian.positions, graph.interrupt(),
                                 isDense && pattern_.left.cols() > 0);
    }

    [[nodiscard]] Index size() const override { return n_; }
    [[nodiscard]] bool isAffine() const override { return affine_; }
    void evaluate(const Vector& x, Vector& f) const override { values_.run(x, f.data()); }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        const double* values = derivatives_.runIntoBuffer(x);
        layout_.fill(values, jacobian);
        if (pattern_.left.cols() == 0) {
            return true;
        }
        SharedTerms& shared = jacobian.shared.emplace(pattern_);
        std::copy_n(values + entries_, shared.left.nonZeros(), shared.left.valuePtr());
        std::copy_n(values + entries_ + shared.left.nonZeros(), shared.right.nonZeros(), shared.right.valuePtr());
        if (auto* dense = std::get_if<Matrix>(&jacobian.matrix)) {
            for (Index part = 0; part < shared.left.cols(); ++part) {
                for (SparseMatrix::InnerIterator column(shared.right, part); column; ++column) {
                    for (SparseMatrix::InnerIterator row(shared.left, part); row; ++row) {
                        (*dense)(row.row(), column.row()) += row.value() * column.value();
                    }
                }
            }
            jacobian.shared.reset();
        }
        return true;
    }

private:
    Index n_;
    Program values_;
    /// The entries of the layout, and then those of the two factors.
    Program derivatives_;
    Index entries_ = 0;
    bool affine_ = false;
    JacobianLayout layout_;
    SharedTerms pattern_;
};

}  // namespace

std::shared_ptr<const Operator> makeGraphOperator(Expressions& graph, const std::vector<NodeId>& components) {
    return std::make_shared<GraphOperator>(graph, components);
}

}  // namespace vilab
