#include <algorithm>

#include "document/scene_files.h"
#include "document/scene_table.h"
#include "document/scene_text.h"
#include "document/view_table.h"
#include "examples/catalogue.h"
#include "io/notation.h"
#include "io/settings_table.h"
#include "io/text_file.h"
#include "io/toml_writing.h"
#include "support/limits.h"

namespace vilab {
namespace {

/// Whether `saved` is the text of `example`, but perhaps for the words on its card and the picture that it asks
/// for, which a release may improve.
bool isTextOfExample(const std::string& saved, const ProblemSource& example) {
    const auto withoutCard = [](std::string text) {
        for (const char* key : {"description", "notes"}) {
            text = withTomlValue(text, "", key, "");
        }
        return withTomlValue(text, "view", "iterates", "");
    };
    try {
        return withoutCard(saved) == withoutCard(example.text({}).content);
    } catch (const InputError&) {
        // Reading it as a problem of its own will say where it is damaged.
        return false;
    }
}

class WorkspaceReader {
public:
    WorkspaceReader(const std::string& text, const std::string& name) : document_(text, name), name_(name) {}

    Workspace read() {
        const toml::table& root = document_.root();
        if (document_.string(root, "kind") != "workspace" || !root.contains("format")) {
            throw InputError("this is not a VI Lab workspace, or its beginning is damaged", {name_});
        }
        document_.requireFormat(workspaceFormat, "workspace");
        format_ = static_cast<int>(document_.number(*root.get("format"), "format"));
        document_.requireKeys(root, keysOfScene({"kind", "format", "position", "other", "end"}));
        if (!root.contains("problem") || !root.contains("end")) {
            throw InputError(
                "the workspace is damaged: it lacks [problem] or the closing [end], and may have been cut short",
                {name_});
        }
        Workspace workspace;
        const Scene shown = readWholeScene(root);
        for (const toml::table* other : document_.tables(root, "other")) {
            document_.requireKeys(*other, keysOfScene({}));
            workspace.scenes.push_back(readWholeScene(*other));
        }
        if (const toml::node* position = root.get("position")) {
            workspace.shown = document_.integer(*position, "position", 1, std::ssize(workspace.scenes) + 1) - 1;
        }
        workspace.scenes.insert(workspace.scenes.begin() + static_cast<std::ptrdiff_t>(workspace.shown), shown);
        if (const std::string draft = document_.string(root, "draft"); format_ == 1 && !draft.empty()) {
            placeDraftOfFormat1(workspace, draft);
        }
        return workspace;
    }

private:
    static std::vector<std::string> keysOfScene(std::vector<std::string> more) {
        more.insert(more.end(), {"draft", "draft_is_behind", "unwritten", "starts_from_file", "problem", "pinned"});
        return withSceneKeys(std::move(more));
    }

    /// Format 1 has one draft, the editor's. It belongs to the user's one problem, or else is a problem of its own.
    static void placeDraftOfFormat1(Workspace& workspace, const std::string& draft) {
        const auto own = std::find_if(workspace.scenes.rbegin(), workspace.scenes.rend(),
                                      [](const Scene& scene) { return scene.isOwn(); });
        if (own != workspace.scenes.rend()) {
            own->draft = {own->source->text({})};
            own->draft->text.content = draft;
            return;
        }
        workspace.scenes.push_back(sceneForText({.content = draft, .name = "Untitled"}));
    }

    [[nodiscard]] ProblemText readText(const toml::table& problem) const {
        document_.requireKeys(problem, {"example", "notation", "name", "text", "files"});
        ProblemText text{.content = document_.string(problem, "text"), .name = document_.string(problem, "name")};
        if (const toml::node* notation = problem.get("notation")) {
            text.notation = document_.string(*notation, "notation");
            document_.at(*notation, [&] { notationOf(text); });
        }
        if (const toml::table* files = document_.table(problem, "files")) {
            for (const auto& [name, content] : *files) {
                text.data.embedded[std::string(name.str())] = document_.string(content, "a data file");
            }
        }
        return text;
    }

