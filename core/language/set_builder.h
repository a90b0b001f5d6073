#pragma once

#include <deque>

#include "language/compiler.h"
#include "language/cone_reader.h"
#include "language/placed_text.h"

namespace vilab {

/// Sorts the constraints of a problem into bounds, rows, cones and smooth constraints. All of it throws InputError
/// at the place in the file, or Interrupted.
class SetBuilder {
public:
    SetBuilder(Vector lower, Vector upper, const Interrupt& interrupt);

    /// The rows of A x <= b, or of Aeq x = beq.
    void addRows(const SparseRows& a, const Vector& b, bool areEqualities);
    /// One of the relations of a constraint. `remark` is the first on that constraint, or null.
    void addRelation(const PlacedText& constraint, const Relation& relation, Expressions& expressions,
                     const Remark* remark);
    /// An error that names no constraint gets one of these places.
    FeasibleSet finish(const Place& ofBounds, const Place& ofSet);

private:
    struct Row {
        std::vector<std::pair<Index, double>> coefficients;
        double right;
        bool isEquality;
        std::string name;
    };

    /// One that stands among the curved constraints as a smooth one, until the bounds are known.
    struct SquaredCone {
        const PlacedText* constraint;
        std::size_t place;
        NormBound norm;
    };

    bool tightenBound(const Row& row);
    void addNonlinear(const PlacedText& constraint, NodeId g, Expressions& expressions);
    void settleSquaredCones();
    void layOutRows();
    void countEntries(std::size_t entries, const Place& place);

    const Interrupt& interrupt_;
    Polyhedron set_;
    /// Those that are more than bounds.
    std::deque<PlacedText> constraints_;
    std::vector<Row> rows_;
    ConvexConstraints curved_;
    std::vector<SquaredCone> squaredCones_;
    /// Those whose sign the bounds leave open, but which may be convex as they stand.
    std::vector<const PlacedText*> doubtfulCones_;
    std::size_t entries_ = 0;
};

}  // namespace vilab
