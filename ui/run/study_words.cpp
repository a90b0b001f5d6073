#include "run/study_words.h"

#include <QCoreApplication>
#include <QLocale>
#include <QStringList>
#include <algorithm>
#include <cmath>

#include "language/names.h"
#include "methods/registry.h"
#include "support/words.h"

namespace vilab {
namespace {

/// A headline has no room for more names than this.
constexpr std::size_t mostMethodsNamed = 3;

/// The clauses that sentences about standings are made of.
class StudyClauses {
    Q_DECLARE_TR_FUNCTIONS(StudyClauses)

public:
    enum class Cases { Starts, Values };

    StudyClauses(const Standings& standings, const std::vector<Solver>& methods, Cases cases)
        : standings_(standings), methods_(methods), cases_(cases) {}

    /// "from all 500 starts", "at 12 of 37 values"
    [[nodiscard]] QString amongAll(Index part) const {
        const Index whole = standings_.cases;
        const bool starts = cases_ == Cases::Starts;
        if (whole == 1) {
            return placed(starts ? tr("the one start") : tr("the one value"));
        }
        const QString all = (starts ? tr("%1 starts") : tr("%1 values")).arg(countText(whole));
        if (part == whole) {
            return placed(whole == 2 ? (starts ? tr("both starts") : tr("both values")) : tr("all %1").arg(all));
        }
        return placed(part == 0 ? tr("any of the %1").arg(all) : tr("%1 of %2").arg(portion(part), all));
    }

    /// "from all", "from 62%": for when the number of the cases has been said.
    [[nodiscard]] QString among(Index part) const { return placed(portion(part)); }

    [[nodiscard]] QString name(std::size_t method) const { return qt(methods_[method].name); }

    [[nodiscard]] QString noneConverges() const {
        if (standings_.doubted > 0) {
            return tr("No run ends at a sure solution. %1").arg(doubts().trimmed());
        }
        const QString subject =
            methods_.size() == 1 ? tr("%1 does not converge").arg(name(0)) : tr("No method converges");
        QString text = subject + " " + amongAll(0);
        if (standings_.onlyFailure) {
            text += " (" + failure() + ")";
        }
        if (standings_.nearestFailure < infinity) {
            text += tr("; the nearest run ends at a natural residual of %1").arg(number(standings_.nearestFailure, 2));
        }
        return text + ".";
    }

    /// A further sentence, or nothing.
    [[nodiscard]] QString doubts() const {
        if (standings_.doubted == 0) {
            return "";
        }
        const Index runs = standings_.cases * std::ssize(methods_);
        const QString share = percentText(static_cast<double>(standings_.doubted) / static_cast<double>(runs));
        return " " + tr("%1 of the runs end in doubt, with a small residual but no solution in sight.").arg(share);
    }

    /// How often each method converges, given that one does. With `counting`, it says how many cases there are.
    [[nodiscard]] QString convergence(bool counting) const {
        const std::vector<std::size_t> order = standings_.ranking(&MethodTally::converged);
        const Index most = standings_.tallies[order.front()].converged;
        const auto best =
            static_cast<std::size_t>(std::ranges::count(standings_.tallies, most, &MethodTally::converged));
        const QString where = counting ? amongAll(most) : among(most);
        if (best == order.size() && best > 1) {
            const bool always = most == standings_.cases;
            const QString all = best == 2 ? tr("Both converge %1.") : tr("All methods converge %1.");
            return (always ? all : tr("Each method converges %1.")).arg(where);
        }
        const bool fewMethods = order.size() <= mostMethodsNamed;
        QString text = tr("%1 converges %2").arg(name(order[0]), where);
        if (best > 1 && fewMethods) {
            text = tr("%1 and %2 converge %3").arg(name(order[0]), name(order[1]), where);
        } else if (best > 1) {
            text = tr("%1 of the %2 methods converge %3").arg(best).arg(order.size()).arg(where);
        }
        for (std::size_t i = best; i < order.size(); ++i) {
            if (fewMethods || i + 1 == order.size()) {
                text += ", " + name(order[i]) + " " + among(standings_.tallies[order[i]].converged);
            }
        }
        return text + ".";
    }

    /// For when no other method converges at all.
    [[nodiscard]] QString soleSolver(std::size_t method) const {
        const MethodTally& tally = standings_.tallies[method];
        QString span = measureText(tally.least, standings_.what);
        if (const QString most = measureText(tally.most, standings_.what); most != span) {
            span = tr("%1 to %2").arg(span, most);
        }
        const QString measured = isCost() ? tr("in %1 %2").arg(span, span == "1" ? oneCost() : costs())
                                          : tr("with a %1 of %2").arg(measureName(standings_.what), span);
        QString text = tr("%1 converges %2, %3.").arg(name(method), amongAll(tally.converged), measured);
        if (methods_.size() == 1) {
            return text;
        }
        const QString others =
            methods_.size() == 2 ? tr("%1 never does").arg(name(1 - method)) : tr("No other method ever does");
        return text + " " + others + (standings_.onlyFailure ? " (" + failure() + ")." : ".");
    }

