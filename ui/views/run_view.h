#pragma once

#include <QSplitter>

#include "panels/playback_bar.h"
#include "plots/iterates_plot.h"
#include "views/view.h"

namespace vilab {

/// A view whose work is the bench's runs.
class BenchView : public View {
    Q_OBJECT

public:
    explicit BenchView(Bench& bench);

    [[nodiscard]] Board& board() override { return *board_; }
    [[nodiscard]] TextTable data() const override;
    [[nodiscard]] std::optional<double> progress() const override;
    void run() override { bench_.run(); }
    void stop() override { bench_.stop(); }
    void complete() override;

protected:
    [[nodiscard]] Bench& bench() const { return bench_; }

private:
    Bench& bench_;
    Board* board_;
};

/// The four live plots, playback, the table of runs and the inspector.
class RunView : public BenchView {
    Q_OBJECT

public:
    explicit RunView(Bench& bench);

    [[nodiscard]] PlaybackBar& playbackBar() const { return *playbackBar_; }
    void setPresenting(bool presenting) override;

private:
    void addPlots();
    QWidget* makeChoices();

    IteratesPlot* iterates_;
    PlaybackBar* playbackBar_;
    std::vector<QWidget*> panels_;
    QWidget* inspector_;
    bool presenting_ = false;
};

}  // namespace vilab
