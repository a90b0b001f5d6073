#pragma once

#include <QLockFile>

#include "window/files.h"

namespace vilab {

/// Keeps a copy of unsaved work on the disk while it lives, so that a crash loses a second or two at most.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(Files& files);
    ~Recovery() override;

    /// Offers the newest copy that a crashed window has left.
    void offer(QWidget* window);

private:
    void write();

    Files& files_;
    QString path_;
    QLockFile lock_;
    QTimer timer_;
    std::unique_ptr<Job> writer_ = std::make_unique<Job>();
};

}  // namespace vilab
