// What one picture or one table of a model shows, and the scale that it keeps through a run.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "study/point_history.h"

namespace vilab {

/// One block with indices, or all the variables that have none, or all such lets. Elements count from 0.
struct BlockGroup {
    std::shared_ptr<const ModelParts> model;
    /// Their places among the model's blocks.
    std::vector<std::size_t> blocks;

    [[nodiscard]] const Block& front() const { return model->blocks[blocks.front()]; }
    [[nodiscard]] bool isOfScalars() const { return front().axes.empty(); }
    [[nodiscard]] bool isVariable() const { return front().isVariable; }
    [[nodiscard]] Index size() const { return isOfScalars() ? std::ssize(blocks) : front().size; }
    /// "ship", or "x, y, z, …".
    [[nodiscard]] std::string name() const;
    /// Among ModelParts::values().
    [[nodiscard]] Index place(Index element) const {
        return isOfScalars() ? model->blocks[blocks[element]].first : front().first + element;
    }
    [[nodiscard]] std::string elementName(Index element) const;
    [[nodiscard]] ValueSpan spanAt(const ModelPoint& point) const;

    bool operator==(const BlockGroup&) const = default;
};

/// In the model's order.
std::vector<BlockGroup> groupsOf(const std::shared_ptr<const ModelParts>& model);

/// The group with the first of these blocks that the model has. Failing that, the one that suits the model: its flows
/// on a network, or else its largest group of variables.
BlockGroup chooseGroup(const std::shared_ptr<const ModelParts>& model,
                       const std::vector<std::string_view>& wanted = {});

/// The values that a picture of the group makes room for, at every step of a run. Steps that would dwarf the run's end
/// are left out, or those that dwarf its beginning if it `diverges`. The run had this `tolerance`. The span is never
/// empty, nor a single number.
ValueSpan steadySpan(const BlockGroup& group, const PointHistory& history, bool diverges, double tolerance);

}  // namespace vilab
