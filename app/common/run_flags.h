#pragma once

#include "common/arguments.h"
#include "methods/entry.h"
#include "problem/problem_source.h"

namespace vilab {

/// The flags that both programs take to set up a run, followed by `more`.
std::vector<std::string> runFlags(const std::vector<std::string>& more);
std::string runFlagsHelp();

/// Each applies its share of the run flags over what it is given.
Instance readInstance(const Arguments& arguments, Instance instance = {});
/// An --option that is a param of a user's method goes to that entry, and so is not among the settings of `entries`.
std::vector<MethodEntry> readMethods(const Arguments& arguments, std::vector<MethodEntry> methods);
Settings readSettings(const Arguments& arguments, Settings settings, const std::vector<MethodEntry>& entries);
/// --start or --start-index, if either is given.
std::optional<Vector> readStart(const Arguments& arguments, const Problem& problem);

}  // namespace vilab
