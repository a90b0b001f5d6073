#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/shared.h"

namespace vilab {

/// The contents of the data files that a problem names, by those names: text, or the bytes of a NumPy array.
using DataFiles = std::map<std::string, SharedText>;

/// Where the data files of a problem are looked for: among `embedded`, and then, if it is given, from `folder`.
struct DataLocation {
    std::optional<std::filesystem::path> folder{};
    DataFiles embedded{};
    /// Whether a name may be that of a pipe, which can keep its reader waiting and gives its data only once.
    bool takesPipes = true;

    bool operator==(const DataLocation&) const = default;
};

/// A problem as it is written down. It may have errors.
struct ProblemText {
    SharedText content{};
    /// The id of the Notation that reads it.
    std::string notation = "toml";
    /// What the problem is called if the content gives no name.
    std::string name{};
    /// The file that it was read from, if that can be read again, and whether the user has changed it since.
    std::string path{};
    bool edited = false;
    DataLocation data{};
    /// From the decoding of that file.
    std::vector<std::string> warnings{};

    bool operator==(const ProblemText&) const = default;
};

}  // namespace vilab
