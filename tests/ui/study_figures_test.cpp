#include <algorithm>
#include <cmath>

#include "plots/map_figures.h"
#include "plots/outcome_colours.h"
#include "plots/sweep_figures.h"
#include "run/study_words.h"
#include "support/random.h"
#include "support/suite.h"

namespace vilab::test {

/// The words and the colours of studies, on outcomes that are made up.
class StudyFiguresTest : public QObject {
    Q_OBJECT

    using Outcomes = std::vector<std::vector<Outcome>>;

    static Outcome solvedIn(int steps) {
        return {.status = Status::Converged, .steps = steps, .unitSteps = 1, .naturalResidual = 1e-8};
    }
    static Outcome failedAt(double residual, Status status = Status::StepLimit) {
        return {.status = status, .steps = 3, .naturalResidual = residual};
    }

    static std::vector<Solver> solvers(std::size_t count) {
        std::vector<Solver> all = solversOf(parseEntries("irqn,inm,hybrid,extragradient,projection"), {});
        all.resize(count);
        return all;
    }

    static QString sentence(const Outcomes& outcomes, Measure what = Measure::Steps) {
        return startsSentence(standingsOf(outcomeGrid(outcomes), what), solvers(outcomes.size()));
    }

    static StartMaps mapsOf(const Outcomes& outcomes) {
        StartMaps maps{.grid = {.side = qRound(std::sqrt(outcomes[0].size()))}, .methods = solvers(outcomes.size())};
        for (const std::vector<Outcome>& ofMethod : outcomes) {
            std::vector<MapCell>& cells = maps.cells.emplace_back();
            for (const Outcome& outcome : ofMethod) {
                cells.push_back({outcome});
            }
        }
        return maps;
    }

private slots:
    void theSentenceSaysWhoWinsAndWhoConverges() {
        const std::vector quick{solvedIn(4), solvedIn(5), solvedIn(9)};
        const std::vector slow{solvedIn(10), solvedIn(20), solvedIn(30)};
        const std::vector mixed{solvedIn(2), solvedIn(50), failedAt(1)};
        const std::vector never{failedAt(2), failedAt(3e-5), failedAt(notANumber)};
        QCOMPARE(sentence({quick}), "IRQN converges from all 3 starts, in 4 to 9 steps.");
        QCOMPARE(sentence({never, mixed}),
                 "INM converges from 2 of 3 starts, in 2 to 50 steps. IRQN never does (step limit).");
        QCOMPARE(sentence({slow, quick}),
                 "INM takes the fewest steps from all 3 starts (median 5 against 20). Both converge from all.");
        QCOMPARE(sentence({quick, mixed, slow}),
                 "IRQN takes the fewest steps from 2 of 3 starts, INM from 1. IRQN and Hybrid converge from all, INM "
                 "from 2.");
        QCOMPARE(sentence({quick, quick}),
                 "There is a tie for the fewest steps from all 3 starts. Both converge from all.");
        QCOMPARE(sentence({never, never}),
                 "No method converges from any of the 3 starts (step limit); the nearest run ends at a natural "
                 "residual of 3×10⁻⁵.");
        QCOMPARE(sentence({slow, quick, slow, never, mixed}),
                 "INM takes the fewest steps from 2 of 3 starts, Projection from 1. 3 of the 5 methods converge from "
                 "all, Extragradient from none.");
        QCOMPARE(sentence({quick, slow}, Measure::UnitShare),
                 "The median share of unit steps is 20% for IRQN, 5% for INM. Both converge from all 3 starts.");
    }

