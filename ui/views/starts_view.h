#pragma once

#include <QTabWidget>

#include "run/live_runs.h"
#include "views/view.h"

namespace vilab {

/// The map, the sets of starts and the sweeps. It passes everything on to its current page.
class StartsView : public View {
    Q_OBJECT

public:
    StartsView(Document& document, LiveRuns& runs);

    [[nodiscard]] Board& board() override { return page().board(); }
    [[nodiscard]] TextTable data() const override { return page().data(); }
    [[nodiscard]] std::optional<double> progress() const override { return page().progress(); }
    void run() override { page().run(); }
    void stop() override { page().stop(); }
    void complete() override { page().complete(); }
    void setPresenting(bool presenting) override;

private:
    [[nodiscard]] View& page() const { return *static_cast<View*>(pages_->currentWidget()); }

    QTabWidget* pages_;
};

}  // namespace vilab
