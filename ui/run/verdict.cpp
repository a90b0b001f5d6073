#include "run/verdict.h"

#include <QObject>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "methods/registry.h"
#include "run/comparison.h"
#include "run/reached_solutions.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

/// The runs of one entry, all of which have ended.
struct EntryRecord {
    QString name;
    QString shortName;
    std::vector<const Run*> failed{};
    /// The steps of those that converged, and their starts' numbers.
    std::vector<int> steps{};
    std::vector<int> starts{};

    [[nodiscard]] std::size_t count() const { return steps.size() + failed.size(); }
    [[nodiscard]] int total() const { return std::accumulate(steps.begin(), steps.end(), 0); }
    [[nodiscard]] QString mean() const {
        const double tenths = std::round(10.0 * total() / static_cast<double>(steps.size()));
        return number(tenths / 10, 8);
    }
};

QString stepsWords(int steps) {
    return steps == 1 ? QObject::tr("1 step") : QObject::tr("%1 steps").arg(steps);
}

/// "a", "a and b", "a, b and c".
QString listed(QStringList items) {
    if (items.size() < 2) {
        return items.value(0);
    }
    const QString last = items.takeLast();
    return QObject::tr("%1 and %2").arg(items.join(", "), last);
}

QString allOf(std::size_t starts) {
    return starts == 2 ? QObject::tr("both starts") : QObject::tr("all %1 starts").arg(starts);
}

std::optional<Status> statusOf(const Run& run) {
    return run.result ? std::optional(run.result->status) : std::nullopt;
}

/// What follows the name of an entry whose run has failed.
QString failureVerb(const Run& run) {
    if (!run.result) {
        return QObject::tr("cannot run");
    }
    switch (run.result->status) {
        case Status::Converged: return QObject::tr("ends in doubt");
        case Status::StepLimit: return QObject::tr("reaches the limit of %1").arg(stepsWords(run.result->steps));
        case Status::TimeLimit: return QObject::tr("runs out of time");
        case Status::Cancelled: return QObject::tr("was stopped");
        case Status::Stalled: return QObject::tr("stalls");
        case Status::Diverged: return QObject::tr("diverges");
        case Status::NotFinite: return QObject::tr("meets a value that is not finite");
        default: return QObject::tr("finds that there is no solution");
    }
}

QString entrySentence(const EntryRecord& entry, bool namesFastest) {
    const bool failAlike = !entry.failed.empty() && std::ranges::all_of(entry.failed, [&](const Run* run) {
        return statusOf(*run) == statusOf(*entry.failed.front());
    });
    const QString failure = failAlike ? failureVerb(*entry.failed.front()) : "";
    if (entry.count() == 1) {
        return failAlike ? QString("%1 %2.").arg(entry.name, failure)
                         : QObject::tr("%1 converges in %2.").arg(entry.name, stepsWords(entry.steps.front()));
    }
    if (entry.steps.empty()) {
        return failAlike ? QObject::tr("%1 %2 from %3.").arg(entry.name, failure, allOf(entry.count()))
                         : QObject::tr("%1 converges from no start.").arg(entry.name);
    }
    const auto [fewest, most] = std::ranges::minmax(entry.steps);
    const QString from = entry.failed.empty()
                             ? allOf(entry.count())
                             : QObject::tr("%1 of %2 starts").arg(entry.steps.size()).arg(entry.count());
    QString span = fewest == most ? stepsWords(most) : QObject::tr("%1 to %2").arg(fewest).arg(stepsWords(most));
    if (namesFastest && fewest < most && std::ranges::count(entry.steps, fewest) == 1) {
        span += QObject::tr("; start %1 is fastest")
                    .arg(entry.starts[std::ranges::min_element(entry.steps) - entry.steps.begin()]);
    }
    return QObject::tr("%1 converges from %2, in %3.").arg(entry.name, from, span);
}

