#include "model/step_story.h"

#include <QCoreApplication>

#include "methods/options.h"
#include "model/words.h"

namespace vilab {
namespace {

class StepStory {
    Q_DECLARE_TR_FUNCTIONS(StepStory)

public:
    StepStory(const Run& run, const Step& step, std::optional<Stage> stage, bool dark)
        : run_(run),
          record_(step.record),
          options_(resolveOptions(run.recipe.settings)),
          stage_(stage.value_or(Stage::Next)),
          dark_(dark) {}

    [[nodiscard]] QString text() const {
        const bool whole = stage_ == Stage::Next || record_.k == 0;
        const QString heading = record_.k == 0 ? tr("%1, the start").arg(run_.label())
                                               : tr("%1, step %2").arg(run_.label()).arg(record_.k) +
                                                     (whole ? ": " + kindWords(record_.kind) : "");
        return "<b>" + heading + "</b><p>" + (whole ? why() : stageSentence()) + "</p>" + tests() +
               (whole ? figures() : "") + algorithm();
    }

private:
    [[nodiscard]] QString test(Stage stage, const QString& name, const QString& formula, const Comparison& test,
                               const char* sign) const {
        if (!test.made || stage > stage_) {
            return "";
        }
        const char* colour = test.passed ? (dark_ ? "#5fd3a5" : "#007a56") : (dark_ ? "#ff8f6b" : "#c2410c");
        return QString("<tr><td style='color:%1'><b>%2</b></td><td>%3: <b>%4 %5 %6</b><br><small>%7</small></td></tr>")
            .arg(colour, test.passed ? "✓" : "✗", name, number(test.left), sign, number(test.right), formula);
    }

    [[nodiscard]] QString tests() const {
        const bool best = options_.acceptBestResidual;
        QString search = test(Stage::LineSearch, tr("Line search, m = %1").arg(record_.backtracks),
                              "⟨F(y), x − z⟩ ≥ λ(1 − ρ)μ‖z − x‖²", record_.lineSearchTest, "≥");
        if (record_.kind == StepKind::Damped) {
            search = test(Stage::LineSearch, tr("Damping, m = %1").arg(record_.backtracks),
                          tr("the scaled residual falls enough"), record_.lineSearchTest, "≤");
        } else if (record_.kind == StepKind::Extragradient) {
            search =
                test(Stage::LineSearch, tr("Step size"), "τ‖F(y) − F(x)‖ ≤ 0.9‖y − x‖", record_.lineSearchTest, "≤");
        }
        return "<table cellspacing=2>" +
               test(Stage::Subproblem, tr("Error"), "‖e‖ ≤ ρμ‖z − x‖", record_.errorNormTest, "≤") +
               test(Stage::Subproblem, tr("Error"), "⟨e, φ(z) + z − x⟩ ≤ ρμ‖z − x‖²", record_.errorProductTest, "≤") +
               test(Stage::UnitTest, best ? tr("Residual") : tr("Merit"),
                    best ? tr("residual(z)² ≤ γ · best²") : "f(z) ≤ γ f(x)", record_.unitTest, "≤") +
               test(Stage::HyperplaneTest, tr("Hyperplane"), "‖v + μ(y − x)‖ ≤ ημ‖y − x‖", record_.hyperplaneTest,
                    "≤") +
               search +
               test(Stage::Next, record_.matrixUpdated ? tr("B updated") : tr("B kept"), "tᵀs / sᵀs ≥ hμʳ",
                    record_.curvatureTest, "≥") +
               "</table>";
    }

    [[nodiscard]] QString figures() const {
        QStringList parts{tr("Residual %1, natural %2, merit %3")
                              .arg(number(record_.residual), number(record_.naturalResidual), number(record_.merit))};
        if (record_.k > 0) {
            parts << tr("step length %1").arg(number(record_.stepLength));
            parts << (record_.mu >= 0
                          ? tr("μ = %1, inner iterations %2").arg(number(record_.mu)).arg(record_.innerIterations)
                          : "τ = " + number(record_.stepSize));
        }
        return "<p>" + parts.join("; ") + ".</p>";
    }

    [[nodiscard]] QString why() const {
        const QString rejected =
            record_.unitTest.made ? tr("z did not pass the test for a unit step.") : tr("INM has no unit step.");
        const QString raised =
            record_.extraShift > 0
                ? " " + tr("μ was raised by %1, as the subproblem was indefinite.").arg(number(record_.extraShift))
                : "";
        switch (record_.kind) {
            case StepKind::Start:
                return run_.result && run_.result->steps == 0
                           ? html(run_.result->message)
                           : tr("Nothing has happened yet. Step forward, or go stage by stage.");
            case StepKind::Unit: return tr("z improves on what came before by enough, so it is taken whole.") + raised;
            case StepKind::Hyperplane:
                return rejected + " " + tr("The model was accurate at z, so x is projected on the hyperplane there.") +
                       raised;
            case StepKind::LineSearch:
                return rejected + " " +
                       tr("The model was poor at z, so a search along the step found y, and x is projected on the "
                          "hyperplane through y.") +
                       raised;
            case StepKind::Restore:
                return tr("x lies outside C and the line search found nothing, so x is projected on C.");
            case StepKind::Damped:
                return tr("Newton's step was no unit step, but %1 of it made progress.").arg(number(record_.stepSize));
            case StepKind::Descent:
                return rejected + " " +
                       tr("The Jacobian is symmetric, so F is treated as a gradient: y lies downhill, and is taken as "
                          "it is.") +
                       raised;
            case StepKind::Restart:
                return tr("Progress had stopped, so the run begins again from a point near its best one.");
            case StepKind::Extragradient:
                return tr("A trial step leads to y. The real step starts from x again, with F taken at y.");
            default: return tr("x moves against F(x) by a fixed multiple, and is projected on C.");
        }
    }

