#include "window/files.h"

#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QSettings>

#include "document/held_model.h"
#include "document/scene_text.h"
#include "io/notation.h"
#include "io/text_file.h"
#include "language/iteration.h"
#include "model/edits.h"
#include "model/form_fields.h"
#include "support/text.h"
#include "support/words.h"
#include "window/save_dialog.h"

namespace vilab {
namespace {

/// A cell that is being edited, and the field of n, are applied when they lose the focus.
void applyTyping() {
    if (auto* input = qobject_cast<QLineEdit*>(QApplication::focusWidget())) {
        input->clearFocus();
    }
}

}  // namespace

Files::Files(Document& document, const LiveRuns& runs, QWidget* window)
    : document_(document), runs_(runs), window_(window) {
    // Saving and exporting write from the window's own thread, which must not wait for a pipe for ever.
    constexpr double secondsForPipe = 2;
    limitWaitForPipes(secondsForPipe);
    connect(&document, &Document::edited, this, &Files::changed);
    connect(&document, &Document::changed, this, &Files::changed);
    connect(&reader_, &Job::busyChanged, this, &Files::readingChanged);
    connect(&reader_, &Job::failed, this, [this](const InputError& error) { emit failed(qt(error.what())); });
}

QStringList Files::recentFiles() {
    return QSettings().value("recent").toStringList();
}

void Files::noteRecent(const QString& path) {
    constexpr int mostRecent = 10;
    if (isStream(path.toStdString())) {
        return;
    }
    QStringList recent = recentFiles();
    recent.prepend(QFileInfo(path).absoluteFilePath());
    recent.removeDuplicates();
    QSettings().setValue("recent", recent.mid(0, mostRecent));
}

bool Files::attempt(const QString& path, const std::function<void()>& action) {
    try {
        emit failed("");
        action();
    } catch (const InputError& error) {
        emit failed(qt(error.what()));
        return false;
    }
    if (!path.isEmpty()) {
        noteRecent(path);
    }
    emit changed();
    return true;
}

void Files::open(const QString& path) {
    reader_.start([this, path](Job::Context& context) {
        DocumentFile file = context.errand([name = path.toStdString()] { return readDocumentFile(name); });
        std::function<void()> take;
        if (const auto* lesson = std::get_if<Lesson>(&file)) {
            take = [this, lesson = *lesson] { emit lessonOpened(lesson); };
        } else if (auto* saved = std::get_if<Workspace>(&file)) {
            take = [this, path, workspace = std::move(*saved)]() mutable {
                const bool savesOverIt = hasUnsavedWork() && QFileInfo(path) == QFileInfo(path_);
                if (mayDropAll()) {
                    show(savesOverIt ? readWorkspace(path.toStdString()) : std::move(workspace), path);
                }
            };
        } else if (const auto* typed = std::get_if<MethodText>(&file)) {
            take = [this, path, method = *typed] {
                methodPaths_.prepend(QFileInfo(path).absoluteFilePath());
                emit methodOpened(method);
            };
        } else {
            take = [this, text = std::get<ProblemText>(file)] { openProblemText(document_, text, path_.isEmpty()); };
        }
        context.post([this, path, take = std::move(take)] {
            // The reading is over, however long the user thinks about a question that follows.
            reader_.cancel();
            attempt(path, take);
        });
    });
}

void Files::openByDialog() {
    QString endings = "*.vilab *.method";
    for (const auto& notation : notations()) {
        endings += " *" + qt(notation->extension());
    }
    const QString path =
        QFileDialog::getOpenFileName(window_, tr("Open a model, a problem file, a workspace, a lesson or a method"), {},
                                     tr("VI Lab files (%1);;All files (*)").arg(endings));
    if (!path.isEmpty()) {
        open(path);
    }
}

void Files::show(Workspace workspace, const QString& path, Document::Done done) {
    path_ = path.isEmpty() || isStream(path.toStdString()) ? "" : QFileInfo(path).absoluteFilePath();
    stamp_ = stampOf(path_);
    document_.replace(std::move(workspace), true, std::move(done));
}

bool Files::recover(const QString& path) {
    return attempt("", [&] {
        Workspace workspace = readWorkspace(path.toStdString());
        path_.clear();
        document_.replace(std::move(workspace), false);
    });
}

bool Files::saveWorkspace(bool askName) {
    applyTyping();
    const QString path = askName || path_.isEmpty()
                             ? askSaveName(window_, tr("Save the workspace"), path_, {tr("Workspaces (*.vilab)")})
                             : path_;
    return !path.isEmpty() && saveWorkspaceAs(path);
}

bool Files::saveWorkspaceAs(const QString& path) {
    return document_.shownId() != 0 && attempt(path, [&] {
               writeFileAtomically(path.toStdString(), writeWorkspace(current()));
               path_ = QFileInfo(path).absoluteFilePath();
               stamp_ = stampOf(path_);
               document_.markSaved();
               emit saved(path);
           });
}

void Files::saveMethod(const QString& suggestion, const std::string& text) {
    const QString path = askSaveName(window_, tr("Save the method"), suggestion, {tr("Typed methods (*.method)")});
    if (!path.isEmpty()) {
        attempt(path, [&] {
            writeFileAtomically(path.toStdString(), text);
            methodPaths_.prepend(QFileInfo(path).absoluteFilePath());
            emit saved(path);
        });
    }
}

QString Files::nameOnCommandLine(const MethodDescriptor& method) const {
    if (!method.isUsers()) {
        return qt(method.id);
    }
    for (const QString& path : methodPaths_ + QStringList{QFileInfo(qt(method.id)).absoluteFilePath()}) {
        try {
            // A colon or a comma would end the name there.
            if (QFileInfo(path).isFile() && !path.contains(':') && !path.contains(',') &&
                readMethodText(path.toStdString()).text == method.iteration->text) {
                return path;
            }
        } catch (const InputError&) {
            // Another of the files may hold it.
        }
    }
    return "";
}

QString Files::whyProblemCannotBeSaved() const {
    const Scene& scene = document_.scene();
    try {
        const SharedText content = textOnShow(scene, document_.problem().get()).text.content;
        if (const QString fault = firstUnwrittenError(content, scene.unwritten); !fault.isEmpty()) {
            return tr("Not saved, since the problem does not yet hold what the form shows. %1").arg(fault);
        }
        return trim(*content).empty() ? tr("This problem is empty, so there is nothing to save.") : "";
    } catch (const InputError& error) {
        return tr("Not saved: %1").arg(qt(error.what()));
    }
}

bool Files::saveProblem() {
    applyTyping();
    if (const QString fault = whyProblemCannotBeSaved(); !fault.isEmpty()) {
        emit failed(fault);
        return false;
    }
    const ProblemText text = textOnShow(document_.scene(), document_.problem().get()).text;
    const QString ending = qt(notationOf(text).extension());
    const QString suggestion =
        text.path.empty() ? qt(titleOf(document_.scene())).replace('/', '-') + ending : qt(text.path);
    const QString filter = text.notation == notationOfModels ? tr("Models (*%1)") : tr("Problem files (*%1)");
    const QString path = askSaveName(window_, tr("Save the problem alone"), suggestion, {filter.arg(ending)});
    return !path.isEmpty() && saveProblemAs(path);
}

bool Files::saveProblemAs(const QString& path) {
    return attempt(path, [&] {
        if (const QString fault = whyProblemCannotBeSaved(); !fault.isEmpty()) {
            throw InputError(fault.toStdString());
        }
        const Scene& scene = document_.scene();
        saveProblemAlone(scene, document_.problem().get(), path.toStdString());
        problemFiles_[QFileInfo(path).absoluteFilePath()] = scene.draft ? nullptr : scene.source;
        emit saved(path);
    });
}

bool Files::mayDropAll() {
    applyTyping();
    QStringList names;
    for (const Scene* scene : document_.modifiedScenes()) {
        names << html(titleOf(*scene));
    }
    if (names.isEmpty()) {
        return true;
    }
    const auto answer =
        QMessageBox::question(window_, tr("Unsaved work"),
                              "<p>" + tr("Save your problems, starts and methods as a workspace?") + "</p>" +
                                  tr("You have changed: %1.").arg(names.join("; ")),
                              QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && saveWorkspace(false));
}

LastPlace Files::place() const {
    return {runs_.withCursor(document_.snapshotUnmodified()), path_, stamp_};
}

QString Files::title() const {
    return !path_.isEmpty() || document_.shownId() == 0 ? QFileInfo(path_).fileName() : qt(titleOf(document_.scene()));
}

QString Files::nameOnCommandLine(const SourcePointer& source) const {
    if (source->isExample()) {
        return qt(source->info().id);
    }
    for (const auto& [path, held] : problemFiles_) {
        if (held.lock() == source) {
            return path;
        }
    }
    const ProblemText text = source->text({});
    const QString path = QFileInfo(qt(text.path)).absoluteFilePath();
    return text.path.empty() || text.edited || problemFiles_.contains(path) ? "" : path;
}

}  // namespace vilab
