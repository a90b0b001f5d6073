// The one place where bytes become text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/file_bytes.h"
#include "support/text.h"

namespace vilab {

using Warnings = std::vector<std::string>;

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends. Throws InputError.
std::string decodeText(std::string bytes, const std::string& name, Warnings& warnings);

/// A file or a pipe of at most `limit` bytes. A binary format that is known is refused by its name.
std::string readTextFile(const std::filesystem::path& path, std::size_t limit, Warnings& warnings);

/// The byte of `text` that stands at a line and a column.
std::size_t offsetOf(std::string_view text, int line, int column);

}  // namespace vilab
