#include "window/recovery.h"

#include <QDir>
#include <QMessageBox>
#include <QStandardPaths>
#include <QUuid>

#include "io/text_file.h"

namespace vilab {
namespace {

QDir recoveryFolder() {
    QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    folder.mkpath(".");
    return folder;
}

}  // namespace

Recovery::Recovery(Files& files)
    : files_(files),
      path_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".vilab")),
      lock_(path_ + ".lock") {
    lock_.tryLock();
    timer_.setSingleShot(true);
    timer_.setInterval(1500);
    connect(&timer_, &QTimer::timeout, this, &Recovery::write);
    connect(&files, &Files::changed, this, [this] {
        if (!timer_.isActive()) {
            timer_.start();
        }
    });
}

Recovery::~Recovery() {
    writer_.reset();
    QFile::remove(path_);
}

void Recovery::write() {
    const auto file = files_.hasUnsavedWork() ? std::optional(files_.current()) : std::nullopt;
    writer_->start([file, path = path_.toStdString()](Job::Context& /*context*/) {
        if (file) {
            writeFileAtomically(path, writeWorkspace(*file));
        } else {
            std::filesystem::remove(path);
        }
    });
}

void Recovery::offer(QWidget* window) {
    for (const QFileInfo& left : recoveryFolder().entryInfoList({"*.vilab"}, QDir::Files, QDir::Time)) {
        // The lock of a window that is still running cannot be taken.
        QLockFile lock(left.filePath() + ".lock");
        lock.setStaleLockTime(0);
        if (!lock.tryLock()) {
            continue;
        }
        const auto answer = QMessageBox::question(
            window, tr("Recover"), tr("VI Lab did not close properly. Open the work that was unsaved then?"),
            QMessageBox::Open | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Open);
        if (answer == QMessageBox::Discard) {
            QFile::remove(left.filePath());
        } else if (answer == QMessageBox::Open && files_.recover(left.filePath())) {
            QFile::rename(left.filePath(), path_);
        }
        return;
    }
}

}  // namespace vilab
