#pragma once

#include <QFont>

#include "language/math_tree.h"
#include "support/math_box.h"

namespace vilab {

/// The room that mathematics has.
struct MathRoom {
    double width = 0;
    /// The size of its type, in pixels.
    double em = 0;
    /// For one formula. The components of a system share twice as many.
    int mostLines = 4;
};

/// The size of type that looks as large as this font of running text.
double mathSizeBeside(const QFont& font);

/// It keeps within any room of ten ems or more. What is too long is set a little smaller, then broken into lines at its
/// outermost operators, and at last cut short with "…". A matrix gives up its middle columns.
MathBox layOutMath(const Math& math, const MathRoom& room);

}  // namespace vilab
