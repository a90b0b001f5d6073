// The directions in which some paths spread most. The spread is the sum of the squared distances of their points from
// the mean.
#pragma once

#include "geometry/flat.h"

namespace vilab {

/// The points stay the caller's, and have one size.
using Path = std::vector<const Vector*>;

/// Three orthonormal columns with `size` >= 3 rows, the most spread first. They lie along the flat as far as its
/// dimension goes, and the first point of the first path is to the upper left of the mean.
Matrix principalAxes(const std::vector<Path>& paths, Index size, const Flat& flat);

/// The share of the spread that lies along orthonormal directions; 1 if there is no spread.
double shareOfSpread(const std::vector<Path>& paths, const Matrix& directions);

}  // namespace vilab
