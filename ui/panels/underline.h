#pragma once

#include <QPlainTextEdit>
#include <optional>

#include "language/formula_error.h"

namespace vilab {

/// Underlines these bytes of the input's text as an error, and nothing else. An empty span marks the character before
/// it. The mark follows its text through later edits.
void underlineError(QPlainTextEdit& input, const std::optional<Span>& span);

}  // namespace vilab
