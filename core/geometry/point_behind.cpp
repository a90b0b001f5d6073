#include "geometry/point_behind.h"

#include "subproblem/projector.h"

namespace vilab {

std::optional<Vector> pointBehind(const FeasibleSet& set, const Frame& frame, const PlanePoint& point,
                                  const Vector& near) {
    constexpr double mostSeconds = 0.25;
    const Index n = set.size();
    // C with two more equalities, which fix the coordinates.
    Polyhedron fibre = set.polyhedron();
    Matrix fixing(2, n);
    fixing.row(0) = frame.combination(PlanePoint::UnitX(), n);
    fixing.row(1) = frame.combination(PlanePoint::UnitY(), n);
    SparseRows rows(2 + fibre.a.rows(), n);
    rows.topRows(2) = SparseRows(fixing.sparseView());
    rows.bottomRows(fibre.a.rows()) = fibre.a;
    Vector sides(rows.rows());
    sides.head(2) = fixing * frame.lift(point, near);
    sides.tail(fibre.b.size()) = fibre.b;
    fibre.a = rows;
    fibre.b = sides;
    fibre.equalities += 2;
    fibre.rowNames.clear();
    const Interrupt interrupt({}, mostSeconds);
    try {
        const FeasibleSet behind(std::move(fibre), set.curved(), interrupt);
        Vector x(n);
        Projector(behind, interrupt).project(near, x);
        return behind.contains(x) ? std::optional(x) : std::nullopt;
    } catch (const InputError&) {
        // It is empty.
        return std::nullopt;
    } catch (const Interrupted&) {
        return std::nullopt;
    }
}

}  // namespace vilab
