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

/// Whether a word can neither begin nor end a statement of a model.
bool joinsLines(std::string_view word) {
    constexpr auto words = std::to_array<std::string_view>(
        {"for", "in", "if", "and", "or", "perp", "⟂", "⊥", "minimizes", "minimises", "maximizes", "maximises"});
    return std::ranges::count(words, word) > 0;
}

bool modelGoesOnAfter(std::string_view code) {
    constexpr auto signs = std::to_array<std::string_view>({"<", ">", "≤", "≥", "≠", ".."});
    return joinsLines(code.substr(code.find_last_of(" \t") + 1)) ||
           std::ranges::any_of(signs, [&](std::string_view sign) { return code.ends_with(sign); });
}

/// With a dot for each byte between quotation marks.
std::string withTextsHidden(std::string_view line) {
    std::string hidden(line);
    bool inText = false;
    for (char& letter : hidden) {
        inText = inText != (letter == '"');
        letter = inText && letter != '"' ? '.' : letter;
    }
    return hidden;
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

TextLines splitIntoStatements(std::string_view text, Purpose purpose) {
    const bool inModel = purpose == Purpose::ForModels;
    TextLines all;
    bool inHeading = true;
    bool goesOn = false;
    std::vector<std::size_t> open;
    int number = 0;
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        const std::string bare = inModel ? withTextsHidden(line) : std::string(line);
        const std::size_t hash = std::min(bare.find('#'), line.size());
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
        goesOn = goesOn || (inModel && !all.lines.empty() && joinsLines(code.substr(0, code.find_first_of(" \t"))));
        if (!goesOn) {
            all.lines.push_back({"", offset, number});
        }
        TextLine& statement = all.lines.back();
        statement.text.resize(offset - statement.offset, ' ');
        statement.text += code;
        appendWords(statement.comment, comment);
        followBrackets(std::string_view(bare).substr(code.data() - line.data(), code.size()), offset, open);
        goesOn = !open.empty() || endsInDots || endsInOperator(code) || (inModel && modelGoesOnAfter(code));
    }
    if (!open.empty()) {
        throw FormulaError("this bracket is never closed", {open.front(), open.front() + 1});
    }
    return all;
}

}  // namespace vilab
