// What the readers of all kinds of statement share. All of it throws FormulaError.
#pragma once

#include "modelling/resolver.h"

namespace vilab {

/// One statement of the text while it is read. It may give the model several: one for each item between its commas.
struct StatementInHand {
    Model& model;
    const SyntaxTree& tree;
    Place place;
    /// The loop that whole blocks bring to a statement that has no `for`.
    ModelLoop wholeBlocks{};

    /// Null if it has no `for`.
    [[nodiscard]] const Syntax* loop() const { return tree.root.kind == Syntax::Kind::Loop ? &tree.root : nullptr; }
    /// What stands between its commas, and then the formula after a verb.
    [[nodiscard]] std::span<const Syntax> items() const;
    /// Whether it has perp, minimizes or maximizes.
    [[nodiscard]] bool hasVerb() const;

    /// Brings the indices of the `for` into scope.
    [[nodiscard]] ModelStatement begin(ModelStatement::Kind kind, Resolver& resolver) const;
    /// Takes them out again.
    void add(ModelStatement statement, Resolver& resolver);
};

/// The a and b of a = b. `example` shows the right form.
std::pair<const Syntax*, const Syntax*> sidesOfDefinition(const Syntax& item, std::string_view example);

/// Of a statement that begins with start, or with "start k:". It counts from 0.
int numberOfStart(std::span<const Token> tokens);

/// The <=, >= or = before a side of a relation, or End for the first side. Refuses the other signs.
Token::Kind signBefore(const Syntax& side);

/// For an item such as 0 <= x. Before ", y" or ", y <= 1", its bound may be meant for y too.
void refuseBoundAcrossComma(const Syntax& item, std::span<const Syntax> items);

/// Gives a statement the list or the file with all numbers of the block `name`. No index is in scope afterwards.
void readData(ModelStatement& statement, const Syntax& data, const std::string& name, Resolver& resolver,
              ModelFiles& files);

}  // namespace vilab
