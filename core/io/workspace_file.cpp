#include <fmt/format.h>

#include "examples/catalogue.h"
#include "io/problem_file.h"
#include "io/scene_files.h"
#include "io/scene_table.h"
#include "io/settings_table.h"
#include "io/toml_writing.h"
#include "io/view_table.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// `section` is "problem", or that within another section.
std::string writeProblem(const ProblemSource& source, const std::string& section) {
    std::string text = fmt::format("\n[{}]\n", section);
    if (!source.info().id.empty()) {
        text += fmt::format("example = {}\n", tomlString(source.info().id));
    }
    if (source.isGenerated()) {
        return text;
    }
    text += fmt::format("name = {}\ntext = {}\n", tomlString(source.info().name), tomlBlock(source.text({})));
    if (const DataFiles files = source.dataFiles(); !files.empty()) {
        text += fmt::format("\n[{}.files]\n", section);
        for (const auto& [name, content] : files) {
            text += fmt::format("{} = {}\n", tomlString(name), tomlBlock(content));
        }
    }
    return text;
}

std::string writePoints(const std::string& key, const std::vector<Vector>& points) {
    std::string text = key + " = [\n";
    for (const Vector& x : points) {
        text += "  " + (x.size() > 10 && (x.array() == x[0]).all() ? tomlNumber(x[0]) : tomlList(x)) + ",\n";
    }
    return text + "]\n";
}

/// The keys and sections of a scene other than its problem and view. `prefix` is empty, or such as "pinned.".
std::string writeSetup(const Scene& scene, const std::string& prefix) {
    std::string text = fmt::format("seed = {}\nmethods = {}\n", scene.instance.seed, tomlStrings(scene.methods));
    if (scene.instance.n) {
        text += fmt::format("n = {}\n", *scene.instance.n);
    }
    if (scene.starts) {
        std::vector<Vector> points;
        std::vector<std::size_t> unticked;
        for (const Start& start : *scene.starts) {
            points.push_back(start.x);
            unticked.insert(unticked.end(), start.ticked ? 0 : 1, points.size());
        }
        text += writePoints("starts", points) +
                (unticked.empty() ? "" : fmt::format("unticked = [{}]\n", fmt::join(unticked, ", ")));
    }
    if (!scene.startsFromFile.empty()) {
        text += writePoints("starts_from_file", scene.startsFromFile);
    }
    text += fmt::format("\n[{}parameters]\n", prefix);
    for (const auto& [name, value] : scene.instance.parameters) {
        text += fmt::format("{} = {}\n", tomlKey(name), tomlNumber(value));
    }
    return text + fmt::format("\n[{}solver]\n{}", prefix, tomlSettings(scene.settings));
}

std::string writeWholeScene(const Scene& scene, const std::string& prefix) {
    std::string text = writeSetup(scene, prefix) + "\n[" + prefix + "view]\n" + writeView(scene.view) +
                       writeProblem(*scene.source, prefix + "problem");
    for (const auto& [source, instance, settings, start] : scene.pinned) {
        text += "\n[[" + prefix + "pinned]]\n" +
                writeSetup({source, instance, std::vector<Start>{{start}}, {settings.method}, settings},
                           prefix + "pinned.");
        text += source != scene.source ? writeProblem(*source, prefix + "pinned.problem") : "";
    }
    return text;
}

SourcePointer readSource(const TomlDocument& document, const toml::table& table) {
    document.requireKeys(table, {"example", "name", "text", "files"});
    SourcePointer source = findExample(document.string(table, "example"));
    const std::string text = document.string(table, "text");
    // The saved text wins over a built-in example that has changed since.
    if (source && (source->isGenerated() || text.empty() || source->text({}) == text)) {
        return source;
    }
    if (text.empty()) {
        document.fail("the problem has no text, and is no example that this VI Lab knows", table);
    }
    DataLocation location;
    if (const toml::table* files = document.table(table, "files")) {
        for (const auto& [name, content] : *files) {
            location.embedded[std::string(name.str())] = document.string(content, "a data file");
        }
    }
    document.at(*table.get("text"), [&] {
        ProblemDefinition definition = readProblemDefinition(text, "its problem", location);
        definition.info.name = definition.info.name.empty() ? document.string(table, "name") : definition.info.name;
        source = sourceFromDefinition(std::move(definition));
    });
    return source;
}

