#include "run/result_trend.h"

#include <QObject>
#include <QStringList>
#include <algorithm>
#include <cmath>

#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr int digitsInSentence = 4;

/// The points at which a column has a value.
std::vector<Index> pointsWithValue(const Sweep& sweep, Index column) {
    std::vector<Index> points;
    for (Index point = 0; point < sweep.values[0].rows(); ++point) {
        if (std::isfinite(sweep.values[0](point, column))) {
            points.push_back(point);
        }
    }
    return points;
}

/// The greatest value less the least; negative if there is none.
double spanOfColumn(const Sweep& sweep, Index column) {
    const Vector values = sweep.values[0](pointsWithValue(sweep, column), column);
    return values.size() > 0 ? values.maxCoeff() - values.minCoeff() : -1;
}

double sizeOfColumn(const Sweep& sweep, Index column) {
    const Eigen::ArrayXd sizes = sweep.values[0].col(column).cwiseAbs();
    return sizes.isFinite().select(sizes, 0).maxCoeff();
}

/// Points over which a result only rises (1), falls (−1) or stays level (0).
struct TrendStretch {
    int direction;
    Index end;
};

std::vector<TrendStretch> stretchesOf(const Sweep& sweep, Index column, const std::vector<Index>& points) {
    const auto values = sweep.values[0].col(column);
    const double noise = resultNoise(sweep, sizeOfColumn(sweep, column));
    std::vector<TrendStretch> stretches;
    // Steps that are each below the noise may add up, so a level stretch is measured from where it began.
    double level = values[points.front()];
    for (std::size_t i = 1; i < points.size(); ++i) {
        const double change = values[points[i]] - level;
        const int direction = std::abs(change) <= noise ? 0 : static_cast<int>(std::copysign(1, change));
        level = direction == 0 ? level : values[points[i]];
        if (stretches.empty() || stretches.back().direction != direction) {
            stretches.push_back({direction, 0});
        }
        stretches.back().end = points[i];
    }
    return stretches;
}

/// "trip ranges from 83, at delay = 30, to 98.92, at delay = 0."
QString extremesSentence(const Sweep& sweep, Index column, const std::vector<Index>& points) {
    const auto valueAt = [&](Index point) { return sweep.values[0](point, column); };
    const Index least = std::ranges::min(points, {}, valueAt);
    const Index most = std::ranges::max(points, {}, valueAt);
    const QString name = qt(sweep.columns[column].name);
    const auto text = [&](Index point) { return resultText(sweep, point, column, digitsInSentence); };
    if (points.size() == 1) {
        return QObject::tr("%1 is %2 at %3.").arg(name, text(least), sweptValues(sweep, least));
    }
    if (valueAt(most) - valueAt(least) <= resultNoise(sweep, std::abs(valueAt(most)))) {
        return QObject::tr("%1 stays at %2 throughout.").arg(name, text(least));
    }
    return QObject::tr("%1 ranges from %2, at %3, to %4, at %5.")
        .arg(name, text(least), sweptValues(sweep, least), text(most), sweptValues(sweep, most));
}

/// "As delay goes from 0 to 30, trip falls from 98.92 to 83 at delay = 23.25, then stays there."
QString trendSentence(const Sweep& sweep, Index column) {
    constexpr std::size_t mostStretches = 3;
    const std::vector<Index> points = pointsWithValue(sweep, column);
    const std::vector<TrendStretch> stretches = stretchesOf(sweep, column, points);
    // Nothing is known of what a result does within a gap.
    const bool hasGap = points.back() - points.front() >= std::ssize(points);
    if (sweep.axes.size() > 1 || hasGap || stretches.empty() || stretches.size() > mostStretches) {
        return extremesSentence(sweep, column, points);
    }
    // As many digits as tell the ends of the first change apart.
    int digits = digitsInSentence;
    const auto text = [&](Index point) { return resultText(sweep, point, column, digits); };
    const auto change = std::ranges::find_if(stretches, &TrendStretch::direction);
    constexpr int mostDigits = 8;
    while (change != stretches.end() && digits < mostDigits && text(points.front()) == text(change->end)) {
        ++digits;
    }
    const auto place = [&](Index point) { return number(sweep.value(point, 0), digitsInSentence); };
    QStringList clauses;
    for (const auto& [direction, end] : stretches) {
        const QString verb = direction > 0 ? QObject::tr("rises") : QObject::tr("falls");
        QString clause;
        if (direction == 0) {
            clause = clauses.isEmpty() ? QObject::tr("stays at %1").arg(text(end)) : QObject::tr("stays there");
        } else {
            clause = clauses.isEmpty() ? QObject::tr("%1 from %2 to %3").arg(verb, text(points.front()), text(end))
                                       : QObject::tr("%1 to %2").arg(verb, text(end));
        }
        if (end != points.back()) {
            clause +=
                " " + (direction == 0 ? QObject::tr("up to %1") : QObject::tr("at %1")).arg(sweptValues(sweep, end));
        }
        clauses << clause;
    }
    return QObject::tr("As %1 goes from %2 to %3, %4 %5.")
        .arg(sweptName(sweep.axes[0]), place(points.front()), place(points.back()), qt(sweep.columns[column].name),
             clauses.join(QObject::tr(", then ")));
}

}  // namespace

