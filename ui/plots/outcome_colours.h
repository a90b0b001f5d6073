// The colours of the cells of maps and sweeps.
//
// Successes stand out from the paper and failures fade into it, the more the farther from a solution they end. The two
// never share a brightness, so that even a single cell can be told in greyscale.
#pragma once

#include <optional>
#include <vector>

#include "plots/theme.h"
#include "study/standings.h"

namespace vilab {

/// From 0 for the low end of a scale to 1 for its high end.
QColor successColour(double share, const Theme& theme);
/// From 0 for the failures that come nearest to 1 for those that end farthest.
QColor failureColour(double share, const Theme& theme);
/// For a run that converges in doubt. It is as faint as a failure.
QColor doubtColour(const Theme& theme);
/// A colour that names a solution or a method, brought to the brightness of successes.
QColor asSuccess(QColor colour, const Theme& theme);
/// The same at a chosen brightness, from 0 for the strongest to 1 for the faintest, which tells a few apart in grey.
QColor gradedSuccess(QColor colour, double share, const Theme& theme);

/// A colour scale of a measure for the runs that converge, and one of the final natural residual for those that fail.
class OutcomeColours {
public:
    /// Fitted to the finished cases of all methods, or of `only` one.
    OutcomeColours(const OutcomeGrid& grid, std::optional<std::size_t> only, Measure what, const Theme& theme);

    [[nodiscard]] QRgb of(const Outcome& outcome) const;
    /// Each adds nothing if there are no such runs. `owner` names the method whose scale it is, if it is not shared.
    void addSuccessScale(std::vector<LegendEntry>& legend, const QString& owner) const;
    void addFailureScale(std::vector<LegendEntry>& legend, const QString& owner) const;

private:
    struct Scale {
        double low = 0;
        double high = 1;
        bool logarithmic = false;
        /// Whether some values lie beyond that end.
        bool clipsLow = false;
        bool clipsHigh = false;

        [[nodiscard]] double share(double value) const;
    };

    /// It reorders the values. Nothing if there are none.
    static std::optional<Scale> fit(std::vector<double>& values, Measure what);
    [[nodiscard]] LegendEntry entry(const Scale& scale, Measure what, QString text, const QString& owner,
                                    QColor (*colour)(double, const Theme&)) const;

    Measure what_;
    Theme theme_;
    std::optional<Scale> successes_;
    std::optional<Scale> failures_;
};

}  // namespace vilab
