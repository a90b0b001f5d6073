// Work that no caller should have to wait for, but that cannot heed a stop everywhere: reading a file, which spends
// seconds at a time in toml++ and in Eigen, or building a problem of a hundred million numbers.
#pragma once

#include <memory>
#include <utility>

#include "support/abandon.h"

namespace vilab {

/// What runErrand shares with its thread.
class Errand {
public:
    /// Waits while too many earlier errands are still running unseen. Throws Interrupted.
    explicit Errand(Interrupt interrupt);
    Errand(const Errand&) = delete;
    Errand& operator=(const Errand&) = delete;
    ~Errand();

    /// Makes it the one that checkErrand() asks in this thread.
    void enter() const;
    void leaveBehind();

private:
    Interrupt interrupt_;
    bool leftBehind_ = false;
};

/// Does `work` on a thread of its own, and returns its result or passes on what it throws. An interruption is thrown
/// at once, and the thread ends by itself at its next check. So `work` must own all that it touches.
template <typename Work>
auto runErrand(Work work, const Interrupt& interrupt) {
    const auto errand = std::make_shared<Errand>(interrupt);
    try {
        return runAbandonable(
            [errand, work = std::move(work)]() mutable {
                errand->enter();
                return work();
            },
            interrupt);
    } catch (const Interrupted&) {
        errand->leaveBehind();
        throw;
    }
}

/// For the long loops of the readers. Throws Interrupted if this thread is on an errand that has been interrupted.
void checkErrand();

/// What checkErrand() asks, for work that takes an Interrupt.
const Interrupt& errandInterrupt();

/// For the end of main(), in a program that runs errands. If one is still running, this ends the program at once with
/// `status`, since the usual way would destroy static objects and BLAS's buffers under it.
void exitIfErrandsRemain(int status);

}  // namespace vilab
