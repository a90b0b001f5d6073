#include "run/step_story.h"

#include <QCoreApplication>
#include <algorithm>

#include "support/words.h"

namespace vilab {
namespace {

/// Tells of a step in the words of its method's descriptor.
class StepStory {
    Q_DECLARE_TR_FUNCTIONS(StepStory)

public:
    StepStory(const Run& run, const Step& step, std::optional<Stage> stage, bool dark)
        : run_(run),
          method_(run.method()),
          record_(step.record),
          options_(run.options()),
          stage_(stage.value_or(Stage::Next)),
          dark_(dark) {}

    [[nodiscard]] QString text() const {
        const bool whole = stage_ == Stage::Next || record_.k == 0;
        QString heading = record_.k == 0 ? tr("%1, the start").arg(run_.label())
                                         : tr("%1, step %2").arg(run_.label(), number(record_.k));
        if (whole && record_.k > 0) {
            heading += ": " + qt(method_.stepKind(record_.kind).name);
        }
        return "<b>" + heading.toHtmlEscaped() + "</b><p>" + (whole ? why() : stageSentence()) + "</p>" + tests() +
               (whole ? figures() : "") + algorithm();
    }

private:
    [[nodiscard]] TakenStep step() const { return {record_, options_}; }

    /// Qt 6.4 misplaces the accent of x̂ in the regular weight of common fonts.
    [[nodiscard]] QString say(const Words& words) const { return html(words.about(step())).replace("x̂", "<b>x̂</b>"); }

    [[nodiscard]] QString tests() const {
        QString rows;
        for (const TestSpec& spec : method_.tests) {
            const Comparison& test = record_.*spec.outcome;
            if (!test.made || spec.stage > stage_ || (spec.applies && !spec.applies(step()))) {
                continue;
            }
            const char* colour = test.passed ? (dark_ ? "#5fd3a5" : "#007a56") : (dark_ ? "#ff8f6b" : "#c2410c");
            rows +=
                QString("<tr><td style='color:%1'><b>%2</b></td><td>%3: <b>%4 %5 %6</b><br><small>%7</small></td></tr>")
                    .arg(colour, test.passed ? "✓" : "✗", say(spec.name), number(test.left), html(spec.sign),
                         number(test.right), say(spec.formula));
        }
        return "<table cellspacing=2>" + rows + "</table>";
    }

    [[nodiscard]] QString figures() const {
        QStringList parts{tr("Residual %1, natural %2, merit %3")
                              .arg(number(record_.residual), number(record_.naturalResidual), number(record_.merit))};
        if (record_.k > 0) {
            parts << tr("step length %1").arg(number(record_.stepLength)) << say(method_.figures);
        }
        parts.removeAll("");
        return "<p>" + parts.join("; ") + ".</p>";
    }

    [[nodiscard]] QString why() const {
        const bool endedAtOnce = record_.k == 0 && run_.result && run_.result->steps == 0;
        return endedAtOnce ? html(run_.result->message) : say(method_.stepKind(record_.kind).why);
    }

    [[nodiscard]] QString stageSentence() const {
        const auto line = std::ranges::find(method_.algorithm, stage_, &AlgorithmLine::stage);
        return line != method_.algorithm.end() ? say(line->explanation) : "";
    }

    /// Whether the step has carried a line out, as far as it is on show.
    [[nodiscard]] bool hasUsed(const AlgorithmLine& line) const {
        if (line.stage > stage_ || (record_.k == 0 && line.stage != Stage::Point)) {
            return false;
        }
        return line.used ? line.used(step()) : std::ranges::count(stagesOf(record_), line.stage) > 0;
    }

    [[nodiscard]] QString algorithm() const {
        const AlgorithmLine* current = nullptr;
        for (const AlgorithmLine& line : method_.algorithm) {
            current = hasUsed(line) && !line.aside ? &line : current;
        }
        QString text = "<table width=100% cellspacing=0 cellpadding=1 style='margin-top:8px'>";
        int count = 0;
        for (const AlgorithmLine& line : method_.algorithm) {
            const QString words = say(line.text);
            if (words.isEmpty()) {
                continue;
            }
            QString style = hasUsed(line) ? "" : QString("color:%1").arg(dark_ ? "#9aa0a6" : "#6f757b");
            if (&line == current) {
                style = QString("background:%1").arg(dark_ ? "#4a4420" : "#fff3bf");
            }
            text +=
                QString(
                    "<tr><td style='%1; white-space:pre' align=right>%2%3. </td><td style='%1' width=100%>%4</td></tr>")
                    .arg(style, &line == current ? "▸" : "  ", QString::number(++count), words);
        }
        return text + "</table>";
    }

    const Run& run_;
    const MethodDescriptor& method_;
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
