#include "document/scene_table.h"

#include "document/view_table.h"
#include "io/number_table.h"
#include "io/settings_table.h"
#include "methods/typed_method.h"
#include "support/limits.h"

namespace vilab {
namespace {

/// Each is a spelling, or a table with the spelling under `method`, and perhaps the text of its file.
std::vector<MethodEntry> readEntries(const TomlDocument& document, const toml::table& table, const MethodFiles& files) {
    std::vector<MethodEntry> entries;
    for (const toml::node* item : TomlDocument::items(table, "methods")) {
        const toml::table* details = item->as_table();
        if (details != nullptr) {
            document.requireKeys(*details, {"method", "name", "ticked", "text", "draft"});
        }
        const std::string spelling =
            details != nullptr ? document.string(*details, "method") : document.string(*item, "a method");
        const bool hasText = details != nullptr && details->contains("text");
        const MethodFiles embedded = [&](const std::string& name) {
            return readTypedMethod(name, document.string(*details, "text"));
        };
        document.at(*item, [&] { entries.push_back(parseEntry(spelling, hasText ? embedded : files)); });
        if (details != nullptr && (hasText || details->contains("draft")) && !entries.back().method->isUsers()) {
            document.fail("only a method whose name ends in .method has a text", *item);
        }
        if (details != nullptr && details->contains("draft")) {
            entries.back().draft = document.string(*details, "draft");
        }
        if (details != nullptr) {
            entries.back().name = document.string(*details, "name");
            entries.back().ticked = !details->contains("ticked") || document.boolean(*details->get("ticked"), "ticked");
        }
    }
    return entries;
}

}  // namespace

std::vector<std::string> withSceneKeys(std::vector<std::string> own) {
    own.insert(own.end(), {"n", "seed", "methods", "starts", "unticked", "parameters", "solver", "view"});
    return own;
}

std::vector<Vector> readPoints(const TomlDocument& document, const toml::table& table, std::string_view key, Index n) {
    const auto items = TomlDocument::items(table, key);
    requireMemory(static_cast<double>(std::ssize(items) * n) * sizeof(double), "these starts");
    std::vector<Vector> points;
    points.reserve(items.size());
    for (const toml::node* item : items) {
        const Matrix row = document.numbers(*item, key).reshaped().transpose();
        points.push_back(tableToPoints(row, n, "a start", document.placeOf(*item)).front());
    }
    return points;
}

Scene readScene(const TomlDocument& document, const toml::table& table, SourcePointer source,
                const MethodFiles& files) {
    Scene scene = sceneFor(std::move(source));
    if (const toml::node* n = table.get("n")) {
        scene.instance.n = document.integer(*n, "n", 1, limits::size);
    }
    if (const toml::node* seed = table.get("seed")) {
        scene.instance.seed = document.integer(*seed, "seed", 0, limits::seed);
    }
    if (const toml::table* parameters = document.table(table, "parameters")) {
        for (const auto& [name, value] : *parameters) {
            scene.instance.parameters[std::string(name.str())] = document.number(value, name.str());
        }
    }
    Index n = 0;
    document.at(table, [&] { n = scene.source->sizeOf(scene.source->complete(scene.instance)); });
    if (table.contains("methods")) {
        scene.methods = readEntries(document, table, files);
    }
    if (table.contains("starts")) {
        std::vector<Start>& starts = scene.starts.emplace();
        for (Vector& x : readPoints(document, table, "starts", n)) {
            starts.push_back({std::move(x)});
        }
        for (const toml::node* item : TomlDocument::items(table, "unticked")) {
            starts[document.integer(*item, "an unticked start", 1, std::ssize(starts)) - 1].ticked = false;
        }
    }
    if (const toml::table* solver = document.table(table, "solver")) {
        readSettings(document, *solver, scene.settings);
    }
    if (const toml::table* view = document.table(table, "view")) {
        scene.view = readView(document, *view, n);
    }
    return scene;
}

}  // namespace vilab
