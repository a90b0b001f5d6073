#pragma once

#include <QTableView>

#include "io/text_table.h"
#include "model/table_model.h"
#include "run/runs_on_show.h"

namespace vilab {

/// A row for each run, as far as playback has revealed it. Its selection is the selected run.
class RunsTable : public QWidget {
    Q_OBJECT

public:
    explicit RunsTable(std::function<RunsOnShow()> onShow);

    void refresh();

signals:
    void selected(int run);
    void pointedAt(std::optional<int> run);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    std::function<RunsOnShow()> onShow_;
    TableModel* model_;
    QTableView* view_;
};

/// The results of the runs, and the kept steps of one, for export.
TextTable runsAsTable(const std::vector<Run>& runs);
TextTable traceAsTable(const Run& run);

}  // namespace vilab
