#pragma once

#include <thread>

#include "study/parallel.h"

namespace vilab {

/// While it lives, Ctrl-C asks the work to stop, and progress shows on standard error if that is a terminal.
class Terminal {
public:
    /// `unit` names what the progress counts.
    explicit Terminal(const char* unit);
    ~Terminal();

    [[nodiscard]] bool showsProgress() const { return showsProgress_; }
    [[nodiscard]] StudyControl control(int threads = 0) { return {threads, stop_.get_token(), &progress_}; }
    [[nodiscard]] bool interrupted() const { return stop_.stop_requested(); }
    void showStep(int k, double residual);

private:
    void watch(const std::stop_token& finished);

    const char* unit_;
    bool showsProgress_;
    std::stop_source stop_;
    Progress progress_;
    std::atomic<double> residual_ = notANumber;
    std::jthread watcher_;
};

}  // namespace vilab
