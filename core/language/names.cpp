#include "language/names.h"

#include <fmt/format.h>

#include <map>

#include "language/functions.h"
#include "support/text.h"

namespace vilab {

// Letters that look like Latin ones, such as omicron and capital alpha, are left out.
std::string_view withGreekLetter(std::string_view name) {
    static const std::map<std::string_view, std::string_view> letters{
        {"alpha", "α"}, {"beta", "β"},    {"gamma", "γ"}, {"delta", "δ"},      {"epsilon", "ε"},  {"zeta", "ζ"},
        {"eta", "η"},   {"theta", "θ"},   {"iota", "ι"},  {"kappa", "κ"},      {"lambda", "λ"},   {"mu", "μ"},
        {"nu", "ν"},    {"xi", "ξ"},      {"pi", "π"},    {"rho", "ρ"},        {"sigma", "σ"},    {"tau", "τ"},
        {"phi", "φ"},   {"upsilon", "υ"}, {"chi", "χ"},   {"psi", "ψ"},        {"omega", "ω"},    {"Gamma", "Γ"},
        {"Delta", "Δ"}, {"Theta", "Θ"},   {"Xi", "Ξ"},    {"Pi", "Π"},         {"Lambda", "Λ"},   {"Sigma", "Σ"},
        {"Phi", "Φ"},   {"Psi", "Ψ"},     {"Omega", "Ω"}, {"varepsilon", "ε"}, {"vartheta", "ϑ"}, {"varphi", "φ"},
        {"varrho", "ϱ"}};
    const auto letter = letters.find(name);
    return letter == letters.end() ? name : letter->second;
}

std::vector<std::string> spellingsOf(const Token& name) {
    if (name.isBuiltIn) {
        return {};
    }
    std::vector<std::string> spellings{name.text};
    // Variables may be called x2, x1 in that order, and x_1 is still the first.
    if (!name.isLatex || name.text.starts_with("x_")) {
        return spellings;
    }
    const std::string stem = name.text.substr(0, name.text.find('_'));
    const std::string subscript = name.text.substr(stem.size());
    const std::string digits = replaceAll(subscript, "_", "");
    // \varphi is another shape of \phi.
    const std::string usual = stem.starts_with("var") && withGreekLetter(stem) != stem ? stem.substr(3) : stem;
    for (const std::string& head : {stem, usual, std::string(withGreekLetter(usual))}) {
        spellings.push_back(head + subscript);
        // Letters are not run together, or p_i would be a parameter pi.
        if (isAllDigits(digits)) {
            spellings.push_back(fmt::format("{}_{}", head, digits));
            spellings.push_back(head + digits);
        }
    }
    return spellings;
}

std::optional<double> componentNumber(std::string_view name) {
    if (!name.starts_with('x')) {
        return std::nullopt;
    }
    name.remove_prefix(name.starts_with("x_") ? 2 : 1);
    return name.find_first_not_of("0123456789") == std::string_view::npos ? parseNumber(name) : std::nullopt;
}

bool namesComponent(const std::string& name) {
    return componentNumber(name).has_value();
}

bool takesComponentIndex(std::string_view name) {
    return name == "x" || name == "x_";
}

std::string nameProblem(const std::string& name) {
    if (isReservedFunction(name)) {
        return fmt::format("{} is the name of a function", inQuotes(name));
    }
    try {
        if (const auto tokens = tokenise(name, Purpose::ForComputing, [](const Token&) { return true; });
            tokens.size() == 2 && tokens[0].kind == Token::Kind::Name && tokens[0].text == name) {
            return "";
        }
    } catch (const FormulaError&) {
        // Not a name either, which is reported below.
    }
    return fmt::format("{} is not a name: use letters, digits and _, beginning with a letter", inQuotes(name));
}

}  // namespace vilab
