#include "io/toml_writing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text_file.h"
#include "io/toml_document.h"
#include "methods/settings.h"
#include "support/text.h"

namespace vilab {
namespace {

bool isControl(char letter) {
    return static_cast<unsigned char>(letter) < 0x20 || letter == 0x7F;
}

std::size_t byteAt(std::string_view text, const toml::source_position& position) {
    return offsetOf(text, static_cast<int>(position.line), static_cast<int>(position.column));
}

std::size_t endOfLine(std::string_view text, std::size_t at) {
    return std::min(text.find('\n', at), text.size());
}

/// Whether a value is written after an equals sign, and not as a [section].
bool isAssigned(const toml::node& node) {
    return !node.is_table() || node.as_table()->is_inline();
}

std::string withNewValue(std::string text, const toml::table& table, bool isRoot, const std::string& line) {
    std::size_t at = isRoot ? 0 : endOfLine(text, byteAt(text, table.source().begin));
    for (const auto& [key, node] : table) {
        at = isAssigned(node) ? std::max(at, endOfLine(text, byteAt(text, node.source().end))) : at;
    }
    return text.insert(at, at == 0 ? line + "\n" : "\n" + line);
}

std::string keyCovering(const toml::table& table, int line) {
    for (const auto& [key, node] : table) {
        if (!isAssigned(node)) {
            if (const std::string inner = keyCovering(*node.as_table(), line); !inner.empty()) {
                return fmt::format("{}.{}", key.str(), inner);
            }
        } else if (static_cast<int>(node.source().begin.line) <= line &&
                   line <= static_cast<int>(node.source().end.line)) {
            return std::string(key.str());
        }
    }
    return "";
}

}  // namespace

std::string tomlString(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        if (letter == '\n') {
            quoted += "\\n";
        } else if (isControl(letter)) {
            quoted += fmt::format("\\u{:04X}", static_cast<int>(letter));
        } else {
            quoted += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
        }
    }
    return quoted + "\"";
}

std::string tomlBlock(std::string_view text) {
    const bool plain = text.find("'''") == std::string_view::npos && !text.ends_with('\'') &&
                       std::ranges::none_of(text, [](char c) { return isControl(c) && c != '\n' && c != '\t'; });
    return plain ? fmt::format("'''\n{}'''", text) : tomlString(text);
}

std::string tomlFormula(std::string_view text) {
    const bool isLiteral = text.find('\\') != std::string_view::npos && text.find('\'') == std::string_view::npos &&
                           std::ranges::none_of(text, isControl);
    return isLiteral ? fmt::format("'{}'", text) : tomlString(text);
}

std::string tomlKey(std::string_view key) {
    constexpr std::string_view bare = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    return !key.empty() && key.find_first_not_of(bare) == std::string_view::npos ? std::string(key) : tomlString(key);
}

std::string tomlNumber(double value) {
    return value == 0 && std::signbit(value) ? "-0.0" : exactText(value);
}

std::string tomlList(const Vector& values) {
    std::vector<std::string> texts;
    std::ranges::transform(values.begin(), values.end(), std::back_inserter(texts), tomlNumber);
    return "[" + join(texts, ", ") + "]";
}

std::string tomlRows(const Matrix& rows) {
    std::string text = "[\n";
    for (Index i = 0; i < rows.rows(); ++i) {
        text += "  " + tomlList(rows.row(i).transpose()) + ",\n";
    }
    return text + "]";
}

std::string tomlArray(const std::vector<std::string>& values) {
    const std::string oneLine = join(values, ", ");
    return oneLine.size() <= 70 ? "[" + oneLine + "]" : "[\n  " + join(values, ",\n  ") + ",\n]";
}

std::string tomlStrings(const std::vector<std::string>& texts) {
    std::vector<std::string> quoted;
    std::ranges::transform(texts, std::back_inserter(quoted), tomlFormula);
    return tomlArray(quoted);
}

std::string tomlSettings(const Settings& settings) {
    std::string text = fmt::format("stop = \"{}\"\ntol = {}\nmax_steps = {}\n", idOf(settings.stop),
                                   tomlNumber(settings.tolerance), settings.maxSteps);
    if (settings.timeLimit < infinity) {
        text += fmt::format("time_limit = {}\n", tomlNumber(settings.timeLimit));
    }
    for (const auto& [name, value] : settings.options) {
        const auto number = parseNumber(value);
        text += fmt::format("{} = {}\n", tomlKey(name), number ? tomlNumber(*number) : tomlString(value));
    }
    return text;
}

std::vector<std::string> tomlKeys(const std::string& document, const std::string& section) {
    const TomlDocument parsed(document, "");
    std::vector<std::string> keys;
    if (const toml::table* table = parsed.table(parsed.root(), section)) {
        for (const auto& [key, node] : *table) {
            keys.emplace_back(key.str());
        }
    }
    return keys;
}

std::string tomlKeyAt(const std::string& document, int line) {
    try {
        return keyCovering(TomlDocument(document, "").root(), line);
    } catch (const InputError&) {
        return "";
    }
}

std::string withTomlValue(const std::string& document, const std::string& section, const std::string& key,
                          const std::string& value) {
    const TomlDocument parsed(document, "");
    const toml::table* table = &parsed.root();
    for (const std::string_view part : split(section, '.')) {
        table = table == nullptr || part.empty() ? table : parsed.table(*table, part);
    }
    const std::string line = tomlKey(key) + " = " + value;
    if (table == nullptr) {
        return value.empty() ? document : fmt::format("{}\n\n[{}]\n{}\n", trim(document), section, line);
    }
    std::string text = document;
    const auto entry = table->find(key);
    const bool headed = section.empty() || text[byteAt(text, table->source().begin)] == '[';
    if (entry == table->end() && value.empty()) {
        return text;
    }
    if (entry != table->end() && isAssigned(entry->second) && (headed || !value.empty())) {
        const std::size_t end = byteAt(text, entry->second.source().end);
        const std::size_t begin =
            byteAt(text, value.empty() ? entry->first.source().begin : entry->second.source().begin);
        return text.replace(begin, end - begin + (value.empty() && text[end] == '\n' ? 1 : 0), value);
    }
    if (entry != table->end() || !headed) {
        throw InputError(fmt::format("{} is laid out in a way that only the text can change", inQuotes(key)));
    }
    return withNewValue(text, *table, section.empty(), line);
}

}  // namespace vilab