    [[nodiscard]] SourcePointer readSource(const toml::table& problem, const ProblemText& text) const {
        SourcePointer source = findExample(document_.string(problem, "example"));
        // The saved text wins over a built-in example that has changed since.
        if (source && (source->isGenerated() || text.content->empty() || isTextOfExample(text.content, *source))) {
            return source;
        }
        if (text.content->empty()) {
            document_.fail("the problem has no text, and is no example that this VI Lab knows", problem);
        }
        document_.at(*problem.get("text"), [&] { source = notationOf(text).read(text, "its problem"); });
        return source;
    }

    /// A workspace lists all the settings in force, so the problem's own defaults play no part.
    [[nodiscard]] Scene readSetup(const toml::table& table, SourcePointer source) const {
        Scene scene = readScene(document_, table, std::move(source));
        if (const toml::table* solver = document_.table(table, "solver")) {
            scene.settings = {.method = scene.settings.method};
            readSettings(document_, *solver, scene.settings);
        }
        return scene;
    }

    [[nodiscard]] RunRecipe readPinned(const toml::table& table, const SourcePointer& usual) const {
        document_.requireKeys(table, withSceneKeys({"problem"}));
        const toml::table* own = document_.table(table, "problem");
        const Scene scene = readSetup(table, own != nullptr ? readSource(*own, readText(*own)) : usual);
        if (scene.methods.size() != 1 || !scene.starts || scene.starts->size() != 1) {
            document_.fail("a pinned run needs one method and one start", table);
        }
        const Solver solver = solversOf(scene.methods, scene.settings).front();
        return {scene.source, scene.instance, solver.method, solver.settings, scene.starts->front().x};
    }

    [[nodiscard]] Scene readFinishedScene(const toml::table& table, SourcePointer source) const {
        Scene scene = readSetup(table, std::move(source));
        for (Vector& x : readPoints(document_, table, "starts_from_file", scene.size())) {
            scene.startsFromFile.emplace_back(std::move(x));
        }
        for (const toml::table* pinned : document_.tables(table, "pinned")) {
            scene.pinned.push_back(readPinned(*pinned, scene.source));
        }
        return scene;
    }

    [[nodiscard]] Scene readWholeScene(const toml::table& table) const {
        const toml::table* problem = document_.table(table, "problem");
        if (problem == nullptr) {
            document_.fail("the workspace is damaged: a set-up lacks its problem", table);
        }
        ProblemText text = readText(*problem);
        const bool hasDraft = table.contains("draft") && format_ > 1;
        Scene scene;
        if (!hasDraft || problem->contains("text") || problem->contains("example")) {
            scene = readFinishedScene(table, readSource(*problem, text));
        } else if (const toml::table* view = document_.table(table, "view")) {
            scene.view = readView(document_, *view, 0);
        }
        if (format_ <= 2) {
            keepViewOfEarlierFormat(scene);
        }
        if (hasDraft) {
            text.content = document_.string(table, "draft");
            const toml::node* behind = table.get("draft_is_behind");
            const bool isBehind = behind != nullptr && document_.boolean(*behind, "draft_is_behind");
            scene.draft = isBehind ? Draft{std::move(text)} : Draft{std::move(text), scene.instance, scene.starts};
        }
        if (const toml::table* unwritten = document_.table(table, "unwritten")) {
            for (const auto& [key, typed] : *unwritten) {
                scene.unwritten[std::string(key.str())] = document_.string(typed, "a field");
            }
        }
        return scene;
    }

    TomlDocument document_;
    std::string name_;
    int format_ = workspaceFormat;
};

}  // namespace

Workspace parseWorkspace(const std::string& text, const std::string& name) {
    return WorkspaceReader(text, name).read();
}

Workspace readWorkspace(const std::filesystem::path& path) {
    Warnings ignored;
    return parseWorkspace(readTextFile(path, limits::dataFileBytes, ignored), path);
}

}  // namespace vilab
