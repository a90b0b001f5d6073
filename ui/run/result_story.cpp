#include <QObject>
#include <algorithm>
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

/// A model's names are words with their indices, and no formulas.
QString nameHtml(const Run& run, const std::string& name) {
    return run.problem->model ? html(name) : mathHtml(name);
}

/// The first few elements of each let.
QString letsTable(const Run& run) {
    constexpr Index mostOfEach = 8;
    const ModelPointPointer point = run.points.last();
    if (!point) {
        return "";
    }
    QString rows;
    for (const Block& block : run.problem->model->blocks) {
        for (Index i = 0; !block.isVariable && i < std::min(block.size, mostOfEach + 1); ++i) {
            rows += i < mostOfEach ? tableRow(html(block.elementName(i)), {number(point->values[block.first + i], 8)})
                                   : tableRow("…", {});
        }
    }
    return rows.isEmpty() ? "" : headedTable("let", {QObject::tr("value")}, rows);
}

QString pointTable(const Run& run, const Result& result) {
    QString rows;
    for (Index i = 0; i < result.x.size(); ++i) {
        rows += tableRow(nameHtml(run, run.problem->variableName(i)), {number(result.x[i], 8), number(result.f[i], 4)});
    }
    rows += result.x.size() < run.problem->size() ? tableRow("…", {}) : "";
    return run.problem->model ? headedTable("var", {QObject::tr("value"), "F"}, rows) + letsTable(run)
                              : headedTable("", {"x", "F(x)"}, rows);
}

QString activeTable(const Run& run) {
    QString rows;
    for (Index i = 0; i < std::ssize(run.active); ++i) {
        rows += i < Run::mostComponentsReported
                    ? tableRow(nameHtml(run, run.active[i].name), {number(run.active[i].multiplier, 6)})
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
