#include <QObject>
#include <cmath>

#include "model/math_text.h"
#include "run/step_story.h"
#include "support/words.h"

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
    const StepRecord& last = run.history.steps().back().record;
    QStringList sentences{QObject::tr("Paper's residual: %1").arg(number(last.residual)),
                          QObject::tr("Natural residual: %1").arg(number(last.naturalResidual))};
    if (const double distance = run.history.steps().back().distance; !std::isnan(distance)) {
        sentences << QObject::tr("Distance to a known solution: %1").arg(number(distance));
    }
    if (run.solved() && run.result && !std::isnan(run.result->errorEstimate)) {
        sentences << QObject::tr("Estimated error: %1").arg(number(run.result->errorEstimate, 2));
    }
    const auto order = run.history.stride() == 1 ? observedOrder(residuals) : std::nullopt;
    sentences << (order ? QObject::tr("Observed order of convergence: %1").arg(number(*order, 2))
                        : QObject::tr("The last steps show no order of convergence."));
    return "<p>" + sentences.join("<br>") + "</p>";
}

QString headedTable(const QString& first, const QStringList& others, const QString& rows) {
    return "<table width=100% cellpadding=1 style='margin-top:8px'>" +
           tableRow("<b>" + first + "</b>", {"<b>" + others.join("</b></td><td align=right><b>") + "</b>"}) + rows +
           "</table>";
}

QString pointTable(const Run& run, const Result& result) {
    QString rows;
    for (Index i = 0; i < result.x.size(); ++i) {
        rows += tableRow(mathHtml(run.problem->variableName(i)), {number(result.x[i], 8), number(result.f[i], 4)});
    }
    return headedTable("", {"x", "F(x)"}, rows + (result.x.size() < run.problem->size() ? tableRow("…", {}) : ""));
}

QString activeTable(const Run& run) {
    QString rows;
    for (Index i = 0; i < std::ssize(run.active); ++i) {
        rows += i < Run::mostComponentsReported
                    ? tableRow(mathHtml(run.active[i].name), {number(run.active[i].multiplier, 6)})
                    : tableRow("…", {});
    }
    return rows.isEmpty() ? "<p>" + QObject::tr("No constraint is active.") + "</p>"
                          : headedTable(QObject::tr("Active"), {QObject::tr("multiplier")}, rows);
}

}  // namespace

QString resultStory(const Run& run) {
    if (!run.result) {
        return "<b>" + run.label().toHtmlEscaped() + "</b><p>" +
               (run.error.empty() ? QObject::tr("Still running.") : html(run.error)) + "</p>";
    }
    const Result& result = *run.result;
    QString text = "<b>" + run.label().toHtmlEscaped() + ": " + statusWords(result.status, run.isDoubted()) +
                   "</b><p>" + withPowersOfTen(result.message).toHtmlEscaped() + "</p>";
    for (const std::string& warning : result.warnings) {
        text += "<p>⚠ " + withPowersOfTen(warning).toHtmlEscaped() + "</p>";
    }
    // The constraints come first where x would push them out of sight.
    const QString point = pointTable(run, result);
    const QString active = result.status == Status::Cancelled ? "" : activeTable(run);
    return text + convergenceSentences(run) + (result.x.size() <= 10 ? point + active : active + point);
}

}  // namespace vilab
