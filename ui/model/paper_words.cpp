#include "model/paper_words.h"

#include <QObject>
#include <QStringList>
#include <algorithm>

#include "methods/registry.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {
namespace {

QString methodOfRun(const PaperRun& run) {
    return qt(findMethod(run.method)->name);
}

QString figuresWords(const QString& ending, const RunFigures& figures) {
    return QObject::tr("%1 after %2 and %3, at the paper's residual %4")
        .arg(ending, qt(counted(figures.steps, "step")), duration(figures.seconds), number(figures.residual));
}

QString obstacleWords(Obstacle obstacle) {
    switch (obstacle) {
        case Obstacle::OtherRandomData: return QObject::tr("other random data");
        case Obstacle::NotReproducible: return QObject::tr("not reproducible");
        case Obstacle::IncompletelyPrinted: return QObject::tr("M is reconstructed");
        default: return "";
    }
}

/// Empty if our run ends as the published one does.
QString otherEndingWords(const PaperRun& run) {
    const auto ours = run.figures(Whose::Ours);
    const auto published = run.figures(Whose::Published);
    if (!ours || !published) {
        return "";
    }
    if (ours->converged != published->converged) {
        return (ours->converged ? QObject::tr("%1 solves it here") : QObject::tr("%1 fails only here"))
            .arg(methodOfRun(run));
    }
    if (run.ours && run.ours->status == Status::Stalled) {
        return QObject::tr("%1 stalls at step %2").arg(methodOfRun(run)).arg(ours->steps);
    }
    return "";
}

}  // namespace

double valueOf(const RunFigures& figures, PaperMeasure measure) {
    switch (measure) {
        case PaperMeasure::Steps: return figures.steps;
        case PaperMeasure::Time: return figures.seconds;
        default: return figures.residual;
    }
}

ClaimWords claimWords(Claim claim) {
    switch (claim) {
        case Claim::Converges:
            return {QObject::tr("IRQN converges on monotone problems"),
                    QObject::tr("Runs can test a theorem, but not prove it"),
                    QObject::tr("Theorem 5. Judged on all examples but Ex 7, 8 and 9, which are not monotone.")};
        case Claim::EndsOnUnitSteps:
            return {QObject::tr("Near a solution it takes unit steps"), QObject::tr("Judged by each run's last step"),
                    QObject::tr("Theorem 8. Judged by the last step of each converged run on a monotone example.")};
        case Claim::SolvesWhereInmFails:
            return {
                QObject::tr("It solves Ex 8, 11 and 12, where INM fails"),
                QObject::tr("With η = 0.6, not 0.3, INM solves Ex 11 too"),
                QObject::tr("Section 6.3. An instance is for it if IRQN converges within 100 steps and INM does not.")};
        case Claim::FewerSteps:
            return {QObject::tr("It takes fewer steps than INM on Ex 3 to 6"),
                    QObject::tr("Ex 4 and 6 have other data; Ex 5 is not reproducible"),
                    QObject::tr("Section 6.2. A run that fails loses to one that converges, however early it ends.")};
        default:
            return {QObject::tr("It takes less time than INM"),
                    QObject::tr("Where both converge; depends on code and computer"),
                    QObject::tr("Sections 6.1 to 6.3, which except Ex 1 and 2 at n = 100. Judged where both converge; "
                                "times within %1% are a tie. INM gains here from sparse Jacobians.")
                        .arg(number(100 * (sameTimeFactor - 1)))};
    }
}

QString verdictWords(const Tally& tally) {
    const bool isFinal = tally.awaited == 0;
    switch (tally.verdict()) {
        case Verdict::Holds: return isFinal ? QObject::tr("✓ Holds") : QObject::tr("✓ Holds so far");
        case Verdict::HoldsInPart: return isFinal ? QObject::tr("~ Holds in part") : QObject::tr("~ In part so far");
        case Verdict::Fails: return isFinal ? QObject::tr("✗ Does not hold") : QObject::tr("✗ Not so far");
        default: return QObject::tr("No runs yet");
    }
}