    /// Who costs least, and how often.
    [[nodiscard]] QString verdict() const {
        const std::vector<std::size_t> order = standings_.ranking(&MethodTally::wins);
        const MethodTally& first = standings_.tallies[order[0]];
        const MethodTally& second = standings_.tallies[order[1]];
        QString text = tr("%1 takes the fewest %2 %3").arg(name(order[0]), costs(), amongAll(first.wins));
        if (standings_.ties > first.wins) {
            text = tr("There is a tie for the fewest %1 %2").arg(costs(), amongAll(standings_.ties));
            if (first.wins > 0) {
                text += tr("; %1 wins %2").arg(name(order[0]), among(first.wins));
            }
        }
        if (second.wins > 0) {
            text += ", " + name(order[1]) + " " + among(second.wins);
        } else if (methods_.size() == 2 && first.wins > standings_.ties && allConverge()) {
            // Medians compare fairly only over the same starts.
            text += tr(" (median %1 against %2)")
                        .arg(measureText(first.median, standings_.what), measureText(second.median, standings_.what));
        }
        return text + ".";
    }

    [[nodiscard]] QString medians() const {
        QStringList parts;
        for (const std::size_t method : standings_.ranking(&MethodTally::converged)) {
            const MethodTally& tally = standings_.tallies[method];
            if (tally.converged > 0 && static_cast<std::size_t>(parts.size()) < mostMethodsNamed) {
                parts << tr("%1 for %2").arg(measureText(tally.median, standings_.what), name(method));
            }
        }
        const QString text =
            allConverge() ? tr("The median %1 is %2.") : tr("In runs that converge, the median %1 is %2.");
        return text.arg(measureName(standings_.what), parts.join(", "));
    }

    [[nodiscard]] bool isCost() const { return standings_.what == standings_.cost; }

private:
    [[nodiscard]] QString placed(const QString& cases) const {
        return (cases_ == Cases::Starts ? tr("from %1") : tr("at %1")).arg(cases);
    }

    /// A part of many is given in percent.
    [[nodiscard]] QString portion(Index part) const {
        constexpr Index mostCounted = 1000;
        if (part == 0 || part == standings_.cases) {
            return part == 0 ? tr("none") : tr("all");
        }
        if (standings_.cases <= mostCounted) {
            return countText(part);
        }
        return percentText(static_cast<double>(part) / static_cast<double>(standings_.cases));
    }

    [[nodiscard]] bool allConverge() const {
        return std::ranges::all_of(standings_.tallies,
                                   [this](const MethodTally& tally) { return tally.converged == standings_.cases; });
    }

    [[nodiscard]] QString costs() const { return measureName(standings_.cost); }
    [[nodiscard]] QString oneCost() const { return standings_.cost == Measure::Steps ? tr("step") : tr("evaluation"); }
    [[nodiscard]] QString failure() const { return failureWords(standings_.onlyFailure.value_or(Status::Cancelled)); }

