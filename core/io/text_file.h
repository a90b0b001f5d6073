// The one place where bytes on a disk become text, and text becomes bytes on a disk.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "vilab/types.h"

namespace vilab {

using Warnings = std::vector<std::string>;

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends. Throws InputError.
std::string decodeText(std::string bytes, const std::string& name, Warnings& warnings);

/// Refuses, before reading it, a file that is not a regular one or is longer than `limit` bytes.
std::string readTextFile(const std::filesystem::path& path, std::size_t limit, Warnings& warnings);

/// Writes beside the file and renames, so that after any failure the old file is whole. Throws InputError.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// The place that is reached from `start` by reading `text`.
Place placeAfter(Place start, std::string_view text);

/// The byte of `text` that stands at a line and a column.
std::size_t offsetOf(std::string_view text, int line, int column);

}  // namespace vilab