/// Of the entries that fail somewhere, where others do not.
QString failuresSentence(const std::vector<EntryRecord>& failing) {
    if (failing.size() == 1 && failing.front().steps.empty()) {
        return entrySentence({failing.front().shortName, {}, failing.front().failed}, false);
    }
    if (failing.size() > 2) {
        return QObject::tr("%1 others do not converge%2.")
            .arg(failing.size())
            .arg(failing.front().count() > 1 ? QObject::tr(" from every start") : "");
    }
    QStringList sentences;
    for (const EntryRecord& entry : failing) {
        if (entry.count() == 1) {
            sentences << entrySentence({entry.shortName, {}, entry.failed}, false);
            continue;
        }
        if (entry.steps.empty() && std::ranges::all_of(entry.failed, &Run::isDoubted)) {
            sentences << QObject::tr("%1 ends in doubt.").arg(entry.shortName);
            continue;
        }
        sentences << (entry.steps.empty() ? QObject::tr("%1 does not converge.").arg(entry.shortName)
                                          : QObject::tr("%1 converges from only %2.")
                                                .arg(entry.shortName, QString::number(entry.steps.size())));
    }
    return sentences.join(' ');
}

/// Of entries that all converge from every start, the best first. Only those are ranked by their steps, since a mean
/// over the starts that happen to be easy would flatter the others.
QString stepsSentence(const std::vector<EntryRecord>& ranked) {
    const EntryRecord& best = ranked.front();
    QStringList winners;
    QStringList others;
    for (const EntryRecord& entry : ranked) {
        if (entry.total() == best.total()) {
            winners << (winners.isEmpty() ? entry.name : entry.shortName);
        } else {
            others << QObject::tr("%1 for %2").arg(entry.mean(), entry.shortName);
        }
    }
    constexpr int mostNamed = 3;
    const QString who = winners.size() > mostNamed
                            ? QObject::tr("%1 and %2 others").arg(best.name, QString::number(winners.size() - 1))
                            : listed(winners);
    const QString mean =
        best.count() > 1 ? QObject::tr("%1 on average over %2 starts").arg(best.mean()).arg(best.count()) : best.mean();
    if (others.isEmpty()) {
        return QObject::tr("%1 take equally many steps: %2.").arg(who, mean);
    }
    const QString against = others.size() > mostNamed ? QObject::tr("%1 to %2 for the other %3")
                                                            .arg(ranked[winners.size()].mean(), ranked.back().mean())
                                                            .arg(others.size())
                                                      : listed(others);
    return (winners.size() == 1 ? QObject::tr("%1 takes the fewest steps: %2, against %3.")
                                : QObject::tr("%1 take the fewest steps: %2, against %3."))
        .arg(who, mean, against);
}

QString rankingSentences(std::vector<EntryRecord> entries) {
    std::ranges::stable_sort(entries, {},
                             [](const EntryRecord& entry) { return std::pair(entry.failed.size(), entry.total()); });
    const EntryRecord& best = entries.front();
    if (best.steps.empty()) {
        const bool anyStopped = std::ranges::any_of(entries, [](const EntryRecord& entry) {
            return std::ranges::any_of(entry.failed, [](const Run* run) {
                return run->stoppedUnbegun || statusOf(*run) == Status::Cancelled;
            });
        });
        return anyStopped ? QObject::tr("The runs were stopped before any had converged.")
                          : QObject::tr("No run converges.");
    }
    const auto asOften = std::ranges::find_if(
        entries, [&](const EntryRecord& entry) { return entry.failed.size() > best.failed.size(); });
    const std::vector<EntryRecord> leading(entries.begin(), asOften);
    if (!best.failed.empty()) {
        QStringList names;
        std::ranges::transform(leading, std::back_inserter(names), &EntryRecord::name);
        return QObject::tr("No method converges from every start. The most is %1 of %2, by %3.")
            .arg(best.steps.size())
            .arg(best.count())
            .arg(listed(names));
    }
    const QString first = leading.size() == 1 ? entrySentence(best, false) : stepsSentence(leading);
    return asOften == entries.end() ? first : first + ' ' + failuresSentence({asOften, entries.end()});
}

