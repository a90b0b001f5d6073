#pragma once

#include <atomic>
#include <functional>
#include <stop_token>

#include "vilab/types.h"

namespace vilab {

/// Solves done and solves planned. Any thread may read it.
struct Progress {
    std::atomic<Index> done = 0;
    std::atomic<Index> total = 0;
};

/// How a study of many runs is carried out. None of it changes the results.
struct StudyControl {
    /// 0 for one on each core.
    int threads = 0;
    std::stop_token stop{};
    Progress* progress = nullptr;

    void plan(Index solves) const {
        if (progress != nullptr) {
            progress->total = solves;
        }
    }
};

/// Calls `work` for 0 … count − 1 from several threads until done or stopped. The first exception is passed on.
/// Each thread has its own token, which follows `control.stop`: a solve copies its token, and the copies of one token
/// all write to one reference count.
void parallelFor(Index count, const StudyControl& control,
                 const std::function<void(Index, const std::stop_token&)>& work);

}  // namespace vilab
