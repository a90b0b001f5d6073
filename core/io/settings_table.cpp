#include "io/settings_table.h"

#include "methods/entry.h"
#include "methods/settings.h"

namespace vilab {

void readSettings(const TomlDocument& document, const toml::table& table, Settings& settings) {
    for (const auto& [key, node] : table) {
        const std::string name(key.str());
        const std::string value = document.scalarText(node, name);
        document.at(node, [&] { assignSetting(settings, name, value); });
    }
}

std::vector<std::string> readSpellings(const TomlDocument& document, const toml::table& table) {
    std::vector<std::string> methods;
    for (const toml::node* item : TomlDocument::items(table, "methods")) {
        const std::string text = document.string(*item, "a method");
        document.at(*item, [&] { methods.push_back(parseEntry(text).spelling()); });
    }
    return methods;
}

std::optional<PlaneRange> readRange(const TomlDocument& document, const toml::table& table, std::string_view key) {
    const toml::node* node = table.get(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    const Matrix ends = document.numbers(*node, key);
    if (ends.size() != 4 || !ends.allFinite() || ends(0) >= ends(1) || ends(2) >= ends(3)) {
        document.fail("a range must be [x0, x1, y0, y1] with x0 < x1 and y0 < y1", *node);
    }
    return PlaneRange{ends(0), ends(1), ends(2), ends(3)};
}

}  // namespace vilab