QString tallyWords(const Tally& tally) {
    if (tally.judged() == 0) {
        return tally.awaited == 0 ? QObject::tr("not reported") : "";
    }
    const QString count = QObject::tr("%1 of %2").arg(tally.inFavour).arg(tally.judged());
    return tally.ties == 0 ? count : count + ", " + qt(counted(tally.ties, "tie"));
}

QString paperHeadline(const std::vector<PaperInstance>& instances) {
    const PaperScore score = scoreOf(instances);
    if (score.instances == 0) {
        return QObject::tr("Do the paper's claims hold? None of its %1 instances has been run yet.")
            .arg(instances.size());
    }
    const auto countOf = [&](Verdict verdict) {
        return std::ranges::count(allClaims, verdict,
                                  [&](Claim claim) { return tallyOf(claim, instances, Whose::Ours).verdict(); });
    };
    const auto holding = countOf(Verdict::Holds);
    QString text = (holding == 1 ? QObject::tr("%1 of the paper's %2 claims holds")
                                 : QObject::tr("%1 of the paper's %2 claims hold"))
                       .arg(holding)
                       .arg(allClaims.size());
    if (score.instances < std::ssize(instances)) {
        text += QObject::tr(" so far");
    }
    if (const auto inPart = countOf(Verdict::HoldsInPart); inPart > 0) {
        text += QObject::tr(", and %1 in part").arg(inPart);
    }
    text += QObject::tr(". IRQN solves %1 of %2 instances, INM %3.")
                .arg(score.solvedByIrqn)
                .arg(score.instances)
                .arg(score.solvedByInm);
    if (score.fewerStepsByInm + score.fewerStepsByIrqn > 0) {
        text += QObject::tr(" Where both succeed, INM takes fewer steps on %1, IRQN on %2.")
                    .arg(score.fewerStepsByInm)
                    .arg(score.fewerStepsByIrqn);
    }
    return text;
}

QString agreementWords(const std::vector<PaperInstance>& instances) {
    const PaperScore score = scoreOf(instances);
    QString text;
    if (score.instances > 0) {
        text = QObject::tr("%1 of %2 runs converge or fail as published. ")
                   .arg(score.runsEndingAsPublished)
                   .arg(2 * score.instances);
    }
    if (score.widestUnexplainedGap > 0) {
        text += QObject::tr("Where no note gives a cause, the differences, of up to %1, are unexplained. ")
                    .arg(qt(counted(score.widestUnexplainedGap, "step")));
    }
    return text + QObject::tr("The paper's “iter” is steps + 1.");
}

QString instanceWords(const PaperRun& run) {
    const QString which = run.table() < 3 ? QString("n = %1").arg(run.n)
                                          : "(" + qt(run.startText()).replace(' ', ", ").replace('-', "−") + ")";
    return QObject::tr("Ex %1 · %2").arg(run.exampleNumber()).arg(which);
}

QString paperRunWords(const PaperRun& run) {
    QStringList lines{QObject::tr("%1 on %2").arg(methodOfRun(run), instanceWords(run))};
    if (const auto ours = run.figures(Whose::Ours); ours && run.ours) {
        lines << QObject::tr("Here: %1").arg(figuresWords(statusWords(run.ours->status).toLower(), *ours));
    }
    if (const auto published = run.figures(Whose::Published)) {
        const QString ending = published->converged ? QObject::tr("ended") : statusWords(Status::StepLimit).toLower();
        lines << QObject::tr("Table %1 of the paper: %2").arg(run.table()).arg(figuresWords(ending, *published));
    }
    return lines.join('\n');
}

InstanceNote noteOn(const PaperInstance& instance) {
    const QString obstacle = obstacleWords(instance.irqn.obstacle());
    QStringList brief;
    QStringList whole;
    for (const PaperRun* run : {&instance.irqn, &instance.inm}) {
        const QString ending = otherEndingWords(*run);
        if (!ending.isEmpty() || !obstacle.isEmpty()) {
            brief << (obstacle.isEmpty() ? ending : obstacle);
            whole << qt(run->difference());
        }
    }
    brief.removeDuplicates();
    whole.removeDuplicates();
    return {brief.join("; "), whole.join('\n').trimmed()};
}

}  // namespace vilab
