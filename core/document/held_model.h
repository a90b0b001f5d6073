// The model in a problem's text, which is all of a .vi file, or the string under the key `model` of a problem file.
#pragma once

#include <optional>
#include <string>

#include "language/placed_text.h"
#include "problem/problem_text.h"

namespace vilab {

/// The notation of a text that is a model and nothing else.
inline constexpr const char* notationOfModels = "model";

/// The byte of one of a problem file's strings that stands at the byte `inContent` of the file, which may be its end.
std::optional<std::size_t> offsetInString(const std::string& content, const PlacedText& string, std::size_t inContent);

/// Also true of a problem file that has the key, but cannot be read.
bool holdsModel(const ProblemText& text);

struct HeldModel {
    /// With the place in the whole text at which it begins.
    PlacedText model;
    bool isWholeText = true;

    /// Nothing if the text has no model, or is a problem file that cannot be read.
    static std::optional<HeldModel> of(const ProblemText& text);

    /// The byte of the model that stands at a place of the whole `content`; nothing if that is outside the model.
    [[nodiscard]] std::optional<std::size_t> offsetAt(const std::string& content, const Place& place) const;
    /// `content` with another model in place of this one, and all else as it was.
    [[nodiscard]] std::string replacedIn(const std::string& content, const std::string& another) const;
};

}  // namespace vilab
