#include "language/model_setter.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "language/formula_setter.h"
#include "language/functions.h"
#include "language/parser.h"
#include "language/typesetter.h"
#include "language/variable_groups.h"

namespace vilab {
namespace {

/// Of a list, and of the rows and columns of a table.
constexpr std::size_t mostEntriesShown = 8;
constexpr std::size_t mostRowsShown = 5;

Math relationSign(std::string text) {
    return {Math::Kind::Relation, std::move(text)};
}

void appendAfterComma(Math& list, Math item) {
    if (!list.isEmpty()) {
        list.append({Math::Kind::Separator, ","});
    }
    list.append(std::move(item));
}

bool isSquareList(const Syntax& node) {
    return node.kind == Syntax::Kind::Bracket && node.openingBracket().text == "[";
}

bool isEquation(const Syntax& node) {
    return node.kind == Syntax::Kind::Relation && node.operands.size() == 2 &&
           node.operands[1].isJoinedBy(Token::Kind::Equal);
}

bool isWholeIf(const Syntax& node) {
    return node.kind == Syntax::Kind::Call && node.firstToken().kind == Token::Kind::If && node.operands.size() == 3 &&
           !node.unclosed;
}

class ModelSetter final : public FormulaSetter {
public:
    ModelSetter(const SyntaxTree& tree, bool isCut, const OutlinedNames& names)
        : FormulaSetter(isCut, Purpose::ForModels), names_(names), keyword_(keywordOfStatement(tree.tokens)) {}

    Math set(const Syntax& node) override {
        const std::string& first = node.firstToken().text;
        switch (node.kind) {
            case Kind::Statement: return statement(node);
            case Kind::Loop: {
                Math body = set(node.operands[0]);
                return Math::row({std::move(body), {Math::Kind::WideSpace}, upright("for "), clauses(node)});
            }
            case Kind::Membership: {
                const char* sign = node.operands[1].isJoinedBy(Token::Kind::Not) ? "∉" : "∈";
                return Math::row({set(node.operands[0]), relationSign(sign), set(node.operands[1])});
            }
            case Kind::Range: return Math::fenced("{", range(node), "}");
            case Kind::Text:
                return upright(first == "…" || is(first, OutlinedName::Kind::Member) ? first : "“" + first + "”");
            case Kind::Name:
                if (first == "inf" || is(first, OutlinedName::Kind::Member)) {
                    return upright(first == "inf" ? "∞" : first);
                }
                break;
            case Kind::Logic: return logic(node);
            case Kind::Bracket:
                if (node.operands.size() != 1 || node.operands[0].kind == Kind::Loop) {
                    return list(node);
                }
                break;
            case Kind::Call: return callInModel(node);
            default: break;
        }
        return FormulaSetter::set(node);
    }

private:
    [[nodiscard]] bool is(const std::string& text, OutlinedName::Kind kind) const {
        const auto known = names_.find(text);
        return known != names_.end() && known->second.kind == kind;
    }

    [[nodiscard]] bool isSigma(const Syntax& node) const override {
        if (node.kind != Kind::Call || node.operands.size() != 1) {
            return false;
        }
        const std::string& called = node.firstToken().text;
        const bool hasLoop = node.operands[0].kind == Kind::Loop;
        return called == "sum" || called == "prod" || (hasLoop && (called == "min" || called == "max"));
    }

    /// Whether its brackets hold sets, as those of q[Firms] do, and not indices.
    [[nodiscard]] bool namesWholeBlock(const Syntax& node) const {
        return node.kind == Kind::Call && !node.unclosed && (keyword_ == "var" || keyword_ == "param") &&
               std::ranges::all_of(node.operands, [this](const Syntax& set) {
                   return set.kind == Kind::Range || (set.kind == Kind::Bracket && set.openingBracket().text == "{") ||
                          (set.kind == Kind::Name && is(set.firstToken().text, OutlinedName::Kind::Set));
               });
    }

    Math range(const Syntax& node) {
        const Math comma{Math::Kind::Separator, ","};
        return Math::row({set(node.operands[0]), comma, upright("…"), comma, set(node.operands[1])});
    }

