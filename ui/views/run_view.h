#pragma once

#include <QSplitter>

#include "panels/inspector.h"
#include "panels/playback_bar.h"
#include "views/runs_view.h"

namespace vilab {

/// The four live plots, playback, the table of runs and the inspector.
class RunView : public RunsView {
    Q_OBJECT

public:
    RunView(Document& document, LiveRuns& runs);

    [[nodiscard]] PlaybackBar& playbackBar() const { return *playbackBar_; }
    void setPresenting(bool presenting) override;

private:
    void addPlots();
    QWidget* makeChoices();

    PlaybackBar* playbackBar_;
    std::vector<QWidget*> panels_;
    Inspector* inspector_;
    bool presenting_ = false;
};

}  // namespace vilab
