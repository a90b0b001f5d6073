#include "problem/model_parts.h"

#include <algorithm>

#include "support/text.h"

namespace vilab {

Index Block::position(Index element, std::size_t axis) const {
    if (!positions.empty()) {
        return positions[element * axes.size() + axis];
    }
    for (std::size_t later = axes.size() - 1; later > axis; --later) {
        element /= std::ssize(axes[later]->labels);
    }
    return element % std::ssize(axes[axis]->labels);
}

const std::string& Block::label(Index element, std::size_t axis) const {
    return axes[axis]->labels[position(element, axis)];
}

std::string Block::elementName(Index element) const {
    std::string text = name;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        text += axis == 0 ? '[' : ',';
        text += label(element, axis);
    }
    return axes.empty() ? text : text + ']';
}

Vector ModelParts::values(const Vector& x) const {
    Vector all(valueCount());
    all.head(x.size()) = x;
    if (all.size() > x.size()) {
        computeLets(x, all.data() + x.size());
    }
    return all;
}

const Block* ModelParts::findBlock(std::string_view name) const {
    const auto found = std::ranges::find(blocks, name, &Block::name);
    return found != blocks.end() ? &*found : nullptr;
}

std::optional<Index> ModelParts::findElement(std::string_view name) const {
    const std::string wanted = replaceAll(std::string(name), " ", "");
    const Block* block = findBlock(std::string_view(wanted).substr(0, wanted.find('[')));
    for (Index element = 0; block != nullptr && element < block->size; ++element) {
        if (block->elementName(element) == wanted) {
            return block->first + element;
        }
    }
    return std::nullopt;
}

}  // namespace vilab
