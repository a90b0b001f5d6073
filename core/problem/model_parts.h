// What a built model has beyond F and C: the names and shapes of its results, and its players.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vilab/types.h"

namespace vilab {

/// What one index of a block runs over.
struct BlockAxis {
    /// Of the set or, failing that, of the index.
    std::string name;
    /// Names in the order of their set, or numbers as text.
    std::vector<std::string> labels;
    /// One for each label if all are numbers, and else none.
    std::vector<double> numbers{};
};

/// A var or a let, with all its elements. Its values are a stretch of ModelParts::values().
struct Block {
    std::string name;
    bool isVariable = true;
    Index first = 0;
    Index size = 1;
    /// One for each index. A set of pairs gives two, which are the same object and hold the members of both ends.
    std::vector<std::shared_ptr<const BlockAxis>> axes{};
    /// For each element, its position on each axis. Empty if every combination is there, the last running fastest.
    std::vector<int> positions{};
    /// Whether it runs over one set of pairs, and so over the arcs of a network.
    bool isOverPairs = false;

    /// Elements count from 0 within the block.
    [[nodiscard]] Index position(Index element, std::size_t axis) const;
    [[nodiscard]] const std::string& label(Index element, std::size_t axis) const;
    /// Such as ship[seattle,chicago].
    [[nodiscard]] std::string elementName(Index element) const;
};

/// Variables that minimise, or maximise, one and the same objective.
struct Player {
    std::vector<Index> variables;
    bool maximises = false;
    /// Whether more than one statement gave them that objective, so that they may also be several players.
    bool maybeSeveral = false;
};

/// A component of F as the model's conditions gave it.
struct DerivedRow {
    Index variable;
    /// In the language of models, with the lets by their names and the parameters as numbers.
    std::string formula;
};

struct ModelParts {
    /// The variables in the order of x, and then the lets in the order of the text.
    std::vector<Block> blocks;
    std::vector<Player> players{};
    /// Where the model puts the members that are the nodes of a network, by their labels.
    std::map<std::string, std::array<double, 2>> places{};
    /// The first few of each block.
    std::vector<DerivedRow> derived{};
    /// Writes all elements of all lets at x. Any number of threads may call it at once.
    std::function<void(const Vector& x, double* lets)> computeLets{};
    /// Likewise the objective of each player.
    std::function<void(const Vector& x, double* objectives)> computeObjectives{};

    /// Of the variables and the lets together.
    [[nodiscard]] Index valueCount() const { return blocks.back().first + blocks.back().size; }
    /// x, followed by the lets at x.
    [[nodiscard]] Vector values(const Vector& x) const;
    /// Null if there is none of that name.
    [[nodiscard]] const Block* findBlock(std::string_view name) const;
    /// The place among values() of a name such as price or ship[seattle, chicago].
    [[nodiscard]] std::optional<Index> findElement(std::string_view name) const;
};

}  // namespace vilab
