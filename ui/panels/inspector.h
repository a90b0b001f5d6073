#pragma once

#include <QTabWidget>
#include <functional>

#include "panels/story_page.h"
#include "run/runs_on_show.h"

namespace vilab {

/// The selected run in words and numbers: the step at the cursor, and the result.
class Inspector : public QTabWidget {
    Q_OBJECT

public:
    explicit Inspector(std::function<RunsOnShow()> onShow);

    /// Does nothing while the inspector is hidden; it catches up when it is shown.
    void refresh();

protected:
    void changeEvent(QEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    std::function<RunsOnShow()> onShow_;
    StoryPage* step_;
    StoryPage* result_;
};

}  // namespace vilab
