#include "model/diagnosis.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "document/held_model.h"
#include "io/problem_definition.h"
#include "io/problem_hints.h"
#include "io/text_file.h"
#include "io/toml_writing.h"
#include "language/lexer.h"
#include "model/declarations.h"
#include "support/text.h"

namespace vilab {
namespace {

/// The strings of a key in which an error can have a place.
std::vector<PlacedText> itemsOf(const ProblemDefinition& definition, const std::string& key) {
    if (key == "F") {
        return definition.formulas;
    }
    if (key == "variables") {
        return definition.variables;
    }
    if (key == "set.constraints") {
        return definition.constraints;
    }
    for (const auto& [name, given] : {std::pair{"q", &definition.q},
                                      {"set.lower", &definition.lower},
                                      {"set.upper", &definition.upper},
                                      {"set.b", &definition.b},
                                      {"set.beq", &definition.bEq}}) {
        if (key == name && given->form == GivenNumbers::Form::Formula) {
            return {{given->text, placeAfter(given->place, "\"")}};
        }
    }
    return {};
}

struct BlamedToken {
    Span span;
    /// If it is a name, and no bracket after it makes it a function's.
    std::string name{};
};

/// Where a formula ends too soon, its last token takes the blame.
BlamedToken tokenAt(const std::string& formula, std::size_t offset) {
    std::vector<Token> tokens;
    try {
        tokens = tokenise(formula);
    } catch (const FormulaError& error) {
        return {error.span()};
    }
    if (tokens.size() < 2) {
        return {};
    }
    // LaTeX's tokens need not be in the order of the text, and those that it implies share their places with others.
    const auto distance = [&](const Token& token) {
        const bool isBefore = token.span.end <= offset;
        return std::tuple(isBefore, isBefore ? offset - token.span.end : token.span.begin, token.isAdded);
    };
    const auto token = std::ranges::min_element(tokens.begin(), tokens.end() - 1, {}, distance);
    const bool isName = token->kind == Token::Kind::Name && (token->isFactor || token[1].kind != Token::Kind::Open);
    return {token->span, isName ? token->text : ""};
}

void blameItem(Diagnosis& diagnosis, const std::string& content, const PlacedText& item, std::size_t number,
               std::size_t offset, const std::string& cause) {
    const std::string_view trimmed = trim(item.text);
    const std::size_t blanks = trimmed.data() - item.text.data();
    BlamedToken blamed = tokenAt(item.text, offset);
    if (cause.starts_with("unknown name")) {
        diagnosis.unknownName = blamed.name;
    }
    // An error about a whole formula, such as that a constraint is not convex, has the place of its beginning.
    const bool isOfWhole = offset == 0 && (cause.find(inQuotes(item.text)) != std::string::npos ||
                                           cause.ends_with("cannot depend on x") || diagnosis.key == "variables");
    if (isOfWhole || blamed.span.end == 0 || blamed.span.begin < blanks) {
        blamed.span = {blanks, blanks + trimmed.size()};
    }
    diagnosis.inText = {offsetInContent(content, item, blamed.span.begin),
                        offsetInContent(content, item, blamed.span.end)};
    diagnosis.inItem = {
        number, replaceAll(std::string(trimmed), "\n", " "), {blamed.span.begin - blanks, blamed.span.end - blanks}};
}

}  // namespace

Span wordAt(std::string_view text, std::size_t begin) {
    const std::size_t lineEnd = std::min(text.find('\n', begin), text.size());
    if (begin >= lineEnd) {
        return {begin, begin};
    }
    const char first = text[begin];
    std::size_t end = text.find_first_of(" \t,;=]}", begin + 1);
    if (first == '"' || first == '\'') {
        end = std::min(text.find(first, begin + 1), lineEnd) + 1;
    } else if (first == '[' || first == '{') {
        end = std::min(text.find_last_of("]}", lineEnd), lineEnd) + 1;
    }
    return {begin, end > begin ? std::min(end, lineEnd) : lineEnd};
}

bool isLackOfF(const InputError& error) {
    return error.cause().starts_with("the problem needs F");
}

Diagnosis diagnose(const std::string& content, const InputError& error) {
    if (isLackOfF(error)) {
        return {.lacksF = true};
    }
    const Place& place = error.place();
    Diagnosis diagnosis{.inText = wordAt(content, offsetOf(content, place.line, place.column))};
    // The window waits for this, and a megabyte takes a tenth of a second to read.
    constexpr std::size_t mostBytesReadAgain = 2'000'000;
    if (content.size() > mostBytesReadAgain) {
        return diagnosis;
    }
    ProblemDefinition definition;
    try {
        definition = readProblemOutline(content);
    } catch (const InputError&) {
        return diagnosis;
    }
    // No value begins there: it is the place of what is wrong with the problem as a whole.
    if (place.line == 1 && place.column == 1) {
        return {};
    }
    diagnosis.key = tomlKeyAt(content, place.line);
    const std::vector<PlacedText> items = itemsOf(definition, diagnosis.key);
    const auto after = std::ranges::find_if(items, [&](const PlacedText& item) {
        return std::tie(item.place.line, item.place.column) > std::tie(place.line, place.column);
    });
    if (after != items.begin()) {
        if (const auto offset = offsetInString(content, after[-1], offsetOf(content, place.line, place.column))) {
            blameItem(diagnosis, content, after[-1], after - items.begin() - 1, *offset, error.cause());
        }
    }
    const bool mayDependOnX = diagnosis.key == "F" || diagnosis.key == "set.constraints";
    diagnosis.canBeVariable = !diagnosis.unknownName.empty() && mayDependOnX && takesNamedVariables(definition);
    return diagnosis;
}

}  // namespace vilab
