// What the editor says of a problem that has no errors.
#pragma once

#include <QString>
#include <functional>
#include <string>

#include "model/document.h"
#include "run/runs_on_show.h"

namespace vilab {

/// Names the starts from which a run has converged without a step; empty if there is none.
QString solvedStartsSentence(const RunsOnShow& shown);

/// Of a model: that no run has solved it or, if it has few variables, their values. Else empty.
QString answerSentence(const RunsOnShow& shown);

/// Those of the problem on show, a line each. `placeWords` writes a place in its own text, whose file is `path`.
QString warningLines(const Document& document, const RunsOnShow& shown, const std::string& path,
                     const std::function<QString(const Place&)>& placeWords);

}  // namespace vilab
