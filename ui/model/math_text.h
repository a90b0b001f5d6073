#pragma once

#include <QString>
#include <string_view>

#include "problem/problem_source.h"

namespace vilab {

/// A formula, a relation or a name as rich text. Any markup in it stays text.
QString mathHtml(std::string_view formula);

/// F, C and their small matrices.
QString statementHtml(const ProblemInfo& info);

}  // namespace vilab
