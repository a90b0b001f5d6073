#pragma once

#include "methods/progress_watch.h"
#include "problem/units.h"

namespace vilab {

/// A stretch of a run that another method takes, on the problem in other units. The run sees its steps as its own.
class Detour {
public:
    using MakeMethod = std::unique_ptr<Method> (*)(RunState& run);

    struct Plan {
        MakeMethod make;
        int mostSteps;
        /// It ends after this many steps in which its residual has not fallen by a tenth.
        int patience;
        /// On a box: a component that stays as it is, or −1.
        Index fixed = -1;
    };

    /// From run.current.
    Detour(RunState& run, Units units, const Plan& plan);
    Detour(const Detour&) = delete;
    Detour& operator=(const Detour&) = delete;

    /// As Method::step. False once the detour is over.
    bool step(RunState& run);

    /// Whether the residual has passed in the detour's own units.
    [[nodiscard]] bool hasArrived();
    /// Whether the last step left the leading digits of x as they were.
    [[nodiscard]] bool hasSlowed() const;
    [[nodiscard]] MakeMethod method() const { return plan_.make; }

private:
    void show(RunState& run);

    Units units_;
    Plan plan_;
    Problem problem_;
    RunState inner_;
    std::unique_ptr<Method> method_;
    std::optional<ProgressWatch> watch_;
    double reference_ = infinity;
    int withoutProgress_ = 0;
    bool over_ = false;
    /// The step's vectors in the run's units, for the observer.
    std::array<Vector, 4> shown_;
    Matrix b_;
};

}  // namespace vilab
