#pragma once

#include <QTimer>
#include <optional>

#include "problem/problem_source.h"
#include "support/job.h"

namespace vilab {

using ProblemPointer = std::shared_ptr<const Problem>;

/// Reads and builds a problem's text in a worker thread, once typing has paused.
class DraftReader : public QObject {
    Q_OBJECT

public:
    DraftReader();

    /// Does nothing if it has been given this text already. Nothing cancels the reading, and clears the error.
    void follow(const std::optional<ProblemText>& text, bool isBeingTyped);
    /// Ends the reading, and says so in place of an error.
    void stop();

    [[nodiscard]] bool isBusy() const { return pause_.isActive() || job_.isBusy(); }
    /// Of the last text that was read. An empty text has none.
    [[nodiscard]] const std::optional<InputError>& error() const { return error_; }

signals:
    void succeeded(const vilab::SourcePointer& source, const vilab::ProblemPointer& problem);
    void errorChanged();
    void busyChanged();

private:
    void read();
    void setError(std::optional<InputError> error);

    std::optional<ProblemText> text_;
    std::optional<InputError> error_;
    QTimer pause_;
    Job job_;
};

}  // namespace vilab