std::vector<std::vector<Index>> resultGroups(const Sweep& sweep) {
    constexpr std::size_t mostPlots = 4;
    std::vector<std::vector<Index>> groups;
    for (Index column = 0; column < std::ssize(sweep.columns); ++column) {
        const auto same = std::ranges::find_if(groups, [&](const std::vector<Index>& group) {
            return sweep.columns[group.front()].group == sweep.columns[column].group;
        });
        if (same != groups.end()) {
            same->push_back(column);
        } else if (groups.size() < mostPlots) {
            groups.push_back({column});
        } else {
            groups.back().push_back(column);
        }
    }
    return groups;
}

std::vector<Index> mappedResults(const Sweep& sweep) {
    constexpr std::size_t mostMaps = 6;
    std::vector<Index> columns;
    for (Index column = 0; column < std::ssize(sweep.columns) && columns.size() < mostMaps; ++column) {
        if (spanOfColumn(sweep, column) > resultNoise(sweep, sizeOfColumn(sweep, column))) {
            columns.push_back(column);
        }
    }
    return columns.empty() && !sweep.columns.empty() ? std::vector<Index>{0} : columns;
}

double resultNoise(const Sweep& sweep, double size) {
    // The error in x is some multiple of the residual, and never below rounding.
    constexpr double usualCondition = 10;
    constexpr double roundingShare = 1e-10;
    double residual = 0;
    for (const Outcome& outcome : sweep.outcomes[0]) {
        residual = outcome.solved() ? std::max(residual, outcome.naturalResidual) : residual;
    }
    return usualCondition * residual * std::max(1.0, size) + roundingShare * size;
}

QString resultText(const Sweep& sweep, Index point, Index column, int digits) {
    const double value = sweep.values[0](point, column);
    // A column that is tiny throughout may be so by its units.
    constexpr double tinyShare = 1e-4;
    const bool isNoise = std::abs(value) <= std::min(resultNoise(sweep, 1), tinyShare * sizeOfColumn(sweep, column));
    return number(isNoise ? 0 : value, digits);
}

QString resultsSentence(const Sweep& sweep) {
    Index ended = 0;
    Index gaps = 0;
    Index cautions = 0;
    for (Index point = 0; point < std::ssize(sweep.outcomes[0]); ++point) {
        const Outcome& outcome = sweep.outcomes[0][point];
        ended += outcome.status != Status::Cancelled ? 1 : 0;
        gaps += outcome.status != Status::Cancelled && !outcome.solved() ? 1 : 0;
        cautions += sweep.runs[0][point].caution.empty() ? 0 : 1;
    }
    if (gaps == ended) {
        return QObject::tr("%1 finds no sure solution at any value, so there is nothing to plot.")
            .arg(qt(sweep.methods[0].name));
    }
    QString text = QObject::tr("The results are not defined at any of these solutions.");
    std::vector<std::vector<Index>> plots = resultGroups(sweep);
    if (sweep.axes.size() > 1 && !plots.empty()) {
        plots = {{mappedResults(sweep).front()}};
    }
    for (const std::vector<Index>& group : plots) {
        const Index column = std::ranges::max(group, {}, [&](Index each) { return spanOfColumn(sweep, each); });
        if (spanOfColumn(sweep, column) >= 0) {
            text = trendSentence(sweep, column);
            break;
        }
    }
    if (gaps > 0) {
        text +=
            " " + QObject::tr("No sure solution was found at %1 of %2 values.").arg(countText(gaps), countText(ended));
    }
    if (cautions > 0) {
        text += " " + QObject::tr("At %1 of %2 values the point may be no equilibrium.")
                          .arg(countText(cautions), countText(ended));
    }
    return text;
}

QString sweptRunWords(const Sweep& sweep, Index point) {
    const SweptRun& run = sweep.runs[0][point];
    if (run.refusal) {
        return QObject::tr("Cannot be built: %1").arg(qt(run.refusal->cause()));
    }
    const Outcome& outcome = sweep.outcomes[0][point];
    const QString words = statusWords(outcome.status, outcome.doubted);
    return run.caution.empty() ? words : QObject::tr("%1, but may be no equilibrium").arg(words);
}

}  // namespace vilab
