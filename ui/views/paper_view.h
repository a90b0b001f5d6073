#pragma once

#include <QComboBox>
#include <QToolButton>

#include "panels/claims_table.h"
#include "panels/headline.h"
#include "panels/instances_table.h"
#include "run/live_runs.h"
#include "views/view.h"

namespace vilab {

/// The paper's claims, judged by running the 76 runs of its tables. It begins when it is first shown.
class PaperView : public View {
    Q_OBJECT

public:
    PaperView(Document& document, LiveRuns& runs);

    [[nodiscard]] Board& board() override { return *board_; }
    [[nodiscard]] TextTable data() const override { return paperTable(runs_); }
    [[nodiscard]] std::optional<double> progress() const override;
    void run() override;
    void stop() override { job_.cancel(); }
    void complete() override;
    void setPresenting(bool presenting) override;

signals:
    void exportWanted();

private:
    void showEvent(QShowEvent* event) override;
    [[nodiscard]] QWidget* makeControls();
    void chooseClaim(std::optional<Claim> claim);
    void chooseMeasure(PaperMeasure measure);
    void refresh();
    void open(int index);

    Document& document_;
    LiveRuns& liveRuns_;
    std::vector<PaperRun> runs_;
    PaperChoice choice_;
    Headline* headline_;
    ClaimsTable* claims_;
    InstancesTable* table_;
    Board* board_;
    QLabel* agreement_;
    QWidget* controls_ = nullptr;
    QComboBox* measure_ = nullptr;
    QLabel* hint_ = nullptr;
    QToolButton* showAll_ = nullptr;
    bool begun_ = false;
    Job job_;
};

}  // namespace vilab
