#pragma once

#include <QCheckBox>
#include <QComboBox>

#include "run/live_runs.h"

namespace vilab {

/// The row of choices above the Run view's plots. It offers only those that make a difference to the runs on show.
class RunChoices : public QWidget {
    Q_OBJECT

public:
    RunChoices(Document& document, const LiveRuns& runs);

signals:
    /// The plots over the steps show something else, so their zoom no longer fits.
    void axesChanged();

private:
    void refresh();
    void offerBlocksAndRuns(const RunsOnShow& shown);

    const LiveRuns& runs_;
    QComboBox* colour_;
    QComboBox* arrangement_;
    QComboBox* mode_;
    QComboBox* block_;
    QComboBox* run_;
    QComboBox* slice_;
    QWidget* axes_;
    QWidget* thirdAxis_;
    QCheckBox* follow_;
    QCheckBox* average_;
};

}  // namespace vilab
