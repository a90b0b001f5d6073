#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/number_table.h"
#include "io/problem_definition.h"
#include "io/problem_hints.h"
#include "language/compiler.h"
#include "language/formula_operator.h"
#include "language/names.h"
#include "language/program.h"
#include "language/set_builder.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

class ProblemBuilder {
public:
    ProblemBuilder(const ProblemDefinition& definition, const Instance& instance, const Interrupt& interrupt)
        : definition_(definition),
          interrupt_(interrupt),
          n_(instance.n.value_or(definition.info.n)),
          scope_{.n = n_, .parameters = instance.parameters},
          expressions_(interrupt) {}

    Problem build() {
        std::vector<std::string> names = readVariables();
        auto f = buildOperator();
        FeasibleSet set = buildSet();
        return {std::move(f),
                std::move(set),
                pointsOf(definition_.starts, n_, "a start"),
                pointsOf(definition_.solutions, n_, "a solution"),
                std::move(names),
                std::move(warnings_)};
    }

private:
    using Form = GivenNumbers::Form;

    [[nodiscard]] Place placeIn(const PlacedText& formula, std::size_t offset) const {
        const std::string& content = definition_.text;
        if (content.empty()) {
            return placeAfter(formula.place, std::string_view(formula.text).substr(0, offset));
        }
        return placeAfter({formula.place.file, 1, 1},
                          std::string_view(content).substr(0, offsetInContent(content, formula, offset)));
    }

    /// Runs `action`, and turns a FormulaError into an InputError, and new remarks into warnings, at their places in
    /// the file.
    template <typename Action>
    auto withinFormula(const PlacedText& formula, const Action& action) {
        try {
            auto result = action();
            for (std::size_t i = warnings_.size(); i < remarks_.size(); ++i) {
                const Span span = remarks_[i].span;
                remarks_[i].words.insert(0, inQuotes(formula.text.substr(span.begin, span.end - span.begin)) + " ");
                const Place place = placeIn(formula, span.begin);
                warnings_.push_back(
                    placedWarning(remarks_[i].words, {definition_.place.file, place.line, place.column}));
            }
            return result;
        } catch (const FormulaError& error) {
            const std::size_t offset = error.span().begin;
            const bool isBrokenNu = offset > 0 &&
                                    std::string_view(formula.text).substr(offset - 1).starts_with("\nu") &&
                                    definition_.text.find("\\nu") != std::string::npos;
            const char* advice =
                R"(; between double quotes \nu is a line break and a u, so put LaTeX in single quotes)";
            throw InputError(error.what() + std::string(isBrokenNu ? advice : ""), placeIn(formula, offset));
        }
    }

    std::vector<std::string> readVariables() {
        std::vector<std::string> names;
        for (const auto& [name, place] : definition_.variables) {
            interrupt_.check();
            if (const std::string fault = nameProblem(name); !fault.empty()) {
                throw InputError(fault, place);
            }
            if (!scope_.variables.try_emplace(name, std::ssize(names)).second) {
                throw InputError(fmt::format("the variable {} is listed twice", inQuotes(name)), place);
            }
            names.push_back(name);
        }
        if (!names.empty() && std::ssize(names) != n_) {
            throw InputError(fmt::format("n is {}, but {} are named", n_, counted(std::ssize(names), "variable")),
                             definition_.sizePlace);
        }
        return names;
    }

    /// An indexed formula stands for `count` numbers.
    NodeId compile(const PlacedText& formula, bool indexed, Index count) {
        scope_.indexed = indexed;
        scope_.count = count;
        return withinFormula(
            formula, [&] { return compileFormula(scope_.parse(formula.text), scope_, expressions_, &remarks_); });
    }

    /// `why` says where the length comes from.
    Vector vector(const GivenNumbers& given, std::string_view name, Index length, double otherwise,
                  const std::string& why) {
        Vector values = Vector::Constant(length, given.form == Form::Number ? given.values.sum() : otherwise);
        const std::size_t earlierRemarks = remarks_.size();
        if (given.form == Form::Formula) {
            const PlacedText formula{given.text, given.place};
            const NodeId root = compile(formula, true, length);
            if (expressions_[root].dependsOnX) {
                throw InputError(fmt::format("{} cannot depend on x", name), given.place);
            }
            Program(expressions_, {root}, length).run(Vector(), values.data(), interrupt_);
        } else if (given.hasOwnSize()) {
            const Index rows = given.values.rows();
            const Index columns = given.values.cols();
            if (std::min(rows, columns) > 1) {
                throw InputError(fmt::format("{} must be one row or one column, but is {} × {}", name, rows, columns),
                                 given.place);
            }
            if (rows * columns != length) {
                throw InputError(fmt::format("{} has {}, but {}", name, counted(rows * columns, "number"), why),
                                 given.place);
            }
            values = Matrix(given.values).reshaped();
        }
        if (values.hasNaN() || (std::isfinite(otherwise) && !values.allFinite())) {
            const std::string reason = remarks_.size() > earlierRemarks ? ": " + remarks_[earlierRemarks].words : "";
            throw InputError(fmt::format("{} holds a number that is not finite{}", name, reason), given.place);
        }
        return values;
    }

    Vector vectorOfN(const GivenNumbers& given, std::string_view name, double otherwise) {
        return vector(given, name, n_, otherwise, fmt::format("n is {}", n_));
    }