    /// A script has no spaces around its signs, which words need.
    Math logic(const Syntax& node) {
        Math line = Math::row({set(node.operands[0])});
        for (const Syntax& operand : std::span(node.operands).subspan(1)) {
            const std::string word = signText(*operand.joint);
            line.append(scriptDepth_ > 0 ? upright(" " + word + " ") : relationSign(word));
            line.append(set(operand));
        }
        return line;
    }

    /// What follows the `for` of a Loop.
    Math clauses(const Syntax& loop) {
        Math line;
        for (const Syntax& clause : std::span(loop.operands).subspan(1)) {
            if (clause.isJoinedBy(Token::Kind::If) && scriptDepth_ == 0) {
                line.append(Math::row({relationSign("if"), set(clause)}));
            } else {
                appendAfterComma(line, set(clause));
            }
        }
        return line;
    }

    /// The first few operands, and dots for the rest.
    std::vector<Math> entries(const Syntax& node, const char* dots) {
        const bool isLong = node.operands.size() > mostEntriesShown;
        std::vector<Math> shown;
        for (const Syntax& entry :
             std::span(node.operands).first(isLong ? mostEntriesShown - 2 : node.operands.size())) {
            shown.push_back(set(entry));
        }
        if (isLong) {
            shown.push_back(upright(dots));
        }
        return shown;
    }

    Math table(const Syntax& node) {
        const bool isLong = node.operands.size() > mostRowsShown;
        Math grid{Math::Kind::Grid, "r"};
        std::size_t columns = 1;
        for (const Syntax& row : std::span(node.operands).first(isLong ? mostRowsShown - 1 : node.operands.size())) {
            grid.parts.push_back({Math::Kind::Row, "", entries(row, "⋯")});
            columns = std::max(columns, grid.parts.back().parts.size());
        }
        if (isLong || (isCut_ && node.unclosed)) {
            grid.parts.push_back({Math::Kind::Row, "", std::vector(columns, upright("⋮"))});
        }
        for (Math& cells : grid.parts) {
            cells.parts.resize(columns);
        }
        return grid;
    }

    Math list(const Syntax& node) {
        const Token& open = node.openingBracket();
        Math inner;
        if (isSquareList(node) && !node.operands.empty() && std::ranges::all_of(node.operands, isSquareList)) {
            inner = table(node);
        } else if (node.operands.size() == 1 && open.text == "{") {
            const Syntax& loop = node.operands[0];
            inner = Math::row({set(loop.operands[0]), relationSign(":"), clauses(loop)});
        } else {
            for (Math& entry : entries(node, "…")) {
                appendAfterComma(inner, std::move(entry));
            }
        }
        const bool isStillOpen = node.unclosed && !isCut_;
        return Math::fenced(open.text, std::move(inner), isStillOpen ? "" : std::string(closingBracket(open)));
    }

    /// Under and over the sign where there is room, and else beside it.
    [[nodiscard]] Math withLimits(std::string_view sign, Math under, Math over) const {
        Math math = withScripts(upright(sign), std::move(under), std::move(over));
        if (scriptDepth_ == 0 && fractionDepth_ == 0) {
            math.kind = Math::Kind::Limits;
        }
        return math;
    }

    Math signWithRange(std::string_view sign, const Syntax& loop) {
        const Syntax& first = loop.operands[1];
        const bool isStacked = scriptDepth_ == 0 && fractionDepth_ == 0;
        Math under;
        Math over;
        ++scriptDepth_;
        if (loop.operands.size() == 2 && first.kind == Kind::Membership && first.operands[1].kind == Kind::Range &&
            (sign == "∑" || sign == "∏")) {
            under = Math::row({set(first.operands[0]), relationSign("="), set(first.operands[1].operands[0])});
            over = set(first.operands[1].operands[1]);
        } else if (loop.operands.size() > 2 && isStacked) {
            under = {Math::Kind::Grid, "c"};
            for (const Syntax& clause : std::span(loop.operands).subspan(1)) {
                under.parts.push_back({Math::Kind::Row, "", {set(clause)}});
            }
        } else {
            under = clauses(loop);
        }
        --scriptDepth_;
        return withLimits(sign, std::move(under), std::move(over));
    }

