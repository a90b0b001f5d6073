#include "study/result_choice.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "problem/model_parts.h"
#include "support/text.h"

namespace vilab {
namespace {

using ResultKind = ChosenResult::Kind;

/// More curves in one plot cannot be told apart.
constexpr Index mostUsualCurves = 16;

/// The names of a problem's results, whether or not it is a model.
class ResultNames {
public:
    explicit ResultNames(const Problem& problem) : problem_(problem) {}

    /// Only its name and its stretch.
    [[nodiscard]] std::optional<Block> block(const std::string& name) const {
        if (problem_.model) {
            const Block* found = problem_.model->findBlock(name);
            return found != nullptr ? std::optional(Block{name, found->isVariable, found->first, found->size})
                                    : std::nullopt;
        }
        const bool mayBeVariable = name != "x" || !problem_.variables.empty();
        for (Index i = 0; i < problem_.size() && mayBeVariable; ++i) {
            if (problem_.variableName(i) == name) {
                return Block{.name = name, .first = i};
            }
        }
        return name == "x" ? std::optional(Block{.name = name, .size = problem_.size()}) : std::nullopt;
    }

    [[nodiscard]] Block require(const std::string& name) const {
        if (std::optional<Block> found = block(name)) {
            return *std::move(found);
        }
        constexpr Index mostSuggested = 30;
        std::vector<std::string> known;
        const Index count = problem_.model ? std::ssize(problem_.model->blocks) : problem_.size();
        for (Index i = 0; i < std::min(count, mostSuggested); ++i) {
            known.push_back(problem_.model ? problem_.model->blocks[i].name : problem_.variableName(i));
        }
        throw InputError(
            fmt::format("there is no variable or let called {}{}", inQuotes(name), suggestion(name, known)));
    }

    /// That at a place among the values.
    [[nodiscard]] ChosenResult element(const std::string& blockName, Index place) const {
        const Block* block = problem_.model ? problem_.model->findBlock(blockName) : nullptr;
        if (block == nullptr) {
            return {.name = problem_.variableName(place), .group = "", .first = place};
        }
        return {.name = block->elementName(place - block->first),
                .group = block->isVariable && block->axes.empty() ? "" : blockName,
                .first = place};
    }

    /// Nothing for an element that its block does not have.
    [[nodiscard]] std::optional<std::vector<ChosenResult>> resolve(const std::string& name) const {
        constexpr std::array<std::pair<std::string_view, ResultKind>, 4> figures{{{"sum(", ResultKind::Sum},
                                                                                  {"mean(", ResultKind::Mean},
                                                                                  {"min(", ResultKind::Min},
                                                                                  {"max(", ResultKind::Max}}};
        for (const auto& [opening, kind] : figures) {
            if (name.starts_with(opening) && name.ends_with(')')) {
                const Block of = require(name.substr(opening.size(), name.size() - opening.size() - 1));
                // A sum is on a scale of its own.
                return std::vector<ChosenResult>{
                    {name, kind == ResultKind::Sum ? name : of.name, 0, kind, of.first, of.size}};
            }
        }
        if (problem_.model && name.find('[') != std::string::npos) {
            const Block of = require(name.substr(0, name.find('[')));
            const std::optional<Index> place = problem_.model->findElement(name);
            return place ? std::optional(std::vector{element(of.name, *place)}) : std::nullopt;
        }
        const Block whole = require(name);
        if (whole.size > mostChosenResults) {
            throw InputError(
                fmt::format("{0} has {1} elements, and at most {2} results can be followed: name some, such as {3}, or "
                            "ask for max({0}), min({0}), mean({0}) or sum({0})",
                            name, whole.size, mostChosenResults, element(name, whole.first).name));
        }
        std::vector<ChosenResult> all;
        all.reserve(whole.size);
        for (Index place = whole.first; place < whole.first + whole.size; ++place) {
            all.push_back(element(name, place));
        }
        return all;
    }

