#include "commands/stop_signal.h"

#include <atomic>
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

StopSignal::StopSignal() {
    interruptSignalled = false;
    std::signal(SIGINT, noteInterrupt);
    watcher_ = std::jthread([this](const std::stop_token& finished) { watch(finished); });
}

StopSignal::~StopSignal() {
    // A signal that was sent twice must not turn an orderly end into a kill.
    if (!interruptSignalled) {
        release();
    }
}

void StopSignal::release() {
    std::signal(SIGINT, SIG_DFL);
}

// A signal handler may not call request_stop, so this thread does it.
void StopSignal::watch(const std::stop_token& finished) {
    constexpr std::chrono::milliseconds betweenLooks{10};
    // timeout(1) sends its signal twice, and so does a key that is held down. By this time the result is out, unless
    // it is very long or nothing reads it.
    constexpr std::chrono::seconds sameRequest{1};
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any timer;
    const auto endsWithin = [&](auto span) {
        return timer.wait_for(lock, finished, span, [&] { return finished.stop_requested(); });
    };
    while (!interruptSignalled) {
        if (endsWithin(betweenLooks)) {
            return;
        }
    }
    stop_.request_stop();
    if (!endsWithin(sameRequest)) {
        release();
    }
}

}  // namespace vilab
