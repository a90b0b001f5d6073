#include "language/lines.h"

#include <algorithm>
#include <array>
#include <optional>

#include "support/text.h"

namespace vilab {
namespace {

bool endsInOperator(std::string_view code) {
    constexpr auto signs =
        std::to_array<std::string_view>({"+", "-", "−", "–", "*", "×", "·", "⋅", "∗", "/", "÷", "^", ",", "="});
    return std::ranges::any_of(signs, [&](std::string_view sign) { return trim(code).ends_with(sign); });
}

void appendWords(std::string& words, std::string_view more) {
    words += words.empty() || more.empty() ? "" : " ";
    words += more;
}

/// Keeps the places of the brackets that are open. Their shapes are left to the parser, since (0, 1] is a range.
void followBrackets(std::string_view code, std::size_t offset, std::vector<std::size_t>& open) {
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code[i] == '(' || code[i] == '[' || code[i] == '{') {
            open.push_back(offset + i);
        } else if ((code[i] == ')' || code[i] == ']' || code[i] == '}') && !open.empty()) {
            open.pop_back();
        }
    }
}

}  // namespace

TextLines splitIntoStatements(std::string_view text) {
    TextLines all;
    bool inHeading = true;
    bool goesOn = false;
    std::vector<std::size_t> open;
    int number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        const std::size_t hash = std::min(line.find('#'), line.size());
        std::string_view code = trim(line.substr(0, hash));
        // MATLAB's way to go on.
        const bool endsInDots = code.ends_with("...");
        code.remove_suffix(endsInDots ? 3 : 0);
        const std::string_view comment = trim(line.substr(std::min(line.find_first_not_of('#', hash), line.size())));
        inHeading = inHeading && code.empty() && (hash < line.size() || all.heading.empty());
        if (code.empty()) {
            appendWords(all.heading, inHeading ? comment : "");
            continue;
        }
        const auto offset = static_cast<std::size_t>(code.data() - text.data());
        if (!goesOn) {
            all.lines.push_back({"", offset, number});
        }
        TextLine& statement = all.lines.back();
        statement.text.resize(offset - statement.offset, ' ');
        statement.text += code;
        appendWords(statement.comment, comment);
        followBrackets(code, offset, open);
        goesOn = !open.empty() || endsInDots || endsInOperator(code);
    }
    if (!open.empty()) {
        throw FormulaError("this bracket is never closed", {open.front(), open.front() + 1});
    }
    return all;
}

}  // namespace vilab