    void requireMatrix(const GivenNumbers& given, std::string_view name, bool square) const {
        const SparseMatrix& values = given.values;
        if (values.cols() != n_ || (square && values.rows() != n_)) {
            throw InputError(fmt::format("{} has {} rows and {} columns, but there are {}", name, values.rows(),
                                         values.cols(), counted(n_, "variable")),
                             given.place);
        }
        if (!values.coeffs().allFinite()) {
            throw InputError(fmt::format("{} holds a number that is not finite", name), given.place);
        }
    }

    /// Where F has too many formulas, a name that is not yet among the variables is the likelier fault.
    void refuseUnknownNames() {
        for (const PlacedText& formula : definition_.formulas) {
            interrupt_.check();
            withinFormula(formula, [&] {
                try {
                    return compileFormula(scope_.parse(formula.text), scope_, expressions_);
                } catch (const UnknownNameError&) {
                    throw;
                } catch (const FormulaError&) {
                    // Any other fault may follow from the wrong count.
                    return NodeId();
                }
            });
        }
    }

    std::shared_ptr<const Operator> buildOperator() {
        const auto& formulas = definition_.formulas;
        if (!definition_.indexed && !formulas.empty() && std::ssize(formulas) != n_) {
            refuseUnknownNames();
            throw InputError(fmt::format("F has {}, but there are {}, and each needs one",
                                         counted(std::ssize(formulas), "formula"), counted(n_, "variable")),
                             definition_.formulasPlace);
        }
        if (definition_.m.given()) {
            requireMatrix(definition_.m, "M", true);
        }
        std::vector<NodeId> roots;
        roots.reserve(formulas.size());
        for (const PlacedText& formula : formulas) {
            roots.push_back(compile(formula, definition_.indexed, n_));
        }
        Vector q = vectorOfN(definition_.q, "q", 0);
        const SparseMatrix none(n_, n_);
        return withinFormula(formulas.empty() ? PlacedText() : formulas.front(), [&] {
            return makeFormulaOperator(definition_.m.given() ? definition_.m.values : none, std::move(q), expressions_,
                                       roots, definition_.indexed);
        });
    }

    void addMatrixRows(const GivenNumbers& a, const GivenNumbers& b, const std::string& suffix, SetBuilder& set) {
        if (a.given() != b.given()) {
            throw InputError(fmt::format("A{0} and b{0} must be given together", suffix),
                             a.given() ? a.place : b.place);
        }
        if (!a.given()) {
            return;
        }
        requireMatrix(a, "A" + suffix, false);
        if (a.values.rows() > limits::linearConstraints) {
            throw InputError(
                fmt::format("A{} has {} rows; the limit is {}", suffix, a.values.rows(), limits::linearConstraints),
                a.place);
        }
        const Index rows = a.values.rows();
        const Vector right = vector(b, "b" + suffix, rows, 0, fmt::format("A{} has {}", suffix, counted(rows, "row")));
        set.addRows(a.values, right, !suffix.empty());
    }

    void addConstraint(const PlacedText& constraint, SetBuilder& set) {
        scope_.indexed = false;
        // In a graph of its own, a constraint costs the same however many there are.
        Expressions graph(interrupt_);
        const std::size_t earlierRemarks = remarks_.size();
        const auto relations = withinFormula(
            constraint, [&] { return compileConstraint(scope_.parse(constraint.text), scope_, graph, &remarks_); });
        for (const Relation& relation : relations) {
            set.addRelation(constraint, relation, graph,
                            remarks_.size() > earlierRemarks ? &remarks_[earlierRemarks] : nullptr);
        }
    }

    FeasibleSet buildSet() {
        Vector lower = vectorOfN(definition_.lower, "lower", -infinity);
        SetBuilder set(std::move(lower), vectorOfN(definition_.upper, "upper", infinity), interrupt_);
        addMatrixRows(definition_.aEq, definition_.bEq, "eq", set);
        addMatrixRows(definition_.a, definition_.b, "", set);
        for (const PlacedText& constraint : definition_.constraints) {
            addConstraint(constraint, set);
        }
        return set.finish(definition_.lower.place, definition_.setPlace);
    }

    const ProblemDefinition& definition_;
    const Interrupt& interrupt_;
    Index n_;
    Scope scope_;
    Expressions expressions_;
    std::vector<Remark> remarks_;
    /// One for each of the remarks.
    Warnings warnings_;
};

}  // namespace

std::vector<Vector> pointsOf(const GivenNumbers& given, Index n, const std::string& what) {
    if (!given.given()) {
        return {};
    }
    if (given.values.rows() * given.values.cols() > limits::matrixEntries) {
        throw InputError(fmt::format("the list has more than {} numbers", limits::matrixEntries), given.place);
    }
    // In the file itself [[1], [2]] is two starts whatever n is; only a data file can hold one start as a column.
    const bool fills = given.form == GivenNumbers::Form::List && given.text.empty() && given.values.cols() == 1;
    const Matrix table = given.values;
    return tableToPoints(fills && table.rows() == n ? table.replicate(1, n).eval() : table, n, what, given.place);
}

Problem buildProblem(const ProblemDefinition& definition, const Instance& instance, const Interrupt& interrupt) {
    return ProblemBuilder(definition, instance, interrupt).build();
}

}  // namespace vilab
