#pragma once

#include <QString>
#include <optional>

#include "io/scene.h"
#include "study/history.h"
#include "study/solution_report.h"

namespace vilab {

/// One method from one start, as far as it has come.
struct Run {
    RunRecipe recipe;
    /// Null for a pinned run of another problem, until a worker has built that.
    std::shared_ptr<const Problem> problem;
    /// Its row among the starts, or among the pinned runs.
    int position = 0;
    bool pinned = false;
    History history{};
    /// x and F(x) in it are cut to the first `mostComponentsReported`.
    std::optional<Result> result{};
    std::vector<ActiveConstraint> active{};
    /// Why it could not run at all.
    std::string error{};

    static constexpr Index mostComponentsReported = 50;

    [[nodiscard]] const std::string& method() const { return recipe.settings.method; }
    [[nodiscard]] bool hasEnded() const { return result || !error.empty(); }
    /// "IRQN 2", or "IRQN pin 1".
    [[nodiscard]] QString label() const;
    /// The last kept step with a number up to k; null if there is none yet.
    [[nodiscard]] const Step* stepAt(int k) const;
};

}  // namespace vilab
