#include "language/model_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "language/formula_setter.h"
#include "language/model_setter.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Laying out more would keep the window waiting.
constexpr std::size_t mostStatementsShown = 60;
constexpr std::size_t mostDerivedRowsShown = 30;

/// The earlier, the more it says of the problem.
enum class StatementRole { Condition, Constraint, Variable, Let, Data, Start };

StatementRole roleOfStatement(std::string_view statement) {
    const std::string_view keyword = keywordOfText(statement);
    if (keyword == "set" || keyword == "param") {
        return StatementRole::Data;
    }
    if (keyword == "var" || keyword == "let") {
        return keyword == "var" ? StatementRole::Variable : StatementRole::Let;
    }
    if (!keyword.empty()) {
        return StatementRole::Start;
    }
    constexpr std::size_t enoughForItsVariables = 200;
    const std::vector<Token> tokens = tokensSoFar(statement.substr(0, enoughForItsVariables));
    const bool pairs = std::ranges::any_of(tokens, [](const Token& token) {
        return token.kind == Token::Kind::Perp || token.kind == Token::Kind::Minimizes ||
               token.kind == Token::Kind::Maximizes;
    });
    return pairs ? StatementRole::Condition : StatementRole::Constraint;
}

Math wordsOfPage(std::string text) {
    return {Math::Kind::Words, std::move(text)};
}

/// Neighbours of one role share a line where they fit.
Math linesOfStatements(std::span<const std::string> statements, const OutlinedNames& names) {
    Math lines{Math::Kind::Lines};
    StatementRole latest{};
    for (const std::string& statement : statements) {
        const StatementRole role = roleOfStatement(statement);
        if (lines.parts.empty() || role != latest) {
            lines.parts.push_back({Math::Kind::Flow});
        }
        lines.parts.back().parts.push_back(typesetInModel(statement, names));
        latest = role;
    }
    return lines;
}

/// F[ship with its labels as subscripts]. The labels need not be names that a formula could have.
Math nameOfRow(const Block& block, Index element) {
    Math labels;
    for (std::size_t axis = 0; axis < block.axes.size(); ++axis) {
        labels.append(
            Math::row({axis > 0 ? Math{Math::Kind::Separator, ","} : Math(), upright(block.label(element, axis))}));
    }
    Math variable = typesetInModel(block.name, {});
    if (!labels.isEmpty()) {
        variable = Math::scripts(std::move(variable), std::move(labels), {});
    }
    return Math::row({{Math::Kind::Italic, "F"}, Math::fenced("[", std::move(variable), "]")});
}

}  // namespace

Math typesetModel(const std::vector<std::string>& statements) {
    const std::size_t shown = std::min(statements.size(), mostStatementsShown);
    Math lines = linesOfStatements(std::span(statements).first(shown), namesDeclaredIn(statements));
    if (shown < statements.size()) {
        lines.parts.push_back(wordsOfPage("… and " + counted(std::ssize(statements) - shown, "more statement")));
    }
    return lines;
}

Math typesetGistOfModel(const std::vector<std::string>& statements) {
    // In letters of the text. A statement takes about a line of the card for every forty, and a short one half.
    constexpr std::size_t room = 360;
    constexpr std::size_t leastTaken = 30;
    constexpr std::size_t mostTaken = 85;
    constexpr std::size_t mostLookedAt = 300;
    std::vector<StatementRole> roles;
    for (std::size_t i = 0; i < std::min(statements.size(), mostLookedAt); ++i) {
        roles.push_back(roleOfStatement(statements[i]));
    }
    std::vector<bool> isChosen(roles.size());
    std::size_t taken = 0;
    for (const StatementRole role :
         {StatementRole::Condition, StatementRole::Constraint, StatementRole::Variable, StatementRole::Let}) {
        for (std::size_t i = 0; i < roles.size(); ++i) {
            if (roles[i] == role) {
                taken += std::clamp(statements[i].size(), leastTaken, mostTaken);
                isChosen[i] = taken <= room;
            }
        }
    }
    std::vector<std::string> chosen;
    for (std::size_t i = 0; i < roles.size(); ++i) {
        if (isChosen[i]) {
            chosen.push_back(statements[i]);
        }
    }
    Math lines = linesOfStatements(chosen, namesDeclaredIn(statements));
    if (taken > room || roles.size() < statements.size()) {
        (lines.parts.empty() ? lines : lines.parts.back()).parts.push_back(upright("…"));
    }
    return lines;
}

std::vector<std::string> namedMembersOf(const ModelParts& parts) {
    constexpr std::size_t mostMembers = 2000;
    std::vector<std::string> members;
    for (const Block& block : parts.blocks) {
        for (const auto& axis : block.axes) {
            if (axis->numbers.empty() && members.size() + axis->labels.size() <= mostMembers) {
                members.insert(members.end(), axis->labels.begin(), axis->labels.end());
            }
        }
    }
    return members;
}

Math typesetDerivedF(const ModelParts& parts, const std::vector<std::string>& statements) {
    OutlinedNames names = namesDeclaredIn(statements);
    for (const std::string& member : namedMembersOf(parts)) {
        names.try_emplace(member, OutlinedName{OutlinedName::Kind::Member});
    }
    Math lines{Math::Kind::Lines};
    Index unshown = 0;
    for (const Block& block : parts.blocks) {
        if (!block.isVariable) {
            break;
        }
        if (lines.parts.size() >= mostDerivedRowsShown) {
            unshown += block.size;
            continue;
        }
        Index shown = 0;
        for (const DerivedRow& row : parts.derived) {
            const Index element = row.variable - block.first;
            if (element >= 0 && element < block.size) {
                // A long formula has dots for what is left out, which a model can hold only between quotation marks.
                const std::string formula = replaceAll(row.formula, "…", "\"…\"");
                lines.parts.push_back(Math::row(
                    {nameOfRow(block, element), {Math::Kind::Relation, "="}, typesetInModel(formula, names)}));
                ++shown;
            }
        }
        if (shown < block.size) {
            lines.parts.push_back(
                wordsOfPage(fmt::format("… and {} of {}", counted(block.size - shown, "more row"), block.name)));
        }
    }
    if (unshown > 0) {
        lines.parts.push_back(wordsOfPage("… and " + counted(unshown, "more row")));
    }
    return lines;
}

}  // namespace vilab
