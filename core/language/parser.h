#pragma once

#include <string_view>

#include "language/lexer.h"
#include "language/syntax.h"

namespace vilab {

/// Reads a formula, or a chain of relations between formulas; in Purpose::ForModels, a Statement or a Loop around
/// one. Bad text does not throw: see SyntaxTree::fault.
SyntaxTree parseSyntax(std::string_view text, Purpose purpose = Purpose::ForComputing,
                       const IsDeclared& isDeclared = {});

/// The set, param, var, let, start or place with which these tokens begin; empty if they do not. The words are free as
/// names, since a name is never followed by another.
std::string_view keywordOfStatement(std::span<const Token> tokens);

// Faults of grammar that can also come to light later, once it is known what the names mean.
FormulaError unexpectedToken(const Token& token);
FormulaError nestedTooDeeply(const Token& token);
FormulaError missingOperator(const Token& before, const Token& after);
FormulaError expectedClosingBracket(const Token& open, const Token& found);

}  // namespace vilab
