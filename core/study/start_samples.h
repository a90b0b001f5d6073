#pragma once

#include <cstdint>
#include <stop_token>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Bounds for each component.
struct Region {
    Vector lower;
    Vector upper;
};

/// [low, high] in every component. Throws InputError unless both are finite and in order.
Region cube(Index n, double low, double high);

/// C's own bounds where it has them; elsewhere, an interval around the problem's starts and solutions.
Region regionOfInterest(const Problem& problem, const Interrupt& interrupt = Interrupt::never());

/// Whether a projection takes so little that the window may wait for it.
bool projectsQuickly(const FeasibleSet& set);
/// The region of interest for the window. Unless the set projects quickly, its anchor stands for the first start's
/// projection.
Region quickRegionOfInterest(const Problem& problem);

/// That region, widened to hold the problem's starts even where they lie outside C.
Region regionAroundStarts(const Problem& problem);

inline constexpr Index mostSampledStarts = 1'000'000;

/// Seeded points, uniform in the region. A stop leaves fewer.
std::vector<Vector> sampleRegion(const Region& region, Index count, std::uint64_t seed,
                                 const std::stop_token& stop = {});

/// Seeded points of C. They are uniform on C's part of the region where that is a fair share of it; where C is thin
/// or flat, each is a random point between the projections of two points of the region. A stop leaves fewer.
std::vector<Vector> sampleInside(const FeasibleSet& set, const Region& region, Index count, std::uint64_t seed,
                                 const std::stop_token& stop = {});

}  // namespace vilab
