// Values as TOML text, and changes to a TOML document that leave the rest of it, comments too, as it was.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vilab/solve.h"

namespace vilab {

std::string tomlString(std::string_view text);
/// Text of many lines, kept readable where its characters allow.
std::string tomlBlock(std::string_view text);
/// Between single quotes if that spares doubling the backslashes of LaTeX.
std::string tomlFormula(std::string_view text);
std::string tomlKey(std::string_view key);
/// Reads back as the same number.
std::string tomlNumber(double value);
std::string tomlList(const Vector& values);
std::string tomlRows(const Matrix& rows);
/// Of values that are TOML text already: on one line if they are short, and else one on each.
std::string tomlArray(const std::vector<std::string>& values);
std::string tomlStrings(const std::vector<std::string>& texts);
/// The lines of a [solver] section.
std::string tomlSettings(const Settings& settings);

/// The keys of a section. Throws InputError if the document is not valid TOML.
std::vector<std::string> tomlKeys(const std::string& document, const std::string& section);
/// The key whose value covers a line, as "F" or "set.lower"; empty if there is none.
std::string tomlKeyAt(const std::string& document, int line);

/// `document` with `key` of `section` (empty for the top; points between nested ones) set to the TOML text `value`, or
/// removed if that is empty. Throws InputError if the document is not valid TOML.
std::string withTomlValue(const std::string& document, const std::string& section, const std::string& key,
                          const std::string& value);

}  // namespace vilab
