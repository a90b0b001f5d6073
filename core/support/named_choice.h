#pragma once

#include <fmt/format.h>

#include "support/text.h"
#include "vilab/types.h"

namespace vilab {

/// The words that a file has for the values of a choice.
template <typename Choice>
using Names = std::vector<std::pair<std::string, Choice>>;

/// Throws an InputError that lists the names.
template <typename Choice>
Choice choiceNamed(const std::string& name, const Names<Choice>& names, std::string_view what) {
    std::vector<std::string> words;
    for (const auto& [word, choice] : names) {
        if (word == name) {
            return choice;
        }
        words.push_back(word);
    }
    // A longer list ends in names that only count on.
    constexpr std::size_t mostListed = 12;
    if (words.size() > mostListed) {
        words.resize(mostListed);
        words.back() = "…";
    }
    throw InputError(fmt::format("{} must be one of {}, but is {}", what, join(words, ", "), inQuotes(name)));
}

}  // namespace vilab
