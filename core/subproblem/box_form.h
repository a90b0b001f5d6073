#pragma once

#include <optional>

#include "linalg/bordered_system.h"
#include "subproblem/box_vi.h"
#include "vilab/problem.h"

namespace vilab {

/// Writes subproblems on a polyhedron as problems on a box, in the step d = z − x and the multipliers of the rows.
class BoxForm {
public:
    /// The polyhedron stays the caller's; its numbers may change between calls.
    explicit BoxForm(const Polyhedron& polyhedron);

    /// For <q + M d, y − x − d> >= 0. The result refers to this object, and changes with the next call.
    BoxVi at(LinearSystem& m, const Vector& x, const Vector& q);

    [[nodiscard]] Index size() const { return q_.size(); }
    /// Before the first call these tell only which bounds are finite.
    [[nodiscard]] const Vector& lower() const { return lower_; }
    [[nodiscard]] const Vector& upper() const { return upper_; }

private:
    const Polyhedron& polyhedron_;
    std::optional<BorderedSystem> bordered_;
    Vector q_;
    Vector lower_;
    Vector upper_;
};

}  // namespace vilab
