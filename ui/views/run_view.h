#pragma once

#include <QSplitter>

#include "panels/headline.h"
#include "panels/inspector.h"
#include "panels/playback_bar.h"
#include "panels/results_panel.h"
#include "panels/runs_table.h"
#include "views/runs_view.h"

namespace vilab {

/// The headline, the live plots and playback, with the inspector, a model's results and the table of runs on demand.
class RunView : public RunsView {
    Q_OBJECT

public:
    RunView(Document& document, LiveRuns& runs);

    [[nodiscard]] PlaybackBar& playbackBar() const { return *playbackBar_; }
    /// The iterates then get most of the room, and a caption takes the inspector's place.
    void setPresenting(bool presenting) override;

signals:
    void saveResultsWanted();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addPlots();
    void placePlots();
    void fitLanes();
    QWidget* makeBoardAndPanels();
    QWidget* makeLinks();
    QLayout* makeHeadline();
    void connectPlayback();
    void refresh();
    void showPanels();
    void showWarning(const RunsOnShow& shown);
    /// Unless the user has closed the inspector before.
    void explainUnasked();

    Headline* headline_;
    QToolButton* remedy_ = nullptr;
    QLabel* welcome_;
    QLabel* warning_;
    QWidget* choices_;
    PlotWidget* lanes_ = nullptr;
    QVBoxLayout* curves_;
    QLabel* caption_;
    PlaybackBar* playbackBar_;
    Inspector* inspector_;
    ResultsPanel* results_;
    /// Holds those two.
    QSplitter* side_ = nullptr;
    RunsTable* table_;
    QWidget* links_ = nullptr;
    QToolButton* leaveStep_ = nullptr;
    QToolButton* resetZoom_ = nullptr;
    QToolButton* explain_ = nullptr;
    QToolButton* showResults_ = nullptr;
    QToolButton* tabulate_ = nullptr;
    /// What the user last asked of the inspector. Until then it comes and goes with the stages.
    std::optional<bool> inspectorWanted_;
    bool presenting_ = false;
};

}  // namespace vilab