/// With more than two variables the solutions may coincide in the plot, so it says where to look.
QString solutionsSentence(const std::vector<Run>& runs, const std::vector<int>& founders) {
    const Run& first = runs[founders.front()];
    const Problem& problem = *first.problem;
    if (problem.size() <= 2) {
        return QObject::tr("The runs end at %1 different solutions.").arg(founders.size());
    }
    const Vector& x = first.history.steps().back().x;
    Vector gaps = Vector::Zero(x.size());
    for (const int founder : founders) {
        gaps = gaps.cwiseMax((runs[founder].history.steps().back().x - x).cwiseAbs());
    }
    Index widest = 0;
    gaps.maxCoeff(&widest);
    return QObject::tr("The runs end at %1 different solutions, apart in %2.")
        .arg(QString::number(founders.size()), qt(problem.variableName(keptComponents(problem.size())[widest])));
}

std::vector<EntryRecord> recordsOf(const std::vector<Run>& runs, const Compared& compared) {
    std::vector<EntryRecord> records;
    for (const int entry : compared.entries) {
        EntryRecord record{compared.names[std::ssize(records)], compared.shortName(entry)};
        for (const Run& run : runs) {
            if (run.identity.entry == entry && run.solved()) {
                record.steps.push_back(run.history.lastK());
                record.starts.push_back(run.identity.position + 1);
            } else if (run.identity.entry == entry) {
                record.failed.push_back(&run);
            }
        }
        records.push_back(std::move(record));
    }
    return records;
}

}  // namespace

QString headlineOf(const RunsOnShow& shown) {
    const std::vector<Run>& runs = shown.runs;
    const Compared compared(runs);
    if (shown.awaitsRun) {
        return compared.entries.empty() ? QObject::tr("Press Run (F5) to solve.")
                                        : QObject::tr("Press Run (F5) for the runs that are missing.");
    }
    if (compared.entries.empty()) {
        return shown.problem && !runs.empty() ? QObject::tr("Only pinned runs are on show.") : shown.message;
    }
    if (const auto ended = std::ranges::count_if(runs, &Run::hasEnded); ended < std::ssize(runs)) {
        return QObject::tr("Solving: %1 of %2 runs have ended.").arg(ended).arg(runs.size());
    }
    QStringList sentences;
    // This comes first, since a headline that is too long loses its end.
    const auto warned =
        std::ranges::count_if(runs, [](const Run& run) { return run.mayBeNoEquilibrium() && !run.isPinned(); });
    if (warned > 0) {
        const auto converged =
            std::ranges::count_if(runs, [](const Run& run) { return run.converged() && !run.isPinned(); });
        sentences << (warned == converged ? QObject::tr("The answer may be no equilibrium.")
                                          : QObject::tr("Some answers may be no equilibrium."));
    }
    const std::vector<int> founders = ReachedSolutions(runs).founders();
    if (founders.size() > 1) {
        sentences << solutionsSentence(runs, founders);
    }
    const std::vector<EntryRecord> records = recordsOf(runs, compared);
    if (compared.ranksEntries()) {
        sentences << rankingSentences(records);
    } else {
        const bool oneConverges =
            std::ranges::count_if(records, [](const EntryRecord& entry) { return !entry.steps.empty(); }) == 1;
        for (const EntryRecord& entry : records) {
            sentences << entrySentence(entry, oneConverges && founders.size() == 1);
        }
    }
    const auto doubted = std::ranges::count_if(runs, [](const Run& run) { return run.isDoubted() && !run.isPinned(); });
    const QString why = QObject::tr("the residual is small, but no solution seems near.");
    if (doubted == std::ssize(runs) - std::ranges::count_if(runs, &Run::isPinned)) {
        return doubted == 1 ? QObject::tr("%1 ends in doubt: %2").arg(records.front().name, why)
                            : QObject::tr("Every run ends in doubt: %1").arg(why);
    }
    if (doubted > 0) {
        sentences << (doubted == 1 ? QObject::tr("In 1 run, %1").arg(why)
                                   : QObject::tr("In %1 runs, %2").arg(doubted).arg(why));
    }
    return sentences.join(' ');
}

