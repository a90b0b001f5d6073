#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "io/problem_definition.h"
#include "language/lexer.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr Index mostShown = 8;

bool usesCounter(const std::string& formula) {
    try {
        return std::ranges::any_of(tokenise(formula),
                                   [](const Token& token) { return token.text == "i" || token.text == "x_i"; });
    } catch (const FormulaError&) {
        return false;
    }
}

/// The size that the lists of a definition imply, by the first that has one.
std::optional<Index> impliedSize(const ProblemDefinition& definition) {
    if (!definition.variables.empty()) {
        return std::ssize(definition.variables);
    }
    if (!definition.indexed && !definition.formulas.empty()) {
        return std::ssize(definition.formulas);
    }
    for (const GivenNumbers* matrix : {&definition.m, &definition.a, &definition.aEq}) {
        if (matrix->hasOwnSize()) {
            return matrix->values.cols();
        }
    }
    for (const GivenNumbers* vector : {&definition.q, &definition.lower, &definition.upper}) {
        if (vector->hasOwnSize()) {
            return std::max(vector->values.rows(), vector->values.cols());
        }
    }
    return std::nullopt;
}

void settleSize(ProblemDefinition& definition) {
    const auto implied = impliedSize(definition);
    const Index ofStarts = definition.starts.values.cols();
    if (!definition.declaredSize && !implied && ofStarts <= 1 && definition.indexed &&
        usesCounter(definition.formulas[0].text)) {
        throw InputError("an indexed formula needs the number of variables: add a line such as n = 100",
                         definition.formulasPlace);
    }
    definition.info.n = definition.declaredSize.value_or(implied.value_or(std::max<Index>(ofStarts, 1)));
    definition.info.resizable = !implied && ofStarts <= 1;
}

/// How a line refers to a matrix or a vector; small ones are added to the data.
std::string mention(const GivenNumbers& given, const std::string& name, bool isVector, ProblemInfo& info) {
    if (given.form == GivenNumbers::Form::Formula) {
        // An outline leaves the name of a matrix's file as a string.
        return isVector ? std::string(withoutSurroundings(given.text)) : name;
    }
    if (given.form == GivenNumbers::Form::Number) {
        return replaceAll(exactText(given.values.sum()), "inf", "∞");
    }
    if (std::max(given.values.rows(), given.values.cols()) <= mostShown) {
        const Matrix dense = given.values;
        info.data.emplace_back(name, isVector ? Matrix(dense.reshaped()) : dense);
    }
    return name;
}

void describeOperator(ProblemDefinition& definition) {
    ProblemInfo& info = definition.info;
    std::vector<std::string> terms;
    if (definition.m.given()) {
        terms.push_back(mention(definition.m, "M", false, info) + "*x");
    }
    if (definition.q.given()) {
        terms.push_back(mention(definition.q, "q", true, info));
    }
    const char* letter = terms.empty() ? "F" : "g";
    if (!terms.empty()) {
        const std::string affinePart = replaceAll(join(terms, " + "), "+ -", "- ");
        info.operatorLines.push_back("F(x) = " + affinePart + (definition.formulas.empty() ? "" : " + g(x)"));
    }
    for (Index i = 0; i < std::min(std::ssize(definition.formulas), mostShown); ++i) {
        const std::string index = definition.indexed ? "i" : std::to_string(i + 1);
        info.operatorLines.push_back(
            fmt::format("{}[{}] = {}", letter, index, withoutSurroundings(definition.formulas[i].text)));
    }
    if (std::ssize(definition.formulas) > mostShown) {
        info.operatorLines.emplace_back("…");
    }
}

void describeEachBound(ProblemDefinition& definition) {
    for (Index i = 0; i < definition.info.n; ++i) {
        const auto entry = [&](const GivenNumbers& bound) {
            const double value = bound.given() ? Matrix(bound.values)(bound.hasOwnSize() ? i : 0) : infinity;
            return std::isfinite(value) ? exactText(value) : "";
        };
        const std::string name =
            i < std::ssize(definition.variables) ? definition.variables[i].text : fmt::format("x{}", i + 1);
        const std::string lower = entry(definition.lower);
        if (const std::string upper = entry(definition.upper); !upper.empty()) {
            definition.info.setLines.push_back(
                fmt::format("{}{}{} <= {}", lower, lower.empty() ? "" : " <= ", name, upper));
        } else if (!lower.empty()) {
            definition.info.setLines.push_back(fmt::format("{} >= {}", name, lower));
        }
    }
}

void describeSet(ProblemDefinition& definition) {
    ProblemInfo& info = definition.info;
    const auto& [lower, upper] = std::tie(definition.lower, definition.upper);
    const auto isListOfN = [&](const GivenNumbers& bound) {
        return bound.hasOwnSize() && bound.values.rows() * bound.values.cols() == info.n;
    };
    const auto isPlain = [&](const GivenNumbers& bound) {
        return isListOfN(bound) || !bound.given() || bound.form == GivenNumbers::Form::Number;
    };
    if (info.n <= mostShown && (isListOfN(lower) || isListOfN(upper)) && isPlain(lower) && isPlain(upper)) {
        describeEachBound(definition);
    } else if (lower.given() || upper.given()) {
        const std::string x = lower.hasOwnSize() || upper.hasOwnSize() ? "x" : "x[i]";
        const std::string below = lower.given() ? mention(lower, "lower", true, info) : "";
        info.setLines.push_back(upper.given() ? (lower.given() ? below + " <= " : "") + x +
                                                    " <= " + mention(upper, "upper", true, info)
                                              : x + " >= " + below);
    }
    const auto addRows = [&](const GivenNumbers& a, const GivenNumbers& b, const std::string& suffix,
                             const char* sign) {
        if (a.given() && b.given()) {
            const std::string left = mention(a, "A" + suffix, false, info);
            info.setLines.push_back(left + "*x" + sign + mention(b, "b" + suffix, true, info));
        }
    };
    addRows(definition.a, definition.b, "", " <= ");
    addRows(definition.aEq, definition.bEq, "_eq", " = ");
    for (Index i = 0; i < std::min(std::ssize(definition.constraints), mostShown + 1); ++i) {
        info.setLines.push_back(i < mostShown ? definition.constraints[i].text : "…");
    }
}

}  // namespace

void describeDefinition(ProblemDefinition& definition) {
    if (definition.formulas.empty() && !definition.m.given()) {
        throw InputError("the problem needs F or M, as in F = [\"2x1 - 1\"]", definition.place);
    }
    settleSize(definition);
    describeOperator(definition);
    describeSet(definition);
}

}  // namespace vilab
