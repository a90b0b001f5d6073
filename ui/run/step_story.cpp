#include "run/step_story.h"

#include <QCoreApplication>
#include <algorithm>

#include "language/iteration.h"
#include "language/statement.h"
#include "language/typesetter.h"
#include "methods/typed_method.h"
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
          values_(step.lines),
          options_(run.options()),
          stage_(stage.value_or(Stage::Next)),
          dark_(dark) {}

    [[nodiscard]] Story story() const {
        Story story{"<b>" + heading().toHtmlEscaped() + "</b><p>" + marked(explanation()) + "</p>"};
        if (method_.iteration) {
            addTypedLines(story, *method_.iteration);
            story.html += isWhole() ? figures() : "";
        } else {
            addTests(story);
            story.html += (isWhole() ? figures() : "") + algorithm();
        }
        return story;
    }

    [[nodiscard]] QString caption() const {
        // An audience cannot see the lines of a typed method, so the caption has the current one.
        for (int i = 0; method_.iteration && i < std::ssize(values_); ++i) {
            const Iteration::Line& line = method_.iteration->lines[i];
            if (stage_ != Stage::Point && stageOfLine(*method_.iteration, i) == stage_) {
                const QString words = QString("%1:  %2  %3")
                                          .arg(heading(), qt(linearText(typeset(line.text, Purpose::ForMethods))),
                                               valueWords(values_[i], line.target.isVector));
                return line.comment.empty() ? words : words + "\n" + qt(line.comment);
            }
        }
        return (heading() + ". " + withPowersOfTen(explanation())).trimmed();
    }

