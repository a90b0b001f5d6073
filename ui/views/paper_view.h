#pragma once

#include <QLabel>

#include "model/table_model.h"
#include "run/live_runs.h"
#include "study/paper_tables.h"
#include "views/view.h"

namespace vilab {

/// The 76 runs of the paper's tables, ours beside the published figures. It begins when it is first shown.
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

signals:
    void exportWanted();

private:
    void showEvent(QShowEvent* event) override;
    [[nodiscard]] TableModel::Entries entries(int index) const;
    void refresh();
    void open(int index);

    Document& document_;
    LiveRuns& liveRuns_;
    std::vector<PaperRun> runs_;
    Board* board_;
    TableModel* model_;
    QLabel* summary_;
    bool begun_ = false;
    Job job_;
};

}  // namespace vilab
