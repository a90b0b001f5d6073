#include <QObject>
#include <cmath>

#include "model/math_text.h"
#include "model/step_story.h"
#include "model/words.h"

namespace vilab {
namespace {

QString tableRow(const QString& name, const QStringList& numbers) {
    return "<tr><td>" + name + "</td><td align=right>" + numbers.join("</td><td align=right>") + "</td></tr>";
}

QString convergenceSentences(const Run& run) {
    std::vector<double> residuals;
    for (const Step& step : run.history.steps()) {
        residuals.push_back(step.record.naturalResidual);
    }
    QStringList sentences;
    if (const double distance = run.history.steps().back().distance; !std::isnan(distance)) {
        sentences << QObject::tr("Distance to a known solution: %1").arg(number(distance));
    }
    const auto order = run.history.stride() == 1 ? observedOrder(residuals) : std::nullopt;
    sentences << (order ? QObject::tr("Observed order of convergence: %1").arg(number(*order, 2))
                        : QObject::tr("The last steps show no order of convergence."));
    return "<p>" + sentences.join("<br>") + "</p>";
}

}  // namespace

QString resultStory(const Run& run) {
    if (!run.result) {
        return "<b>" + run.label() + "</b><p>" + (run.error.empty() ? QObject::tr("Still running.") : html(run.error)) +
               "</p>";
    }
    const Result& result = *run.result;
    QString text = "<b>" + run.label() + ": " + statusWords(result.status) + "</b><p>" + html(result.message) + "</p>";
    for (const std::string& warning : result.warnings) {
        text += "<p>⚠ " + html(warning) + "</p>";
    }
    text += convergenceSentences(run) + "<table width=100% cellpadding=1>" + tableRow("", {"<b>x</b>", "<b>F(x)</b>"});
    for (Index i = 0; i < result.x.size(); ++i) {
        text += tableRow(mathHtml(run.problem->variableName(i)), {number(result.x[i], 8), number(result.f[i], 4)});
    }
    text += result.x.size() < run.problem->size() ? tableRow("…", {}) + "</table>" : "</table>";
    if (run.active.empty()) {
        return text +
               (result.status == Status::Cancelled ? "" : "<p>" + QObject::tr("No constraint is active.") + "</p>");
    }
    text += "<table width=100% cellpadding=1 style='margin-top:8px'>" +
            tableRow("<b>" + QObject::tr("Active") + "</b>", {"<b>" + QObject::tr("multiplier") + "</b>"});
    for (Index i = 0; i < std::ssize(run.active); ++i) {
        text += i < Run::mostComponentsReported
                    ? tableRow(mathHtml(run.active[i].name), {number(run.active[i].multiplier, 6)})
                    : tableRow("…", {});
    }
    return text + "</table>";
}

}  // namespace vilab
