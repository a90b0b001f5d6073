#pragma once

#include <chrono>
#include <future>
#include <thread>
#include <type_traits>
#include <utility>

#include "support/interrupt.h"

namespace vilab {

/// Runs a library's call that cannot be interrupted on a thread of its own, and returns its result. An interruption is
/// thrown at once, and leaves the thread to finish unseen. So `work` must own all that it touches, and must not call
/// BLAS, which frees its buffers when the program ends.
template <typename Work>
std::invoke_result_t<Work> runAbandonable(Work work, const Interrupt& interrupt) {
    constexpr std::chrono::milliseconds betweenChecks{10};
    interrupt.check();
    std::packaged_task<std::invoke_result_t<Work>()> task(std::move(work));
    auto result = task.get_future();
    std::thread worker(std::move(task));
    try {
        while (result.wait_for(betweenChecks) != std::future_status::ready) {
            interrupt.check();
        }
    } catch (const Interrupted&) {
        worker.detach();
        throw;
    }
    worker.join();
    return result.get();
}

}  // namespace vilab
