#pragma once

#include <memory>
#include <optional>
#include <string>

#include "vilab/solve.h"

namespace vilab {

class RunState;

/// Why a run ends without having converged. The cause completes "Stalled after 3 steps: …".
struct Ending {
    Status status;
    std::string cause;
    /// Whether x is as good as doubles allow, so that no other start or method would help.
    bool byRounding = false;
    /// Whether what is not finite is a value of the method's own, which the cause names, and not F.
    bool byMethod = false;
};

/// A method supplies a step; the driver does the stopping, timing, cancelling and counting.
class Method {
public:
    virtual ~Method() = default;

    /// Writes run.next, with F evaluated and finite there, and fills run.record; or says why it cannot.
    virtual std::optional<Ending> step(RunState& run) = 0;
    /// Asked when F is not finite even at the projected start. A method that moves run.current on returns true.
    virtual bool findFiniteStart(RunState& /*run*/) { return false; }
    /// Asked when progress has stopped. A method that has something else to try returns true.
    virtual bool changeCourse() { return false; }
    /// Asked when the residual has passed. A method that is not content with run.accuracy() returns true.
    virtual bool goesOn(RunState& /*run*/) { return false; }
};

std::unique_ptr<Method> makeIrqn(RunState& run);
std::unique_ptr<Method> makeInm(RunState& run);
std::unique_ptr<Method> makeHybrid(RunState& run);
std::unique_ptr<Method> makeBroyden(RunState& run);
std::unique_ptr<Method> makeExtragradient(RunState& run);
std::unique_ptr<Method> makeProjection(RunState& run);

}  // namespace vilab
