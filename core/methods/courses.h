// The ways in which the hybrid method goes about a problem. Each is a method of its own.
#pragma once

#include "methods/method.h"
#include "methods/options.h"

namespace vilab {

/// Newton's steps, safeguarded, with restarts.
std::unique_ptr<Method> makeNewtonCourse(RunState& run);
/// Only steps that go with the field −F, which therefore never run down a tail on which F fades.
std::unique_ptr<Method> makeCautiousCourse(RunState& run);
/// The same on a box, where each component can go at a pace of its own.
std::unique_ptr<Method> makeFieldCourse(RunState& run);
/// Newton's method on the Fischer-Burmeister equations of a box. It needs no subproblem to be solvable.
std::unique_ptr<Method> makeSmoothedCourse(RunState& run);
/// One step, to the end of a path of Lemke and Howson. For an affine F on a small box.
std::unique_ptr<Method> makePivotingCourse(RunState& run);

/// With either switch set to the paper's way, only INM's steps are taken.
inline bool takesOwnSteps(const Options& options) {
    return options.adaptiveRegularization && options.acceptBestResidual;
}

/// The largest n for the field's and the smoothed course, which treat every Jacobian as sparse; and for pivoting.
inline constexpr Index largestForBoxCourses = 20'000;
inline constexpr Index largestForPivoting = 600;

/// The point number `attempt`, from 1, of a seeded sequence around `centre`. `size` is that of x.
Vector pointAround(const Vector& centre, double size, int attempt);

}  // namespace vilab
