#pragma once

#include <QComboBox>

#include "run/live_runs.h"

namespace vilab {

/// The choice of the plane that the maps cover, with its two axes or its three starts. It hides itself for n <= 2.
class MapPlaneChoice : public QWidget {
    Q_OBJECT

public:
    MapPlaneChoice(Document& document, const LiveRuns& runs);

private:
    void refresh();

    const LiveRuns& runs_;
    QComboBox* plane_;
    QWidget* axes_;
    std::array<QComboBox*, 3> starts_;
};

}  // namespace vilab
