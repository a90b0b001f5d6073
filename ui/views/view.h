#pragma once

#include "io/text_table.h"
#include "plots/board.h"

namespace vilab {

/// One of the window's tabs. Run, Stop, the progress bar and the exports act on the current one.
class View : public QWidget {
    Q_OBJECT

public:
    /// Its figure.
    [[nodiscard]] virtual Board& board() = 0;
    /// Its data at full precision.
    [[nodiscard]] virtual TextTable data() const = 0;
    /// The share of its work that is done; nothing while it is idle.
    [[nodiscard]] virtual std::optional<double> progress() const = 0;
    virtual void run() = 0;
    virtual void stop() = 0;
    /// Starts whatever its figure still lacks.
    virtual void complete() = 0;
    /// Hides all but the plots, for a projector.
    virtual void setPresenting(bool /*presenting*/) {}

signals:
    void progressed();
    void failed(const QString& cause);
};

}  // namespace vilab
