#pragma once

#include "io/param_file.h"
#include "io/text_file.h"

namespace vilab {

/// From a table with a row for each number, which has its members in the first columns; or from one with members
/// along its edges. Nothing if no label is a member: the table is then to be read in order, with `warnings` added.
/// Throws InputError.
std::optional<NumbersInFile> numbersByName(const ParamFile& file, const Domain& domain, const MemberNames& names,
                                           Warnings& warnings);

}  // namespace vilab
