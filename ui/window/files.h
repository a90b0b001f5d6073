#pragma once

#include <QWidget>

#include "document/scene_files.h"
#include "run/live_runs.h"
#include "window/last_place.h"

namespace vilab {

/// Opening and saving problems and workspaces, and asking before unsaved work is dropped.
class Files : public QObject {
    Q_OBJECT

public:
    Files(Document& document, const LiveRuns& runs, QWidget* window);

    /// A problem, a workspace, a lesson or a method, whichever the file is. It is read in a worker thread.
    void open(const QString& path);
    [[nodiscard]] bool isReading() const { return reader_.isBusy(); }
    void openByDialog();
    /// In place of all that is open. `path` is the workspace's file, if it has one.
    void show(Workspace workspace, const QString& path, Document::Done done = {});
    /// What was shown is not quite what its file holds, so the next launch should read the file.
    void markAltered() { stamp_.clear(); }
    /// Opens a workspace as unsaved work, with no name.
    bool recover(const QString& path);

    /// Each says whether it saved. Without `askName`, the file's present name is used if it has one.
    bool saveWorkspace(bool askName);
    bool saveWorkspaceAs(const QString& path);
    /// The problem on show alone, with its starts and parameters as they are on show.
    bool saveProblem();
    bool saveProblemAs(const QString& path);
    /// Asks for the name.
    void saveMethod(const QString& suggestion, const std::string& text);

    [[nodiscard]] bool hasUnsavedWork() const { return !document_.modifiedScenes().empty(); }
    /// Asks about unsaved work. False if the user cancels.
    bool mayDropAll();
    /// What to come back to, once the user has saved or discarded their changes.
    [[nodiscard]] LastPlace place() const;
    [[nodiscard]] QString title() const;
    /// How the command line can name a problem; empty if it has no saved file.
    [[nodiscard]] QString nameOnCommandLine(const SourcePointer& source) const;
    /// The same for a method, whose file must hold the text that it has now.
    [[nodiscard]] QString nameOnCommandLine(const MethodDescriptor& method) const;
    /// All that a workspace file would hold now.
    [[nodiscard]] Workspace current() const { return runs_.withCursor(document_.snapshot()); }

    [[nodiscard]] static QStringList recentFiles();
    static void noteRecent(const QString& path);

signals:
    void changed();
    void readingChanged();
    void failed(const QString& cause);
    void saved(const QString& path);
    void lessonOpened(const vilab::Lesson& lesson);
    void methodOpened(const vilab::MethodText& method);

private:
    bool attempt(const QString& path, const std::function<void()>& action);
    [[nodiscard]] QString whyProblemCannotBeSaved() const;

    Document& document_;
    const LiveRuns& runs_;
    QWidget* window_;
    /// The file that Save writes to, if there is one yet.
    QString path_;
    QString stamp_;
    /// The files that problems were saved to alone, and the versions that they hold.
    std::map<QString, std::weak_ptr<const ProblemSource>> problemFiles_;
    /// Those of the methods that were opened or saved, the latest first.
    QStringList methodPaths_;
    Job reader_;
};

}  // namespace vilab
