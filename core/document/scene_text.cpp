#include "document/scene_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/data_file.h"
#include "io/matrix_market.h"
#include "io/notation.h"
#include "io/npy_file.h"
#include "io/text_file.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

std::vector<Vector> pointsOf(const std::vector<Start>& starts) {
    std::vector<Vector> points;
    std::ranges::transform(starts, std::back_inserter(points), [](const Start& start) { return *start.x; });
    return points;
}

bool samePoints(const std::vector<Start>& some, const std::vector<Start>& others) {
    return std::ranges::equal(some, others, {}, &Start::x, &Start::x);
}

/// What the scene has that `draft` does not say yet.
TextChanges changesSince(const Draft& draft, const Scene& scene, const Problem* built) {
    const ProblemInfo& info = scene.source->info();
    const Instance written = scene.source->complete(draft.instance);
    const Instance current = scene.source->complete(scene.instance);
    TextChanges changes{.resizable = info.resizable};
    if (written.n != current.n) {
        changes.n = current.n;
    }
    for (Parameter parameter : info.parameters) {
        parameter.value = current.parameters.at(parameter.name);
        if (parameter.value != written.parameters.at(parameter.name)) {
            changes.parameters.push_back(parameter);
        }
    }
    // The solutions that a text lists are checked only roughly for the values that it gives.
    if (changes.n || !changes.parameters.empty()) {
        changes.solutions = built != nullptr ? built->solutions : std::vector<Vector>();
    }
    if (draft.starts != scene.starts) {
        const std::vector<Start> own = built != nullptr ? listedStarts(built->starts) : std::vector<Start>();
        if (!samePoints(draft.starts.value_or(own), scene.starts.value_or(own))) {
            changes.starts = pointsOf(scene.starts.value_or(own));
            changes.startsBefore = pointsOf(draft.starts.value_or(own));
            changes.blocks = scene.source->blocksOf(scene.instance);
        }
    }
    return changes;
}

void takeChangedSettings(Settings& settings, const Settings& before, const Settings& after) {
    const auto take = [&](auto Settings::*field) {
        if (before.*field != after.*field) {
            settings.*field = after.*field;
        }
    };
    take(&Settings::method);
    take(&Settings::stop);
    take(&Settings::tolerance);
    take(&Settings::maxSteps);
    take(&Settings::timeLimit);
    std::erase_if(settings.options, [&](const auto& option) {
        return before.options.contains(option.first) && !after.options.contains(option.first);
    });
    for (const auto& [name, value] : after.options) {
        if (!before.options.contains(name) || before.options.at(name) != value) {
            settings.options[name] = value;
        }
    }
}

/// Entries that the user has added or changed in the panel stay.
void takeChangedEntries(std::vector<MethodEntry>& entries, const std::vector<MethodEntry>& before,
                        const std::vector<MethodEntry>& after) {
    const auto lists = [](const std::vector<MethodEntry>& list, const MethodEntry& entry) {
        return std::ranges::count(list, entry) > 0;
    };
    std::erase_if(entries, [&](const MethodEntry& entry) { return lists(before, entry) && !lists(after, entry); });
    for (const MethodEntry& entry : after) {
        if (!lists(before, entry) && !lists(entries, entry)) {
            entries.push_back(entry);
        }
    }
}

/// A name in `folder` that is free, or whose file has this very content. `planned` files are about to be written.
std::string nameForData(const std::filesystem::path& folder, const std::filesystem::path& name,
                        const std::string& prefix, const SharedText& content, const DataFiles& planned) {
    const auto holdsContent = [&](const std::filesystem::path& path) {
        try {
            Warnings ignored;
            return !isStream(path) && dataAsText(readDataFile(path, ignored), path) == dataAsText(content, name);
        } catch (const InputError&) {
            return false;
        }
    };
    if (holdsContent(folder / name)) {
        return name;
    }
    std::filesystem::path file = name.filename();
    // A workspace holds a NumPy array as Matrix Market.
    if (lowerCase(file.extension().string()) == ".npy" && !isNpy(*content) && isMatrixMarket(*content, "")) {
        file.replace_extension(".mtx");
    }
    std::string free = fmt::format("{}-{}", prefix, file.string());
    for (int copy = 2;
         planned.contains(free) || (std::filesystem::exists(folder / free) && !holdsContent(folder / free)); ++copy) {
        free = fmt::format("{}-{}-{}", prefix, copy, file.string());
    }
    return free;
}

}  // namespace

