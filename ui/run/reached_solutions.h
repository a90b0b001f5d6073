#pragma once

#include "run/run.h"

namespace vilab {

/// The different solutions at which runs have ended. Pinned runs may be of other problems, and are left out.
class ReachedSolutions {
public:
    explicit ReachedSolutions(const std::vector<Run>& runs);

    /// For each solution, the first run that ends there.
    [[nodiscard]] const std::vector<int>& founders() const { return founders_; }
    /// "A", "B", … for the solution at which a run ends. Empty if it has not converged, or if all end at one.
    [[nodiscard]] QString letterOf(int run) const;

private:
    std::vector<int> founders_;
    /// For each run, its solution's place among the founders, or −1.
    std::vector<int> solutionOf_;
};

}  // namespace vilab
