#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/number_table.h"
#include "io/problem_definition.h"
#include "io/problem_hints.h"
#include "language/compiler.h"
#include "language/formula_operator.h"
#include "language/names.h"
#include "language/program.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

struct LinearRow {
    std::vector<std::pair<Index, double>> coefficients;
    double right;
    bool isEquality;
    std::string name;
};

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
                points(definition_.starts, "a start"),
                points(definition_.solutions, "a solution"),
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

    void addMatrixRows(const GivenNumbers& a, const GivenNumbers& b, const std::string& suffix) {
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
        const SparseRows rows = a.values;
        const Vector right =
            vector(b, "b" + suffix, rows.rows(), 0, fmt::format("A{} has {}", suffix, counted(rows.rows(), "row")));
        for (Index i = 0; i < rows.rows(); ++i) {
            interrupt_.check();
            rows_.push_back({{}, right[i], !suffix.empty(), fmt::format("row {} of A{}", i + 1, suffix)});
            for (SparseRows::InnerIterator entry(rows, i); entry; ++entry) {
                rows_.back().coefficients.emplace_back(entry.col(), entry.value());
            }
        }
    }

    /// A constraint on one variable is a bound, which keeps the set a box. One that would cross the other bound stays a
    /// row, so that the error can name it.
    bool tightenBound(const LinearRow& row) {
        if (row.coefficients.size() != 1) {
            return false;
        }
        const auto [i, coefficient] = row.coefficients.front();
        const double limit = row.right / coefficient + 0.0;
        const double lower = row.isEquality || coefficient < 0 ? std::max(set_.lower[i], limit) : set_.lower[i];
        const double upper = row.isEquality || coefficient > 0 ? std::min(set_.upper[i], limit) : set_.upper[i];
        if (!(lower <= upper) || !std::isfinite(limit)) {
            return false;
        }
        set_.lower[i] = lower;
        set_.upper[i] = upper;
        return true;
    }

    void addConstraint(const PlacedText& constraint) {
        const auto& [text, place] = constraint;
        scope_.indexed = false;
        const std::size_t earlierRemarks = remarks_.size();
        const auto relations = withinFormula(constraint, [&] {
            return compileConstraint(scope_.parse(constraint.text), scope_, expressions_, &remarks_);
        });
        for (const auto& [g, isEquality] : relations) {
            if (auto form = linearForm(expressions_, g, n_)) {
                const auto isFinite = [](const auto& entry) { return std::isfinite(entry.second); };
                if (remarks_.size() > earlierRemarks &&
                    (std::isnan(form->constant) || !std::ranges::all_of(form->coefficients, isFinite))) {
                    throw InputError(fmt::format("the constraint {} is undefined: {}", inQuotes(text),
                                                 remarks_[earlierRemarks].words),
                                     place);
                }
                LinearRow row{std::move(form->coefficients), -form->constant, isEquality, text};
                if (!tightenBound(row)) {
                    rows_.push_back(std::move(row));
                }
                continue;
            }
            if (isEquality) {
                throw InputError(fmt::format("the equality {} is non-linear, so the set is not convex", inQuotes(text)),
                                 place);
            }
            for (const NodeId id : expressions_.reachable({g})) {
                const Node& node = expressions_[id];
                if (node.op == Op::Abs || node.op == Op::Min || node.op == Op::Max) {
                    throw InputError(fmt::format("the constraint {} is not smooth: write abs, min or max as several "
                                                 "constraints, as in -1 <= x1 <= 1",
                                                 inQuotes(text)),
                                     place);
                }
                if (isStep(node.op)) {
                    throw InputError(fmt::format("the constraint {} is not smooth: sign, floor, ceil and mod of x jump",
                                                 inQuotes(text)),
                                     place);
                }
            }
            curved_.push_back(makeFormulaConstraint(text, expressions_, g));
        }
    }

    FeasibleSet buildSet() {
        set_.lower = vectorOfN(definition_.lower, "lower", -infinity);
        set_.upper = vectorOfN(definition_.upper, "upper", infinity);
        addMatrixRows(definition_.aEq, definition_.bEq, "eq");
        addMatrixRows(definition_.a, definition_.b, "");
        for (const PlacedText& constraint : definition_.constraints) {
            addConstraint(constraint);
        }
        set_.equalities =
            std::stable_partition(rows_.begin(), rows_.end(), std::mem_fn(&LinearRow::isEquality)) - rows_.begin();
        set_.a.resize(std::ssize(rows_), n_);
        set_.b.resize(std::ssize(rows_));
        std::vector<Eigen::Triplet<double>> entries;
        for (Index i = 0; i < std::ssize(rows_); ++i) {
            interrupt_.check();
            for (const auto& [column, value] : rows_[i].coefficients) {
                entries.emplace_back(i, column, value);
            }
            set_.b[i] = rows_[i].right;
            set_.rowNames.push_back(rows_[i].name);
        }
        set_.a.setFromTriplets(entries.begin(), entries.end());
        const bool crossed = (set_.lower.array() > set_.upper.array()).any();
        try {
            return FeasibleSet(std::move(set_), std::move(curved_), interrupt_);
        } catch (const InputError& error) {
            const auto named = std::ranges::find_if(definition_.constraints, [&](const PlacedText& constraint) {
                return error.cause().find(inQuotes(constraint.text)) != std::string::npos;
            });
            const Place& general = crossed ? definition_.lower.place : definition_.setPlace;
            throw InputError(error.cause(), named != definition_.constraints.end() ? named->place : general);
        }
    }

    [[nodiscard]] std::vector<Vector> points(const GivenNumbers& given, const std::string& what) const {
        if (!given.given()) {
            return {};
        }
        if (given.values.rows() * given.values.cols() > limits::matrixEntries) {
            throw InputError(fmt::format("the list has more than {} numbers", limits::matrixEntries), given.place);
        }
        // In the file itself [[1], [2]] is two starts whatever n is; only a data file can hold one start as a column.
        const bool fills = given.form == Form::List && given.text.empty() && given.values.cols() == 1;
        const Matrix table = given.values;
        return tableToPoints(fills && table.rows() == n_ ? table.replicate(1, n_).eval() : table, n_, what,
                             given.place);
    }

    const ProblemDefinition& definition_;
    const Interrupt& interrupt_;
    Index n_;
    Scope scope_;
    Expressions expressions_;
    Polyhedron set_;
    std::vector<LinearRow> rows_;
    ConvexConstraints curved_;
    std::vector<Remark> remarks_;
    /// One for each of the remarks.
    Warnings warnings_;
};

}  // namespace

Problem buildProblem(const ProblemDefinition& definition, const Instance& instance, const Interrupt& interrupt) {
    return ProblemBuilder(definition, instance, interrupt).build();
}

}  // namespace vilab