    const Standings& standings_;
    const std::vector<Solver>& methods_;
    Cases cases_;
};

QString superlative(Measure what) {
    switch (what) {
        case Measure::NaturalResidual: return QObject::tr("ends at the least natural residual");
        case Measure::UnitShare: return QObject::tr("has the largest share of unit steps");
        case Measure::Steps:
        case Measure::Evaluations: break;
    }
    return QObject::tr("takes the fewest %1").arg(measureName(what));
}

}  // namespace

QString measureName(Measure what) {
    switch (what) {
        case Measure::Evaluations: return QObject::tr("evaluations");
        case Measure::NaturalResidual: return QObject::tr("final natural residual");
        case Measure::UnitShare: return QObject::tr("share of unit steps");
        case Measure::Steps: break;
    }
    return QObject::tr("steps");
}

QString measureText(double value, Measure what) {
    if (what == Measure::UnitShare) {
        return percentText(value);
    }
    // A median of counts can end in a half.
    constexpr int allDigits = 12;
    return what == Measure::NaturalResidual ? number(value, 2)
                                            : QLocale(QLocale::English).toString(value, 'g', allDigits);
}

QString percentText(double share) {
    if (share >= 1) {
        return "100%";
    }
    int digits = 2;
    while (100 * (1 - share) < std::pow(10.0, 2 - digits)) {
        ++digits;
    }
    return number(100 * share, digits) + "%";
}

QString countText(Index count) {
    return QLocale(QLocale::English).toString(static_cast<qlonglong>(count));
}

QString failureWords(Status status) {
    return statusWords(status).toLower();
}

QString sweptName(const SweepAxis& axis) {
    for (const OptionSpec* option : allOptions()) {
        if (!axis.ofProblem && option->name == axis.name) {
            return qt(option->symbol);
        }
    }
    return qt(axis.ofProblem ? axis.name : std::string(withGreekLetter(axis.name)));
}

QString sweptValues(const Sweep& sweep, Index point) {
    QStringList parts;
    for (std::size_t axis = 0; axis < sweep.axes.size(); ++axis) {
        parts << sweptName(sweep.axes[axis]) + " = " + number(sweep.value(point, axis), 4);
    }
    return parts.join(", ");
}

QString outcomeWords(const Outcome& outcome) {
    return QObject::tr("%1; steps %2 (%3 unit), evaluations %4, natural residual %5")
        .arg(statusWords(outcome.status, outcome.doubted), countText(outcome.steps), countText(outcome.unitSteps),
             countText(outcome.fEvaluations), number(outcome.naturalResidual));
}

QString outcomeGist(const Outcome& outcome) {
    if (!outcome.solved()) {
        return QObject::tr("%1, natural residual %2")
            .arg(outcome.doubted ? QObject::tr("in doubt") : failureWords(outcome.status),
                 number(outcome.naturalResidual, 2));
    }
    return outcome.steps == 1 ? QObject::tr("1 step") : QObject::tr("%1 steps").arg(countText(outcome.steps));
}

QString startsSentence(const Standings& standings, const std::vector<Solver>& methods) {
    const StudyClauses clauses(standings, methods, StudyClauses::Cases::Starts);
    if (standings.unsolved == standings.cases) {
        return clauses.noneConverges();
    }
    const std::vector<std::size_t> order = standings.ranking(&MethodTally::converged);
    if (order.size() == 1 || standings.tallies[order[1]].converged == 0) {
        return clauses.soleSolver(order[0]) + clauses.doubts();
    }
    if (clauses.isCost()) {
        return clauses.verdict() + " " + clauses.convergence(false) + clauses.doubts();
    }
    return clauses.medians() + " " + clauses.convergence(true) + clauses.doubts();
}

QString basinsSentence(const Standings& standings, const StartMaps& maps) {
    const StudyClauses clauses(standings, maps.methods, StudyClauses::Cases::Starts);
    if (standings.unsolved == standings.cases) {
        return clauses.noneConverges();
    }
    const std::size_t found = maps.solutions.size();
    QString text = QObject::tr("Every run that converges ends at the same solution");
    if (found >= mostSolutionsToldApart) {
        text = QObject::tr("The runs end at %1 or more solutions").arg(found);
    } else if (found > 1) {
        text = QObject::tr("The runs end at %1 solutions").arg(found);
        std::vector<Index> reached;
        for (std::size_t method = 0; method < maps.methods.size(); ++method) {
            reached.push_back(std::ranges::count_if(
                maps.solutions, [&](const ReachedSolution& solution) { return solution.shares[method] > 0; }));
        }
        if (const auto fewest = std::ranges::min_element(reached);
            *fewest > 0 && *fewest < std::ssize(maps.solutions)) {
            text +=
                QObject::tr(", of which %1 finds %2").arg(clauses.name(fewest - reached.begin()), countText(*fewest));
        }
    }
    return text + ". " + clauses.convergence(true) + clauses.doubts();
}

QString sweepSentence(const Sweep& sweep, Measure what) {
    const OutcomeGrid grid = outcomeGrid(sweep.outcomes);
    const Standings standings = standingsOf(grid, what);
    const StudyClauses clauses(standings, sweep.methods, StudyClauses::Cases::Values);
    const std::vector<RunInGrid> best = bestRuns(grid, what);
    if (best.empty()) {
        return clauses.noneConverges();
    }
    const auto [method, point] = best.front();
    const Index own = std::ranges::count(best, method, &RunInGrid::method);
    QString where = QObject::tr("at %1").arg(sweptValues(sweep, point));
    if (own == standings.cases && own > 1) {
        where = QObject::tr("at every value");
    } else if (const Index last = best[own - 1].which; own > 1 && sweep.axes.size() == 1 && last - point == own - 1) {
        where += QObject::tr(" to %1").arg(number(sweep.value(last, 0), 4));
    } else if (own > 1) {
        where +=
            own == 2 ? QObject::tr(" and 1 other value") : QObject::tr(" and %1 other values").arg(countText(own - 1));
    }
    if (own < std::ssize(best)) {
        where += QObject::tr(", tied with %1").arg(clauses.name(best[own].method));
    }
    return QObject::tr("%1 %2, %3, %4. %5")
        .arg(clauses.name(method), superlative(what), measureText(measure(grid.at(method, point), what), what), where,
             clauses.convergence(true) + clauses.doubts());
}

}  // namespace vilab
