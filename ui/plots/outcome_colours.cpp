#include "plots/outcome_colours.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

/// The share of the values that may lie beyond an end of a scale, so that a few outliers do not flatten the picture.
constexpr double outlierShare = 0.01;
/// Smaller residuals are rounding errors.
constexpr double leastShadedResidual = 1e-16;
/// Ends that differ by less than this share would paint rounding errors as if they were structure.
constexpr double leastShadedSpread = 1e-6;
/// Values that spread over more than this factor get a logarithmic scale.
constexpr double widestLinearScale = 8;

/// The grey of the success that is most like the paper.
int faintestSuccess(const Theme& theme) {
    return qGray(successColour(theme.dark ? 0 : 1, theme).rgb());
}

/// Mixed with black or white until it is this grey in greyscale.
QColor withGrey(const QColor& colour, int wanted) {
    const int grey = qGray(colour.rgb());
    if (wanted == grey) {
        return colour;
    }
    const auto mixed = [&](int channel) {
        return wanted < grey ? channel * wanted / grey : 255 - (255 - channel) * (255 - wanted) / (255 - grey);
    };
    return {mixed(colour.red()), mixed(colour.green()), mixed(colour.blue())};
}

}  // namespace

QColor successColour(double share, const Theme& theme) {
    return Theme::scale(theme.dark ? std::lerp(0.35, 1.0, share) : std::lerp(0.0, 0.72, share));
}

QColor failureColour(double share, const Theme& theme) {
    const QColor nearest = theme.dark ? 0x72312A : 0xE8AC9C;
    const QColor farthest = theme.dark ? 0x17171A : 0xF8F6F4;
    const auto mix = [share](int from, int to) { return qRound(from + share * (to - from)); };
    return {mix(nearest.red(), farthest.red()), mix(nearest.green(), farthest.green()),
            mix(nearest.blue(), farthest.blue())};
}

QColor doubtColour(const Theme& theme) {
    return theme.dark ? 0x54450F : 0xF7E3A1;
}

QColor asSuccess(QColor colour, const Theme& theme) {
    const int limit = faintestSuccess(theme);
    const int grey = qGray(colour.rgb());
    return withGrey(colour, theme.dark ? std::max(grey, limit) : std::min(grey, limit));
}

QColor gradedSuccess(QColor colour, double share, const Theme& theme) {
    const double strongest = theme.dark ? 215 : 55;
    return withGrey(colour, qRound(strongest + share * (faintestSuccess(theme) - strongest)));
}

double OutcomeColours::Scale::share(double value) const {
    if (!(value <= high) && (low < high || !std::isfinite(value))) {
        return 1;
    }
    if (low == high) {
        return 0.5;
    }
    value = std::max(value, low);
    return logarithmic ? (std::log(value) - std::log(low)) / (std::log(high) - std::log(low))
                       : (value - low) / (high - low);
}

std::optional<OutcomeColours::Scale> OutcomeColours::fit(std::vector<double>& values, Measure what) {
    if (values.empty()) {
        return std::nullopt;
    }
    if (what == Measure::UnitShare) {
        return Scale();
    }
    const bool someNotFinite = std::erase_if(values, [](double value) { return !std::isfinite(value); }) > 0;
    if (values.empty()) {
        return Scale{.low = infinity, .high = infinity};
    }
    const auto ranked = [&values](Index rank) {
        std::ranges::nth_element(values, values.begin() + rank);
        return values[rank];
    };
    const bool ofResidual = what == Measure::NaturalResidual;
    const auto [least, most] = std::ranges::minmax(values);
    const auto outliers = static_cast<Index>(outlierShare * static_cast<double>(values.size()));
    Scale scale{.low = ofResidual ? ranked(outliers) : least, .high = ranked(std::ssize(values) - 1 - outliers)};
    if (scale.high - scale.low <= leastShadedSpread * scale.high) {
        scale = {.low = least, .high = most};
    }
    scale.logarithmic = scale.high > widestLinearScale * std::max(scale.low, ofResidual ? 0.0 : 1.0);
    if (scale.logarithmic || ofResidual) {
        scale.low = std::max(scale.low, ofResidual ? leastShadedResidual : 1);
    }
    scale.clipsLow = least < scale.low;
    scale.clipsHigh = someNotFinite || most > scale.high;
    if (scale.high - scale.low <= leastShadedSpread * scale.high) {
        scale.high = scale.low;
    }
    return scale;
}

