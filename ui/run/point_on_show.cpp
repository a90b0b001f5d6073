#include "run/point_on_show.h"

#include <QObject>

#include "run/study_words.h"
#include "support/words.h"

namespace vilab {

PointStanding PointOnShow::standing() const {
    if (!run.result || point != run.points.last()) {
        return PointStanding::OnTheWay;
    }
    if (!run.converged()) {
        return PointStanding::NoSolution;
    }
    return run.isDoubted() || run.mayBeNoEquilibrium() ? PointStanding::Doubtful : PointStanding::Solution;
}

QString PointOnShow::words() const {
    const QString k = QString::number(point->k);
    const QString& label = run.label();
    switch (standing()) {
        case PointStanding::Solution: return QObject::tr("solution: %1, step %2").arg(label, k);
        case PointStanding::Doubtful:
            return (run.isDoubted() ? QObject::tr("in doubt: %1, step %2")
                                    : QObject::tr("may be no equilibrium: %1, step %2"))
                .arg(label, k);
        case PointStanding::NoSolution:
            return QObject::tr("not a solution: %1, %2 at %3").arg(label, failureWords(run.result->status), k);
        case PointStanding::OnTheWay: break;
    }
    return run.result ? QObject::tr("%1, step %2 of %3").arg(label, k, QString::number(run.points.last()->k))
                      : QObject::tr("%1, step %2").arg(label, k);
}

std::optional<PointOnShow> pointOnShow(const RunsOnShow& shown) {
    const Run* run = shown.selectedRun();
    if (run == nullptr) {
        return std::nullopt;
    }
    // A step that is being taken apart reaches its point in the last stage.
    const int k =
        shown.cursor > 0 && shown.stage.value_or(Stage::Next) != Stage::Next ? shown.cursor - 1 : shown.cursor;
    const ModelPointPointer point = k >= run->history.lastK() ? run->points.last() : run->points.at(k);
    return point ? std::optional(PointOnShow{*run, point}) : std::nullopt;
}

QString whyNoPoint(const RunsOnShow& shown) {
    const Run* run = shown.selectedRun();
    if (!shown.message.isEmpty() || run == nullptr) {
        return shown.message;
    }
    if (!run->error.empty()) {
        return run->label() + ": " + qt(run->error);
    }
    return (run->history.empty() ? QObject::tr("%1 has not begun yet.") : QObject::tr("%1 is not a run of a model."))
        .arg(run->label());
}

std::optional<BlockGroup> groupOnShow(const RunsOnShow& shown) {
    const Run* run = shown.selectedRun();
    const auto& problem = run != nullptr && run->problem && run->problem->model ? run->problem : shown.problem;
    if (!problem || !problem->model) {
        return std::nullopt;
    }
    return chooseGroup(problem->model, {shown.view.block, shown.suggestedBlock});
}

}  // namespace vilab
