#include "io/problem_hints.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "io/toml_document.h"
#include "io/toml_scan.h"
#include "io/toml_writing.h"
#include "language/compiler.h"
#include "methods/registry.h"
#include "methods/settings.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::string_view topOfFile = "at the top of the file, above the first [section]";

/// Where a key belongs; empty if there is no such key.
std::string_view homeOfKey(const std::string& key) {
    const auto isAmong = [&](std::string_view keys) { return std::ranges::count(splitWords(keys), key) > 0; };
    if (isAmong("lower upper constraints A b Aeq beq")) {
        return "under [set]";
    }
    if (isAmong("format name description notes source variables n F M q starts solutions")) {
        return topOfFile;
    }
    if (isAmong("methods range iterates")) {
        return "under [view]";
    }
    const bool isOption = std::ranges::any_of(allOptions(), [&](const OptionSpec* spec) { return spec->name == key; });
    return isOption || isGeneralSetting(key) ? "under [solver]" : "";
}

std::vector<std::string_view> formulasOf(const ProblemDefinition& definition) {
    std::vector<std::string_view> formulas;
    for (const auto* texts : {&definition.formulas, &definition.constraints}) {
        for (const PlacedText& formula : *texts) {
            formulas.emplace_back(formula.text);
        }
    }
    for (const GivenNumbers* given :
         {&definition.q, &definition.lower, &definition.upper, &definition.b, &definition.bEq}) {
        if (given->form == GivenNumbers::Form::Formula) {
            formulas.emplace_back(given->text);
        }
    }
    return formulas;
}

/// None if a formula cannot be read, since that may be the one that uses them.
std::set<std::string> unusedParameters(const ProblemDefinition& definition) {
    Scope scope;
    std::set<std::string> unused;
    for (const Parameter& parameter : definition.info.parameters) {
        scope.parameters[parameter.name] = parameter.value;
        unused.insert(parameter.name);
    }
    for (std::size_t i = 0; i < definition.variables.size() && !unused.empty(); ++i) {
        scope.variables[definition.variables[i].text] = 0;
    }
    for (const std::string_view formula : formulasOf(definition)) {
        if (unused.empty()) {
            break;
        }
        const SyntaxTree tree = scope.parse(formula);
        if (tree.fault) {
            return {};
        }
        for (const Token& token : tree.tokens) {
            if (token.kind == Token::Kind::Name) {
                unused.erase(scope.declaredName(token));
            }
        }
    }
    return unused;
}

/// Empty if there is nothing to say.
std::string hintOnParameter(const Parameter& parameter, bool isUsed, const ProblemDefinition& definition) {
    if (isUsed) {
        const bool looksLikeSize = parameter.name == "n" && definition.indexed && definition.info.resizable &&
                                   parameter.value != static_cast<double>(definition.info.n);
        return looksLikeSize ? fmt::format(
                                   "the parameter 'n' does not set the number of variables, which is {}; the "
                                   "key n belongs {}",
                                   definition.info.n, topOfFile)
                             : "";
    }
    std::string hint = fmt::format("the parameter {} is never used", inQuotes(parameter.name));
    if (const std::string_view home = homeOfKey(parameter.name); !home.empty()) {
        hint += fmt::format("; if the key {} is meant, it belongs {}", parameter.name, home);
    } else if (parameter.name == "nu" && definition.text.find("\\nu") != std::string::npos) {
        hint += R"(; between double quotes \nu is a line break and a u, so put LaTeX in single quotes)";
    }
    return hint;
}

}  // namespace

std::string placedWarning(const std::string& words, const Place& place) {
    if (place.file.empty() && place.line > 0) {
        return fmt::format("Line {}, column {}: {}", place.line, place.column, words);
    }
    return InputError(words, place).what();
}

Warnings parameterWarnings(const ProblemDefinition& definition) {
    constexpr std::size_t mostNamed = 10;
    const std::set<std::string> unused = unusedParameters(definition);
    std::vector<std::pair<std::string, std::string>> hints;
    for (const Parameter& parameter : definition.info.parameters) {
        std::string hint = hintOnParameter(parameter, !unused.contains(parameter.name), definition);
        if (!hint.empty() && (hints.size() < mostNamed || !homeOfKey(parameter.name).empty())) {
            hints.emplace_back(parameter.name, std::move(hint));
        }
    }
    if (hints.empty()) {
        return {};
    }
    // A definition keeps no places of parameters, and only now are they wanted.
    const TomlDocument document(definition.text, definition.place.file);
    const toml::table* table = document.table(document.root(), "parameters");
    Warnings warnings;
    for (const auto& [name, hint] : hints) {
        const bool isWritten = table != nullptr && table->contains(name);
        warnings.push_back(placedWarning(hint, isWritten ? document.placeOf(table->find(name)->first) : Place()));
    }
    return warnings;
}

InputError withHomeOfKey(const InputError& error, const std::string& content) {
    const std::string path = tomlKeyAt(content, error.place().line);
    const std::vector<std::string_view> parts = split(path, '.');
    const std::string key(parts.back());
    const std::string_view home = homeOfKey(key);
    const bool isAtHome = parts.size() == 1 ? home == topOfFile : home == fmt::format("under [{}]", parts.front());
    const std::string& cause = error.cause();
    // A parameter may well be called b, and have a fault of its own.
    const bool isOfKey = cause.find("needs a number") != std::string::npos ||
                         (parts.front() != "parameters" && cause.find(inQuotes(key)) != std::string::npos);
    if (home.empty() || isAtHome || parts.size() > 2 || !isOfKey || cause.find("belongs") != std::string::npos) {
        return error;
    }
    return InputError(fmt::format("{}; the key {} belongs {}", split(cause, ';').front(), key, home), error.place());
}

std::size_t offsetInContent(const std::string& content, const PlacedText& string, std::size_t offset) {
    const std::size_t begin = offsetOf(content, string.place.line, string.place.column);
    return begin + lengthInTomlSource(std::string_view(content).substr(begin), string.text, offset);
}

}  // namespace vilab
