#pragma once

#include "io/toml_document.h"
#include "problem/problem_source.h"

namespace vilab {

// The parts that problem files, workspaces and lessons have in common.

/// A [solver] section, applied over `settings`.
void readSettings(const TomlDocument& document, const toml::table& table, Settings& settings);
/// The checked spellings of the entries under `methods`.
std::vector<std::string> readSpellings(const TomlDocument& document, const toml::table& table);
/// `key` = [x0, x1, y0, y1].
std::optional<PlaneRange> readRange(const TomlDocument& document, const toml::table& table, std::string_view key);

}  // namespace vilab
