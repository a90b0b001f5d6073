#include "study/paper_claims.h"

#include <algorithm>
#include <cstdlib>

namespace vilab {
namespace {

bool isAbout(Claim claim, const PaperRun& run) {
    const int example = run.exampleNumber();
    const bool isMonotone = example < 7 || example > 9;
    switch (claim) {
        case Claim::Converges:
        case Claim::EndsOnUnitSteps: return isMonotone;
        case Claim::SolvesWhereInmFails: return example == 8 || example == 11 || example == 12;
        case Claim::FewerSteps: return run.table() == 2;
        case Claim::LessTime: return run.table() > 1 || run.n >= 1000;
    }
    return false;
}

Evidence forIf(bool condition) {
    return condition ? Evidence::For : Evidence::Against;
}

Evidence evidenceOfSteps(const RunFigures& irqn, const RunFigures& inm) {
    if (irqn.converged != inm.converged) {
        return forIf(irqn.converged);
    }
    if (!irqn.converged || irqn.steps == inm.steps) {
        return Evidence::Tie;
    }
    return forIf(irqn.steps < inm.steps);
}

Evidence evidenceOfTime(const RunFigures& irqn, const RunFigures& inm) {
    if (!irqn.converged || !inm.converged) {
        return Evidence::Irrelevant;
    }
    if (std::max(irqn.seconds, inm.seconds) <= sameTimeFactor * std::min(irqn.seconds, inm.seconds)) {
        return Evidence::Tie;
    }
    return forIf(irqn.seconds < inm.seconds);
}

void compareWithPublished(const PaperRun& run, PaperScore& score) {
    const auto ours = run.figures(Whose::Ours);
    const auto published = run.figures(Whose::Published);
    if (!ours || !published || ours->converged != published->converged) {
        return;
    }
    ++score.runsEndingAsPublished;
    if (ours->converged && run.obstacle() == Obstacle::None) {
        score.widestUnexplainedGap = std::max(score.widestUnexplainedGap, std::abs(ours->steps - published->steps));
    }
}

}  // namespace

std::vector<PaperInstance> paperInstances(const std::vector<PaperRun>& runs) {
    std::vector<PaperInstance> instances;
    for (std::size_t i = 0; i + 1 < runs.size(); i += 2) {
        instances.push_back({.irqn = runs[i + 1], .inm = runs[i]});
    }
    return instances;
}

Evidence evidenceOf(Claim claim, const PaperInstance& instance, Whose whose) {
    // The tables do not tell the kinds of step.
    if (!isAbout(claim, instance.irqn) || (claim == Claim::EndsOnUnitSteps && whose == Whose::Published)) {
        return Evidence::Irrelevant;
    }
    const auto irqn = instance.irqn.figures(whose);
    const auto inm = instance.inm.figures(whose);
    if (!irqn || !inm) {
        return Evidence::Awaited;
    }
    switch (claim) {
        case Claim::Converges: return forIf(irqn->converged);
        case Claim::EndsOnUnitSteps:
            return irqn->converged ? forIf(instance.irqn.lastStep == StepKind::Unit) : Evidence::Irrelevant;
        case Claim::SolvesWhereInmFails: return forIf(irqn->converged && !inm->converged);
        case Claim::FewerSteps: return evidenceOfSteps(*irqn, *inm);
        case Claim::LessTime: return evidenceOfTime(*irqn, *inm);
    }
    return Evidence::Irrelevant;
}

Verdict Tally::verdict() const {
    if (judged() == 0) {
        return Verdict::Open;
    }
    if (inFavour == judged()) {
        return Verdict::Holds;
    }
    return 2 * inFavour >= judged() ? Verdict::HoldsInPart : Verdict::Fails;
}

Tally tallyOf(Claim claim, const std::vector<PaperInstance>& instances, Whose whose) {
    Tally tally;
    for (const PaperInstance& instance : instances) {
        switch (evidenceOf(claim, instance, whose)) {
            case Evidence::For: ++tally.inFavour; break;
            case Evidence::Tie: ++tally.ties; break;
            case Evidence::Against: ++tally.against; break;
            case Evidence::Awaited: ++tally.awaited; break;
            case Evidence::Irrelevant: break;
        }
    }
    return tally;
}

PaperScore scoreOf(const std::vector<PaperInstance>& instances) {
    PaperScore score;
    for (const PaperInstance& instance : instances) {
        const auto irqn = instance.irqn.figures(Whose::Ours);
        const auto inm = instance.inm.figures(Whose::Ours);
        if (!irqn || !inm) {
            continue;
        }
        ++score.instances;
        score.solvedByIrqn += irqn->converged ? 1 : 0;
        score.solvedByInm += inm->converged ? 1 : 0;
        if (irqn->converged && inm->converged) {
            score.fewerStepsByIrqn += irqn->steps < inm->steps ? 1 : 0;
            score.fewerStepsByInm += inm->steps < irqn->steps ? 1 : 0;
        }
        compareWithPublished(instance.irqn, score);
        compareWithPublished(instance.inm, score);
    }
    return score;
}

}  // namespace vilab
