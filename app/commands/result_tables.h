// Results by their names, for a terminal and for JSON.
#pragma once

#include <string>

#include "commands/commands.h"

namespace vilab {

/// Whether the variables have names other than x1, x2, …
bool hasNames(const Problem& problem);

/// As TextTable::plain(), with numbers to `digits` digits.
std::string plainWithDigits(TextTable table, int digits);

/// A table for each block and each let, each after an empty line. Long ones are cut.
std::string resultTables(const Problem& problem, const Result& result);

/// Every element of every let at x, by its name.
Json letsJson(const ModelParts& model, const Vector& x);

/// "Variables: q (3), p. Lets: price. 3 players."
std::string describeBlocks(const ModelParts& model);

}  // namespace vilab