Scene sceneForText(ProblemText text) {
    Scene scene;
    scene.draft = {std::move(text)};
    return scene;
}

std::string titleOf(const Scene& scene) {
    if (!scene.draft) {
        return scene.source->info().name;
    }
    const ProblemText& text = scene.draft->text;
    // The name of a longer text is known soon enough, when a worker has read it.
    constexpr std::size_t longestReadAtOnce = 100'000;
    try {
        const std::string given =
            text.content->size() <= longestReadAtOnce ? notationOf(text).nameIn(text.content) : "";
        return given.empty() ? text.name : given;
    } catch (const InputError&) {
        return scene.source && !scene.source->isExample() ? scene.source->info().name : text.name;
    }
}

Draft textOnShow(const Scene& scene, const Problem* built) {
    Draft draft = scene.draft ? *scene.draft
                              : Draft{scene.source->text(scene.instance),
                                      scene.source->isGenerated() ? scene.instance : Instance()};
    if (!scene.source) {
        return draft;
    }
    // A pipe has nothing more to give, so the text takes its data along.
    for (const FileReading& reading : scene.source->info().readings) {
        if (reading.fromPipe && !scene.draft) {
            draft.text.data.embedded[reading.file] = scene.source->dataFiles().at(reading.file);
        }
    }
    try {
        const std::string content =
            notationOf(draft.text).withChanges(draft.text.content, changesSince(draft, scene, built));
        if (content != *draft.text.content) {
            draft.text.content = content;
        }
        return {draft.text, scene.instance, scene.starts};
    } catch (const InputError&) {
        return draft;
    }
}

void renameScene(Scene& scene, const Problem* built, const std::string& name) {
    Draft draft = textOnShow(scene, built);
    draft.text.content = notationOf(draft.text).withChanges(draft.text.content, {.name = name});
    draft.text.name = name;
    draft.text.edited = true;
    scene.draft = std::move(draft);
}

void takeVersion(Scene& scene, SourcePointer source, const Problem& problem) {
    const Scene fresh = sceneFor(source);
    if (scene.source) {
        const Scene before = sceneFor(scene.source);
        takeChangedSettings(scene.settings, before.settings, fresh.settings);
        if (scene.source->info().methods != source->info().methods) {
            takeChangedEntries(scene.methods, before.methods, fresh.methods);
        }
    } else {
        scene.settings = fresh.settings;
        scene.methods = fresh.methods;
    }
    if (scene.starts && !samePoints(*scene.starts, listedStarts(problem.starts))) {
        scene.starts.reset();
    }
    if (scene.size() != problem.size()) {
        scene.startsFromFile.clear();
        scene.view.resetPlane();
    }
    scene.source = std::move(source);
    scene.instance = {};
    scene.draft.reset();
}

void saveProblemAlone(const Scene& scene, const Problem* built, const std::filesystem::path& path) {
    const ProblemText text = textOnShow(scene, built).text;
    const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
    TextChanges changes;
    DataFiles toWrite;
    for (const auto& [name, content] : scene.source ? scene.source->dataFiles() : text.data.embedded) {
        if (text.data.embedded.contains(name)) {
            // The data came inside a workspace or through a pipe, and need a file beside the problem.
            const std::string free = nameForData(folder, name, path.stem(), content, toWrite);
            changes.dataFiles[name] = free;
            if (!std::filesystem::exists(folder / free)) {
                toWrite[free] = content;
            }
        } else if (const auto found = std::filesystem::absolute(text.data.folder.value_or("") / name);
                   found != folder / name) {
            changes.dataFiles[name] = found;
        }
    }
    const std::string content = notationOf(text).withChanges(text.content, changes);
    if (content.size() > limits::problemFileBytes) {
        throw InputError(
            fmt::format("with its starts the problem takes {}, and a problem file may have {}",
                        bytesText(static_cast<double>(content.size())), bytesText(limits::problemFileBytes)),
            {path});
    }
    for (const auto& [name, data] : toWrite) {
        writeFileAtomically(folder / name, *data);
    }
    writeFileAtomically(path, content);
}

}  // namespace vilab
