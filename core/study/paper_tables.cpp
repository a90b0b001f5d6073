#include "study/paper_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "examples/catalogue.h"
#include "support/text.h"

namespace vilab {
namespace {

bool publishedAsConverged(const PaperRun& run) {
    return run.published.iter <= findExample(run.example)->info().solver.maxSteps;
}

/// The paper gives two digits, and cuts rather than rounds.
bool residualsAgree(double ours, double published) {
    return std::max(ours, published) < 1e-11 || std::abs(ours - published) <= 0.15 * std::max(ours, published);
}

std::string knownCause(const PaperRun& run, const Outcome& ours) {
    if (run.obstacle() == Obstacle::OtherRandomData) {
        if (publishedAsConverged(run)) {
            return "Other random data: the paper's are not published.";
        }
        return ours.converged() ? "Other random data. On ours INM happens to converge; on most seeds it stalls too."
                                : "Other random data. Both runs stall, ours far lower; cause unknown.";
    }
    if (run.obstacle() == Obstacle::NotReproducible) {
        return "Not reproducible: the solution is interior, and a regularised step cannot land on it exactly.";
    }
    if (run.obstacle() == Obstacle::IncompletelyPrinted) {
        return "Not comparable: the paper prints four of the five rows of M.";
    }
    if (ours.status == Status::Stalled && !publishedAsConverged(run)) {
        return "Both fail. We stop once no further step is possible; the paper runs on to the limit.";
    }
    return "";
}

/// One timing of a run of microseconds is mostly noise, so a short run is repeated and its least time counts.
double leastSeconds(const Problem& problem, const Vector& start, const Settings& settings, double first,
                    const std::stop_token& stop) {
    constexpr int mostTimings = 5;
    constexpr double enoughSeconds = 0.05;
    double least = first;
    double spent = first;
    for (int timing = 1; timing < mostTimings && spent < enoughSeconds; ++timing) {
        const Result again = solve(problem, start, settings, {.stop = stop});
        if (again.status == Status::Cancelled) {
            break;
        }
        least = std::min(least, again.seconds);
        spent += again.seconds;
    }
    return least;
}

}  // namespace

int PaperRun::exampleNumber() const {
    return static_cast<int>(requireInteger(example.substr(2), "the example", 1, 12));
}

int PaperRun::table() const {
    const int number = exampleNumber();
    return number <= 2 ? 1 : (number <= 6 ? 2 : 3);
}

std::optional<RunFigures> PaperRun::figures(Whose whose) const {
    if (whose == Whose::Published) {
        return RunFigures{publishedAsConverged(*this), published.iter - 1, published.seconds, published.residual};
    }
    if (!ours) {
        return std::nullopt;
    }
    return RunFigures{ours->converged(), ours->steps, ours->seconds, ours->residual};
}

Obstacle PaperRun::obstacle() const {
    switch (exampleNumber()) {
        case 4:
        case 6: return Obstacle::OtherRandomData;
        case 5: return Obstacle::NotReproducible;
        case 10: return Obstacle::IncompletelyPrinted;
        default: return Obstacle::None;
    }
}

std::string PaperRun::startText() const {
    if (table() < 3) {
        return "";
    }
    const Vector x = findExample(example)->build().starts.at(start);
    return fmt::format("{}", fmt::join(x.begin(), x.end(), " "));
}

std::string PaperRun::difference() const {
    if (!ours) {
        return "";
    }
    const int more = ours->steps + 1 - published.iter;
    if (more == 0 && residualsAgree(ours->residual, published.residual)) {
        return "";
    }
    if (std::string cause = knownCause(*this, *ours); !cause.empty()) {
        return cause;
    }
    if (ours->converged() != publishedAsConverged(*this)) {
        return ours->converged() ? "We converge and the paper does not; cause unknown."
                                 : "The paper converges and we do not; cause unknown.";
    }
    if (more == 0) {
        return fmt::format("{} a {} residual; cause unknown.",
                           ours->converged() ? "The same count, with" : "Both stall, ours at",
                           ours->residual < published.residual ? "lower" : "higher");
    }
    return fmt::format("{} {} than published; cause unknown.", counted(std::abs(more), "step"),
                       more > 0 ? "more" : "fewer");
}

void solvePaperRuns(std::vector<PaperRun>& runs, const StudyControl& control,
                    const std::function<void(Index)>& finished) {
    // The quick runs go first, so that the table fills at once; then the two long ones get a core each.
    std::vector<Index> order(runs.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](Index i) { return runs[i].ours.has_value(); });
    std::ranges::stable_sort(order, {},
                             [&](Index i) { return runs[i].example == "ex4" ? 100 * runs[i].n : runs[i].n; });
    control.plan(std::ssize(order));
    parallelFor(std::ssize(order), control, [&](Index position, const std::stop_token& stop) {
        PaperRun& run = runs[order[position]];
        const SourcePointer source = findExample(run.example);
        const Problem problem = source->build({.n = run.n}, stop);
        Settings settings = source->info().solver;
        settings.method = run.method;
        const Vector& start = problem.starts.at(run.start);
        const auto noteKind = [&run](const StepView& step) { run.lastStep = step.record.kind; };
        Result result = solve(problem, start, settings, {noteKind, stop});
        if (result.status != Status::Cancelled) {
            result.seconds = leastSeconds(problem, start, settings, result.seconds, stop);
            run.ours = outcomeOf(result);
            if (finished) {
                finished(order[position]);
            }
        }
    });
}

TextTable paperTable(const std::vector<PaperRun>& runs) {
    TextTable table{{"example", "n", "start", "method", "status", "steps", "iter", "published_iter", "residual",
                     "published_residual", "seconds", "published_seconds", "difference"}};
    for (const PaperRun& run : runs) {
        const Outcome ours = run.ours.value_or(Outcome{.seconds = notANumber});
        const double steps = run.ours ? ours.steps : notANumber;
        const std::string start = run.startText();
        table.rows.push_back(
            {run.example, static_cast<double>(run.n), start.empty() ? "" : "(" + replaceAll(start, " ", ", ") + ")",
             run.method, std::string(idOf(ours.status)), steps, steps + 1, static_cast<double>(run.published.iter),
             ours.residual, run.published.residual, ours.seconds, run.published.seconds, run.difference()});
    }
    return table;
}

}  // namespace vilab
