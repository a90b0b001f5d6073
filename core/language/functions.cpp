#include "language/functions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "support/text.h"

namespace vilab {
namespace {

template <Op Inner>
NodeId reciprocalOf(Expressions& graph, NodeId a, NodeId /*b*/) {
    const NodeId below = graph.apply(Inner, a);
    return graph.apply(Op::Divide, graph.constant(1), below);
}

template <int Base>
NodeId powerOfBase(Expressions& graph, NodeId a, NodeId /*b*/) {
    return graph.apply(Op::Power, graph.constant(Base), a);
}

/// 1/(1 + e⁻ᵃ)
NodeId logistic(Expressions& graph, NodeId a, NodeId /*b*/) {
    const NodeId one = graph.constant(1);
    return graph.apply(Op::Divide, one, graph.apply(Op::Add, one, graph.apply(Op::Exp, graph.apply(Op::Negate, a))));
}

/// log(a/(1 − a))
NodeId logOdds(Expressions& graph, NodeId a, NodeId /*b*/) {
    return graph.apply(Op::Log, graph.apply(Op::Divide, a, graph.apply(Op::Subtract, graph.constant(1), a)));
}

/// erfc(−a/√2)/2, which unlike 1 + erf keeps its digits in the left tail.
NodeId normalDistribution(Expressions& graph, NodeId a, NodeId /*b*/) {
    const NodeId tail = graph.apply(Op::Erfc, graph.apply(Op::Divide, a, graph.constant(-std::numbers::sqrt2)));
    return graph.apply(Op::Multiply, graph.constant(0.5), tail);
}

/// exp(−a²/2)/√(2π)
NodeId normalDensity(Expressions& graph, NodeId a, NodeId /*b*/) {
    const NodeId square = graph.apply(Op::Square, a);
    const NodeId bell = graph.apply(Op::Exp, graph.apply(Op::Multiply, graph.constant(-0.5), square));
    return graph.apply(Op::Multiply, graph.constant(std::numbers::inv_sqrtpi / std::numbers::sqrt2), bell);
}

/// a − b⌊a/b⌋, which has the sign of b, as in MATLAB and NumPy.
NodeId modulo(Expressions& graph, NodeId a, NodeId b) {
    const NodeId whole = graph.apply(Op::Floor, graph.apply(Op::Divide, a, b));
    return graph.apply(Op::Subtract, a, graph.apply(Op::Multiply, b, whole));
}

using FunctionTable = std::map<std::string_view, FormulaFunction>;

FunctionTable makeFunctionTable() {
    using enum FormulaFunction::Takes;
    // Each entry lists the spellings of one function.
    const std::vector<std::pair<std::string_view, FormulaFunction>> entries{
        {"exp", {Op::Exp}},
        {"expm1", {Op::Expm1}},
        {"exp2", {.compose = powerOfBase<2>}},
        {"exp10", {.compose = powerOfBase<10>}},
        {"log ln reallog", {Op::Log}},
        {"log10", {Op::Log10}},
        {"log2", {Op::Log2}},
        {"log1p", {Op::Log1p}},
        {"pow power realpow float_power", {Op::Power, Two}},
        {"square", {Op::Square}},
        {"sqrt realsqrt", {Op::Sqrt}},
        {"cbrt", {Op::Cbrt}},
        {"nthroot", {Op::Root, Two}},
        {"hypot", {Op::Hypot, TwoOrMore}},
        {"norm", {Op::Hypot, OneOrMore}},
        {"sin", {Op::Sin}},
        {"cos", {Op::Cos}},
        {"tan", {Op::Tan}},
        {"csc", {.compose = reciprocalOf<Op::Sin>}},
        {"sec", {.compose = reciprocalOf<Op::Cos>}},
        {"cot", {.compose = reciprocalOf<Op::Tan>}},
        {"asin arcsin", {Op::Asin}},
        {"acos arccos", {Op::Acos}},
        {"atan arctan", {Op::Atan}},
        {"atan2 arctan2", {Op::Atan2, Two}},
        {"sinh", {Op::Sinh}},
        {"cosh", {Op::Cosh}},
        {"tanh", {Op::Tanh}},
        {"csch", {.compose = reciprocalOf<Op::Sinh>}},
        {"sech", {.compose = reciprocalOf<Op::Cosh>}},
        {"coth", {.compose = reciprocalOf<Op::Tanh>}},
        {"asinh arcsinh arsinh", {Op::Asinh}},
        {"acosh arccosh arcosh", {Op::Acosh}},
        {"atanh arctanh artanh", {Op::Atanh}},
        {"erf", {Op::Erf}},
        {"erfc", {Op::Erfc}},
        {"normcdf ndtr", {.compose = normalDistribution}},
        {"normpdf", {.compose = normalDensity}},
        {"sigmoid expit", {.compose = logistic}},
        {"logit", {.compose = logOdds}},
        {"abs fabs absolute", {Op::Abs}},
        {"min minimum fmin", {Op::Min, TwoOrMore}},
        {"max maximum fmax", {Op::Max, TwoOrMore}},
        {"sign sgn", {Op::Signum}},
        {"floor", {Op::Floor}},
        {"ceil", {Op::Ceil}},
        {"mod", {.takes = Two, .compose = modulo}},
        {"sum", {Op::Sum}}};
    FunctionTable table;
    for (const auto& [spellings, function] : entries) {
        for (const std::string_view name : splitWords(spellings)) {
            table[name] = function;
        }
    }
    return table;
}

const FunctionTable& functionTable() {
    static const FunctionTable table = makeFunctionTable();
    return table;
}

/// Functions of other systems, and how to do without them where that is short.
constexpr auto lackingFunctions = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"dot prod", "write out the products"},
     {"mean", "write sum(x)/n"},
     {"clip clamp", "write min(max(a, low), high)"},
     {"relu", "write max(a, 0)"},
     {"softplus", "write log1p(exp(a))"},
     {"heaviside", "write (1 + sign(a))/2"},
     {"round rint", "floor(a + 0.5) rounds halves up"},
     {"fix trunc", "write sign(a)*floor(abs(a))"},
     {"lg", "write log10 or log2, whichever is meant"},
     {"sind cosd tand deg2rad radians", "angles are in radians, so multiply degrees by pi/180"},
     {"where if ifelse piecewise", "write the cases with min, max, abs or sign"},
     {"gamma lgamma gammaln loggamma gammainc digamma psi beta betainc factorial zeta erfinv erfcinv erfcx erfi "
      "norminv besselj bessely besseli besselk lambertw expi expint sinc sinpi cospi acot asec acsc asind acosd atand "
      "rem fmod logsumexp logaddexp cumsum diff det inv rand randn",
      ""}});

