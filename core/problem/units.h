// Units for x and F in which a problem's numbers are of like size.
#pragma once

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// The problem in u = x / units.x, for G = F / units.f. All are powers of two, so converting loses no digit.
/// On a box any units leave the solutions as they are. On other sets, and to keep F monotone, x·f must be one number.
struct Units {
    Vector x;
    Vector f;
};

/// Whether the rows and columns of a Jacobian, and the columns of the set's constraints, are of like size.
bool isBalanced(const Jacobian& jacobian, const FeasibleSet& set);

/// Units in which they are about 1, and so is the larger of x and the step that F asks for.
/// They keep x·f one number, unless the set is a box and the Jacobian is far from any that is monotone.
Units balancedUnits(const Jacobian& jacobian, const FeasibleSet& set, const Vector& x, const Vector& f);

/// Units for x in which the constraints alone have columns of like size.
Vector unitsOfConstraints(const SparseRows& a, const Interrupt& interrupt);

/// Turns the Jacobian of F into that of G.
void convert(Jacobian& jacobian, const Units& units);
/// The rows get length 1 again. `lengths` is given those that they had in the new units.
Polyhedron inUnits(const Polyhedron& polyhedron, const Vector& unitsOfX, Vector& lengths);
/// Without starts, solutions and names.
Problem inUnits(const Problem& problem, const Units& units);

}  // namespace vilab