    Math sigma(const Syntax& node) {
        const std::string& called = node.firstToken().text;
        const std::string sign = called == "sum" ? "∑" : (called == "prod" ? "∏" : called);
        const Syntax& argument = node.operands[0];
        const bool hasLoop = argument.kind == Kind::Loop;
        const Syntax& body = hasLoop ? argument.operands[0] : argument;
        Math head = hasLoop ? signWithRange(sign, argument) : upright(sign);
        const bool needsBrackets = body.kind == Kind::Sum || body.kind == Kind::Signed;
        return Math::row(
            {std::move(head), {Math::Kind::ThinSpace}, needsBrackets ? Math::fenced("(", set(body), ")") : set(body)});
    }

    /// Behind a brace where that fits, and else as it is written. An `if` in the last place gives further cases.
    Math cases(const Syntax& node) {
        inCases_ = true;
        Math grid{Math::Kind::Grid, "l"};
        const Syntax* rest = &node;
        for (; isWholeIf(*rest); rest = &rest->operands[2]) {
            grid.parts.push_back(
                {Math::Kind::Row, "", {set(rest->operands[1]), Math::row({upright("if "), set(rest->operands[0])})}});
        }
        grid.parts.push_back({Math::Kind::Row, "", {set(*rest), upright("otherwise")}});
        // Without a closing brace, a term that follows would seem to belong to a case.
        const Token::Kind next = (&node.tokens.back() + 1)->kind;
        const bool endsFormula = next == Token::Kind::End || next == Token::Kind::For || next == Token::Kind::Close;
        Math choice{Math::Kind::Choice, "", {Math::fenced("{", std::move(grid), endsFormula ? "" : "}"), set(node)}};
        inCases_ = false;
        return choice;
    }

    Math element(const Syntax& node) {
        Math indices;
        for (const Syntax& index : node.operands) {
            // In q[i in Firms] the set goes to the end of the statement.
            const bool bringsSet = index.kind == Kind::Membership && !keyword_.empty();
            appendAfterComma(indices, script(bringsSet ? index.operands[0] : index));
            if (bringsSet) {
                appendAfterComma(setsOfIndices_, set(index));
            }
        }
        return name(node.firstToken().text, std::move(indices));
    }

    Math callInModel(const Syntax& node) {
        const std::string& called = node.firstToken().text;
        if (isSigma(node)) {
            return sigma(node);
        }
        if (node.firstToken().kind == Token::Kind::If) {
            const bool isStacked = isWholeIf(node) && !inCases_ && scriptDepth_ == 0 && fractionDepth_ == 0;
            return isStacked ? cases(node)
                             : Math::row({upright("if"), Math::fenced("(", arguments(node), node.unclosed ? "" : ")")});
        }
        if (namesWholeBlock(node)) {
            return name(called, {});
        }
        const auto declared = names_.find(called);
        const bool hasIndices = declared != names_.end() && !declared->second.indices.empty();
        if (!node.unclosed && (hasIndices || (node.openingBracket().text == "[" && !isReservedFunction(called)))) {
            return element(node);
        }
        if (called == "norm" && !node.unclosed) {
            const bool isVector = node.operands.size() == 1 && node.operands[0].kind != Kind::Loop;
            return Math::fenced("‖", isVector ? arguments(node) : Math::fenced("(", arguments(node), ")"), "‖");
        }
        return FormulaSetter::set(node);
    }

    /// ℝ, or for a whole block ℝ to the power of its sets.
    Math spaceOf(const Syntax& variable) {
        Math sets;
        if (namesWholeBlock(variable)) {
            for (const Syntax& factor : variable.operands) {
                sets.append(Math::row({sets.isEmpty() ? Math() : Math{Math::Kind::Operator, "×"}, script(factor)}));
            }
        }
        return sets.isEmpty() ? upright("ℝ") : withScripts(upright("ℝ"), {}, sets);
    }

