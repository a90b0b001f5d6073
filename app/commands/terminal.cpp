#include "commands/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <condition_variable>
#include <csignal>
#include <mutex>

namespace vilab {
namespace {

std::atomic<bool> interruptSignalled = false;

void noteInterrupt(int /*signal*/) {
    interruptSignalled = true;
}

}  // namespace

Terminal::Terminal(const char* unit)
    : unit_(unit),
      showsProgress_(isatty(STDERR_FILENO) != 0),
      watcher_([this](const std::stop_token& finished) { watch(finished); }) {
    std::signal(SIGINT, noteInterrupt);
}

Terminal::~Terminal() {
    std::signal(SIGINT, SIG_DFL);
}

void Terminal::showStep(int k, double residual) {
    progress_.done = k;
    residual_ = residual;
}

// A signal handler may not call request_stop, so this thread does it.
void Terminal::watch(const std::stop_token& finished) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any timer;
    bool shown = false;
    for (int tick = 1;
         !timer.wait_for(lock, finished, std::chrono::milliseconds(20), [&] { return finished.stop_requested(); });
         ++tick) {
        if (interruptSignalled) {
            stop_.request_stop();
        }
        if (showsProgress_ && tick % 10 == 0) {
            const double residual = residual_;
            fmt::print(stderr, "\r\033[K{} of {} {}{}", progress_.done.load(), progress_.total.load(), unit_,
                       std::isnan(residual) ? "" : fmt::format(", residual {:.3g}", residual));
            shown = true;
        }
    }
    if (shown) {
        fmt::print(stderr, "\r\033[K");
    }
}

}  // namespace vilab
