#include "language/statement.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "language/typesetter.h"
#include "support/text.h"

namespace vilab {
namespace {

using Texts = std::span<const std::string>;

constexpr std::size_t mostNamesShown = 8;
constexpr int digitsOfData = 4;

Math equation(Math left, Math right) {
    return Math::row({std::move(left), {Math::Kind::Relation, "="}, std::move(right)});
}

Math linesOf(Texts texts) {
    Math lines{Math::Kind::Lines};
    for (const std::string& text : texts) {
        lines.parts.push_back(typeset(text));
    }
    return lines;
}

Math listOf(Texts texts) {
    Math list;
    for (const std::string& text : texts) {
        if (!list.isEmpty()) {
            list.append({Math::Kind::Separator, ","});
        }
        list.append(typeset(text));
    }
    return list;
}

std::string_view rightSide(std::string_view line) {
    return line.substr(line.find('=') + 1);
}

/// The column of the right sides of "F[1] = …", "F[2] = …". It is empty unless there is such a line for each of n > 1.
Math columnOf(Texts lines, char letter, Index n) {
    if (n < 2 || std::ssize(lines) != n) {
        return {};
    }
    Math grid{Math::Kind::Grid, "c"};
    for (Index i = 0; i < n; ++i) {
        if (!lines[i].starts_with(fmt::format("{}[{}] =", letter, i + 1))) {
            return {};
        }
        grid.parts.push_back({Math::Kind::Row, "", {typeset(rightSide(lines[i]))}});
    }
    return Math::fenced("[", std::move(grid), "]");
}

/// In one equation where that fits, and else a line each.
Math operatorOf(const ProblemInfo& info) {
    const Texts texts = info.operatorLines;
    Math lines = linesOf(texts);
    Math whole;
    constexpr std::string_view plusG = " + g(x)";
    if (texts.size() > 1 && texts[0].ends_with(plusG)) {
        const std::string_view affine = std::string_view(texts[0]).substr(0, texts[0].size() - plusG.size());
        const Math plus{Math::Kind::Operator, "+"};
        if (const Math column = columnOf(texts.subspan(1), 'g', info.n); !column.isEmpty()) {
            whole = Math::row({typeset(affine), plus, column});
        } else if (texts[1].starts_with("g[i] =") && trim(rightSide(texts[1])).find_first_of("+-") != 0) {
            const Math component =
                Math::scripts(Math::fenced("(", typeset(rightSide(affine)), ")"), {Math::Kind::Italic, "i"}, {});
            whole = equation(typeset("F[i]"), Math::row({component, plus, typeset(rightSide(texts[1]))}));
        }
    } else if (const Math column = columnOf(texts, 'F', info.n); !column.isEmpty()) {
        whole = equation(typeset("F(x)"), column);
    }
    return whole.isEmpty() ? lines : Math{Math::Kind::Choice, "", {whole, lines}};
}

Math setOf(const ProblemInfo& info) {
    const Math name{Math::Kind::Italic, "C"};
    Texts conditions = info.setLines;
    if (conditions.empty()) {
        Math space{Math::Kind::Upright, "ℝ"};
        if (info.resizable || info.n > 1) {
            space = Math::scripts(space, {}, typeset(info.resizable ? "n" : std::to_string(info.n)));
        }
        return equation(name, space);
    }
    Math member = typeset("x");
    if (conditions.size() > 1 && conditions[0] == "x[i] >= 0") {
        member = typeset("x >= 0");
        conditions = conditions.subspan(1);
    }
    const Math space{Math::Kind::ThinSpace};
    const Math inner = Math::row({space, member, space, {Math::Kind::Separator, ":"}, listOf(conditions), space});
    return equation(name, Math::fenced("{", inner, "}"));
}

Math matrixOf(const Matrix& matrix) {
    Math grid{Math::Kind::Grid, "r"};
    for (Index i = 0; i < matrix.rows(); ++i) {
        Math& cells = grid.parts.emplace_back();
        for (Index j = 0; j < matrix.cols(); ++j) {
            cells.parts.push_back(typesetNumber(matrix(i, j), digitsOfData));
        }
    }
    return Math::fenced("[", std::move(grid), "]");
}

/// Three, or as many as it takes to tell the sides apart.
int digitsToCompare(const Comparison& outcome) {
    constexpr int fewest = 3;
    constexpr int most = 8;
    for (int digits = fewest; digits <= most; ++digits) {
        if (roundedText(outcome.left, digits) != roundedText(outcome.right, digits)) {
            return digits;
        }
    }
    return fewest;
}

}  // namespace

Math typesetProblem(const ProblemInfo& info, const std::vector<std::string>& variables) {
    Math lines{Math::Kind::Lines};
    if (!variables.empty()) {
        std::vector<std::string> names(variables.begin(),
                                       variables.begin() + std::min(variables.size(), mostNamesShown));
        if (variables.size() > mostNamesShown) {
            names.emplace_back("…");
        }
        lines.parts.push_back(equation(typeset("x"), Math::fenced("(", listOf(names), ")")));
    }
    // A notation need not say how its problems look.
    if (!info.operatorLines.empty()) {
        lines.parts.push_back(operatorOf(info));
        lines.parts.push_back(setOf(info));
    }
    return lines;
}

Math typesetData(const ProblemInfo& info) {
    Math flow{Math::Kind::Flow};
    for (const auto& [name, matrix] : info.data) {
        flow.parts.push_back(equation(typeset(name), matrixOf(matrix)));
    }
    return flow;
}

Math typesetTest(std::string_view formula, const std::string& sign, const Comparison& outcome) {
    Math holds{Math::Kind::Relation, sign};
    if (!outcome.passed && outcome.left > outcome.right) {
        holds.text = ">";
    } else if (!outcome.passed && outcome.left < outcome.right) {
        holds.text = "<";
    }
    const int digits = digitsToCompare(outcome);
    const Math values{
        Math::Kind::Row, "", {typesetNumber(outcome.left, digits), holds, typesetNumber(outcome.right, digits)}};
    const Math asked = typeset(formula);
    Math lines{Math::Kind::Lines, "", {asked, Math::row(values.parts)}};
    const std::vector<Math>& parts = asked.parts;
    if (std::ranges::count(parts, Math::Kind::Relation, &Math::kind) != 1) {
        return lines;
    }
    const auto relation = std::ranges::find(parts, Math::Kind::Relation, &Math::kind);
    const Math sides{
        Math::Kind::Row, "", {Math::row({parts.begin(), relation}), *relation, Math::row({relation + 1, parts.end()})}};
    return {Math::Kind::Choice, "", {{Math::Kind::Grid, "rcl", {sides, values}}, lines}};
}

}  // namespace vilab
