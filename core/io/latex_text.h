// Text and numbers as LaTeX in plain ASCII, which needs no package and no font but Computer Modern.
#pragma once

#include <string>
#include <string_view>

namespace vilab {

struct LatexText {
    std::string code;
    /// In ems, roughly.
    double width = 0;
};

enum class LongWords { Whole, Breakable };

/// Whatever `text` holds stays text. A character that Computer Modern lacks is named by its code, as "[U+4E2D]".
LatexText latexText(std::string_view text, LongWords words = LongWords::Whole);

/// To three digits, and a whole number in full. Nothing for NaN.
LatexText latexNumber(double value);

}  // namespace vilab
