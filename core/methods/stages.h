#pragma once

#include "support/limits.h"

namespace vilab {

/// The parts in which a step is shown, in their order. A typed method has one for each line, from FirstLine on, but
/// its last line is Next.
enum class Stage {
    Point,
    Subproblem,
    UnitTest,
    HyperplaneTest,
    LineSearch,
    Hyperplane,
    FirstLine,
    Next = FirstLine + limits::methodLines
};

/// Of the lines of a step, counted from 0.
constexpr Stage lineStage(int line) {
    return static_cast<Stage>(static_cast<int>(Stage::FirstLine) + line);
}

}  // namespace vilab
