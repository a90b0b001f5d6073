#include "study/block_group.h"

#include <algorithm>
#include <tuple>

namespace vilab {

std::string BlockGroup::name() const {
    constexpr std::size_t mostNamed = 3;
    std::string text = front().name;
    for (std::size_t i = 1; i < std::min(blocks.size(), mostNamed); ++i) {
        text += ", " + model->blocks[blocks[i]].name;
    }
    return blocks.size() > mostNamed ? text + ", …" : text;
}

std::string BlockGroup::elementName(Index element) const {
    return isOfScalars() ? model->blocks[blocks[element]].name : front().elementName(element);
}

ValueSpan BlockGroup::spanAt(const ModelPoint& point) const {
    ValueSpan span;
    for (const std::size_t block : blocks) {
        span.include(point.spans[block]);
    }
    return span;
}

std::vector<BlockGroup> groupsOf(const std::shared_ptr<const ModelParts>& model) {
    std::vector<BlockGroup> groups;
    // The variables come before the lets, so one group of scalars is open at a time.
    std::size_t scalars = 0;
    for (std::size_t i = 0; i < model->blocks.size(); ++i) {
        const Block& block = model->blocks[i];
        if (block.axes.empty() && !groups.empty() && groups[scalars].isOfScalars() &&
            groups[scalars].isVariable() == block.isVariable) {
            groups[scalars].blocks.push_back(i);
            continue;
        }
        if (block.axes.empty()) {
            scalars = groups.size();
        }
        groups.push_back({model, {i}});
    }
    return groups;
}

BlockGroup chooseGroup(const std::shared_ptr<const ModelParts>& model, const std::vector<std::string_view>& wanted) {
    const std::vector<BlockGroup> groups = groupsOf(model);
    for (const std::string_view name : wanted) {
        for (const BlockGroup& group : groups) {
            if (std::ranges::any_of(group.blocks, [&](std::size_t i) { return model->blocks[i].name == name; })) {
                return group;
            }
        }
    }
    return *std::ranges::max_element(groups, {}, [](const BlockGroup& group) {
        return std::tuple(group.isVariable(), group.size() > 0 && group.front().isOverPairs, group.size());
    });
}

ValueSpan steadySpan(const BlockGroup& group, const PointHistory& history, bool diverges, double tolerance) {
    // What is zero at a solution is about as large as the tolerance where a run ends.
    const double noise = 10 * tolerance;
    // The point that sets the scale gets at least a third of it.
    constexpr double roomBeyond = 3;
    // An end that is this much smaller than the beginning is on its way to zero, and the picture is of that way.
    constexpr double vanishingShare = 1e-3;
    std::vector<ValueSpan> spans;
    double first = 0;
    for (const ModelPointPointer& point : history.points()) {
        spans.push_back(group.spanAt(*point));
        first = first > noise ? first : spans.back().magnitude();
    }
    const double last = spans.empty() ? 0 : spans.back().magnitude();
    const double size = diverges || last <= std::max(noise, vanishingShare * first) ? first : last;
    ValueSpan steady;
    for (const ValueSpan& span : spans) {
        if (span.magnitude() <= roomBeyond * std::max(size, noise)) {
            steady.include(span);
        }
    }
    if (steady.magnitude() <= noise) {
        return {std::min(steady.low, 0.0), std::max(1.0, noise)};
    }
    // A block that is the same throughout is measured from zero.
    constexpr double rounding = 1e-9;
    if (steady.high - steady.low <= rounding * steady.magnitude()) {
        steady.include(0);
    }
    return steady;
}

}  // namespace vilab
