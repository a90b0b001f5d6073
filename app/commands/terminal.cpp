#include "commands/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <condition_variable>
#include <mutex>

namespace vilab {

Terminal::Terminal(const char* unit) : unit_(unit) {
    if (isatty(STDERR_FILENO) != 0) {
        watcher_ = std::jthread([this](const std::stop_token& finished) { watch(finished); });
    }
}

void Terminal::showStep(int k, double residual) {
    progress_.done = k;
    residual_ = residual;
}

void Terminal::watch(const std::stop_token& finished) {
    constexpr std::chrono::milliseconds betweenLines{200};
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any timer;
    bool shown = false;
    while (!timer.wait_for(lock, finished, betweenLines, [&] { return finished.stop_requested(); })) {
        const double residual = residual_;
        fmt::print(stderr, "\r\033[K{} of {} {}{}", progress_.done.load(), progress_.total.load(), unit_,
                   std::isnan(residual) ? "" : fmt::format(", residual {:.3g}", residual));
        shown = true;
    }
    if (shown) {
        fmt::print(stderr, "\r\033[K");
    }
}

}  // namespace vilab
