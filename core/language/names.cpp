#include "language/names.h"

#include <fmt/format.h>

#include "language/lexer.h"
#include "support/text.h"

namespace vilab {

const std::map<std::string, Op>& formulaFunctions() {
    static const std::map<std::string, Op> functions{
        {"exp", Op::Exp}, {"log", Op::Log}, {"ln", Op::Log},    {"sqrt", Op::Sqrt},   {"sin", Op::Sin},
        {"cos", Op::Cos}, {"tan", Op::Tan}, {"atan", Op::Atan}, {"arctan", Op::Atan}, {"tanh", Op::Tanh},
        {"abs", Op::Abs}, {"min", Op::Min}, {"max", Op::Max},   {"sum", Op::Sum}};
    return functions;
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
    if (formulaFunctions().contains(name)) {
        return fmt::format("{} is the name of a function", inQuotes(name));
    }
    try {
        if (const auto tokens = tokenise(name);
            tokens.size() == 2 && tokens[0].kind == Token::Kind::Name && tokens[0].text == name) {
            return "";
        }
    } catch (const FormulaError&) {
        // Not a name either, which is reported below.
    }
    return fmt::format("{} is not a name: use letters, digits and _, beginning with a letter", inQuotes(name));
}

}  // namespace vilab
