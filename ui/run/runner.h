#pragma once

#include <QElapsedTimer>

#include "run/run.h"
#include "support/job.h"

namespace vilab {

/// Solves a batch of runs in worker threads, and hands their steps over to the window's thread as they come.
class Runner : public QObject {
    Q_OBJECT

public:
    /// What the runs of a batch may keep together of a model's whole iterates.
    static constexpr std::size_t bytesOfModelPoints = 400'000'000;

    Runner();

    /// Supersedes the current batch. A run that has already ended is kept as it is.
    void start(std::vector<Run> runs);
    void stop() { job_.stop(); }
    void setPaused(bool paused);

    /// The batch before stays here until the new one has something to show, so that plots do not flicker.
    [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
    [[nodiscard]] bool isBusy() const { return job_.isBusy(); }
    [[nodiscard]] bool isPaused() const { return paused_; }
    /// The share of the runs that have ended.
    [[nodiscard]] double progress() const { return job_.progress(); }
    [[nodiscard]] int lastK() const;

signals:
    /// runs() is another batch.
    void replaced();
    /// Steps or results have arrived.
    void advanced();
    void busyChanged(bool busy);

private:
    struct Channel;

    static void solveOne(Channel& channel, Index position, const std::stop_token& stop);
    void collect();

    std::vector<Run> runs_;
    bool awaitsBatch_ = false;
    std::shared_ptr<Channel> channel_;
    QElapsedTimer sinceCollected_;
    bool paused_ = false;
    Job job_;
};

}  // namespace vilab
