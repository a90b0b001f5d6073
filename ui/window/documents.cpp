#include "window/documents.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

#include "io/toml_writing.h"
#include "model/words.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

void noteRecent(const QString& path) {
    constexpr int mostRecent = 10;
    QStringList recent = Documents::recentFiles();
    recent.prepend(QFileInfo(path).absoluteFilePath());
    recent.removeDuplicates();
    QSettings().setValue("recent", recent.mid(0, mostRecent));
}

/// The user's own problem if the file has one, and else the one on show.
SourcePointer sourceForEditor(const WorkspaceFile& file) {
    const auto own =
        std::ranges::find_if(file.others, [](const Scene& other) { return other.source->info().id.empty(); });
    return own != file.others.end() ? own->source : file.scene.source;
}

}  // namespace

QString askSaveName(QWidget* parent, const QString& title, const QString& suggestion, const QStringList& filters) {
    QFileDialog dialog(parent, title);
    const auto takeEnding = [&dialog](const QString& filter) {
        dialog.setDefaultSuffix(filter.section("*.", 1).chopped(1));
    };
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectFile(suggestion);
    takeEnding(filters.first());
    QObject::connect(&dialog, &QFileDialog::filterSelected, takeEnding);
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : "";
}

Documents::Documents(Bench& bench, EditorView& editor, QWidget* window)
    : bench_(bench), editor_(editor), window_(window) {
    connect(&editor, &EditorView::documentChanged, this, &Documents::changed);
    connect(&bench.workspace, &Workspace::modifiedChanged, this, &Documents::changed);
    connect(&bench.workspace, &Workspace::changed, this, &Documents::changed);
    connect(&reader_, &Job::busyChanged, this, &Documents::readingChanged);
    connect(&reader_, &Job::failed, this, [this](const InputError& error) { emit failed(qt(error.what())); });
    connect(&editor, &EditorView::templateWanted, this, &Documents::newProblem);
    connect(&editor, &EditorView::copyWanted, this, &Documents::editShown);
}

QStringList Documents::recentFiles() {
    return QSettings().value("recent").toStringList();
}