OutcomeColours::OutcomeColours(const OutcomeGrid& grid, std::optional<std::size_t> only, Measure what,
                               const Theme& theme)
    : what_(what), theme_(theme) {
    std::vector<double> measures;
    std::vector<double> residuals;
    for (Index which = 0; which < grid.cases; ++which) {
        if (!grid.isFinished(which)) {
            continue;
        }
        for (std::size_t method = only.value_or(0); method <= only.value_or(grid.methods - 1); ++method) {
            if (const Outcome& outcome = grid.at(method, which); outcome.solved()) {
                measures.push_back(measure(outcome, what));
            } else if (!outcome.doubted) {
                residuals.push_back(outcome.naturalResidual);
            }
        }
    }
    successes_ = fit(measures, what);
    failures_ = fit(residuals, Measure::NaturalResidual);
}

QRgb OutcomeColours::of(const Outcome& outcome) const {
    if (outcome.solved()) {
        return successColour(successes_.value_or(Scale()).share(measure(outcome, what_)), theme_).rgb();
    }
    if (outcome.doubted) {
        return doubtColour(theme_).rgb();
    }
    const double residual = outcome.naturalResidual;
    return failureColour(std::isfinite(residual) ? failures_.value_or(Scale()).share(residual) : 1, theme_).rgb();
}

LegendEntry OutcomeColours::entry(const Scale& scale, Measure what, QString text, const QString& owner,
                                  QColor (*colour)(double, const Theme&)) const {
    if (!owner.isEmpty()) {
        text = owner + ", " + text;
    }
    if (scale.low == infinity) {
        return {.text = QObject::tr("%1 not finite").arg(text), .colour = colour(1, theme_), .marker = Marker::Square};
    }
    LegendEntry made{.text = text, .colour = colour(0.5, theme_)};
    made.low = measureText(scale.low, what);
    made.high = measureText(scale.high, what);
    if (scale.low == scale.high) {
        return {
            .text = text + (scale.clipsLow ? " ≤ " : " ") + made.low, .colour = made.colour, .marker = Marker::Square};
    }
    for (int digits = 3; made.low == made.high; ++digits) {
        made.low = number(scale.low, digits);
        made.high = number(scale.high, digits);
    }
    made.low.prepend(scale.clipsLow ? "≤ " : "");
    made.high.prepend(scale.clipsHigh ? "≥ " : "");
    if (scale.logarithmic) {
        made.text += " " + QObject::tr("(log)");
    }
    constexpr int stops = 16;
    for (int i = 0; i <= stops; ++i) {
        made.gradient << colour(static_cast<double>(i) / stops, theme_);
    }
    return made;
}

void OutcomeColours::addSuccessScale(std::vector<LegendEntry>& legend, const QString& owner) const {
    if (successes_) {
        legend.push_back(
            entry(*successes_, what_, QObject::tr("converged: %1").arg(measureName(what_)), owner, successColour));
    }
}

void OutcomeColours::addFailureScale(std::vector<LegendEntry>& legend, const QString& owner) const {
    if (!failures_) {
        return;
    }
    LegendEntry made = entry(*failures_, Measure::NaturalResidual, QObject::tr("failed: final natural residual"), owner,
                             failureColour);
    if (!made.gradient.isEmpty()) {
        made.low += " " + QObject::tr("(near)");
        made.high += " " + QObject::tr("(far)");
    }
    legend.push_back(made);
}

}  // namespace vilab
