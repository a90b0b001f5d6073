#include "document/held_model.h"

#include <algorithm>

#include "io/problem_hints.h"
#include "io/text_file.h"
#include "io/toml_document.h"
#include "io/toml_writing.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Looks at the lines above the first section, and needs no valid TOML.
bool hasKeyOfModel(std::string_view content) {
    for (const std::string_view line : split(content, '\n')) {
        const std::string_view key = trim(line.substr(0, line.find('=')));
        if (key.size() < line.size() && (key == "model" || key == "'model'" || key == "\"model\"")) {
            return true;
        }
        if (key.size() > 2 && key.starts_with('[') && isAsciiLetter(key[1]) && key.ends_with(']')) {
            break;
        }
    }
    return false;
}

}  // namespace

std::optional<std::size_t> offsetInString(const std::string& content, const PlacedText& string, std::size_t inContent) {
    std::size_t low = 0;
    for (std::size_t high = string.text.size(); low < high;) {
        const std::size_t middle = (low + high) / 2;
        if (offsetInContent(content, string, middle) < inContent) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return offsetInContent(content, string, low) == inContent ? std::optional(low) : std::nullopt;
}

bool holdsModel(const ProblemText& text) {
    return text.notation == notationOfModels ||
           (text.notation == ProblemText().notation && hasKeyOfModel(*text.content));
}

std::optional<HeldModel> HeldModel::of(const ProblemText& text) {
    if (text.notation == notationOfModels) {
        return HeldModel{{*text.content, {"", 1, 1}}};
    }
    if (!holdsModel(text)) {
        return std::nullopt;
    }
    try {
        const TomlDocument document(*text.content, "");
        if (const toml::node* model = document.root().get("model")) {
            return HeldModel{{document.string(*model, "model"), document.placeOfContent(*model)}, false};
        }
    } catch (const InputError&) {
        // Reading the problem says what is wrong.
    }
    return std::nullopt;
}

std::optional<std::size_t> HeldModel::offsetAt(const std::string& content, const Place& place) const {
    const std::size_t inContent = offsetOf(content, place.line, place.column);
    return isWholeText ? inContent : offsetInString(content, model, inContent);
}

std::string HeldModel::replacedIn(const std::string& content, const std::string& another) const {
    if (isWholeText) {
        return another;
    }
    return another == model.text ? content : withTomlValue(content, "", "model", tomlBlock(another));
}

}  // namespace vilab
