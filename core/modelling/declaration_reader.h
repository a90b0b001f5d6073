// Reads the statements that begin with set, param, var or let. All of it throws FormulaError.
#pragma once

#include "modelling/statement_in_hand.h"

namespace vilab {

/// `arities` are those with which the model uses its sets.
void readDeclaration(StatementInHand& in, Resolver& resolver, ModelFiles& files,
                     const std::map<std::string, std::size_t>& arities);

}  // namespace vilab
