#pragma once

#include "io/text_file.h"
#include "modelling/model_files.h"

namespace vilab {

/// The members of `set` from a table with a row for each. Its first columns hold them, unless a header says otherwise,
/// and the others are left to the params. An `arity` of 0 is found from the table. Throws InputError.
MembersInFile readMembers(std::string_view text, const std::string& path, const std::string& set, std::size_t arity,
                          MemberNames& names, Warnings& warnings);

}  // namespace vilab
