// The words of the Paper view. Like the rest of the window they count steps, which is the paper's "iter" less one.
#pragma once

#include <QString>

#include "study/paper_claims.h"

namespace vilab {

/// What the table and the plots show of each run.
enum class PaperMeasure { Steps, Time, Residual };

double valueOf(const RunFigures& figures, PaperMeasure measure);

struct ClaimWords {
    QString statement;
    /// What its verdict must be read with.
    QString caveat;
    /// Where the paper makes it, and how it is judged.
    QString rule;
};

ClaimWords claimWords(Claim claim);
/// "✓ Holds", with "so far" while runs that bear on it are missing.
QString verdictWords(const Tally& tally);
/// "3 of 10, 2 ties"
QString tallyWords(const Tally& tally);
QString paperHeadline(const std::vector<PaperInstance>& instances);
/// How far our runs agree with the published ones.
QString agreementWords(const std::vector<PaperInstance>& instances);

/// "Ex 1 · n = 100", "Ex 7 · (5, −1, 1, 1)"
QString instanceWords(const PaperRun& run);
/// All that is known of a run, ours above the published one.
QString paperRunWords(const PaperRun& run);

struct InstanceNote {
    QString brief;
    QString whole;
};

/// Empty unless a known cause keeps the instance from agreeing, or a run ends otherwise than published.
InstanceNote noteOn(const PaperInstance& instance);

}  // namespace vilab
