#pragma once

#include "panels/controls.h"
#include "panels/field.h"
#include "run/live_runs.h"
#include "views/view.h"
#include "views/view_controls.h"

namespace vilab {

/// A page of the Starts view. It computes while it is shown, and again whenever what it depends on has changed.
class StudyPage : public View {
    Q_OBJECT

public:
    StudyPage(Document& document, LiveRuns& runs);

    [[nodiscard]] Board& board() override { return *board_; }
    [[nodiscard]] std::optional<double> progress() const override;
    void run() override;
    void stop() override;
    void complete() override;
    void setPresenting(bool presenting) override { controls_->setHidden(presenting); }

protected:
    using Work = std::function<void(Job::Context&)>;

    /// The work for the scene as it is now. Throws InputError, whose cause the page then shows.
    virtual Work plan() = 0;
    /// Drops results that no longer belong to the scene.
    virtual void clear() = 0;

    /// Computes again now, or when next shown.
    void outdate();
    /// What a plot without results should say.
    [[nodiscard]] Figure placeholder() const;
    /// Puts the controls in a row above the board, and `below` under it.
    void arrange(QLayout* controls, QWidget* below);
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

    [[nodiscard]] LiveRuns& runs() const { return runs_; }
    [[nodiscard]] Document& document() const { return document_; }

private:
    void refuse(const QString& cause);

    Document& document_;
    LiveRuns& runs_;
    Board* board_;
    QWidget* controls_;
    QString notice_;
    bool stale_ = true;
    Job job_;
};

}  // namespace vilab
