#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vilab {

/// A file of resources/, compiled into the library.
struct EmbeddedFile {
    std::string_view folder;
    /// The file's name, less its extension and the number that orders it.
    std::string_view id;
    std::string_view text;
};

/// In the order of their names.
std::vector<EmbeddedFile> embeddedFiles(std::string_view folder);

}  // namespace vilab
