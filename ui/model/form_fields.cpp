#include "model/form_fields.h"

#include <fmt/format.h>

#include <QObject>
#include <QRegularExpression>
#include <algorithm>

#include "io/number_table.h"
#include "io/toml_writing.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {
namespace {

/// An error in a part of what is typed in a field.
class TypedError : public InputError {
public:
    TypedError(const std::string& cause, Span span) : InputError(cause), span_(span) {}

    [[nodiscard]] Span span() const { return span_; }

private:
    Span span_;
};

Span spanOfPart(std::string_view whole, std::string_view part) {
    const auto begin = static_cast<std::size_t>(part.data() - whole.data());
    return {begin, begin + part.size()};
}

/// Between any of the separators, trimmed, and without the empty ones.
std::vector<std::string_view> partsOf(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> parts;
    for (std::size_t begin = 0; begin < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
        if (const std::string_view part = trim(text.substr(begin, end - begin)); !part.empty()) {
            parts.push_back(part);
        }
        begin = end + 1;
    }
    return parts;
}

std::vector<std::string> piecesOf(std::string_view text, std::string_view separators) {
    const std::vector<std::string_view> parts = partsOf(text, separators);
    return {parts.begin(), parts.end()};
}

constexpr std::string_view betweenNames = ", \n";

std::string joinTexts(const std::vector<PlacedText>& texts, std::string_view separator) {
    std::vector<std::string> parts;
    parts.reserve(texts.size());
    for (const PlacedText& item : texts) {
        parts.push_back(replaceAll(item.text, "\n", " "));
    }
    return join(parts, separator);
}

std::string listOrNothing(const std::vector<std::string>& texts) {
    return texts.empty() ? "" : tomlStrings(texts);
}

std::string readNumbers(const GivenNumbers& given, TableShape shape) {
    if (given.form != GivenNumbers::Form::List && given.form != GivenNumbers::Form::Number) {
        return given.text;
    }
    const Matrix values = given.values;
    std::vector<std::string> rows;
    for (const auto& row : values.rowwise()) {
        rows.push_back(fmt::format("{}", fmt::join(row.begin(), row.end(), ", ")));
    }
    return join(rows, shape == TableShape::Vector ? ", " : "\n");
}

/// Numbers in any pasted form; or else a file's name or a formula, which the reader of the file will judge.
std::string numbersAsToml(const std::string& typed, TableShape shape) {
    static const QRegularExpression fileName(R"(^[^\n]*\.[A-Za-z]{3,}$)");
    const std::string text(trim(typed));
    if (text.empty() || fileName.match(qt(text)).hasMatch()) {
        return text.empty() ? "" : tomlString(text);
    }
    try {
        Warnings warnings;
        const Matrix values = parseNumberTable(text, "typed", shape, warnings);
        // What can be read in two ways stays as it was pasted, so that the reader of the file warns of it.
        if (!warnings.empty() && shape == TableShape::Vector && text.find('\n') != std::string::npos) {
            return tomlString(text);
        }
        if (shape == TableShape::Vector && std::min(values.rows(), values.cols()) == 1) {
            return values.size() == 1 ? tomlNumber(values(0)) : tomlList(values.reshaped());
        }
        return tomlRows(values);
    } catch (const InputError& error) {
        if (shape == TableShape::Any ||
            (text.find(',') != std::string::npos && text.find_first_of("(\\") == std::string::npos)) {
            Span span = spanOfPart(typed, trim(typed));
            if (const Place& place = error.place(); place.line > 0) {
                span = wordAt(typed, span.begin + offsetOf(text, place.line, place.column));
            }
            throw TypedError(error.cause(), span);
        }
        return tomlFormula(text);
    }
}

FormField numbersField(const std::string& section, const std::string& key, const QString& label, const QString& hint,
                       TableShape shape, GivenNumbers ProblemDefinition::*member) {
    return {{qt(section.empty() ? key : section + "." + key)},
            label,
            hint,
            shape == TableShape::Any ? 3 : 1,
            [=](const ProblemDefinition& definition) { return readNumbers(definition.*member, shape); },
            [=](const std::string& document, const std::string& typed) {
                return withTomlValue(document, section, key, numbersAsToml(typed, shape));
            }};
}

std::string writeVariables(const std::string& document, const std::string& typed) {
    const auto count = parseNumber(typed);
    const std::vector<std::string> names = count ? std::vector<std::string>() : piecesOf(typed, betweenNames);
    return withTomlValue(
        withTomlValue(document, "", "n", count ? std::to_string(requireInteger(typed, "n", 1, limits::size)) : ""), "",
        "variables", listOrNothing(names));
}

std::string writeFormulas(const std::string& document, const std::string& typed) {
    static const QRegularExpression counter(R"((\b|_)i\b)");
    const std::vector<std::string> formulas = piecesOf(typed, "\n");
    const bool indexed = formulas.size() == 1 && qt(typed).contains(counter);
    return withTomlValue(document, "", "F", indexed ? tomlFormula(formulas[0]) : listOrNothing(formulas));
}

std::string readParameters(const ProblemDefinition& definition) {
    std::vector<std::string> lines;
    for (const auto& [name, value, min, max, hasSlider, isWhole] : definition.info.parameters) {
        lines.push_back(fmt::format("{} = {} [{}, {}]", name, value, min, max));
    }
    return join(lines, "\n");
}

std::string writeParameters(const std::string& original, const std::string& typed) {
    static const QRegularExpression form(R"(^(\S+?)\s*=\s*([^\s\[]+)\s*(?:\[([^,\]]+),([^,\]]+)\])?$)");
    std::string document = original;
    std::vector<std::string> unused = tomlKeys(document, "parameters");
    for (const std::string_view line : partsOf(typed, "\n")) {
        const QRegularExpressionMatch parts = form.match(qt(line));
        if (!parts.hasMatch()) {
            throw TypedError(
                QObject::tr("%1 should read like price = 9 or price = 9 [0, 20]").arg(qt(inQuotes(line))).toStdString(),
                spanOfPart(typed, line));
        }
        const std::string name = parts.captured(1).toStdString();
        const auto part = [&](int i) {
            const std::string text = parts.captured(i).toStdString();
            try {
                return tomlNumber(requireNumber(text, name));
            } catch (const InputError& error) {
                const std::size_t begin = qt(line).left(parts.capturedStart(i)).toUtf8().size();
                throw TypedError(error.cause(), spanOfPart(typed, trim(line.substr(begin, text.size()))));
            }
        };
        const std::string value = parts.hasCaptured(3)
                                      ? fmt::format("{{ value = {}, min = {}, max = {} }}", part(2), part(3), part(4))
                                      : part(2);
        document = withTomlValue(document, "parameters", name, value);
        std::erase(unused, name);
    }
    for (const std::string& name : unused) {
        document = withTomlValue(document, "parameters", name, "");
    }
    return document;
}

FormField rareField(const std::string& key, const QString& label, TableShape shape,
                    GivenNumbers ProblemDefinition::*member) {
    FormField field = numbersField("set", key, label, "", shape, member);
    field.isRare = true;
    return field;
}

}  // namespace