/// A workspace lists all the settings in force, so the problem's own defaults play no part.
Scene readSetup(const TomlDocument& document, const toml::table& table, SourcePointer source) {
    Scene scene = readScene(document, table, std::move(source));
    if (const toml::table* solver = document.table(table, "solver")) {
        scene.settings = {.method = scene.settings.method};
        readSettings(document, *solver, scene.settings);
    }
    return scene;
}

RunRecipe readPinned(const TomlDocument& document, const toml::table& table, const SourcePointer& usual) {
    document.requireKeys(table, withSceneKeys({"problem"}));
    const toml::table* own = document.table(table, "problem");
    Scene scene = readSetup(document, table, own != nullptr ? readSource(document, *own) : usual);
    if (scene.methods.size() != 1 || !scene.starts || scene.starts->size() != 1) {
        document.fail("a pinned run needs one method and one start", table);
    }
    scene.settings.method = scene.methods.front();
    return {scene.source, scene.instance, scene.settings, scene.starts->front().x};
}

Scene readWholeScene(const TomlDocument& document, const toml::table& table) {
    const toml::table* problem = document.table(table, "problem");
    if (problem == nullptr) {
        document.fail("the workspace is damaged: a set-up lacks its problem", table);
    }
    Scene scene = readSetup(document, table, readSource(document, *problem));
    const Index n = scene.instance.n.value_or(scene.source->info().n);
    scene.startsFromFile = readPoints(document, table, "starts_from_file", n);
    for (const toml::table* pinned : document.tables(table, "pinned")) {
        scene.pinned.push_back(readPinned(document, *pinned, scene.source));
    }
    return scene;
}

}  // namespace

std::string writeWorkspace(const WorkspaceFile& workspace) {
    std::string text = fmt::format("# A VI Lab workspace\nkind = \"workspace\"\nformat = {}\n", workspaceFormat);
    if (!workspace.draft.empty()) {
        text += fmt::format("draft = {}\n", tomlBlock(workspace.draft));
    }
    text += writeWholeScene(workspace.scene, "");
    for (const Scene& other : workspace.others) {
        text += "\n[[other]]\n" + writeWholeScene(other, "other.");
    }
    return text + "\n# This last section shows that the file is whole.\n[end]\n";
}

WorkspaceFile parseWorkspace(const std::string& text, const std::string& name) {
    const TomlDocument document(text, name);
    const toml::table& root = document.root();
    if (document.string(root, "kind") != "workspace" || !root.contains("format")) {
        throw InputError("this is not a VI Lab workspace, or its beginning is damaged", {name});
    }
    document.requireFormat(workspaceFormat, "workspace");
    document.requireKeys(
        root, withSceneKeys({"kind", "format", "draft", "starts_from_file", "problem", "pinned", "other", "end"}));
    if (!root.contains("problem") || !root.contains("end")) {
        throw InputError(
            "the workspace is damaged: it lacks [problem] or the closing [end], and may have been cut short", {name});
    }
    WorkspaceFile workspace{readWholeScene(document, root), document.string(root, "draft")};
    for (const toml::table* other : document.tables(root, "other")) {
        document.requireKeys(*other, withSceneKeys({"starts_from_file", "problem", "pinned"}));
        workspace.others.push_back(readWholeScene(document, *other));
    }
    return workspace;
}

WorkspaceFile readWorkspace(const std::filesystem::path& path) {
    Warnings ignored;
    return parseWorkspace(readTextFile(path, limits::dataFileBytes, ignored), path);
}

FileKind kindOfFile(const std::filesystem::path& path) {
    if (path.extension() == ".vilab") {
        return FileKind::Workspace;
    }
    try {
        Warnings ignored;
        const std::string text = readTextFile(path, limits::problemFileBytes, ignored);
        for (const std::string_view line : split(text, '\n')) {
            std::string bare(line.substr(0, line.find('#')));
            std::erase_if(
                bare, [](char letter) { return std::string_view(" \t'\"").find(letter) != std::string_view::npos; });
            if (bare == "[[page]]" || bare == "kind=workspace") {
                return bare == "[[page]]" ? FileKind::Lesson : FileKind::Workspace;
            }
        }
    } catch (const InputError&) {
        return FileKind::Problem;
    }
    return FileKind::Problem;
}

}  // namespace vilab
