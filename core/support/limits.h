// How much input is accepted. docs/problem-file.md, docs/models.md and docs/typed-methods.md list the same figures.
#pragma once

#include <cstddef>
#include <string_view>

#include "vilab/types.h"

namespace vilab {

namespace limits {
inline constexpr Index size = 10'000'000;
inline constexpr std::size_t problemFileBytes = 32'000'000;
inline constexpr std::size_t dataFileBytes = 512'000'000;
inline constexpr Index matrixEntries = 100'000'000;
inline constexpr std::size_t formulaBytes = 1'000'000;
inline constexpr int formulaNesting = 200;
inline constexpr std::size_t modelStatementBytes = 8'000'000;
/// When the sets are written out: each member, number, variable and constraint, and each operation on a variable.
inline constexpr Index modelTerms = 30'000'000;
/// Through the bodies of all loops, of which most may leave no term.
inline constexpr Index modelRounds = 300'000'000;
inline constexpr std::size_t modelIndices = 8;
inline constexpr std::size_t methodBytes = 20'000;
inline constexpr int methodLines = 60;
inline constexpr std::size_t methodParameters = 20;
inline constexpr Index linearConstraints = 1'000'000;
/// Its Hessian is dense. Balls and cones have no limit.
inline constexpr Index variablesOfSmoothConstraint = 1000;
inline constexpr int steps = 1'000'000'000;
inline constexpr Index seed = 4'294'967'295;
}  // namespace limits

/// Throws an InputError that names both figures if `bytes` is more than half of this machine's memory.
void requireMemory(double bytes, std::string_view purpose);

/// The same for `copies` dense matrices of order n.
void requireDenseMemory(Index n, int copies, std::string_view purpose);

/// Throws an InputError if a smooth constraint has more variables than its limit.
void requireFewVariables(std::string_view constraint, Index count);

}  // namespace vilab