bool FormField::standsFor(const std::string& key) const {
    return std::ranges::any_of(
        keys, [&](const QString& own) { return own.endsWith('.') ? qt(key).startsWith(own) : qt(key) == own; });
}

std::vector<FormField> formFields() {
    using Definition = const ProblemDefinition&;
    using Text = const std::string&;
    const QString vectorHint = QObject::tr("one number, a list, a formula in i, or a file");
    return {
        {{"name"},
         QObject::tr("Name"),
         "",
         1,
         [](Definition definition) { return definition.info.name; },
         [](Text document, Text typed) {
             return withTomlValue(document, "", "name", typed.empty() ? "" : tomlString(typed));
         }},
        {{"variables", "n"},
         QObject::tr("Variables"),
         QObject::tr("names, or their number; else x1, x2, …"),
         1,
         [](Definition definition) {
             return definition.variables.empty() && definition.declaredSize ? std::to_string(*definition.declaredSize)
                                                                            : joinTexts(definition.variables, ", ");
         },
         writeVariables},
        {{"F"},
         "F",
         QObject::tr("a formula on each line, or one formula in x[i]"),
         4,
         [](Definition definition) { return joinTexts(definition.formulas, "\n"); },
         writeFormulas},
        numbersField("", "M", "+ M x", QObject::tr("optional: rows from a spreadsheet, [1 2; 3 4], or a file"),
                     TableShape::Any, &ProblemDefinition::m),
        numbersField("", "q", "+ q", vectorHint, TableShape::Vector, &ProblemDefinition::q),
        numbersField("set", "lower", QObject::tr("Lower bounds"), vectorHint, TableShape::Vector,
                     &ProblemDefinition::lower),
        numbersField("set", "upper", QObject::tr("Upper bounds"), vectorHint, TableShape::Vector,
                     &ProblemDefinition::upper),
        {{"set.constraints"},
         QObject::tr("Constraints"),
         QObject::tr("one on each line, such as x1^2 + x2^2 <= 4"),
         3,
         [](Definition definition) { return joinTexts(definition.constraints, "\n"); },
         [](Text document, Text typed) {
             return withTomlValue(document, "set", "constraints", listOrNothing(piecesOf(typed, "\n")));
         }},
        rareField("A", "A x ≤ b: A", TableShape::Any, &ProblemDefinition::a),
        rareField("b", "A x ≤ b: b", TableShape::Vector, &ProblemDefinition::b),
        rareField("Aeq", "A x = b: A", TableShape::Any, &ProblemDefinition::aEq),
        rareField("beq", "A x = b: b", TableShape::Vector, &ProblemDefinition::bEq),
        {{"parameters."},
         QObject::tr("Parameters"),
         QObject::tr("one on each line, such as price = 9 [0, 20]"),
         2,
         readParameters,
         writeParameters},
        numbersField("", "starts", QObject::tr("Starts"), QObject::tr("one on each line"), TableShape::Any,
                     &ProblemDefinition::starts),
    };
}

