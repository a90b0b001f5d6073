#pragma once

#include "methods/options.h"
#include "problem/problem_source.h"

namespace vilab {

/// The values at the positions of a slider, from 0 to `steps`. They are round numbers, and none is out of range.
struct SliderScale {
    double low = 0;
    double high = 1;
    int steps = 100;
    bool logarithmic = false;
    bool whole = false;

    static SliderScale of(const Parameter& parameter);
    /// An open end is left out. Without an upper end, it spans two decades on either side of the usual value.
    static SliderScale of(const NumberOption& option, double usual);

    [[nodiscard]] double valueAt(int position) const;
    /// The nearest one.
    [[nodiscard]] int positionOf(double value) const;
};

}  // namespace vilab
