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

    [[nodiscard]] bool hasSize(Index size) const {
        return k.size() == size && q.size() == size && lower.size() == size && upper.size() == size && stepSize <= size;
    }
};

/// The relative error up to which an answer counts as exact when it cannot be refined to rounding level. It lets an
/// ill-conditioned matrix cost six of the sixteen digits.
inline constexpr double acceptedBoxViError = 1e-10;

/// What rounding errors are measured against: one scale for lengths in x, one for forces such as F and multipliers.
struct RoundingScales {
    double length;
    double force;

    /// The scale of uᵢ, which is a length in the step and a force among the multipliers.
    [[nodiscard]] double ofU(const BoxVi& vi, Index i) const { return i < vi.stepSize ? length : force; }
    /// The scale of wᵢ, which is the other of the two.
    [[nodiscard]] double ofW(const BoxVi& vi, Index i) const { return i < vi.stepSize ? force : length; }
};

RoundingScales roundingScales(const BoxVi& vi, const Vector& u, double matrixMagnitude);

/// Whether u solves the problem to the relative accuracy `tolerance`.
bool solvesBoxVi(const BoxVi& vi, const Vector& u, double tolerance);

/// Those tests grow lenient with the multipliers, so a wrong answer with enormous ones would pass. This says whether
/// the multipliers leave the forces some digits, and the rows and bounds hold whatever their size.
bool holdsWithoutLeniency(const BoxVi& vi, const Vector& u);

}  // namespace vilab
