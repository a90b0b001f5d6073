// Typed methods on a disk.
#pragma once

#include <filesystem>

#include "methods/entry.h"

namespace vilab {

struct MethodText {
    /// The file's name, without the signs that would end it in a list of entries.
    std::string name;
    std::string text;

    bool operator==(const MethodText&) const = default;
};

/// Throws InputError if it cannot be read. The text may have errors.
MethodText readMethodText(const std::filesystem::path& path);

/// Reads the methods that entries name, from this folder.
MethodFiles methodFilesIn(const std::filesystem::path& folder);

}  // namespace vilab