    /// Each block in its space, and then the bounds that all of them share.
    Math variables(const VariableGroup& group) {
        Math line;
        Math all;
        Math plain;
        for (const Syntax* variable : group.variables) {
            const Math own = set(*variable);
            appendAfterComma(all, own);
            if (namesWholeBlock(*variable)) {
                appendAfterComma(line, Math::row({own, relationSign("∈"), spaceOf(*variable)}));
            } else {
                appendAfterComma(plain, own);
            }
        }
        if (group.lower.size() == 1 && group.upper.size() == 1) {
            const Math lower = set(*group.lower[0]);
            const Math upper = set(*group.upper[0]);
            // 0 ≤ x, y ≤ 1 would be read as two statements.
            const Math interval = Math::fenced("[", Math::row({lower, {Math::Kind::Separator, ","}, upper}), "]");
            appendAfterComma(line, group.variables.size() > 1
                                       ? Math::row({all, relationSign("∈"), interval})
                                       : Math::row({lower, relationSign("≤"), all, relationSign("≤"), upper}));
            return line;
        }
        for (const auto& [sign, bounds] : {std::pair{"≥", &group.lower}, {"≤", &group.upper}}) {
            for (const Syntax* bound : *bounds) {
                appendAfterComma(line, Math::row({all, relationSign(sign), set(*bound)}));
            }
        }
        if (group.lower.empty() && group.upper.empty() && !plain.isEmpty()) {
            appendAfterComma(line, Math::row({plain, relationSign("∈"), upright("ℝ")}));
        }
        return line;
    }

    /// x ⟂ F, or min under which x stands.
    Math condition(std::span<const Syntax> paired, const Syntax& formula) {
        const bool isPerp = formula.isJoinedBy(Token::Kind::Perp);
        Math own;
        for (const Syntax& variable : paired) {
            appendAfterComma(own, isPerp ? set(variable) : script(variable));
        }
        if (isPerp) {
            return Math::row({std::move(own), relationSign("⟂"), set(formula)});
        }
        return Math::row({withLimits(formula.isJoinedBy(Token::Kind::Minimizes) ? "min" : "max", std::move(own), {}),
                          upright("  "), set(formula)});
    }

    Math statement(const Syntax& node) {
        const std::span<const Syntax> items = node.operands;
        Math line;
        if (items.size() > 1 && !items.back().isJoinedBy(Token::Kind::Comma)) {
            line = condition(items.first(items.size() - 1), items.back());
        } else if (const auto groups = groupsOfVariables(items, names_); keyword_ == "var" && !groups.empty()) {
            for (const VariableGroup& group : groups) {
                appendAfterComma(line, variables(group));
            }
        } else if (keyword_ == "let" && items.size() == 1 && isEquation(items[0])) {
            // With a plain = it would look like a constraint.
            line = Math::row({set(items[0].operands[0]), relationSign(":="), set(items[0].operands[1])});
        } else {
            for (const Syntax& item : items) {
                appendAfterComma(line, set(item));
            }
        }
        if (keyword_ == "start" || keyword_ == "place") {
            const bool isNumbered = node.tokens.size() > 2 && node.tokens[2].kind == Token::Kind::Colon;
            line = Math::row({upright(std::string(keyword_) + (isNumbered ? " " + node.tokens[1].text : "")),
                              {Math::Kind::Separator, ":"},
                              std::move(line)});
        }
        if (!setsOfIndices_.isEmpty()) {
            line.append(Math::row({{Math::Kind::WideSpace}, upright("for "), setsOfIndices_}));
        }
        return line;
    }

    const OutlinedNames& names_;
    std::string_view keyword_;
    Math setsOfIndices_;
    /// Cases within cases stay on the line.
    bool inCases_ = false;
};

}  // namespace

Math typesetInModel(std::string_view text, const OutlinedNames& names) {
    return typesetBeginning(text, Purpose::ForModels, longestOutlined, [&](const SyntaxTree& tree, bool isCut) {
        return ModelSetter(tree, isCut, names).set(tree.root);
    });
}

}  // namespace vilab
