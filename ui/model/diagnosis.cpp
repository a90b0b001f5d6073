#include "model/diagnosis.h"

#include <algorithm>
#include <vector>

#include "io/problem_definition.h"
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

/// The byte of the item that stands at `place`, which may be its end.
std::optional<std::size_t> offsetIn(const PlacedText& item, const Place& place) {
    const int line = place.line - item.place.line + 1;
    const std::size_t offset =
        offsetOf(item.text, line, line == 1 ? place.column - item.place.column + 1 : place.column);
    const Place reached = placeAfter(item.place, std::string_view(item.text).substr(0, offset));
    return reached.line == place.line && reached.column == place.column ? std::optional(offset) : std::nullopt;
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
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        if (tokens[i].span.end > offset || i + 2 == tokens.size()) {
            const bool isName = tokens[i].kind == Token::Kind::Name && tokens[i + 1].kind != Token::Kind::Open;
            return {tokens[i].span, isName ? tokens[i].text : ""};
        }
    }
    return {};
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
    const std::size_t inText = offsetOf(content, item.place.line, item.place.column);
    diagnosis.inText = {inText + blamed.span.begin, inText + blamed.span.end};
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
    for (std::size_t i = 0; i < items.size() && !diagnosis.inItem; ++i) {
        if (const auto offset = offsetIn(items[i], place)) {
            blameItem(diagnosis, content, items[i], i, *offset, error.cause());
        }
    }
    const bool mayDependOnX = diagnosis.key == "F" || diagnosis.key == "set.constraints";
    diagnosis.canBeVariable = !diagnosis.unknownName.empty() && mayDependOnX && takesNamedVariables(definition);
    return diagnosis;
}

}  // namespace vilab