    [[nodiscard]] InputError missingElement(const std::string& name) const {
        const Block of = require(name.substr(0, name.find('[')));
        if (of.size == 0) {
            return InputError(fmt::format("there is no {}: {} has no elements", inQuotes(name), of.name));
        }
        return InputError(fmt::format("there is no {}: {} runs from {} to {}", inQuotes(name), of.name,
                                      element(of.name, of.first).name, element(of.name, of.first + of.size - 1).name));
    }

private:
    const Problem& problem_;
};

/// The block itself if its curves can be told apart, and else three figures of it.
std::string listForBlock(const std::string& name, Index size) {
    return size <= mostUsualCurves ? name : fmt::format("max({0}), mean({0}), min({0})", name);
}

}  // namespace

double ChosenResult::of(const Vector& values) const {
    const auto part = values.segment(first, size);
    if (size == 0) {
        return kind == Kind::Sum ? 0 : notANumber;
    }
    switch (kind) {
        case Kind::Sum: return part.sum();
        case Kind::Mean: return part.mean();
        case Kind::Min: return part.minCoeff<Eigen::PropagateNaN>();
        case Kind::Max: return part.maxCoeff<Eigen::PropagateNaN>();
        case Kind::Element: break;
    }
    return values[first];
}

std::vector<std::string> splitResultNames(std::string_view list) {
    std::vector<std::string> names(1);
    int depth = 0;
    for (const char letter : list) {
        depth += letter == '[' || letter == '(' ? 1 : 0;
        depth -= letter == ']' || letter == ')' ? 1 : 0;
        if (letter == ',' && depth == 0) {
            names.emplace_back();
        } else {
            names.back() += letter;
        }
    }
    for (std::string& name : names) {
        name = std::string(trim(name));
    }
    std::erase(names, "");
    return names;
}

std::vector<ChosenResult> chooseResults(const Problem& problem, const std::vector<std::string>& names,
                                        bool skipsElements) {
    const ResultNames known(problem);
    std::vector<ChosenResult> chosen;
    std::set<std::string> taken;
    for (std::size_t asked = 0; asked < names.size(); ++asked) {
        const std::string name = replaceAll(names[asked], " ", "");
        const std::optional<std::vector<ChosenResult>> found = known.resolve(name);
        if (!found && !skipsElements) {
            throw known.missingElement(name);
        }
        for (ChosenResult result : found.value_or(std::vector<ChosenResult>())) {
            result.asked = asked;
            if (taken.insert(result.name).second) {
                chosen.push_back(std::move(result));
            }
        }
    }
    if (std::ssize(chosen) > mostChosenResults) {
        throw InputError(
            fmt::format("at most {} results can be followed, but these are {}", mostChosenResults, chosen.size()));
    }
    return chosen;
}

std::vector<std::string> usualResults(const Problem& problem) {
    std::vector<std::string> names;
    if (!problem.model) {
        if (problem.size() > mostUsualCurves) {
            return splitResultNames(listForBlock("x", problem.size()));
        }
        for (Index i = 0; i < problem.size(); ++i) {
            names.push_back(problem.variableName(i));
        }
        return names;
    }
    const std::vector<Block>& blocks = problem.model->blocks;
    const auto isNumberLet = [](const Block& block) { return !block.isVariable && block.axes.empty(); };
    if (const auto last = std::find_if(blocks.rbegin(), blocks.rend(), isNumberLet); last != blocks.rend()) {
        names.push_back(last->name);
    }
    // Each indexed block gets a plot, and the variables without an index share one.
    constexpr int mostPlots = 3;
    int plots = static_cast<int>(names.size());
    Index single = 0;
    for (const Block& block : blocks) {
        const bool joinsOthers = block.axes.empty() && single > 0;
        if (block.isVariable && block.size > 0 && (joinsOthers ? single < mostUsualCurves : plots < mostPlots)) {
            plots += joinsOthers ? 0 : 1;
            single += block.axes.empty() ? 1 : 0;
            std::ranges::copy(splitResultNames(listForBlock(block.name, block.size)), std::back_inserter(names));
        }
    }
    return names;
}

std::vector<std::string> offeredResults(const Problem& problem) {
    constexpr Index mostOffered = 100;
    std::vector<std::string> lists{join(usualResults(problem), ", ")};
    const auto offer = [&](const std::string& list) {
        if (std::ssize(lists) < mostOffered && std::ranges::count(lists, list) == 0) {
            lists.push_back(list);
        }
    };
    if (!problem.model) {
        for (Index i = 0; i < std::min(problem.size(), mostOffered); ++i) {
            offer(problem.variableName(i));
        }
        return lists;
    }
    for (const Block& block : problem.model->blocks) {
        offer(listForBlock(block.name, block.size));
    }
    for (const Block& block : problem.model->blocks) {
        if (block.size > 1) {
            offer(fmt::format("sum({})", block.name));
        }
        // Of a long block the first only, which shows how an element is written.
        for (Index element = 0; element < (block.size <= mostUsualCurves ? block.size : 1); ++element) {
            offer(block.elementName(element));
        }
    }
    return lists;
}

}  // namespace vilab
