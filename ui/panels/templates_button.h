#pragma once

#include <QToolButton>
#include <functional>

#include "problem/problem_text.h"

namespace vilab {

/// A menu of small models, with the templates of problem files one level down. `chosen` gets the text and its name.
QToolButton* makeTemplatesButton(const std::function<void(const ProblemText&)>& chosen);

}  // namespace vilab
