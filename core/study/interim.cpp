#include "study/interim.h"

#include <algorithm>
#include <chrono>
#include <future>

namespace vilab {

void reportDuring(const std::function<void()>& work, const std::function<void()>& report) {
    using Clock = std::chrono::steady_clock;
    constexpr Clock::duration shortestPause = std::chrono::milliseconds(150);
    // The report of a large study takes long to make, and must leave the cores to the solvers.
    constexpr int pausePerEffort = 10;
    std::future<void> working = std::async(std::launch::async, work);
    Clock::duration pause = shortestPause;
    while (working.wait_for(pause) != std::future_status::ready) {
        const Clock::time_point began = Clock::now();
        report();
        pause = std::max(shortestPause, pausePerEffort * (Clock::now() - began));
    }
    working.get();
}

}  // namespace vilab
