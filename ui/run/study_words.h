// What the window says of many runs. Each sentence counts only the cases that every method has finished.
#pragma once

#include <QString>

#include "study/standings.h"
#include "study/start_map.h"
#include "study/sweep.h"

namespace vilab {

/// "steps", "final natural residual"
QString measureName(Measure what);
/// "19", "53%", "2×10⁻⁷"
QString measureText(double value, Measure what);
/// "62%", "99.97%": never rounded to all or none.
QString percentText(double share);
/// "16,384"
QString countText(Index count);
/// A status within a sentence.
QString failureWords(Status status);
/// The symbol of an option, or the name of a problem's parameter.
QString sweptName(const SweepAxis& axis);
/// "γ = 0.5, η = 0.3"
QString sweptValues(const Sweep& sweep, Index point);

/// All that is known of a run, and the gist of that.
QString outcomeWords(const Outcome& outcome);
QString outcomeGist(const Outcome& outcome);

/// Which method does best from a map or a set of starts, and how often each converges.
QString startsSentence(const Standings& standings, const std::vector<Solver>& methods);
/// How many solutions each method reaches, and how often it converges.
QString basinsSentence(const Standings& standings, const StartMaps& maps);
/// Which run of a sweep is best, and how often each method converges.
QString sweepSentence(const Sweep& sweep, Measure what);

}  // namespace vilab
