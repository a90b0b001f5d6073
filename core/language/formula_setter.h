// How the nodes of a syntax tree become mathematics. Most callers want typeset() in typesetter.h.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "language/math_tree.h"
#include "language/syntax.h"

namespace vilab {

Math upright(std::string_view text);
/// 2.5e-03 is 2.5×10⁻³, and 1e5 is 10⁵.
Math numberFrom(const std::string& text);
/// ≤ for <=, and so on.
const char* signText(const Token& sign);

class FormulaSetter {
public:
    /// `isCut` if the text goes on after the tree.
    FormulaSetter(bool isCut, Purpose purpose) : isCut_(isCut), hasVectors_(purpose == Purpose::ForMethods) {}
    virtual ~FormulaSetter() = default;

    virtual Math set(const Syntax& node);

protected:
    using Kind = Syntax::Kind;

    /// Whether it is shown with ∑ or its like, which reaches as far to the right as a product goes.
    [[nodiscard]] virtual bool isSigma(const Syntax& node) const;
    [[nodiscard]] Math withScripts(Math base, Math subscript, Math superscript) const;
    /// `indices` join the subscript that the name has of its own.
    [[nodiscard]] Math name(std::string_view text, Math indices) const;
    Math script(const Syntax& node);
    Math arguments(const Syntax& node);

    bool isCut_;
    int scriptDepth_ = 0;
    int fractionDepth_ = 0;

private:
    using Factors = std::span<const Syntax>;

    Math inBracketsOf(const Syntax& node);
    Math functionArguments(const Syntax& node);
    Math call(const Syntax& node);
    Math raised(const Syntax& baseNode, Math exponent);
    Math afterSign(const Syntax& node);
    Math sideBySide(Factors factors);
    Math fractionPart(Factors factors);
    [[nodiscard]] bool stacksFractions() const;
    Math fraction(Factors above, Factors below);
    Math product(Factors factors);
    Math chain(const Syntax& node);

    bool hasVectors_;
    bool inBars_ = false;
};

}  // namespace vilab
