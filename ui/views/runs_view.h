#pragma once

#include "plots/iterates_plot.h"
#include "run/live_runs.h"
#include "views/view.h"

namespace vilab {

/// A view whose work is the live runs. It passes on to the document what the user does in its plot of the iterates.
class RunsView : public View {
    Q_OBJECT

public:
    /// The iterates are in the first cell of the board's grid, with or without a panel for each entry.
    RunsView(Document& document, LiveRuns& runs, bool allowsPanels);

    [[nodiscard]] Board& board() override { return *board_; }
    [[nodiscard]] TextTable data() const override;
    [[nodiscard]] std::optional<double> progress() const override;
    void run() override { runs_.run(); }
    void stop() override { runs_.stop(); }
    void complete() override;

protected:
    [[nodiscard]] Document& document() const { return document_; }
    [[nodiscard]] LiveRuns& runs() const { return runs_; }
    [[nodiscard]] std::function<RunsOnShow()> onShow() const;
    [[nodiscard]] IteratesPlot& iterates() const { return *iterates_; }

private:
    Document& document_;
    LiveRuns& runs_;
    Board* board_;
    IteratesPlot* iterates_;
};

}  // namespace vilab
