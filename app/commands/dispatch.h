#pragma once

#include <string>
#include <vector>

namespace vilab {

/// Carries out a vilab-cli command line, less the program's name, and returns its exit status.
int runCommandLine(const std::vector<std::string>& words);

}  // namespace vilab