FieldFault whyUnwritten(const FormField& field, const std::string& document, const std::string& typed) {
    const Span whole = spanOfPart(typed, trim(typed));
    try {
        field.write(document, typed);
    } catch (const TypedError& error) {
        return {qt(error.cause()), error.span()};
    } catch (const InputError& error) {
        return {qt(error.cause()), whole};
    }
    return {QObject::tr("this is not in the text yet; change it to put it there"), whole};
}

Span spanInField(const std::string& typed, const Diagnosis& diagnosis) {
    const std::vector<std::string_view> parts = partsOf(typed, diagnosis.key == "variables" ? betweenNames : "\n");
    if (const auto& blamed = diagnosis.inItem;
        blamed && blamed->item < parts.size() && parts[blamed->item] == blamed->text) {
        const std::size_t begin = spanOfPart(typed, parts[blamed->item]).begin;
        return {begin + blamed->token.begin, begin + blamed->token.end};
    }
    for (const std::string_view line : parts) {
        if (diagnosis.key == fmt::format("parameters.{}", trim(line.substr(0, line.find('='))))) {
            return spanOfPart(typed, line);
        }
    }
    return spanOfPart(typed, trim(typed));
}

QString firstUnwrittenError(const std::string& document, const std::map<std::string, std::string>& unwritten) {
    for (const FormField& field : unwritten.empty() ? std::vector<FormField>() : formFields()) {
        if (const auto typed = unwritten.find(field.keys.first().toStdString()); typed != unwritten.end()) {
            return field.label + ": " + whyUnwritten(field, document, typed->second).cause;
        }
    }
    return "";
}

}  // namespace vilab
