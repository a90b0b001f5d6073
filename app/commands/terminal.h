#pragma once

#include <thread>

#include "study/parallel.h"

namespace vilab {

/// While it lives, progress shows on standard error if that is a terminal.
class Terminal {
public:
    /// `unit` names what the progress counts.
    explicit Terminal(const char* unit);

    [[nodiscard]] bool showsProgress() const { return watcher_.joinable(); }
    [[nodiscard]] Progress& progress() { return progress_; }
    void showStep(int k, double residual);

private:
    void watch(const std::stop_token& finished);

    const char* unit_;
    Progress progress_;
    std::atomic<double> residual_ = notANumber;
    std::jthread watcher_;
};

}  // namespace vilab