    [[nodiscard]] QString stageSentence() const {
        const auto either = [](const Comparison& test, const QString& yes, const QString& no) {
            return test.passed ? yes : no;
        };
        switch (stage_) {
            case Stage::Point: return tr("The step begins at x, which is not yet a solution.");
            case Stage::Subproblem:
                return tr("F is replaced by a linear model with the matrix B + μI, where μ = %1. z solves that problem "
                          "on C.")
                    .arg(number(record_.mu));
            case Stage::UnitTest:
                return either(record_.unitTest, tr("z is good enough to be taken whole."),
                              tr("z is not good enough to be taken whole."));
            case Stage::HyperplaneTest:
                return either(record_.hyperplaneTest,
                              tr("The model agrees with F at z, so z itself gives a hyperplane."),
                              tr("The model and F disagree at z, so a line search is needed."));
            case Stage::LineSearch:
                return record_.backtracks == 0 ? tr("The first trial point passes, and becomes y.")
                                               : tr("Trial point number %1 is the first to pass, and becomes y.")
                                                     .arg(record_.backtracks + 1);
            default:
                return tr(
                    "If F is monotone, every solution lies on the far side of the hyperplane through y with the normal "
                    "v. <b>x̂</b> is the projection of x on it.");
        }
    }

    [[nodiscard]] std::vector<std::pair<Stage, QString>> lines() const {
        std::vector<std::pair<Stage, QString>> lines{{Stage::Point, tr("Stop if the residual is small.")}};
        if (run_.method() == "projection" || run_.method() == "extragradient") {
            if (run_.method() == "extragradient") {
                lines.emplace_back(Stage::LineSearch, tr("Shorten τ until y = P(x − τF(x)) passes."));
            }
            lines.emplace_back(Stage::Next, run_.method() == "projection" ? "x⁺ = P(x − τF(x))" : "x⁺ = P(x − τF(y))");
            return lines;
        }
        lines.emplace_back(Stage::Subproblem, tr("Solve the linear model for z."));
        if (run_.method() == "irqn" || options_.acceptBestResidual) {
            lines.emplace_back(Stage::UnitTest, tr("If z is good enough, x⁺ = z."));
        }
        lines.insert(lines.end(), {{Stage::HyperplaneTest, tr("If the model fits at z, y = z.")},
                                   {Stage::LineSearch, tr("Else search the line for y.")},
                                   {Stage::Hyperplane, tr("Project x on the hyperplane: <b>x̂</b>.")}});
        const QString correction =
            options_.correctOnIntersection ? tr("x⁺ = x projected on C ∩ half-space.") : "x⁺ = P(<b>x̂</b>).";
        lines.emplace_back(Stage::Next, correction);
        return lines;
    }

    [[nodiscard]] QString algorithm() const {
        const std::vector<Stage> taken = stagesOf(record_);
        // These steps leave the algorithm early, at the line that took them.
        const bool early =
            record_.kind == StepKind::Unit || record_.kind == StepKind::Damped || record_.kind == StepKind::Descent;
        const Stage last = early ? taken[taken.size() - 2] : Stage::Next;
        const Stage marked =
            record_.k == 0 || record_.kind == StepKind::Restart ? Stage::Point : std::min(stage_, last);
        QString text = "<table width=100% cellspacing=0 cellpadding=1 style='margin-top:8px'>";
        const bool takesY = early && record_.kind != StepKind::Unit && stage_ == Stage::Next;
        int count = 0;
        const auto addLine = [&](const QString& line, bool current, bool used) {
            const QString style = current ? QString("background:%1").arg(dark_ ? "#4a4420" : "#fff3bf")
                                          : (used ? "" : QString("color:%1").arg(dark_ ? "#9aa0a6" : "#6f757b"));
            text +=
                QString(
                    "<tr><td style='%1; white-space:pre' align=right>%2%3. </td><td style='%1' width=100%>%4</td></tr>")
                    .arg(style, current ? "▸" : "  ", QString::number(++count), line);
        };
        for (const auto& [stage, line] : lines()) {
            addLine(line, stage == marked && !takesY, stage <= marked && std::ranges::count(taken, stage) > 0);
        }
        if (run_.method() == "hybrid") {
            addLine(tr("Or x⁺ = y, if y is a damped Newton step or lies downhill."), takesY, takesY);
        }
        if (run_.method() == "irqn") {
            addLine(tr("After any step, update B by BFGS."), false, stage_ == Stage::Next && record_.matrixUpdated);
        }
        return text + "</table>";
    }

    const Run& run_;
    const StepRecord& record_;
    Options options_;
    Stage stage_;
    bool dark_;
};

}  // namespace

QString stepStory(const Run& run, const Step& step, std::optional<Stage> stage, bool dark) {
    return StepStory(run, step, stage, dark).text();
}

}  // namespace vilab
