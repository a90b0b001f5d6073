#pragma once

#include <QTabWidget>
#include <QTextBrowser>

#include "run/bench.h"

namespace vilab {

/// The selected run in words and numbers: the step at the cursor, and the result.
class Inspector : public QTabWidget {
    Q_OBJECT

public:
    explicit Inspector(Bench& bench);

protected:
    void changeEvent(QEvent* event) override;

private:
    void refresh();

    Bench& bench_;
    QTextBrowser* step_;
    QTextBrowser* result_;
    QString shown_;
};

}  // namespace vilab
