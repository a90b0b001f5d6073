#include "model/edits.h"

#include <QCoreApplication>
#include <algorithm>

#include "document/held_model.h"
#include "document/scene_text.h"
#include "io/notation.h"
#include "support/words.h"

namespace vilab {
namespace {

struct EditNames {
    Q_DECLARE_TR_FUNCTIONS(Edits)
};

/// A name can be as long as its user likes, and a menu cannot.
QString shortTitle(const Scene& scene) {
    constexpr int longest = 40;
    const QString title = qt(titleOf(scene));
    return title.size() > longest ? title.left(longest) + "…" : title;
}

std::string unusedTitle(const Document& document, const QString& wanted) {
    const auto isTaken = [&](const std::string& title) {
        return std::ranges::any_of(
            document.scenes(), [&](const auto& item) { return item.second.isOwn() && titleOf(item.second) == title; });
    };
    std::string title = wanted.toStdString();
    for (int copy = 2; isTaken(title); ++copy) {
        title = wanted.toStdString() + " " + std::to_string(copy);
    }
    return title;
}

std::string titleForCopy(const Document& document) {
    return unusedTitle(document, EditNames::tr("Copy of %1").arg(qt(titleOf(document.scene()))));
}

/// Where the text cannot be read, it serves as the name of one that gives none.
void nameDraft(Scene& scene, const std::string& title) {
    try {
        renameScene(scene, nullptr, title);
    } catch (const InputError&) {
        if (scene.draft) {
            scene.draft->text.name = title;
        }
    }
}

}  // namespace

void setInstance(Document& document, const Instance& instance, const EditStep& step) {
    document.edit(step, [&](Scene& scene) {
        if (scene.source->complete(instance) != scene.source->complete(scene.instance)) {
            scene.setInstance(instance);
        }
    });
}

void setStarts(Document& document, StartList starts, const EditStep& step) {
    if (!document.problem()) {
        return;
    }
    if (starts && starts->size() > mostListedStarts) {
        emit document.refused(
            EditNames::tr("The list holds %1 starts at most. For more, use the sets of starts in the Starts view.")
                .arg(mostListedStarts));
        return;
    }
    if (starts != document.starts()) {
        document.edit(step, [&](Scene& scene) { scene.starts = std::move(starts); });
    }
}

void addStarts(Document& document, const std::vector<Vector>& points) {
    std::vector<Start> starts = document.starts();
    for (const Vector& x : points) {
        starts.push_back({x});
    }
    const QString name = points.size() == 1 ? EditNames::tr("Add start %1").arg(starts.size())
                                            : EditNames::tr("Add %1 starts").arg(points.size());
    setStarts(document, std::move(starts), {name});
}

void moveStart(Document& document, int index, const Vector& x) {
    if (std::vector<Start> starts = document.starts(); index < std::ssize(starts)) {
        starts[index].x = x;
        setStarts(document, std::move(starts), {EditNames::tr("Move start %1").arg(index + 1), true});
    }
}

void tickMethod(Document& document, const MethodPointer& method) {
    document.edit({EditNames::tr("Add %1").arg(qt(method->name))}, [&](Scene& scene) {
        if (const auto entry = std::ranges::find(scene.methods, method, &MethodEntry::method);
            entry != scene.methods.end()) {
            entry->ticked = true;
        } else {
            scene.methods.push_back({method});
        }
    });
}

ProblemText emptyModel() {
    return {.content = std::string(), .notation = notationOfModels};
}

ProblemText emptyProblemFile() {
    // The first line is left for F, which must stand above any section.
    return {.content = std::string("\n[solver]\nmethod = \"hybrid\"\n")};
}

void newProblem(Document& document, ProblemText text) {
    text.name = unusedTitle(document, text.name.empty() ? EditNames::tr("Untitled") : qt(text.name));
    Scene scene = sceneForText(std::move(text));
    if (const std::string title = unusedTitle(document, qt(titleOf(scene))); title != titleOf(scene)) {
        nameDraft(scene, title);
    }
    document.changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
    document.add(std::move(scene), {EditNames::tr("New problem")});
    document.markReplaceable();
}

void openProblemText(Document& document, ProblemText text, bool isNoWork) {
    const auto isSameProblem = [&](const auto& item) {
        const Scene& scene = item.second;
        if (!scene.isOwn()) {
            return false;
        }
        const ProblemText own = scene.draft ? scene.draft->text : scene.source->text({});
        return own.path.empty() ? own.content == text.content && own.name == text.name
                                : own.path == text.path && !own.edited;
    };
    const QString file = qt(std::filesystem::path(text.path).filename().string());
    const auto same = std::ranges::find_if(document.scenes(), isSameProblem);
    if (same == document.scenes().end()) {
        document.add(sceneForText(std::move(text)), {EditNames::tr("Open %1").arg(file)});
    } else {
        isNoWork = isNoWork && !document.isModified(same->first);
        Scene scene = same->second;
        scene.draft = {std::move(text)};
        document.put(same->first, std::move(scene), {EditNames::tr("Read %1 again").arg(file)});
    }
    if (isNoWork) {
        document.markReplaceable();
    }
}

void duplicateProblem(Document& document) {
    Scene copy = document.scene();
    copy.draft = textOnShow(copy, document.problem().get());
    copy.draft->text.path.clear();
    nameDraft(copy, titleForCopy(document));
    document.add(std::move(copy), {EditNames::tr("Duplicate %1").arg(shortTitle(document.scene()))});
}

void renameProblem(Document& document, const QString& name) {
    if (!showsOwnProblem(document) || name.toStdString() == titleOf(document.scene())) {
        return;
    }
    try {
        document.edit({EditNames::tr("Rename %1").arg(shortTitle(document.scene()))},
                      [&](Scene& scene) { renameScene(scene, document.problem().get(), unusedTitle(document, name)); });
    } catch (const InputError& error) {
        throw InputError(EditNames::tr("The name is part of the problem's text, which must be mended first: %1")
                             .arg(qt(error.what()))
                             .toStdString());
    }
}

void removeProblem(Document& document) {
    if (showsOwnProblem(document)) {
        document.put(document.shownId(), std::nullopt, {EditNames::tr("Remove %1").arg(shortTitle(document.scene()))});
    }
}

bool showsOwnProblem(const Document& document) {
    return document.scene().isOwn() && document.scenes().contains(document.shownId());
}

void editText(Document& document, const std::string& content, const std::map<std::string, std::string>& unwritten,
              const EditStep& step) {
    Scene scene = document.scene();
    const Draft shown = textOnShow(scene, document.problem().get());
    const bool changesText = content != *shown.text.content;
    if (!changesText && unwritten == scene.unwritten) {
        return;
    }
    Draft draft = shown;
    draft.text.content = content;
    draft.text.edited = true;
    if (showsOwnProblem(document)) {
        document.edit(step, [&](Scene& edited) {
            edited.unwritten = unwritten;
            if (changesText) {
                edited.draft = draft;
            }
        });
        return;
    }
    const std::string original = titleOf(scene);
    draft.text.name = titleForCopy(document);
    draft.text.path.clear();
    scene.draft = draft;
    scene.unwritten = unwritten;
    if (titleOf(scene) == original) {
        nameDraft(scene, draft.text.name);
    }
    document.add(std::move(scene), step);
}

}  // namespace vilab
