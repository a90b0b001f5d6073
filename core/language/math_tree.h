// Mathematics as it is to look: what stands over, under or beside what. It knows no font and no size.
#pragma once

#include <string>
#include <vector>

namespace vilab {

struct Math {
    enum class Kind {
        Row,        ///< its parts side by side
        Italic,     ///< a variable
        Upright,    ///< a number, a function's name, a symbol, or a sign that stands before its operand
        Words,      ///< text that is no formula
        Operator,   ///< + − ·
        Relation,   ///< ≤ = ≥
        Separator,  ///< a comma
        ThinSpace,
        WideSpace,  ///< before a clause, and so the best place to break a line
        Scripts,    ///< a base, a subscript and a superscript, of which one may be empty
        Limits,     ///< the same three, with the scripts under and over the base, as for ∑
        Fraction,   ///< the numerator and the denominator
        Root,       ///< the radicand, and the degree unless that is 2
        Fenced,     ///< one part between the brackets `text` and `closing`, which grow with it
        Grid,       ///< a Row of cells for each row; `text` has l, c or r for each column, and the last is repeated
        Lines,      ///< its parts one below the other
        Flow,       ///< its parts side by side and well apart where they fit, and else as Lines
        Choice,     ///< its first part if that fits on one line, and else its second
    };

    Kind kind = Kind::Row;
    std::string text{};
    std::vector<Math> parts{};
    std::string closing{};

    static Math row(std::vector<Math> parts);
    static Math scripts(Math base, Math subscript, Math superscript);
    static Math fenced(std::string opening, Math inner, std::string closing);

    [[nodiscard]] bool isEmpty() const { return kind == Kind::Row && parts.empty(); }
    /// Adds to a Row. The parts of another Row are added one by one, so that a line can break between any two.
    void append(Math part);

    bool operator==(const Math&) const = default;
};

/// A Fraction, a Root, Scripts or Limits as a Row, for where there is no room above and below: (a + b)/c, √(a), a^(b +
/// 1).
Math onTheLine(const Math& math);

/// As one would type it, for the clipboard and for screen readers: "x_1^2 + (a + b)/2".
std::string linearText(const Math& math);

/// On one line, in the subset of HTML that Qt's labels show. Markup in a name stays text.
std::string inlineHtml(const Math& math);

}  // namespace vilab
