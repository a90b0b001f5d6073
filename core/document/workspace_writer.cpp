#include <fmt/format.h>

#include "document/held_model.h"
#include "document/scene_files.h"
#include "document/scene_text.h"
#include "document/view_table.h"
#include "io/data_file.h"
#include "io/file_bytes.h"
#include "io/notation.h"
#include "io/toml_writing.h"
#include "language/iteration.h"
#include "language/model_outline.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

std::string writeTexts(const std::string& section, const auto& texts) {
    std::string text = texts.empty() ? "" : fmt::format("\n[{}]\n", section);
    for (const auto& [name, content] : texts) {
        text += fmt::format("{} = {}\n", tomlString(name), tomlBlock(static_cast<const std::string&>(content)));
    }
    return text;
}

/// A model is unfinished for as long as it is being typed, and still tells which files it names.
DataFiles filesOfUnfinishedModel(const ProblemText& text) {
    const std::optional<HeldModel> held = HeldModel::of(text);
    DataFiles files;
    if (!held || !text.data.folder) {
        return files;
    }
    for (const std::string& name : filesNamedIn(held->model.text)) {
        try {
            Warnings ignored;
            if (const std::filesystem::path path = *text.data.folder / name; !isStream(path)) {
                files[name] = dataAsText(readDataFile(path, ignored), name);
            }
        } catch (const InputError&) {
            // The name may be half typed too.
        }
    }
    return files;
}

/// Those that it brought along, and those on the disk that it names, if it can be read that far.
DataFiles dataFilesOfDraft(ProblemText text) {
    DataFiles files = text.data.embedded;
    text.data.takesPipes = false;
    if (text.edited) {
        text.data.folder = text.data.folder.value_or("");
    }
    try {
        files.merge(notationOf(text).read(text, "")->dataFiles());
    } catch (const InputError&) {
        // The draft is saved all the same.
        files.merge(filesOfUnfinishedModel(text));
    }
    return files;
}

/// `section` is "problem", or that within another section. A problem has a source, a draft, or both.
std::string writeProblem(const SourcePointer& source, const std::optional<Draft>& draft, const std::string& section) {
    std::string text = fmt::format("\n[{}]\n", section);
    if (source && source->isExample()) {
        text += fmt::format("example = {}\n", tomlString(source->info().id));
    }
    const bool hasText = source && !source->isGenerated();
    if (!hasText && !draft) {
        return text;
    }
    const ProblemText latest = draft ? draft->text : source->text({});
    text += fmt::format("notation = {}\nname = {}\n", tomlString(latest.notation), tomlString(latest.name));
    if (hasText) {
        text += fmt::format("text = {}\n", tomlBlock(*source->text({}).content));
    }
    DataFiles files = source ? source->dataFiles() : DataFiles();
    if (draft) {
        files.merge(dataFilesOfDraft(latest));
    }
    for (auto& [name, content] : files) {
        content = dataAsText(content, name);
    }
    return text + writeTexts(section + ".files", files);
}

std::string writePoints(const std::string& key, const std::vector<SharedVector>& points) {
    std::string text = key + " = [\n";
    for (const Vector& x : points) {
        text += "  " + (x.size() > 10 && (x.array() == x[0]).all() ? tomlNumber(x[0]) : tomlList(x)) + ",\n";
    }
    return text + "]\n";
}

std::string writeEntries(const std::vector<MethodEntry>& entries) {
    std::vector<std::string> items;
    for (const MethodEntry& entry : entries) {
        std::string details = entry.name.empty() ? "" : ", name = " + tomlString(entry.name);
        details += entry.ticked ? "" : ", ticked = false";
        details += entry.method->isUsers() ? ", text = " + tomlBlock(entry.method->iteration->text) : "";
        details += entry.draft ? ", draft = " + tomlBlock(*entry.draft) : "";
        const std::string spelling = tomlString(entry.spelling());
        items.push_back(details.empty() ? spelling : fmt::format("{{ method = {}{} }}", spelling, details));
    }
    return tomlArray(items);
}

/// The keys and sections that a scene and a pinned run have in common. `prefix` is empty, or such as "pinned.".
std::string writeSetup(const SceneSetup& scene, const std::string& prefix) {
    std::string text = fmt::format("seed = {}\nmethods = {}\n", scene.instance.seed, writeEntries(scene.methods));
    if (scene.instance.n) {
        text += fmt::format("n = {}\n", *scene.instance.n);
    }
    if (scene.starts) {
        std::vector<SharedVector> points;
        std::vector<std::string> unticked;
        for (const Start& start : *scene.starts) {
            points.push_back(start.x);
            if (!start.ticked) {
                unticked.push_back(std::to_string(points.size()));
            }
        }
        text += writePoints("starts", points) + (unticked.empty() ? "" : "unticked = " + tomlArray(unticked) + "\n");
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

std::string writeScene(const Scene& scene, const std::string& prefix) {
    std::string text;
    if (scene.draft) {
        const Draft draft = textOnShow(scene, nullptr);
        text += fmt::format("draft = {}\n", tomlBlock(*draft.text.content));
        if (draft.instance != scene.instance || draft.starts != scene.starts) {
            text += "draft_is_behind = true\n";
        }
    }
    text += writeSetup(scene, prefix) + writeTexts(prefix + "unwritten", scene.unwritten);
    text += "\n[" + prefix + "view]\n" + writeView(scene.view) +
            writeProblem(scene.source, scene.draft, prefix + "problem");
    for (const auto& [source, instance, method, settings, start] : scene.pinned) {
        text += "\n[[" + prefix + "pinned]]\n" +
                writeSetup({source,
                            instance,
                            std::vector<Start>{{start}},
                            {entryWithParams(method, settings)},
                            sharedSettingsFor(*method, settings)},
                           prefix + "pinned.");
        text += source != scene.source ? writeProblem(source, {}, prefix + "pinned.problem") : "";
    }
    return text;
}

}  // namespace

std::string writeWorkspace(const Workspace& workspace) {
    std::string text = fmt::format("# A VI Lab workspace\nkind = \"workspace\"\nformat = {}\nposition = {}\n",
                                   workspaceFormat, workspace.shown + 1);
    text += writeScene(workspace.scenes.at(workspace.shown), "");
    for (std::size_t i = 0; i < workspace.scenes.size(); ++i) {
        if (i != workspace.shown) {
            text += "\n[[other]]\n" + writeScene(workspace.scenes[i], "other.");
        }
    }
    text += "\n# This last section shows that the file is whole.\n[end]\n";
    if (text.size() > limits::dataFileBytes) {
        throw InputError(
            fmt::format("with its data the workspace takes {}, and one of more than {} could not be opened "
                        "again; save the problem alone",
                        bytesText(static_cast<double>(text.size())), bytesText(limits::dataFileBytes)));
    }
    return text;
}

}  // namespace vilab
