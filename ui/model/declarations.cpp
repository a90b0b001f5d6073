#include "model/declarations.h"

#include <algorithm>
#include <vector>

#include "io/toml_writing.h"
#include "language/lexer.h"
#include "language/names.h"

namespace vilab {
namespace {

Index componentCount(const ProblemDefinition& definition) {
    if (!definition.variables.empty()) {
        return std::ssize(definition.variables);
    }
    for (const GivenNumbers* list : {&definition.m, &definition.starts, &definition.lower, &definition.upper}) {
        if (list->hasOwnSize() && list->values.cols() > 1) {
            return list->values.cols();
        }
    }
    return definition.declaredSize.value_or(
        std::max<Index>(std::ssize(definition.formulas), definition.m.values.cols()));
}

/// Whether a formula refers to the component by its number, as x2 does, or may do so, as x[n] and M do.
bool isReferredTo(const ProblemDefinition& definition, Index component) {
    for (const auto* texts : {&definition.formulas, &definition.constraints}) {
        for (const PlacedText& formula : *texts) {
            std::vector<Token> tokens;
            try {
                tokens = tokenise(formula.text);
            } catch (const FormulaError&) {
                continue;
            }
            for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
                const bool isIndexed = takesComponentIndex(tokens[i].text) && tokens[i + 1].kind == Token::Kind::Open;
                if (isIndexed || componentNumber(tokens[i].text) == static_cast<double>(component + 1)) {
                    return true;
                }
            }
        }
    }
    return definition.m.given();
}

Matrix widened(const GivenNumbers& given, Index moreRows, double entry) {
    Matrix wider = Matrix::Constant(given.values.rows() + moreRows, given.values.cols() + 1, entry);
    wider.topLeftCorner(given.values.rows(), given.values.cols()) = given.values;
    return wider;
}

/// Lists that fit `n` components are made to fit one more. The solutions were those of another problem.
std::string withOneMoreComponent(std::string content, const ProblemDefinition& definition, Index n) {
    const auto fits = [n](const GivenNumbers& given) {
        return given.form == GivenNumbers::Form::List && given.values.cols() == n;
    };
    const auto lengthen = [&](const char* section, const char* key, const GivenNumbers& given, double entry) {
        if (fits(given) && given.values.rows() == 1) {
            content = withTomlValue(content, section, key, tomlList(widened(given, 0, entry).reshaped()));
        }
    };
    const auto widen = [&](const char* section, const char* key, const GivenNumbers& given, Index moreRows) {
        if (fits(given)) {
            content = withTomlValue(content, section, key, tomlRows(widened(given, moreRows, 0)));
        }
    };
    lengthen("", "q", definition.q, 0);
    lengthen("set", "lower", definition.lower, -infinity);
    lengthen("set", "upper", definition.upper, infinity);
    widen("", "M", definition.m, 1);
    widen("", "starts", definition.starts, 0);
    widen("set", "A", definition.a, 0);
    widen("set", "Aeq", definition.aEq, 0);
    return withTomlValue(content, "", "solutions", "");
}

}  // namespace

bool takesNamedVariables(const ProblemDefinition& definition) {
    constexpr Index mostNamed = 100;
    return !definition.indexed && componentCount(definition) < mostNamed;
}

std::string withVariable(const std::string& content, const std::string& name) {
    const ProblemDefinition definition = readProblemOutline(content);
    const Index n = componentCount(definition);
    std::vector<std::string> names;
    names.reserve(n + 1);
    for (Index i = 0; i < n; ++i) {
        names.push_back(definition.variables.empty() ? "x" + std::to_string(i + 1) : definition.variables[i].text);
    }
    if (std::ranges::count(names, name) > 0) {
        return content;
    }
    Index unused = 0;
    while (unused < n && (!namesComponent(names[unused]) || isReferredTo(definition, unused))) {
        ++unused;
    }
    std::string changed = withTomlValue(content, "", "n", "");
    if (unused < n) {
        names[unused] = name;
    } else {
        names.push_back(name);
        changed = withOneMoreComponent(changed, definition, n);
    }
    return withTomlValue(changed, "", "variables", tomlStrings(names));
}

std::string withSlider(const std::string& content, const std::string& name) {
    if (std::ranges::count(tomlKeys(content, "parameters"), name) > 0) {
        return content;
    }
    return withTomlValue(content, "parameters", name, "{ value = 1, min = -10, max = 10 }");
}

}  // namespace vilab
