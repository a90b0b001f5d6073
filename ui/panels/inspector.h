#pragma once

#include <QTabWidget>
#include <QTextBrowser>

#include "run/runs_on_show.h"

namespace vilab {

/// The selected run in words and numbers: the step at the cursor, and the result.
class Inspector : public QTabWidget {
    Q_OBJECT

public:
    explicit Inspector(std::function<RunsOnShow()> onShow);

    void refresh();

protected:
    void changeEvent(QEvent* event) override;

private:
    std::function<RunsOnShow()> onShow_;
    QTextBrowser* step_;
    QTextBrowser* result_;
    QString shown_;
};

}  // namespace vilab
