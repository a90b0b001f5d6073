// Tolerances that several parts of the numerics share. The others stand beside their one use.
// Throughout, ε = 2.2e-16 is the spacing of the doubles at 1.
#pragma once

namespace vilab {

/// About 18 ε: what a short chain of operations, such as a dot product, may lose relative to the size of its terms.
inline constexpr double roundingNoise = 4e-15;

/// A floor for a scale that may be zero and is divided by. It is below any scale of a real problem, and its square and
/// that of its inverse are still ordinary doubles.
inline constexpr double tinyScale = 1e-100;

}  // namespace vilab
