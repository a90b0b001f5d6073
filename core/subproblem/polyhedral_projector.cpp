#include "subproblem/polyhedral_projector.h"

#include <algorithm>

#include "subproblem/lemke.h"

namespace vilab {

PolyhedralProjector::PolyhedralProjector(const FeasibleSet& set, const Interrupt& interrupt)
    : shortcut_(set.polyhedron()), solver_(set.polyhedron(), interrupt), identity_(set.size()) {
    // Pivoting factors a matrix of the order of the rows, but starts warm, and wins while they are few. The dual method
    // starts cold, so its n³ operations must be few too.
    constexpr Index fewestRows = 24;
    constexpr Index mostVariables = 100;
    const Index rows = set.polyhedron().b.size();
    const bool hasManyRows = rows >= std::max(fewestRows, 3 * set.size()) && set.size() <= mostVariables;
    // It never squares the angles between rows, and so copes with mixed units where more digits would cost too much.
    constexpr Index mostVariablesInMixedUnits = 500;
    const bool isLargeAndMixed = set.size() + rows > preciseLemkeSizeLimit && set.size() <= mostVariablesInMixedUnits &&
                                 hasMixedUnits(set.polyhedron().a);
    if (hasManyRows || isLargeAndMixed) {
        manyRows_.emplace(set, interrupt);
    }
}

bool PolyhedralProjector::displacement(const Vector& x, const Vector& force, Vector& d) {
    return shortcut_.displacement(x, force, d) || (manyRows_ && manyRows_->displacement(x, force, d)) ||
           solver_.solve(identity_, x, force, d);
}

}  // namespace vilab