QString equilibriumWords(const RunsOnShow& shown) {
    const Run* run = shown.selectedRun();
    if (run == nullptr || !run->mayBeNoEquilibrium()) {
        const auto other = std::ranges::find_if(shown.runs, &Run::mayBeNoEquilibrium);
        run = other != shown.runs.end() ? &*other : nullptr;
    }
    return run != nullptr ? QString("⚠ %1: %2").arg(run->label(), withPowersOfTen(run->equilibriumWarning())) : "";
}

MethodPointer remedyFor(const std::vector<Run>& runs) {
    const auto helps = [&](const Run& failed) {
        if (failed.isPinned() || !failed.result || failed.method().remedy.empty() ||
            failed.result->status == Status::Cancelled || failed.result->status == Status::NoSolution) {
            return false;
        }
        return std::ranges::all_of(runs, [&](const Run& other) {
            const bool rival = !other.isPinned() && other.identity.position == failed.identity.position;
            return !rival || (other.hasEnded() && !other.solved() && other.method().id != failed.method().remedy);
        });
    };
    const auto failed = std::ranges::find_if(runs, helps);
    return failed != runs.end() ? findMethod(failed->method().remedy) : nullptr;
}

QString outcomeWords(const Run& run) {
    if (run.stoppedUnbegun) {
        return QObject::tr("✗ not begun");
    }
    if (!run.result) {
        return run.error.empty() ? QObject::tr("at step %1").arg(run.history.lastK()) : QObject::tr("✗ refused");
    }
    if (run.solved()) {
        return (run.mayBeNoEquilibrium() ? "⚠ " : "✓ ") + stepsWords(run.result->steps);
    }
    if (run.isDoubted()) {
        return QObject::tr("? in doubt at %1").arg(run.result->steps);
    }
    return QObject::tr("✗ %1 at %2").arg(failureWords(run.result->status)).arg(run.result->steps);
}

QString outcomeSign(const Run& run) {
    if (run.solved()) {
        return QString(run.mayBeNoEquilibrium() ? "⚠ %1" : "✓ %1").arg(run.history.lastK());
    }
    if (run.isDoubted()) {
        return "?";
    }
    return run.hasEnded() ? "✗" : "…";
}

QString unitShareWords(const Run& run) {
    const std::vector<StepKindSpec>& kinds = run.method().stepKinds;
    const auto unit = std::ranges::find(kinds, StepKind::Unit, &StepKindSpec::kind);
    const int all = run.history.lastK();
    if (unit == kinds.end() || all == 0) {
        return "";
    }
    const int count = run.history.steps().back().kindsSoFar.at(unit - kinds.begin());
    const int percent = qRound(100.0 * count / all);
    // 0% and 100% mean none and all.
    return QObject::tr("%1% unit steps").arg(count > 0 && count < all ? std::clamp(percent, 1, 99) : percent);
}

QString goingOnWords(const std::vector<const Run*>& beyond, const std::vector<Run>& all) {
    if (beyond.empty()) {
        return "";
    }
    int last = 0;
    for (const Run* run : beyond) {
        last = std::max(last, run->history.lastK());
    }
    const Run& first = *beyond.front();
    if (beyond.size() == 1) {
        return QObject::tr("%1 goes on to %2 →").arg(first.label(), QString::number(last));
    }
    const bool wholeEntry = !first.isPinned() && std::ranges::all_of(all, [&](const Run& run) {
        return (run.identity.entry == first.identity.entry) == (std::ranges::count(beyond, &run) > 0);
    });
    return wholeEntry ? QObject::tr("%1 goes on to %2 →").arg(first.identity.name, QString::number(last))
                      : QObject::tr("%1 runs go on, up to %2 →").arg(beyond.size()).arg(last);
}

}  // namespace vilab
