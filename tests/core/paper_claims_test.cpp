#include "study/paper_claims.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "examples/catalogue.h"
#include "support/limits.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class PaperClaimsTest : public QObject {
    Q_OBJECT

private:
    using Counts = std::array<int, 3>;

    /// For, ties, against.
    static Counts countsOf(Claim claim, const std::vector<PaperInstance>& instances, Whose whose) {
        const Tally tally = tallyOf(claim, instances, whose);
        return {tally.inFavour, tally.ties, tally.against};
    }

    /// An instance of `example` with made-up outcomes.
    static PaperInstance madeUp(const std::string& example, const Outcome& irqn, const Outcome& inm) {
        const auto all = paperInstances(paperRuns(limits::size));
        PaperInstance instance =
            *std::ranges::find(all, example, [](const PaperInstance& each) { return each.irqn.example; });
        instance.irqn.ours = irqn;
        instance.inm.ours = inm;
        return instance;
    }

private slots:
    void thePublishedTablesAreJudgedAsOneCountsThemInPrint() {
        const auto instances = paperInstances(paperRuns(limits::size));
        QCOMPARE(instances.size(), 38U);
        for (const auto& [irqn, inm] : instances) {
            QVERIFY(irqn.method == "irqn" && inm.method == "inm");
            QVERIFY(irqn.example == inm.example && irqn.n == inm.n && irqn.start == inm.start);
        }
        QCOMPARE(countsOf(Claim::Converges, instances, Whose::Published), (Counts{26, 0, 0}));
        QCOMPARE(countsOf(Claim::EndsOnUnitSteps, instances, Whose::Published), (Counts{0, 0, 0}));
        QCOMPARE(countsOf(Claim::SolvesWhereInmFails, instances, Whose::Published), (Counts{10, 0, 0}));
        QCOMPARE(countsOf(Claim::FewerSteps, instances, Whose::Published), (Counts{3, 3, 4}));
        QCOMPARE(countsOf(Claim::LessTime, instances, Whose::Published), (Counts{12, 2, 6}));
        for (const Claim claim : allClaims) {
            const Tally unsolved = tallyOf(claim, instances, Whose::Ours);
            QVERIFY(unsolved.verdict() == Verdict::Open && unsolved.awaited > 0);
        }
    }

    void ourRunsAreJudgedAsTheirTracesShow() {
        std::vector<PaperRun> runs = paperRuns(100);
        solvePaperRuns(runs, {});
        const auto instances = paperInstances(runs);
        for (const PaperInstance& instance : instances) {
            for (const PaperRun& run : {instance.irqn, instance.inm}) {
                const Trace again = traceExample(run.example, run.method, run.start, {.n = run.n});
                const double residual = residualAt(findExample(run.example)->build({.n = run.n}), again.result.x, 0.01);
                QCOMPARE(run.ours.value_or(Outcome()).converged(), residual < 1e-5);
                QCOMPARE(run.lastStep, again.steps.back().record.kind);
            }
        }
        QCOMPARE(countsOf(Claim::Converges, instances, Whose::Ours), (Counts{17, 0, 0}));
        QCOMPARE(countsOf(Claim::EndsOnUnitSteps, instances, Whose::Ours), (Counts{17, 0, 0}));
        QCOMPARE(countsOf(Claim::SolvesWhereInmFails, instances, Whose::Ours), (Counts{10, 0, 0}));
        QCOMPARE(countsOf(Claim::FewerSteps, instances, Whose::Ours), (Counts{0, 1, 4}));
        const PaperScore score = scoreOf(instances);
        QCOMPARE((Counts{score.instances, score.solvedByIrqn, score.solvedByInm}), (Counts{29, 28, 16}));
        QCOMPARE(score.runsEndingAsPublished, 55);
        QCOMPARE(score.widestUnexplainedGap, 20);
    }

    void aFailureNeverWinsHoweverEarlyItComes() {
        const Outcome slow{.status = Status::Converged, .steps = 90, .seconds = 1};
        const Outcome stall{.status = Status::Stalled, .steps = 2, .seconds = 1e-6};
        const auto judge = [](Claim claim, const PaperInstance& instance) {
            return evidenceOf(claim, instance, Whose::Ours);
        };
        QCOMPARE(judge(Claim::FewerSteps, madeUp("ex5", slow, stall)), Evidence::For);
        QCOMPARE(judge(Claim::FewerSteps, madeUp("ex5", stall, slow)), Evidence::Against);
        QCOMPARE(judge(Claim::FewerSteps, madeUp("ex5", stall, {.status = Status::StepLimit, .steps = 100})),
                 Evidence::Tie);
        QCOMPARE(judge(Claim::LessTime, madeUp("ex5", stall, slow)), Evidence::Irrelevant);
        QCOMPARE(judge(Claim::Converges, madeUp("ex5", stall, slow)), Evidence::Against);
        QCOMPARE(judge(Claim::Converges, madeUp("ex9", stall, slow)), Evidence::Irrelevant);
        QCOMPARE(judge(Claim::SolvesWhereInmFails, madeUp("ex11", slow, slow)), Evidence::Against);
        QCOMPARE(judge(Claim::SolvesWhereInmFails, madeUp("ex11", stall, stall)), Evidence::Against);
        PaperInstance unfinished = madeUp("ex5", slow, slow);
        unfinished.irqn.lastStep = StepKind::Hyperplane;
        QCOMPARE(judge(Claim::EndsOnUnitSteps, unfinished), Evidence::Against);
        QCOMPARE(scoreOf({madeUp("ex5", slow, stall)}).fewerStepsByInm, 0);
    }

    void closeTimesAreATie() {
        for (const auto& [seconds, evidence] : {std::pair(0.8, Evidence::For), std::pair(0.95, Evidence::Tie),
                                                std::pair(1.05, Evidence::Tie), std::pair(1.2, Evidence::Against)}) {
            const PaperInstance instance = madeUp("ex5", {.status = Status::Converged, .seconds = seconds},
                                                  {.status = Status::Converged, .seconds = 1});
            QCOMPARE(evidenceOf(Claim::LessTime, instance, Whose::Ours), evidence);
        }
    }

    void aVerdictNeedsAllInstancesOrHalfOfThem() {
        QCOMPARE((Tally{4, 0, 0}.verdict()), Verdict::Holds);
        QCOMPARE((Tally{3, 1, 0}.verdict()), Verdict::HoldsInPart);
        QCOMPARE((Tally{2, 0, 2}.verdict()), Verdict::HoldsInPart);
        QCOMPARE((Tally{2, 1, 2}.verdict()), Verdict::Fails);
    }

    void solvingAgainFillsInOnlyWhatIsMissing() {
        std::vector<PaperRun> runs = paperRuns(4);
        runs.resize(2);
        runs[0].ours = Outcome{.steps = 777};
        solvePaperRuns(runs, {});
        QCOMPARE(runs[0].ours.value_or(Outcome()).steps, 777);
        QCOMPARE(runs[1].ours.value_or(Outcome()).steps, 6);
    }

    void inmsStallOnEx11DependsOnEtaAsItsCardSays() {
        const SourcePointer example = findExample("ex11");
        VERIFY_CONTAINS(example->info().description, "depends on η: at 0.6 it converges from all four starts");
        const Problem problem = example->build();
        QCOMPARE(problem.starts.size(), 4U);
        for (std::size_t start = 0; start < problem.starts.size(); ++start) {
            QCOMPARE_GT(residualAt(problem, traceExample("ex11", "inm", start).result.x, 0.01), 0.05);
            const Result result = traceExample("ex11", "inm", start, {}, {{"eta", "0.6"}}).result;
            QVERIFY(result.converged());
            VERIFY_AT_MOST(residualAt(problem, result.x, 0.01), 1e-5);
        }
    }
};

const bool paperClaimsTestAdded = addSuite<PaperClaimsTest>("paper_claims");

}  // namespace vilab::test

#include "paper_claims_test.moc"
