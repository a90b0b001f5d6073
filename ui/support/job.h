#pragma once

#include <QObject>
#include <QTimer>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "study/parallel.h"
#include "support/errand.h"

namespace vilab {

/// Work in a thread of its own, where a new request supersedes the one before.
///
/// The worker never touches Qt. It leaves functions in a locked buffer, and a timer calls them in the window's thread.
/// Those of a superseded request are dropped, so late results are harmless.
class Job : public QObject {
    Q_OBJECT

public:
    /// The worker's side of one request.
    class Context {
    public:
        [[nodiscard]] StudyControl control() { return {0, stop_.get_token(), &progress_}; }
        [[nodiscard]] std::stop_token stop() const { return stop_.get_token(); }
        /// For work that cannot heed a stop everywhere, and that owns all it touches. Throws Interrupted.
        template <typename Work>
        auto errand(Work work) const {
            return runErrand(std::move(work), {stop(), infinity});
        }
        void post(std::function<void()> delivery);

    private:
        friend class Job;

        std::function<void(Context&)> work_;
        std::stop_source stop_;
        Progress progress_;
        std::mutex mutex_;
        std::vector<std::function<void()>> deliveries_;
    };

    explicit Job(QObject* parent = nullptr);
    ~Job() override;

    void start(std::function<void(Context&)> work);
    /// Asks the work to end early; what it still posts is delivered.
    void stop();
    /// Stops the work and drops whatever it posts.
    void cancel();

    [[nodiscard]] bool isBusy() const { return current_ != nullptr; }
    /// The share of the planned solves that is done.
    [[nodiscard]] double progress() const;

signals:
    /// Every few milliseconds while busy, and once at the end.
    void ticked();
    void busyChanged(bool busy);
    void failed(const vilab::InputError& error);

private:
    void serve(const std::stop_token& closing);
    void carryOut(Context& context);
    void drain();
    void becomeIdle();

    QTimer timer_;
    std::shared_ptr<Context> current_;
    std::mutex mutex_;
    std::condition_variable_any wake_;
    std::shared_ptr<Context> waiting_;
    std::jthread worker_;
};

}  // namespace vilab
