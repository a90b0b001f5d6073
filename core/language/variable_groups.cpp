#include "language/variable_groups.h"

namespace vilab {
namespace {

bool isOutlinedVariable(const Syntax& node, const OutlinedNames& names) {
    const auto known = names.find(node.firstToken().text);
    return (node.kind == Syntax::Kind::Name || node.kind == Syntax::Kind::Call) && known != names.end() &&
           known->second.kind == OutlinedName::Kind::Var;
}

/// One of x, x in [0, 1], x >= 0, 0 <= x and 0 <= x <= 1. Says whether it is.
bool addToGroup(VariableGroup& group, const Syntax& item, const OutlinedNames& names) {
    const std::vector<Syntax>& sides = item.operands;
    const Syntax* variable = &item;
    if (item.kind == Syntax::Kind::Membership) {
        if (sides[1].kind != Syntax::Kind::Bracket || sides[1].operands.size() != 2) {
            return false;
        }
        variable = &sides[0];
        group.lower.push_back(&sides[1].operands[0]);
        group.upper.push_back(&sides[1].operands[1]);
    } else if (item.kind == Syntax::Kind::Relation) {
        const std::size_t own = sides.size() == 2 && isOutlinedVariable(sides[0], names) ? 0 : 1;
        variable = &sides[own];
        for (std::size_t i = 1; i < sides.size(); ++i) {
            const bool isAtMost = sides[i].isJoinedBy(Token::Kind::AtMost);
            if (i > 2 || (!isAtMost && !sides[i].isJoinedBy(Token::Kind::AtLeast))) {
                return false;
            }
            (isAtMost == (i == own) ? group.lower : group.upper).push_back(i == own ? &sides[0] : &sides[i]);
        }
    }
    group.variables.push_back(variable);
    return isOutlinedVariable(*variable, names);
}

}  // namespace

std::vector<VariableGroup> groupsOfVariables(std::span<const Syntax> items, const OutlinedNames& names) {
    std::vector<VariableGroup> groups(1);
    for (const Syntax& item : items) {
        const Token::Kind first = item.firstToken().kind;
        if (item.kind == Syntax::Kind::Signed && (first == Token::Kind::AtMost || first == Token::Kind::AtLeast)) {
            (first == Token::Kind::AtMost ? groups.back().upper : groups.back().lower).push_back(&item.operands[0]);
            continue;
        }
        if (!groups.back().lower.empty() || !groups.back().upper.empty()) {
            groups.emplace_back();
        }
        if (!addToGroup(groups.back(), item, names)) {
            return {};
        }
    }
    return groups;
}

}  // namespace vilab
