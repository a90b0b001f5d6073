// A point by the names of its model: a table for each block of variables and each let.
#pragma once

#include <string_view>

#include "io/text_table.h"
#include "problem/model_parts.h"
#include "vilab/problem.h"

namespace vilab {

enum class ActiveBound { None, Lower, Upper, Fixed };

/// "lower", "upper", "fixed", or nothing.
std::string_view wordFor(ActiveBound bound);

/// The bound on which component i rests, if it has this value and F has the value f there. A method may stop a
/// tolerance short of a bound, so one also counts that is much nearer than F pushes towards it.
ActiveBound activeBound(const FeasibleSet& set, Index i, double value, double f);

/// All that the tables say.
struct NamedPoint {
    /// x, followed by the lets of a model.
    Vector values;
    /// F(x).
    Vector f;
};

NamedPoint namedPoint(const Problem& problem, const Vector& x, const Vector& f);

/// The first `most` elements of a block of the problem's model: its indices and its value and, for a variable, F and
/// the active bound.
TextTable blockTable(const Problem& problem, const Block& block, const NamedPoint& point, Index most);

/// A row for each variable and each element of a let. It serves any problem.
std::string resultsCsv(const Problem& problem, const NamedPoint& point);

}  // namespace vilab
