#include "support/errand.h"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace vilab {
namespace {

std::atomic<int> errandsLeftBehind = 0;
thread_local const Interrupt* interruptOfErrand = nullptr;

}  // namespace

Errand::Errand(Interrupt interrupt) : interrupt_(std::move(interrupt)) {
    // Each may hold gigabytes, and typing can leave one behind at every key.
    constexpr int mostLeftBehind = 2;
    constexpr std::chrono::milliseconds pause{5};
    while (errandsLeftBehind > mostLeftBehind) {
        interrupt_.check();
        std::this_thread::sleep_for(pause);
    }
}

Errand::~Errand() {
    if (leftBehind_) {
        --errandsLeftBehind;
    }
}

void Errand::enter() const {
    interruptOfErrand = &interrupt_;
}

void Errand::leaveBehind() {
    leftBehind_ = true;
    ++errandsLeftBehind;
}

const Interrupt& errandInterrupt() {
    return interruptOfErrand != nullptr ? *interruptOfErrand : Interrupt::never();
}

void checkErrand() {
    errandInterrupt().check();
}

void exitIfErrandsRemain(int status) {
    if (errandsLeftBehind > 0) {
        std::fflush(nullptr);
        std::_Exit(status);
    }
}

}  // namespace vilab
