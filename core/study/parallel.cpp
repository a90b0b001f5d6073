#include "study/parallel.h"

#include <sched.h>

#include <algorithm>
#include <thread>
#include <vector>

#include "support/interrupt.h"

namespace vilab {
namespace {

int availableCores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

void parallelFor(Index count, const StudyControl& control,
                 const std::function<void(Index, const std::stop_token&)>& work) {
    const Index threads = std::clamp<Index>(count, 1, control.threads > 0 ? control.threads : availableCores());
    // Batches keep the threads off each other's cache lines when a solve takes microseconds.
    const Index batch = std::clamp<Index>(count / (64 * threads), 1, 32);
    std::atomic<Index> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    const auto drain = [&] {
        try {
            std::stop_source own;
            const std::stop_callback follow(control.stop, [&own] { own.request_stop(); });
            const std::stop_token stop = own.get_token();
            for (Index first = next.fetch_add(batch); first < count && !failed; first = next.fetch_add(batch)) {
                const Index end = std::min(count, first + batch);
                for (Index i = first; i < end; ++i) {
                    if (control.stop.stop_requested()) {
                        return;
                    }
                    work(i, stop);
                }
                if (control.progress != nullptr) {
                    control.progress->done += end - first;
                }
            }
        } catch (const Interrupted&) {
            // A stop has overtaken the building of a problem. What was done before it stands.
            return;
        } catch (...) {
            if (!failed.exchange(true)) {
                failure = std::current_exception();
            }
        }
    };
    if (threads == 1) {
        drain();
    } else {
        // The caller only waits. Its scratch memory lies among the problem's data, and would share cache lines with
        // what the other threads read.
        std::vector<std::jthread> workers(threads);
        std::ranges::generate(workers, [&] { return std::jthread(drain); });
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace vilab
