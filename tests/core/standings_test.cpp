#include "study/standings.h"

#include <algorithm>

#include "examples/catalogue.h"
#include "study/start_comparison.h"
#include "study/start_samples.h"
#include "study/sweep.h"
#include "support/limits.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class StandingsTest : public QObject {
    Q_OBJECT

    static Outcome solvedIn(int steps) { return {.status = Status::Converged, .steps = steps}; }

    /// The second needs days, unless it starts at the solution.
    static std::vector<Solver> quickAndEndless() {
        return solversOf(parseEntries("irqn,projection:tau=1e-9"),
                         {.stop = StopRule::Paper, .maxSteps = limits::steps});
    }

private slots:
    void theStandingsOfAWorkedCase() {
        const Outcome stalled{.status = Status::Stalled, .steps = 1, .naturalResidual = 0.25};
        const std::vector<std::vector<Outcome>> outcomes{
            {solvedIn(10), solvedIn(20), stalled, solvedIn(5), stalled, solvedIn(1)},
            {solvedIn(30), solvedIn(10), solvedIn(8), solvedIn(5), stalled, Outcome()}};
        const Standings standings = standingsOf(outcomeGrid(outcomes), Measure::Steps);
        // The last case is unfinished, and a failure at step 1 wins nothing.
        QCOMPARE((std::array{standings.cases, standings.ties, standings.unsolved}), (std::array<Index, 3>{5, 1, 1}));
        QCOMPARE((std::array{standings.tallies[0].wins, standings.tallies[1].wins}), (std::array<Index, 2>{1, 2}));
        QCOMPARE((std::array{standings.tallies[0].median, standings.tallies[1].median}), (std::array{10.0, 9.0}));
        QVERIFY(standings.onlyFailure == Status::Stalled && standings.nearestFailure == 0.25);
        QVERIFY(!standings.isOneSided());
        QCOMPARE(standings.ranking(&MethodTally::wins), (std::vector<std::size_t>{1, 0}));
        QVERIFY(bestRuns(outcomeGrid(outcomes), Measure::Steps) == (std::vector<RunInGrid>{{0, 3}, {1, 3}}));
    }

    void oneLossInAHundredIsStillOneSided() {
        std::vector outcomes{std::vector(100, solvedIn(5)), std::vector(100, solvedIn(9))};
        outcomes[1][0] = solvedIn(2);
        QVERIFY(standingsOf(outcomeGrid(outcomes), Measure::Steps).isOneSided());
        outcomes[1][1] = solvedIn(5);
        QVERIFY(!standingsOf(outcomeGrid(outcomes), Measure::Steps).isOneSided());
    }

    void everyFinishedCaseHasOneVerdict() {
        Random random(7);
        for (int trial = 0; trial < 50; ++trial) {
            std::vector outcomes(1 + random.below(4), std::vector<Outcome>(30));
            Index finished = 0;
            for (Index which = 0; which < 30; ++which) {
                bool ended = true;
                for (std::vector<Outcome>& ofMethod : outcomes) {
                    constexpr std::array statuses{Status::Converged, Status::Converged, Status::StepLimit,
                                                  Status::Cancelled};
                    ofMethod[which] = {.status = statuses.at(random.below(4)),
                                       .steps = static_cast<int>(random.below(4))};
                    ended = ended && ofMethod[which].status != Status::Cancelled;
                }
                finished += ended ? 1 : 0;
            }
            const Standings standings = standingsOf(outcomeGrid(outcomes), Measure::Steps);
            Index verdicts = standings.ties + standings.unsolved;
            for (const MethodTally& tally : standings.tallies) {
                verdicts += tally.wins;
                QVERIFY(tally.wins <= tally.converged && tally.converged <= finished - standings.unsolved);
            }
            QCOMPARE(verdicts, finished);
        }
    }

    void aStoppedSetKeepsTheStartsThatEveryMethodFinished() {
        const Problem problem = problemFrom("F = ['x1']");
        std::stop_source source;
        StartComparison kept;
        const auto keep = [&](StartComparison part) {
            kept = std::move(part);
            if (kept.starts.size() == 2) {
                source.request_stop();
            }
        };
        const StartComparison whole =
            compareStarts(problem, {Vector{{0.0}}, Vector{{5.0}}, Vector{{1e-9}}}, quickAndEndless(), true,
                          {.threads = 2, .stop = source.get_token()}, keep);
        QVERIFY(whole.outcomes[0][1].converged() && whole.outcomes[1][1].status == Status::Cancelled);
        QCOMPARE(kept.positions, (std::vector<Index>{0, 2}));
        QCOMPARE(kept.planned, 3);
        QVERIFY(kept.successRate(0) == 1 && kept.successRate(1) == 1);
        VERIFY_AT_MOST(kept.bands[0][0][2], 1e-9);
        VERIFY_CONTAINS(comparisonTable(kept, problem).csv(), "irqn,3,converged");
    }

    void theLastPartOfASetIsTheWhole() {
        const Problem problem = loadProblem("ex12");
        const std::vector<Vector> starts = sampleInside(problem.set, regionOfInterest(problem), 12, 1);
        const std::vector<Solver> methods = solversOf(parseEntries("irqn,inm"), {.maxSteps = 50});
        StartComparison last;
        compareStarts(problem, starts, methods, true, {.threads = 3},
                      [&](StartComparison part) { last = std::move(part); });
        const StartComparison plain = compareStarts(problem, starts, methods, true, {.threads = 1});
        QCOMPARE(comparisonSummary(last).csv(), comparisonSummary(plain).csv());
        QVERIFY(last.bands == plain.bands && last.positions == plain.positions);
    }

    void aSweepReportsThePointsThatEveryMethodFinished() {
        const SourcePointer problem = sourceFrom("F = ['x1 - p']\nparameters.p = 0");
        std::stop_source source;
        Sweep kept;
        const auto keep = [&](Sweep part) {
            kept = std::move(part);
            if (outcomeGrid(kept.outcomes).isFinished(0)) {
                source.request_stop();
            }
        };
        computeSweep(*problem, {}, Vector::Zero(1), {{parseSweepAxis("p=0,1,2", problem->info())}, quickAndEndless()},
                     {.threads = 2, .stop = source.get_token()}, keep);
        QVERIFY(kept.outcomes[1][0].converged() && kept.outcomes[0][1].status == Status::Cancelled);
    }

    void aSweptCellHoldsItsValue() {
        for (const bool logarithmic : {false, true}) {
            const SweepAxis axis{.from = 0.01, .to = 30, .count = 9, .logarithmic = logarithmic};
            for (Index i = 0; i < axis.count; ++i) {
                QCOMPARE(axis.positionAt(axis.value(i)), i);
                QCOMPARE(axis.positionAt(axis.coordinate(static_cast<double>(i) + 0.49)), i);
            }
            QVERIFY(!axis.positionAt(axis.coordinate(-0.51)) && !axis.positionAt(axis.coordinate(8.51)));
        }
    }

    void aTidyAxisHasTheValuesThatAUserWouldType() {
        const SweepAxis axis{.from = 0.05, .to = 0.95, .count = 37, .tidy = true};
        for (Index i = 0; i < axis.count; ++i) {
            QVERIFY(axis.value(i) == static_cast<double>(50 + 25 * i) / 1000);
        }
    }

    void anEntryOpenedFromASweepAddsNoCurveToIt() {
        std::vector<MethodEntry> entries = parseEntries("irqn:eta=0.6:beta=0.5,irqn:beta=0.5:eta=0.6:gamma=0.2");
        entries[0].name = "Loose";
        const std::vector<Solver> solvers = solversForSweep(entries, {}, {}, {{.name = "gamma"}});
        QVERIFY(solvers.size() == 1 && solvers[0].name == "Loose");
    }
};

const bool standingsTestAdded = addSuite<StandingsTest>("standings");

}  // namespace vilab::test

#include "standings_test.moc"
