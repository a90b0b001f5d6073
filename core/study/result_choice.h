// The results that a user asks for by name: a variable, a let, an element, a whole block, or a figure of a block.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vilab/problem.h"

namespace vilab {

/// More curves or columns than anyone could read. A larger block is asked for by its elements, or as max(u).
inline constexpr Index mostChosenResults = 1000;

/// One number that can be read off a point.
struct ChosenResult {
    enum class Kind { Element, Sum, Mean, Min, Max };

    /// Such as trip, flow[home,north] or max(u).
    std::string name;
    /// The block that it is of, since those results share a scale. Empty for all variables that have no index.
    std::string group;
    /// The position of the name that asked for it.
    std::size_t asked = 0;
    Kind kind = Kind::Element;
    /// Its stretch of the values of a NamedPoint.
    Index first = 0;
    Index size = 1;

    [[nodiscard]] double of(const Vector& values) const;
    bool operator==(const ChosenResult&) const = default;
};

/// The names in a list between commas. A comma within brackets is part of its name.
std::vector<std::string> splitResultNames(std::string_view list);

/// What the names stand for, each result once. In a problem that is no model, x is the block of all variables unless
/// one has that name. Throws InputError for an unknown name; with `skipsElements`, an element that a known block does
/// not have is only left out.
std::vector<ChosenResult> chooseResults(const Problem& problem, const std::vector<std::string>& names,
                                        bool skipsElements = false);

/// What to show first: a model's last let that is one number, and the first variables.
std::vector<std::string> usualResults(const Problem& problem);
/// A short menu. Each entry is a list that splitResultNames reads.
std::vector<std::string> offeredResults(const Problem& problem);

}  // namespace vilab
