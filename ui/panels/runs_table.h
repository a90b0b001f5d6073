#pragma once

#include <QTableView>

#include "io/text_table.h"
#include "model/table_model.h"
#include "run/bench.h"

namespace vilab {

/// A row for each run, as far as playback has revealed it. Its selection is the selected run.
QTableView* makeRunsTable(Bench& bench);

/// The results of the runs, and the kept steps of one, for export.
TextTable runsAsTable(const std::vector<Run>& runs);
TextTable traceAsTable(const Run& run);

}  // namespace vilab