    void aShareIsNeverRoundedToAllOrNone() {
        std::vector nearlyAll(20'000, solvedIn(7));
        nearlyAll[0] = failedAt(1);
        QCOMPARE(sentence({nearlyAll}), "IRQN converges from 99.995% of 20,000 starts, in 7 steps.");
        QCOMPARE(percentText(1.0 / 20'000) + " " + percentText(0.996) + " " + percentText(0.62), "0.005% 99.6% 62%");
    }

    void anEarlyFailureIsNotTheBestOfASweep() {
        const Sweep sweep{{{.name = "gamma", .from = 0.25, .to = 0.75, .count = 3}},
                          solvers(1),
                          {{failedAt(0.5, Status::Stalled), solvedIn(12), solvedIn(20)}}};
        QCOMPARE(sweepSentence(sweep, Measure::Steps),
                 "IRQN takes the fewest steps, 12, at γ = 0.5. IRQN converges at 2 of 3 values.");
        QVERIFY(std::isnan(sweepCurves(sweep, Measure::Steps, {}).series[0].points[0].y()));
        QCOMPARE(sweepFailures(sweep, {}).series[0].points[0], QPointF(0.25, 0.5));
    }

    void aSweepNamesAllItsBestValues() {
        const auto bestOf = [](const Outcomes& outcomes) {
            const Sweep sweep{
                {{.name = "gamma", .from = 0.25, .to = 0.75, .count = 3}}, solvers(outcomes.size()), outcomes};
            return sweepSentence(sweep, Measure::Steps).section(". ", 0, 0).section("5, ", 1);
        };
        const Outcome best = solvedIn(5);
        const Outcome worse = solvedIn(6);
        QCOMPARE(bestOf({{worse, best, best}}), "at γ = 0.5 to 0.75");
        QCOMPARE(bestOf({{best, worse, best}}), "at γ = 0.25 and 1 other value");
        QCOMPARE(bestOf({{best, best, best}, {worse, best, worse}}), "at every value, tied with INM");
    }

    void noFailureHasTheBrightnessOfASuccess() {
        for (const Theme theme : {Theme{false}, Theme{true}}) {
            const auto contrast = [&](const QColor& colour) {
                return std::abs(qGray(colour.rgb()) - qGray(theme.paper().rgb()));
            };
            int faintestSuccess = 255;
            int strongestFailure = 0;
            for (int i = 0; i <= 100; ++i) {
                faintestSuccess = std::min({faintestSuccess, contrast(successColour(i / 100.0, theme)),
                                            contrast(solutionColour(i - 1, theme))});
                strongestFailure = std::max(strongestFailure, contrast(failureColour(i / 100.0, theme)));
            }
            QCOMPARE_GE(faintestSuccess, strongestFailure + 15);
        }
    }

    void failuresAreShadedByHowNearTheyCame() {
        const Outcomes outcomes{{failedAt(1e-4), failedAt(1e-2), failedAt(1), failedAt(notANumber, Status::NotFinite)}};
        const CellPicture picture = colourMaps(mapsOf(outcomes), Colouring::Steps, ColourScales::Shared, {})[0];
        QCOMPARE(picture.image.pixelColor(0, 1), failureColour(0, {}));
        VERIFY_AT_MOST(std::abs(qGray(picture.image.pixel(1, 1)) - qGray(failureColour(0.5, {}).rgb())), 1);
        QCOMPARE(picture.image.pixelColor(0, 0), failureColour(1, {}));
        QCOMPARE(picture.image.pixelColor(1, 0), failureColour(1, {}));
        const LegendEntry& scale = picture.legend[0];
        QCOMPARE(scale.text + " " + scale.low + " " + scale.high,
                 "failed: final natural residual (log) 10⁻⁴ (near) ≥ 1 (far)");
        QCOMPARE(picture.legend[1].text + ", " + picture.legend[2].text, "step limit, not finite");
    }

    void roundingErrorsAreNotShaded() {
        const Outcomes outcomes{{failedAt(2), failedAt(2 + 1e-13), failedAt(2 - 1e-13), failedAt(2)}};
        const CellPicture picture = colourMaps(mapsOf(outcomes), Colouring::Steps, ColourScales::Shared, {})[0];
        QCOMPARE(picture.image.pixel(1, 1), picture.image.pixel(0, 0));
        QCOMPARE(picture.legend[0].text, "failed: final natural residual 2");
    }

    void hatchingCoversFailuresOnly() {
        Random random(3);
        constexpr int side = 8;
        std::vector<Status> statuses;
        while (std::ssize(statuses) < Index{side} * side) {
            statuses.push_back(std::array{Status::Converged, Status::StepLimit, Status::Stalled}.at(random.below(3)));
        }
        const CellPicture picture = paintCells(side, side, [&](Index cell) { return CellLook{0, statuses[cell]}; }, {});
        std::vector<bool> hatched(statuses.size());
        for (int i = 0; i < picture.hatching.size(); i += 2) {
            const QLineF line(picture.hatching[i], picture.hatching[i + 1]);
            for (const double share : {0.1, 0.3, 0.45, 0.7, 0.9}) {
                const QPointF point = side * line.pointAt(share);
                const auto cell = static_cast<int>(point.y()) * side + static_cast<int>(point.x());
                QVERIFY(statuses[cell] == (line.dy() > 0 ? Status::StepLimit : Status::Stalled));
                hatched[cell] = true;
            }
        }
        QCOMPARE(std::ranges::count(hatched, false), std::ranges::count(statuses, Status::Converged));
    }

    void separateScalesSpanEachMap() {
        const StartMaps maps = mapsOf({{solvedIn(2), solvedIn(3), solvedIn(3), solvedIn(4)},
                                       {solvedIn(100), solvedIn(150), solvedIn(150), solvedIn(200)}});
        const auto shared = colourMaps(maps, Colouring::Steps, ColourScales::Shared, {});
        QVERIFY(shared[0].legend == shared[1].legend && shared[0].image != shared[1].image);
        const auto separate = colourMaps(maps, Colouring::Steps, ColourScales::Separate, {});
        QCOMPARE(separate[0].image, separate[1].image);
        const LegendEntry& scale = separate[1].legend[0];
        QCOMPARE(scale.text + " " + scale.low + " " + scale.high, "INM, converged: steps 100 200");
    }

    void theWinnersDifferInGreyAndAreNamedInTheirRegions() {
        Outcomes outcomes{std::vector(16, solvedIn(5)), {}};
        for (int cell = 0; cell < 16; ++cell) {
            outcomes[1].push_back(solvedIn(cell % 4 < 2 ? 9 : 1));
        }
        const CellPicture picture = colourWinners(mapsOf(outcomes), Measure::Steps, {});
        QCOMPARE_GT(std::abs(qGray(picture.image.pixel(0, 0)) - qGray(picture.image.pixel(3, 0))), 30);
        const std::vector<Label>& labels = picture.labels;
        QCOMPARE(labels.size(), 2U);
        QVERIFY(labels[0].text == "IRQN wins" && labels[0].position.x() < 0.5);
        QVERIFY(labels[1].text == "INM wins" && labels[1].position.x() > 0.5);
    }
};

const bool studyFiguresTestAdded = addSuite<StudyFiguresTest>("study_figures");

}  // namespace vilab::test

#include "study_figures_test.moc"
