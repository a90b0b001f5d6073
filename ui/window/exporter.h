#pragma once

#include "io/text_table.h"
#include "plots/board.h"
#include "run/live_runs.h"

namespace vilab {

/// Figures, tables and frames, from their dialogs to the disk or the clipboard.
class Exporter : public QObject {
    Q_OBJECT

public:
    explicit Exporter(QWidget* window) : window_(window) {}

    /// `only` is one plot of the board, or null for all of it. A board that shows `runs` can also go to a GIF.
    void exportFigure(Board& board, PlotWidget* only, LiveRuns* runs);
    void exportGif(LiveRuns& runs, Board& board);
    void copyFigure(Board& board, PlotWidget* only);
    void exportTable(const TextTable& table, const QString& suggestion);
    /// Of the selected run of a model, at the cursor.
    void exportResults(const LiveRuns& runs);
    void exportFrames(LiveRuns& runs, Board& board);

    /// frame-0000.png and so on, one for each step, or each stage if one is on show. The window stays responsive.
    void writeFrames(LiveRuns& runs, Board& board, const QString& folder, QSize pixels);
    /// Likewise.
    void writeGif(LiveRuns& runs, Board& board, PlotWidget* only, const QString& path, QSize pixels);

signals:
    void failed(const QString& cause);
    void done(const QString& message);

private:
    [[nodiscard]] std::optional<QSize> askSize(QSize usual) const;
    /// Asks what else the kind of file needs.
    void exportTo(const QString& path, Board& board, PlotWidget* only, LiveRuns* runs);
    bool attempt(const std::function<void()>& action);

    QWidget* window_;
};

}  // namespace vilab
