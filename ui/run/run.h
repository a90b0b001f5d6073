#pragma once

#include <QString>
#include <optional>

#include "document/scene.h"
#include "study/history.h"
#include "study/point_history.h"
#include "study/solution_report.h"

namespace vilab {

/// What tells a run from the others.
struct RunIdentity {
    /// "IRQN 2", or "IRQN pin 1: γ = 0.1".
    QString label;
    /// Of its entry or its pin, for legends.
    QString name;
    std::string spelling;
    int colour = 0;
    /// Its row among the entries; −1 for a pinned run.
    int entry = -1;
    /// Its row among the starts, or among the pinned runs.
    int position = 0;
};

/// One method from one start, as far as it has come.
struct Run {
    RunRecipe recipe;
    /// Null for a pinned run of another problem, until a worker has built that.
    std::shared_ptr<const Problem> problem;
    RunIdentity identity{};
    History history{};
    /// x and F(x) in it are cut to the first `mostComponentsReported`.
    std::optional<Result> result{};
    std::vector<ActiveConstraint> active{};
    /// Of a model only.
    PointHistory points{};
    /// Why it could not run at all.
    std::string error{};
    /// Whether that was a stop, and no fault.
    bool stoppedUnbegun = false;

    static constexpr Index mostComponentsReported = 50;

    [[nodiscard]] const MethodDescriptor& method() const { return *recipe.method; }
    [[nodiscard]] Options options() const;
    [[nodiscard]] bool isPinned() const { return identity.entry < 0; }
    [[nodiscard]] bool hasEnded() const { return result || !error.empty(); }
    [[nodiscard]] bool converged() const { return result && result->converged(); }
    [[nodiscard]] bool solved() const { return result && result->solved(); }
    [[nodiscard]] bool isDoubted() const { return converged() && !solved(); }
    /// Whether it has converged where a player's objective is not convex.
    [[nodiscard]] bool mayBeNoEquilibrium() const { return !equilibriumWarning().empty(); }
    /// The result's warning of that, if it has one.
    [[nodiscard]] std::string_view equilibriumWarning() const;
    [[nodiscard]] const QString& label() const { return identity.label; }
    /// The last kept step with a number up to k; null if there is none yet.
    [[nodiscard]] const Step* stepAt(int k) const;
};

}  // namespace vilab
