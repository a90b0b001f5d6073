#include "plots/paper_figures.h"

#include <QObject>

#include "methods/entry.h"
#include "support/words.h"

namespace vilab {

Figure paperFigure(const std::vector<PaperRun>& runs, bool times, const Theme& theme) {
    Figure figure{times ? QObject::tr("Seconds (other machines)") : QObject::tr("Iterations (steps + 1)"),
                  {QObject::tr("published"), true},
                  {QObject::tr("ours"), true}};
    figure.series.push_back({"equal", times ? QPolygonF{{1e-5, 1e-5}, {100, 100}} : QPolygonF{{1.5, 1.5}, {2500, 2500}},
                             theme.muted(), 1, true});
    for (const std::string method : {"inm", "irqn"}) {
        const Solver solver = solverOf({.method = method});
        Series points{qt(solver.name),
                      {},
                      withAlpha(theme.category(solver.colour), 0.8),
                      0,
                      false,
                      method == "inm" ? Marker::Square : Marker::Disc,
                      7};
        for (const PaperRun& run : runs) {
            const Outcome* ours = run.method == method && run.ours ? &*run.ours : nullptr;
            points.points << (ours == nullptr ? QPointF(notANumber, notANumber)
                                              : (times ? QPointF(run.published.seconds, ours->seconds)
                                                       : QPointF(run.published.iter, ours->steps + 1)));
        }
        points.tip = [&runs, all = points.points](int i) {
            return QObject::tr("%1, n = %2, start %3: ours %4, published %5")
                .arg(qt(runs[i].example), QString::number(runs[i].n), QString::number(runs[i].start + 1),
                     number(all[i].y()), number(all[i].x()));
        };
        points.pick = [](int row) { return Pick{row}; };
        figure.legend.push_back({points.name, points.colour, points.marker});
        figure.series.push_back(points);
    }
    figure.legend.push_back({QObject::tr("equal"), theme.muted()});
    return figure;
}

}  // namespace vilab
