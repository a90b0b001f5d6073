#pragma once

#include <cstdint>
#include <vector>

#include "linalg/linear_system.h"

namespace vilab {

enum class Side : std::int8_t { Free, Lower, Upper };
using Sides = std::vector<Side>;

/// Find u in [lower, upper] such that w = K u + q is zero where u is inside, >= 0 at a lower bound and <= 0 at an
/// upper one. Every subproblem and every projection is brought to this form.
struct BoxVi {
    LinearSystem& k;
    const Vector& q;
    const Vector& lower;
    const Vector& upper;
    /// The first `stepSize` unknowns are a step in x; the others are multipliers, and their w are slacks.
    Index stepSize;
    /// The size of the numbers from which the slacks in q were computed, which sets their rounding error.
    double offsetMagnitude;
};

/// What rounding errors are measured against: one scale for lengths in x, one for forces such as F and multipliers.
struct RoundingScales {
    double length;
    double force;
};

RoundingScales roundingScales(const BoxVi& vi, const Vector& u, double matrixMagnitude);

/// Whether u solves the problem to the relative accuracy `tolerance`.
bool solvesBoxVi(const BoxVi& vi, const Vector& u, double tolerance);

}  // namespace vilab
