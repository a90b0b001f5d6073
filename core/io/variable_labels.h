// The labels of a table that name a problem's variables.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/table_cells.h"

namespace vilab {

/// For the first variable, the second and so on, the place of its label; it ends before the first that has none.
/// A label is one of `names`, in any letter case that leaves no doubt, or is like x1, x_1 or x[1]. Where there is an
/// x0, those count from 0.
std::vector<std::size_t> placesOfVariables(const Cells& labels, const std::vector<std::string>& names);

}  // namespace vilab
