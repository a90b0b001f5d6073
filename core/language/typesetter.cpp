#include "language/typesetter.h"

#include <algorithm>
#include <cstddef>

#include "language/formula_setter.h"
#include "language/parser.h"
#include "support/text.h"

namespace vilab {
namespace {

/// In bytes of the source text. The rest is not even parsed, so no formula is slow to show.
constexpr std::size_t longestTypeset = 400;

/// Cut short between two characters if it is long.
Math plainWords(std::string_view text) {
    std::string shown(text.substr(0, longestTypeset));
    if (text.size() > longestTypeset) {
        while (!shown.empty() && characterCount(text.substr(shown.size(), 1)) == 0) {
            shown.pop_back();
        }
        shown += "…";
    }
    return {Math::Kind::Words, shown};
}

/// Of a long text, the beginning up to and including an operator, so that no name or number is cut in two.
std::string_view beginningOf(std::string_view text, std::size_t longest) {
    for (std::size_t length = longest; length > 1; --length) {
        const char last = text[length - 1];
        const bool mayBeInNumber = text[length - 2] == 'e' || text[length - 2] == 'E';
        if (last == ',' || last == '*' || last == '/' || ((last == '+' || last == '-') && !mayBeInNumber)) {
            return text.substr(0, length);
        }
    }
    return {};
}

/// Whether the tree holds all of its text, though the text may end too soon.
bool reachesTheEnd(const SyntaxTree& tree) {
    if (!tree.fault) {
        return true;
    }
    const Token& end = tree.tokens.back();
    const auto blamed = std::ranges::find(tree.tokens, tree.fault->span(), &Token::span);
    if (tree.tokens.size() == 1 || blamed == tree.tokens.end()) {
        return false;
    }
    // A bracket is blamed either for never being closed, and then all was read, or for standing where it does.
    const bool isNeverClosed = blamed->kind == Token::Kind::Open &&
                               tree.fault->what() == std::string_view(expectedClosingBracket(*blamed, end).what());
    return blamed->kind == Token::Kind::End || isNeverClosed;
}

}  // namespace

Math typesetBeginning(std::string_view text, Purpose purpose, std::size_t longest,
                      const std::function<Math(const SyntaxTree& tree, bool isCut)>& set) {
    const bool isCut = text.size() > longest;
    const SyntaxTree tree = parseSyntax(isCut ? beginningOf(text, longest) : text, purpose);
    if (!reachesTheEnd(tree)) {
        return plainWords(text);
    }
    Math math = Math::row({set(tree, isCut)});
    // After brackets that were closed for the cut, there may be more again.
    if (isCut && math.parts.back() != upright("…")) {
        math.append(Math::row({{Math::Kind::ThinSpace}, upright("…")}));
    }
    return math;
}

Math typeset(std::string_view text, Purpose purpose) {
    return typesetBeginning(text, purpose, longestTypeset, [purpose](const SyntaxTree& tree, bool isCut) {
        return FormulaSetter(isCut, purpose).set(tree.root);
    });
}

Math typesetNumber(double value, int digits) {
    return numberFrom(replaceAll(roundedText(value, digits), "−", "-"));
}

}  // namespace vilab