private:
    [[nodiscard]] TakenStep step() const { return {record_, options_}; }
    [[nodiscard]] bool isWhole() const { return stage_ == Stage::Next || record_.k == 0; }

    /// Qt 6.4 misplaces the accent of x̂ in the regular weight of common fonts.
    static QString marked(const std::string& text) {
        return withPowersOfTen(text).toHtmlEscaped().replace("x̂", "<b>x̂</b>");
    }
    [[nodiscard]] QString say(const Words& words) const { return marked(words.about(step())); }

    [[nodiscard]] QString heading() const {
        if (record_.k == 0) {
            return tr("%1, the start").arg(run_.label());
        }
        const QString which = tr("%1, step %2").arg(run_.label(), QString::number(record_.k));
        return isWhole() ? which + ": " + qt(method_.stepKind(record_.kind).name) : which;
    }

    [[nodiscard]] const char* quietColour() const { return dark_ ? "#9aa0a6" : "#6b7280"; }

    [[nodiscard]] QString currentStyle() const { return QString("background:%1").arg(dark_ ? "#4a4420" : "#fff3bf"); }

    static QString valueWords(const LineValue& value, bool isVector) {
        constexpr Index mostListed = 4;
        constexpr int digits = 4;
        if (!isVector) {
            return "= " + number(value.number, digits);
        }
        if (value.vector.size() == 0) {
            return tr("a vector of norm %1").arg(number(value.number, digits));
        }
        QStringList parts;
        for (const double component : value.vector.head(std::min(value.vector.size(), mostListed))) {
            parts << number(component, digits);
        }
        return value.vector.size() <= mostListed
                   ? "= (" + parts.join(", ") + ")"
                   : tr("= (%1, …), of norm %2").arg(parts.join(", "), number(value.number, digits));
    }

    /// Each with its value, once the step has come to it. Those that start the method belong to the first step.
    void addTypedLines(Story& story, const Iteration& iteration) const {
        QString rows;
        for (int i = record_.k > 1 ? iteration.startLines : 0; i < std::ssize(iteration.lines); ++i) {
            const Iteration::Line& line = iteration.lines[i];
            const Stage stage = stageOfLine(iteration, i);
            const bool starts = i < iteration.startLines;
            const bool isCurrent = !starts && record_.k > 0 && stage == stage_;
            QStringList under;
            if (i < std::ssize(values_) && stage <= stage_) {
                under << valueWords(values_[i], line.target.isVector);
            }
            if (const QString note = starts ? tr("once, at the start") : qt(line.comment); !note.isEmpty()) {
                under << QString("<span style='color:%1'>%2</span>").arg(quietColour(), note.toHtmlEscaped());
            }
            rows +=
                QString(
                    "<tr><td style='%1; padding-top:4px' width=14>%2</td><td style='%1; padding-top:4px' "
                    "width=100%><img src='%3'></td></tr>")
                    .arg(isCurrent ? currentStyle() : "", isCurrent ? "▸" : "", QString::number(story.formulas.size()));
            if (!under.isEmpty()) {
                rows += QString("<tr><td style='%1'></td><td style='%1; padding-bottom:4px'>%2</td></tr>")
                            .arg(isCurrent ? currentStyle() : "", under.join(" &nbsp; "));
            }
            story.formulas.push_back(typeset(line.text, Purpose::ForMethods));
        }
        story.html += "<table width=100% cellspacing=0 style='margin-bottom:10px'>" + rows + "</table>";
    }

    void addTests(Story& story) const {
        QString rows;
        for (const TestSpec& spec : method_.tests) {
            const Comparison& test = record_.*spec.outcome;
            if (!test.made || spec.stage > stage_ || (spec.applies && !spec.applies(step()))) {
                continue;
            }
            const char* colour = test.passed ? (dark_ ? "#5fd3a5" : "#007a56") : (dark_ ? "#ff8f6b" : "#c2410c");
            rows += QString(
                        "<tr><td style='color:%1; padding-right:6px'><b>%2</b></td><td style='color:%1'>%3</td></tr>"
                        "<tr><td></td><td style='padding-top:2px; padding-bottom:10px'><img src='%4'></td></tr>")
                        .arg(colour, test.passed ? "✓" : "✗", say(spec.name), QString::number(story.formulas.size()));
            story.formulas.push_back(typesetTest(spec.formula.about(step()), spec.sign, test));
        }
        story.html += "<table cellspacing=0 style='margin-top:10px'>" + rows + "</table>";
    }

    [[nodiscard]] QString figures() const {
        QString rows;
        const auto add = [&](const QString& name, double value) {
            rows += QString("<tr><td style='color:%1; padding-right:12px'>%2</td><td>%3</td></tr>")
                        .arg(quietColour(), name, number(value));
        };
        add(tr("paper's residual"), record_.residual);
        add(tr("natural residual"), record_.naturalResidual);
        add(tr("merit"), record_.merit);
        if (record_.k > 0) {
            add(tr("step length"), record_.stepLength);
            rows += QString("<tr><td colspan=2 style='color:%1'>%2</td></tr>").arg(quietColour(), say(method_.figures));
        }
        return "<table cellspacing=0 cellpadding=1>" + rows + "</table>";
    }

    /// Why the step was of its kind, or what happened at the stage.
    [[nodiscard]] std::string explanation() const {
        if (record_.k == 0 && run_.result && run_.result->steps == 0) {
            return run_.result->message;
        }
        if (isWhole()) {
            return method_.stepKind(record_.kind).why.about(step());
        }
        const auto line = std::ranges::find(method_.algorithm, stage_, &AlgorithmLine::stage);
        return line != method_.algorithm.end() ? line->explanation.about(step()) : "";
    }

    /// Whether the step has carried a line out, as far as it is on show.
    [[nodiscard]] bool hasUsed(const AlgorithmLine& line) const {
        if (line.stage > stage_ || (record_.k == 0 && line.stage != Stage::Point)) {
            return false;
        }
        return line.used ? line.used(step()) : std::ranges::count(method_.stagesOf(record_), line.stage) > 0;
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
            QString style = hasUsed(line) ? "" : QString("color:%1").arg(quietColour());
            if (&line == current) {
                style = currentStyle();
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
    const std::vector<LineValue>& values_;
    Options options_;
    Stage stage_;
    bool dark_;
};

}  // namespace

Story stepStory(const Run& run, const Step& step, std::optional<Stage> stage, bool dark) {
    return StepStory(run, step, stage, dark).story();
}

QString stepCaption(const Run& run, int k, std::optional<Stage> stage) {
    if (!run.error.empty()) {
        return run.label() + ": " + qt(run.error);
    }
    if (run.result && k > run.result->steps) {
        // The rest of the message is numbers and advice.
        const QString message = withPowersOfTen(run.result->message);
        const qsizetype stop = message.indexOf(". ");
        return run.label() + ". " + (stop < 0 ? message : message.left(stop + 1));
    }
    const Step* step = run.stepAt(k);
    if (step == nullptr) {
        return "";
    }
    return StepStory(run, *step, step->record.k == k ? stage : std::nullopt, false).caption();
}

}  // namespace vilab