bool Documents::attempt(const QString& path, const std::function<void()>& action) {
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

void Documents::open(const QString& path) {
    reader_.start([this, path](Job::Context& context) {
        const std::string name = path.toStdString();
        const FileKind kind = kindOfFile(name);
        std::function<void()> take;
        if (kind == FileKind::Lesson) {
            take = [this, lesson = readLesson(name)] { emit lessonOpened(lesson); };
        } else if (kind == FileKind::Workspace) {
            take = [this, path, file = readWorkspace(name)]() mutable {
                if (mayDropAll()) {
                    show(std::move(file), path, FileKind::Workspace);
                }
            };
        } else {
            Warnings warnings;
            const std::string text = readTextFile(name, limits::problemFileBytes, warnings);
            take = [this, path, text, warnings] {
                if (mayDropProblem()) {
                    editor_.load(text, path, {}, {}, warnings);
                }
            };
        }
        context.post([this, path, take = std::move(take)] {
            // The reading is over, however long the user thinks about a question that follows.
            reader_.cancel();
            attempt(path, take);
        });
    });
}

void Documents::openByDialog() {
    const QString path = QFileDialog::getOpenFileName(window_, tr("Open a problem, a workspace or a lesson"), {},
                                                      tr("VI Lab files (*.toml *.vilab);;All files (*)"));
    if (!path.isEmpty()) {
        open(path);
    }
}

void Documents::show(WorkspaceFile file, const QString& path, FileKind kind, Workspace::Done done,
                     Workspace::Adjust adjust) {
    const SourcePointer source = sourceForEditor(file);
    const auto arrived = [=, this, draft = file.draft, done = std::move(done)] {
        const bool own = source->info().id.empty();
        const std::string text = draft.empty() && own ? source->text({}) : draft;
        editor_.load(text, kind == FileKind::Problem && own ? path : "",
                     kind == FileKind::Problem ? DataFiles() : source->dataFiles(), source);
        workspacePath_ = kind == FileKind::Workspace ? path : "";
        textInWorkspace_ = workspacePath_.isEmpty() ? "" : text;
        emit changed();
        if (done) {
            done();
        }
    };
    if (kind == FileKind::Workspace) {
        bench_.workspace.restore(std::move(file.scene), std::move(file.others), !path.isEmpty(), arrived,
                                 std::move(adjust));
    } else {
        bench_.workspace.open(std::move(file.scene), arrived, std::move(adjust));
    }
}

void Documents::newProblem(const std::string& text) {
    if (mayDropProblem()) {
        bench_.workspace.changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
        editor_.load(text, "");
    }
}

void Documents::editShown() {
    const Scene& scene = bench_.workspace.scene();
    if (scene.source == editor_.source() && scene.source->info().id.empty()) {
        bench_.workspace.changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
        return;
    }
    attempt("", [&] {
        const std::string name = tr("Copy of %1").arg(qt(scene.source->info().name)).toStdString();
        const std::string text = withTomlValue(scene.source->text(scene.instance), "", "name", tomlString(name));
        const DataFiles files = scene.source->dataFiles();
        if (mayDropProblem()) {
            bench_.workspace.changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
            editor_.load(text, "", files);
        }
    });
}

bool Documents::saveProblem(bool askName) {
    if (trim(editor_.text()).empty()) {
        emit failed(tr("The editor is empty, so there is no problem to save. Use Edit to make a copy of an example."));
        return false;
    }
    if (const QString fault = editor_.formError(); !fault.isEmpty()) {
        emit failed(tr("Not saved, since the problem does not yet hold what the form shows. %1").arg(fault));
        return false;
    }
    const QString path =
        askName || editor_.path().isEmpty()
            ? askSaveName(window_, tr("Save the problem"), editor_.path(), {tr("Problem files (*.toml)")})
            : editor_.path();
    return !path.isEmpty() && attempt(path, [&] {
        editor_.saveAs(path);
        emit saved(path);
    });
}

bool Documents::saveWorkspace(bool askName) {
    const QString path = askName || workspacePath_.isEmpty() ? askSaveName(window_, tr("Save the workspace"),
                                                                           workspacePath_, {tr("Workspaces (*.vilab)")})
                                                             : workspacePath_;
    return !path.isEmpty() && saveWorkspaceAs(path);
}

bool Documents::saveWorkspaceAs(const QString& path) {
    return bench_.workspace.problem() && attempt(path, [&] {
               writeFileAtomically(path.toStdString(), writeWorkspace(current()));
               workspacePath_ = path;
               textInWorkspace_ = editor_.text();
               bench_.workspace.setModified(false);
               emit saved(path);
           });
}

WorkspaceFile Documents::current() const {
    const std::vector<Scene> scenes = bench_.workspace.scenesToSave(bench_.snapshot());
    WorkspaceFile file{scenes.front(), editor_.text(), {scenes.begin() + 1, scenes.end()}};
    if (const SourcePointer source = sourceForEditor(file);
        source->info().id.empty() && source->text({}) == file.draft) {
        file.draft.clear();
    }
    return file;
}

bool Documents::hasUnsavedWork() const {
    return bench_.workspace.isModified() || (editor_.isModified() && editor_.text() != textInWorkspace_);
}

bool Documents::mayDrop(bool unsaved, const QString& question, const std::function<bool()>& save) {
    if (!unsaved) {
        return true;
    }
    const auto answer =
        QMessageBox::question(window_, tr("Unsaved work"), question,
                              QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool Documents::mayDropText() {
    return mayDrop(editor_.isModified(), tr("The problem in the editor has unsaved changes. Save it first?"),
                   [this] { return saveProblem(false); });
}

bool Documents::mayDropProblem() {
    // The starts, settings and pinned runs of the user's own problem go with it.
    const bool withSetUp = std::ranges::count(bench_.workspace.modifiedProblems(), editor_.source()) > 0;
    if (!(withSetUp ? mayDropAll() : mayDropText())) {
        return false;
    }
    if (editor_.source()) {
        workspacePath_.clear();
    }
    return true;
}

bool Documents::mayDropAll() {
    if (editor_.isModified() && !editor_.path().isEmpty()) {
        if (!mayDropText()) {
            return false;
        }
        editor_.setModified(false);
    }
    QStringList names;
    for (const SourcePointer& source : bench_.workspace.modifiedProblems()) {
        names << html(source->info().name.empty() ? tr("Untitled").toStdString() : source->info().name);
    }
    const QString changes = names.isEmpty() ? "" : tr("You have changed the set-up of: %1.").arg(names.join("; "));
    return mayDrop(hasUnsavedWork(),
                   "<p>" + tr("Save your problem, starts and settings as a workspace?") + "</p>" + changes,
                   [this] { return saveWorkspace(false); });
}

QString Documents::title() const {
    const SourcePointer& source = bench_.workspace.scene().source;
    if (!workspacePath_.isEmpty() || !source) {
        return QFileInfo(workspacePath_).fileName();
    }
    return source == editor_.source() && !editor_.path().isEmpty() ? QFileInfo(editor_.path()).fileName()
                                                                   : qt(source->info().name);
}

QString Documents::nameOnCommandLine(const SourcePointer& source) const {
    const bool savedAsFile = source == editor_.source() && !editor_.isModified() && !editor_.path().isEmpty();
    return savedAsFile ? QFileInfo(editor_.path()).absoluteFilePath() : qt(source->info().id);
}

bool Documents::recover(const QString& path) {
    return attempt("", [&] {
        show(readWorkspace(path.toStdString()), "", FileKind::Workspace,
             [this] { editor_.setModified(!editor_.text().empty()); });
    });
}

}  // namespace vilab
