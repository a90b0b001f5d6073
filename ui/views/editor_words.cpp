#include "views/editor_words.h"

#include <QCoreApplication>
#include <QRegularExpression>
#include <QStringList>
#include <algorithm>
#include <iterator>
#include <set>

#include "io/text_file.h"
#include "problem/model_parts.h"
#include "support/words.h"

namespace vilab {
namespace {

struct EditorWords {
    Q_DECLARE_TR_FUNCTIONS(EditorView)
};

}  // namespace

QString solvedStartsSentence(const RunsOnShow& shown) {
    std::set<int> positions;
    for (const Run& run : shown.runs) {
        const bool endedAtOnce = run.result && run.result->solved() && run.result->steps == 0;
        // A method may also have got there by projecting the start on C.
        if (endedAtOnce && !run.isPinned() && run.problem == shown.problem &&
            run.result->x == run.recipe.start->head(run.result->x.size())) {
            positions.insert(run.identity.position);
        }
    }
    QStringList numbers;
    for (const int position : positions) {
        numbers << QString::number(position + 1);
    }
    if (numbers.size() > 1) {
        return EditorWords::tr("Starts %1 are already solutions, so no step is taken from them.")
            .arg(numbers.join(", "));
    }
    if (numbers.isEmpty()) {
        return "";
    }
    const QString start =
        shown.starts.size() == 1 ? EditorWords::tr("The start") : EditorWords::tr("Start %1").arg(numbers[0]);
    return EditorWords::tr("%1 is already a solution, so no step is taken from it. Move it to see the methods work.")
        .arg(start);
}

QString answerSentence(const RunsOnShow& shown) {
    constexpr Index mostNamed = 4;
    const Problem* problem = shown.problem.get();
    if (problem == nullptr || !problem->model) {
        return "";
    }
    const auto isOfProblem = [&](const Run& run) { return !run.isPinned() && run.problem == shown.problem; };
    const auto solved =
        std::ranges::find_if(shown.runs, [&](const Run& run) { return isOfProblem(run) && run.solved(); });
    if (solved == shown.runs.end()) {
        const bool allFailed =
            std::ranges::any_of(shown.runs, isOfProblem) && std::ranges::all_of(shown.runs, &Run::hasEnded);
        return allFailed ? EditorWords::tr("But no run has found a solution; the Run view says why.") : "";
    }
    if (problem->size() > mostNamed) {
        return "";
    }
    QStringList values;
    for (Index i = 0; i < problem->size(); ++i) {
        values << qt(problem->variables.at(i)) + " = " + number(solved->result->x[i], 4);
    }
    return EditorWords::tr("%1 converges to %2.").arg(solved->label(), values.join(", "));
}

QString warningLines(const Document& document, const RunsOnShow& shown, const std::string& path,
                     const std::function<QString(const Place&)>& placeWords) {
    Warnings warnings = document.scene().source->info().warnings;
    if (const ProblemPointer& problem = document.problem()) {
        warnings.insert(warnings.begin(), problem->warnings.begin(), problem->warnings.end());
    }
    // What a run finds at its answer, such as that a player could do better, is a fault of the model.
    for (const Run& run : shown.runs) {
        if (run.converged() && run.problem == shown.problem && run.problem->model &&
            !run.problem->model->players.empty()) {
            std::ranges::copy_if(run.result->warnings, std::back_inserter(warnings), [&](const std::string& warning) {
                return std::ranges::count(warnings, warning) == 0;
            });
            break;
        }
    }
    const QRegularExpression place(
        QString(R"(^(?|%1:(\d+):(\d+)|Line (\d+), column (\d+)): )").arg(QRegularExpression::escape(qt(path))));
    QStringList lines;
    for (const std::string& warning : warnings) {
        QString line = qt(warning);
        if (const QRegularExpressionMatch match = place.match(line); match.hasMatch()) {
            line = placeWords({path, match.captured(1).toInt(), match.captured(2).toInt()}) + ": " +
                   line.mid(match.capturedLength());
        }
        lines << "⚠ " + line;
    }
    return lines.join('\n');
}

}  // namespace vilab
