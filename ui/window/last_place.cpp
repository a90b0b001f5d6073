#include "window/last_place.h"

#include <QDateTime>
#include <QDir>
#include <QSettings>
#include <QStandardPaths>

#include "io/notation.h"
#include "io/text_file.h"

namespace vilab {
namespace {

QString placeFile() {
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/last.vilab";
}

/// For each scene, the file that its problem was read from, or an empty name.
QStringList problemFilesOf(const Workspace& workspace) {
    QStringList paths;
    for (const Scene& scene : workspace.scenes) {
        const ProblemText text =
            !scene.isOwn() ? ProblemText() : (scene.draft ? scene.draft->text : scene.source->text({}));
        paths << (text.path.empty() || text.edited ? ""
                                                   : QFileInfo(QString::fromStdString(text.path)).absoluteFilePath());
    }
    return paths;
}

/// The copy of a problem serves only if its file has gone.
void readProblemFilesAgain(Workspace& workspace, const QStringList& paths) {
    for (int i = 0; i < std::min<qsizetype>(paths.size(), std::ssize(workspace.scenes)); ++i) {
        if (QFileInfo(paths[i]).isFile()) {
            workspace.scenes[i].draft = {readProblemText(paths[i].toStdString())};
        }
    }
}

}  // namespace

QString stampOf(const QString& path) {
    const QFileInfo file(path);
    return QString("%1 %2").arg(file.lastModified().toMSecsSinceEpoch()).arg(file.size());
}

void rememberPlace(const LastPlace& place) {
    QSettings settings;
    settings.remove("last");
    try {
        QDir().mkpath(QFileInfo(placeFile()).path());
        writeFileAtomically(placeFile().toStdString(), writeWorkspace(place.workspace));
    } catch (const InputError&) {
        return;
    }
    settings.setValue("last/path", place.path);
    settings.setValue("last/stamp", place.stamp);
    if (place.path.isEmpty()) {
        settings.setValue("last/problems", problemFilesOf(place.workspace));
    }
    if (place.lessonPage) {
        settings.setValue("last/lesson", place.lessonPage->first);
        settings.setValue("last/page", place.lessonPage->second);
    }
}

std::optional<LastPlace> recallPlace() {
    const QSettings settings;
    if (!settings.contains("last/path") || !QFile::exists(placeFile())) {
        return std::nullopt;
    }
    QString path = settings.value("last/path").toString();
    if (!QFileInfo(path).isFile()) {
        path.clear();
    }
    const bool changed = !path.isEmpty() && stampOf(path) != settings.value("last/stamp").toString();
    LastPlace place{readWorkspace((changed ? path : placeFile()).toStdString()), path};
    readProblemFilesAgain(place.workspace, settings.value("last/problems").toStringList());
    const std::vector<Lesson> lessons = builtInLessons();
    const int lesson = settings.value("last/lesson", -1).toInt();
    const int page = settings.value("last/page", -1).toInt();
    if (lesson >= 0 && lesson < std::ssize(lessons) && page >= 0 && page < std::ssize(lessons[lesson].pages)) {
        place.lessonPage = {lesson, page};
    }
    return place;
}

}  // namespace vilab
