// What can be told of a model from its text alone, while that may be half typed. Nothing here throws.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "language/lines.h"

namespace vilab {

/// Of one statement, only so many bytes are looked at, so that no table of data is slow to show.
inline constexpr std::size_t longestOutlined = 2000;

/// As splitIntoStatements, but a bracket that is never closed ends with the indented lines that follow it.
std::vector<TextLine> statementsSoFar(std::string_view model);

/// Those before the first character that is no token. The last is End.
std::vector<Token> tokensSoFar(std::string_view text);

/// The set, param, var, let, start or place with which it begins; empty for a condition or a constraint.
std::string_view keywordOfText(std::string_view statement);

struct OutlinedName {
    enum class Kind { Set, Member, Param, Var, Let };

    Kind kind;
    /// As they are declared: "[Plants, Markets]".
    std::string indices{};

    bool operator==(const OutlinedName&) const = default;
};

using OutlinedNames = std::map<std::string, OutlinedName, std::less<>>;

/// What the statements declare, and the members that their sets list.
OutlinedNames namesDeclaredIn(const std::vector<std::string>& statements);
std::vector<std::string> textsOf(const std::vector<TextLine>& statements);

/// Those that sets and params are to be read from.
std::vector<std::string> filesNamedIn(std::string_view model);

}  // namespace vilab
