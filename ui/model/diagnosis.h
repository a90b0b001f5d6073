// What an error in a problem file is about, so that the editor can point at it and offer to mend it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "language/formula_error.h"
#include "vilab/types.h"

namespace vilab {

struct Diagnosis {
    /// A token of one of the strings that a key has.
    struct InItem {
        std::size_t item = 0;
        /// Both without the blanks around the string.
        std::string text;
        Span token;
    };

    bool lacksF = false;
    /// The bytes of the text to blame; nothing if the error is of the problem as a whole.
    std::optional<Span> inText{};
    /// The same bytes within the model that the text holds, if they are in that.
    std::optional<Span> inModel{};
    /// As tomlKeyAt names it; empty if the error is in no value.
    std::string key{};
    std::optional<InItem> inItem{};
    /// A name that a slider would mend, and whether a new variable would too.
    std::string unknownName{};
    bool canBeVariable = false;
};

/// Whether it says only that the problem has neither F nor M yet, which is no mistake of the user's.
bool isLackOfF(const InputError& error);

/// `error` has come from reading `content`, and its place is in that.
Diagnosis diagnose(const std::string& content, const InputError& error);

/// The word, the string or the list that begins at `begin`, as far as it is on that line; else one character.
Span wordAt(std::string_view text, std::size_t begin);

}  // namespace vilab
