#pragma once

#include "vilab/solve.h"

namespace vilab {

/// What a study keeps of a run. A run that was never started counts as cancelled.
struct Outcome {
    Status status = Status::Cancelled;
    int steps = 0;
    int unitSteps = 0;
    std::int64_t fEvaluations = 0;
    std::int64_t jacobianEvaluations = 0;
    double residual = notANumber;
    double naturalResidual = notANumber;
    double seconds = 0;
    bool doubted = false;

    [[nodiscard]] bool converged() const { return status == Status::Converged; }
    /// What a study counts as a success.
    [[nodiscard]] bool solved() const { return converged() && !doubted; }
};

inline Outcome outcomeOf(const Result& result) {
    return {result.status,
            result.steps,
            result.count(StepKind::Unit),
            result.fEvaluations,
            result.jacobianEvaluations,
            result.residual,
            result.naturalResidual,
            result.seconds,
            !result.doubt.empty()};
}

enum class Measure { Steps, Evaluations, NaturalResidual, UnitShare };

inline double measure(const Outcome& outcome, Measure what) {
    switch (what) {
        case Measure::Steps: return outcome.steps;
        case Measure::Evaluations: return static_cast<double>(outcome.fEvaluations);
        case Measure::NaturalResidual: return outcome.naturalResidual;
        default: return outcome.steps > 0 ? static_cast<double>(outcome.unitSteps) / outcome.steps : 0;
    }
}

}  // namespace vilab
