// The vectors that the lines of a typed method name, for the picture of a step.
#pragma once

#include "geometry/slice.h"
#include "plots/theme.h"
#include "study/history.h"

namespace vilab {

struct NamedVector {
    QString name;
    /// It stays the step's.
    const Vector* value;
    bool isPoint;
    /// Set once, at the start, and so perhaps far from this step.
    bool isFixed;
    /// The x that the step leaves.
    bool isNext;
};

/// Each name with its latest value, as far as the step has come. Empty for a method that is not typed.
std::vector<NamedVector> namedVectors(const MethodDescriptor& method, const Step& step, Stage stage);

/// Draws those that are directions as arrows from x. All have one scale, which their labels give unless it is 1.
void addArrows(Figure& figure, const std::vector<NamedVector>& named, const Vector& x, const Slice& slice,
               bool marksOffPlane, const Theme& theme);

}  // namespace vilab
