#pragma once

#include "io/scene_files.h"
#include "views/editor_view.h"

namespace vilab {

/// Opening and saving problems and workspaces, and asking before unsaved work is dropped.
class Documents : public QObject {
    Q_OBJECT

public:
    Documents(Bench& bench, EditorView& editor, QWidget* window);

    /// A problem, a workspace or a lesson, whichever the file is. It is read in a worker thread.
    void open(const QString& path);
    [[nodiscard]] bool isReading() const { return reader_.isBusy(); }
    void openByDialog();
    /// `path` is the file that the scene came from, if any.
    void show(WorkspaceFile file, const QString& path, FileKind kind, Workspace::Done done = {},
              Workspace::Adjust adjust = {});
    void newProblem(const std::string& text);
    /// Goes to the editor: with the user's own problem as it is, and with a copy of any other.
    void editShown();

    /// Each says whether it saved. Without `askName`, the file's present name is used if it has one.
    bool saveProblem(bool askName);
    bool saveWorkspace(bool askName);
    bool saveWorkspaceAs(const QString& path);

    [[nodiscard]] bool hasUnsavedWork() const;
    /// Asks about unsaved work. False if the user cancels.
    bool mayDropAll();
    [[nodiscard]] QString title() const;
    /// How the command line can name a problem; empty if it has no saved file.
    [[nodiscard]] QString nameOnCommandLine(const SourcePointer& source) const;
    [[nodiscard]] static QStringList recentFiles();

    /// All that a workspace file would hold now.
    [[nodiscard]] WorkspaceFile current() const;
    /// Opens a workspace as unsaved work, with no name.
    bool recover(const QString& path);

signals:
    void changed();
    void readingChanged();
    void failed(const QString& cause);
    void saved(const QString& path);
    void lessonOpened(const vilab::Lesson& lesson);

private:
    bool mayDrop(bool unsaved, const QString& question, const std::function<bool()>& save);
    bool mayDropText();
    bool mayDropProblem();
    bool attempt(const QString& path, const std::function<void()>& action);

    Bench& bench_;
    EditorView& editor_;
    QWidget* window_;
    /// The file that Save writes to. It is forgotten when another problem takes the place of the user's own in it.
    QString workspacePath_;
    /// The editor's text as the last saved workspace holds it.
    std::string textInWorkspace_;
    Job reader_;
};

/// A file dialog for saving that adds the chosen filter's ending to a name that has none. Empty if cancelled.
QString askSaveName(QWidget* parent, const QString& title, const QString& suggestion, const QStringList& filters);

}  // namespace vilab
