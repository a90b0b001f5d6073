#pragma once

#include <stop_token>
#include <thread>

namespace vilab {

/// While it lives, Ctrl-C asks the command to stop and to give what it has. A later Ctrl-C ends the program.
class StopSignal {
public:
    StopSignal();
    ~StopSignal();

    [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }
    /// From now on Ctrl-C ends the program at once.
    static void release();

private:
    void watch(const std::stop_token& finished);

    std::stop_source stop_;
    std::jthread watcher_;
};

}  // namespace vilab
