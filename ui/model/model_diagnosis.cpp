#include "model/model_diagnosis.h"

#include <algorithm>
#include <vector>

#include "io/problem_hints.h"
#include "io/text_file.h"
#include "io/toml_writing.h"
#include "language/model_outline.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Those that begin no later than this byte. The last of them has it.
std::vector<TextLine> statementsUpTo(const std::string& model, std::size_t offset) {
    std::vector<TextLine> statements = statementsSoFar(model);
    std::erase_if(statements, [offset](const TextLine& statement) { return statement.offset > offset; });
    return statements;
}

/// Of the statements before the last, the latest with this keyword; null if there is none.
const TextLine* latestDeclaration(const std::vector<TextLine>& statements, std::string_view keyword) {
    for (std::size_t i = statements.size(); i > 1; --i) {
        if (keywordOfText(statements[i - 2].text) == keyword) {
            return &statements[i - 2];
        }
    }
    return nullptr;
}

std::string withLineAfter(std::string model, const TextLine& statement, const std::string& line) {
    const std::size_t end = std::min(model.find('\n', statement.offset + statement.text.size()), model.size());
    return model.insert(end, "\n" + line);
}

std::string withLineBefore(std::string model, const TextLine& statement, const std::string& line) {
    // Where there is no earlier line, npos + 1 is the beginning.
    return model.insert(model.rfind('\n', statement.offset) + 1, line + "\n");
}

bool endsRange(std::string_view model, std::size_t use) {
    return trim(model.substr(0, use)).ends_with("..");
}

/// Not a name that stands for a set, an index or a block, which neither offer would mend. `next` follows the name.
bool standsForNumber(std::string_view model, const TextLine& statement, std::size_t use, const Token& next) {
    if (endsRange(model, use) || next.kind == Token::Kind::Dots) {
        return true;
    }
    const std::string_view before = trim(model.substr(statement.offset, use - statement.offset));
    const bool isInData = keywordOfText(statement.text) == "param" && before.find('=') != std::string_view::npos;
    const bool isIndex = !isInData && std::ranges::count(before, '[') > std::ranges::count(before, ']');
    return next.kind != Token::Kind::Open && !isIndex && !before.ends_with(" in") && !before.ends_with("∈");
}

}  // namespace

bool isUnfinishedModel(const InputError& error) {
    const std::string& cause = error.cause();
    return cause.starts_with("the model has no variables") || cause.find(" has no condition") != std::string::npos;
}

Diagnosis diagnoseModel(const std::string& content, const HeldModel& held, const InputError& error) {
    const Place& place = error.place();
    const std::optional<std::size_t> offset = held.offsetAt(content, place);
    if (!offset) {
        return {.inText = wordAt(content, offsetOf(content, place.line, place.column)),
                .key = tomlKeyAt(content, place.line)};
    }
    const std::string& model = held.model.text;
    constexpr std::size_t enoughForTwoTokens = 300;
    std::string_view rest = std::string_view(model).substr(*offset, enoughForTwoTokens);
    rest = rest.substr(0, rest.find('\n'));
    const std::vector<Token> tokens = tokensSoFar(rest);
    const Token& token = tokens.front();
    Span span{*offset, *offset};
    if (token.kind != Token::Kind::End && token.span.begin == 0) {
        span.end += token.span.end;
    } else if (!rest.empty() && rest[0] != ' ' && rest[0] != '\t') {
        // A character that is no token.
        span.end += offsetOf(rest, 1, 2);
    }
    Diagnosis diagnosis{.inText = span, .inModel = span};
    if (!held.isWholeText) {
        diagnosis.inText = {offsetInContent(content, held.model, span.begin),
                            offsetInContent(content, held.model, span.end)};
    }
    const std::vector<TextLine> statements = statementsUpTo(model, *offset);
    if (error.cause().starts_with("unknown name") && token.kind == Token::Kind::Name && !statements.empty() &&
        standsForNumber(model, statements.back(), *offset, tokens[1])) {
        const std::string_view keyword = keywordOfText(statements.back().text);
        diagnosis.unknownName = token.text;
        diagnosis.canBeVariable = (keyword.empty() || keyword == "let") && !endsRange(model, *offset);
    }
    return diagnosis;
}

std::string modelWithSlider(const std::string& model, const std::string& name, std::size_t use) {
    const std::vector<TextLine> statements = statementsUpTo(model, use);
    if (statements.empty()) {
        return model;
    }
    const std::string line = "param " + name + (endsRange(model, use) ? " = 5 in 1..20" : " = 1 in [-10, 10]");
    const TextLine* latest = latestDeclaration(statements, "param");
    return latest != nullptr ? withLineAfter(model, *latest, line) : withLineBefore(model, statements.front(), line);
}

std::string modelWithVariable(const std::string& model, const std::string& name, std::size_t use) {
    const std::vector<TextLine> statements = statementsUpTo(model, use);
    if (statements.empty()) {
        return model;
    }
    const TextLine* latest = latestDeclaration(statements, "var");
    if (latest == nullptr) {
        return withLineBefore(model, statements.back(), "var " + name);
    }
    // Beside a bound or an index, the new name would share it, or seem to.
    const bool listsOnlyNames = std::ranges::all_of(tokensSoFar(latest->text), [](const Token& token) {
        return token.kind == Token::Kind::Name || token.kind == Token::Kind::Comma || token.kind == Token::Kind::End;
    });
    return listsOnlyNames ? std::string(model).insert(latest->offset + latest->text.size(), ", " + name)
                          : withLineAfter(model, *latest, "var " + name);
}

}  // namespace vilab
