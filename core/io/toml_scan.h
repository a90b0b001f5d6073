// A look at TOML text before toml++ parses it: for what toml++ cannot bear, and for what people type that TOML lacks.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "language/formula_error.h"

namespace vilab {

/// Bytes of the text, and what to say of them.
struct TomlFault {
    Span span;
    std::string cause;
};

struct TomlScan {
    struct Number {
        std::size_t offset;
        double value;
    };

    /// What toml++ is to read. Each byte has its place in the original. Formulas with LaTeX in them stand between
    /// single quotes, and each of `numbers` is replaced by some number that TOML has.
    std::string text;
    /// Such as .5, 5. and 1/3, in order.
    std::vector<Number> numbers;
    /// What to say instead if toml++ fails within one of these spans, or at its end.
    std::vector<TomlFault> advice;
};

TomlScan scanToml(std::string text);

/// toml++ limits the nesting of values, but recurses without limit on dotted keys. It also stumbles over some
/// characters beyond ASCII, which TOML allows in strings and comments only.
std::optional<TomlFault> unsafeForTomlParser(std::string_view text);

/// How many bytes of a string's source, which begins after the quotes, it takes to write the first `length` bytes of
/// its `value`. Escapes make the source longer.
std::size_t lengthInTomlSource(std::string_view source, std::string_view value, std::size_t length);

}  // namespace vilab