/// Whether `typed` is `name` with a letter doubled, or with two neighbours exchanged.
bool isSlipFor(const std::string& typed, std::string_view name) {
    for (std::size_t i = 0; typed.size() <= name.size() + 1 && i + 1 < typed.size(); ++i) {
        std::string mended = typed;
        if (mended[i] == mended[i + 1]) {
            mended.erase(i, 1);
        } else {
            std::swap(mended[i], mended[i + 1]);
        }
        if (mended == name) {
            return true;
        }
    }
    return false;
}

}  // namespace

const FormulaFunction* findFunction(std::string_view name) {
    const auto found = functionTable().find(name);
    return found != functionTable().end() ? &found->second : nullptr;
}

std::vector<std::string_view> functionNames() {
    std::vector<std::string_view> names;
    for (const auto& entry : functionTable()) {
        names.push_back(entry.first);
    }
    return names;
}

std::string_view nameOfFunction(Op op) {
    // The shortest is the usual one, but for these.
    std::string_view shortest = op == Op::Log ? "log" : (op == Op::Signum ? "sign" : "");
    const bool isSettled = !shortest.empty();
    for (const auto& [name, function] : functionTable()) {
        if (!isSettled && function.op == op && (shortest.empty() || name.size() < shortest.size())) {
            shortest = name;
        }
    }
    return shortest;
}

bool isReservedFunction(std::string_view name) {
    static const std::vector<std::string_view> reserved =
        splitWords("exp log ln sqrt sin cos tan atan arctan tanh abs min max sum");
    return std::ranges::find(reserved, name) != reserved.end();
}

std::string whyNoFunction(const std::string& name) {
    const std::string lower = lowerCase(name);
    std::string lacking = fmt::format("formulas have no function {}", inQuotes(name));
    for (const auto& [names, advice] : lackingFunctions) {
        if (std::ranges::count(splitWords(names), lower) > 0) {
            return advice.empty() ? lacking : fmt::format("{}; {}", lacking, advice);
        }
    }
    // A spreadsheet's LOG has the base 10.
    if (name == "LOG") {
        return lacking + "; write log10, or log for the natural logarithm";
    }
    for (const auto& entry : functionTable()) {
        if (lower == entry.first || (findFunction(lower) == nullptr && isSlipFor(lower, entry.first))) {
            return fmt::format("{}; did you mean '{}'?", lacking, entry.first);
        }
    }
    return lacking + "; a product needs a * before the bracket";
}

}  // namespace vilab
