#pragma once

#include <QString>

#include "problem/problem_source.h"

namespace vilab {

/// A formula as rich text, with indices lowered, exponents raised and proper signs. Any markup in it stays text.
QString mathHtml(std::string_view formula);

/// F, C and their small matrices.
QString statementHtml(const ProblemInfo& info);

}  // namespace vilab
