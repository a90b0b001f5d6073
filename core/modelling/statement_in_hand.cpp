#include "modelling/statement_in_hand.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "support/text.h"

namespace vilab {

std::span<const Syntax> StatementInHand::items() const {
    return (loop() != nullptr ? tree.root.operands[0] : tree.root).operands;
}

bool StatementInHand::hasVerb() const {
    return items().back().joint != nullptr && !items().back().isJoinedBy(Token::Kind::Comma);
}

ModelStatement StatementInHand::begin(ModelStatement::Kind kind, Resolver& resolver) const {
    ModelStatement statement{kind, tree.root.span(), place};
    if (loop() != nullptr) {
        statement.loop = resolver.openLoop(*loop());
    }
    return statement;
}

void StatementInHand::add(ModelStatement statement, Resolver& resolver) {
    if (!wholeBlocks.binders.empty()) {
        statement.loop = std::exchange(wholeBlocks, {});
    }
    const std::vector<int> reads = resolver.takeReads();
    statement.reads.insert(statement.reads.end(), reads.begin(), reads.end());
    resolver.closeLoops();
    model.statements.push_back(std::move(statement));
}

std::pair<const Syntax*, const Syntax*> sidesOfDefinition(const Syntax& item, std::string_view example) {
    if (item.kind != Syntax::Kind::Relation || item.operands.size() != 2 ||
        !item.operands[1].isJoinedBy(Token::Kind::Equal)) {
        const bool followsComma = item.isJoinedBy(Token::Kind::Comma) && item.kind == Syntax::Kind::Number;
        throw FormulaError(followsComma ? "unexpected ','; write decimals with a point, and a list in square brackets"
                                        : fmt::format("expected a name, = and a value, as in {}", example),
                           followsComma ? item.joint->span : item.span());
    }
    return {&item.operands[0], &item.operands[1]};
}

int numberOfStart(std::span<const Token> tokens) {
    if (tokens.size() < 3 || tokens[1].kind != Token::Kind::Number || tokens[2].kind != Token::Kind::Colon) {
        return 0;
    }
    constexpr int mostStarts = 1000;
    const double number = tokens[1].value;
    if (number < 1 || number > mostStarts || number != std::floor(number)) {
        throw FormulaError(fmt::format("starts are numbered from 1 to {}", mostStarts), tokens[1].span);
    }
    return static_cast<int>(number) - 1;
}

Token::Kind signBefore(const Syntax& side) {
    const Token::Kind sign = side.joint != nullptr ? side.joint->kind : Token::Kind::End;
    if (sign == Token::Kind::Less || sign == Token::Kind::Greater || sign == Token::Kind::Unequal) {
        throw FormulaError(fmt::format("{} belongs in conditions; here write <=, >= or =, since the set must be closed",
                                       inQuotes(side.joint->text)),
                           side.joint->span);
    }
    return sign;
}

void refuseBoundAcrossComma(const Syntax& item, std::span<const Syntax> items) {
    const Syntax* next = &item != &items.back() ? &item + 1 : nullptr;
    if (item.operands.size() == 2 && next != nullptr && next->firstToken().kind == Token::Kind::Name) {
        throw FormulaError("the bound before this comma may be meant for what follows too; give each its own line",
                           next->joint->span);
    }
}

void readData(ModelStatement& statement, const Syntax& data, const std::string& name, Resolver& resolver,
              ModelFiles& files) {
    resolver.closeLoops();
    statement.textSpan = data.span();
    if (data.kind == Syntax::Kind::Text) {
        statement.text = data.firstToken().text;
        statement.sheet = readingFileNamedAt(data.span(), [&] { return files.sheet(statement.text, name); });
    } else {
        statement.formula = resolver.data(data);
    }
}

}  // namespace vilab
