// What a problem file says that is allowed, but hardly meant, and where in its text that stands.
#pragma once

#include <cstddef>
#include <string>

#include "io/problem_definition.h"

namespace vilab {

/// "file:3:7: words", as an error reads; "Line 3, column 7: words" in a text that has no file.
std::string placedWarning(const std::string& words, const Place& place);

/// For each parameter that no formula uses, or that looks like a key under the wrong heading.
Warnings parameterWarnings(const ProblemDefinition& definition);

/// `error` has come from reading `content`. If it is about a key under the wrong heading, this adds the right one.
InputError withHomeOfKey(const InputError& error, const std::string& content);

/// The byte of a problem file's `content` from which a byte of one of its strings has come.
std::size_t offsetInContent(const std::string& content, const PlacedText& string, std::size_t offset);

}  // namespace vilab
