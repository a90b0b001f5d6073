#pragma once

#include <QSplitter>
#include <utility>

#include "panels/controls.h"
#include "panels/field.h"
#include "panels/headline.h"
#include "run/live_runs.h"
#include "views/view.h"
#include "views/view_controls.h"

namespace vilab {

/// A page of the Starts view: a sentence, controls, plots and a line below them. It computes while it is shown, and
/// again whenever what it depends on has changed.
class StudyPage : public View {
    Q_OBJECT

public:
    /// `name` begins the names of its widgets.
    StudyPage(const QString& name, Document& document, LiveRuns& runs);

    [[nodiscard]] Board& board() override { return *board_; }
    [[nodiscard]] std::optional<double> progress() const override;
    void run() override;
    /// What is done stays on show.
    void stop() override;
    void complete() override;
    void setPresenting(bool presenting) override;

protected:
    using Work = std::function<void(Job::Context&)>;

    /// What the results on show amount to.
    struct Summary {
        QString sentence{};
        /// Such as "213 of 500 starts"; empty if they are complete.
        QString part{};
    };

    /// The work for the scene as it is now. Throws InputError, whose cause the page then shows.
    virtual Work plan() = 0;
    /// Drops results that no longer belong to the scene.
    virtual void clear() = 0;

    /// Computes again now, or when next shown.
    void outdate();
    /// What a plot without results should say.
    [[nodiscard]] Figure placeholder() const;
    /// Puts the controls above the board.
    void arrange(QLayout* controls);
    /// Adds a link at the foot, which opens and closes a table below the board.
    QToolButton* offerTable(const QString& title, QWidget* table);
    void addToFoot(QWidget* link) { foot_->layout()->addWidget(link); }
    /// Plain text, for the line at the foot.
    void setReadout(const QString& text) { readout_->setText(text); }
    void setSummary(Summary summary);
    /// To be called when the work delivers. Says whether that is its first delivery.
    bool noteDelivery() { return !std::exchange(delivered_, true); }
    /// Whether the results on show are those of the scene as it is. Older ones stay until new ones come.
    [[nodiscard]] bool isCurrent() const { return delivered_; }
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

    [[nodiscard]] LiveRuns& runs() const { return runs_; }
    [[nodiscard]] Document& document() const { return document_; }

private:
    void refuse(const QString& cause);
    void cancel();
    void showHeadline();

    Document& document_;
    LiveRuns& runs_;
    Board* board_;
    Headline* headline_;
    QWidget* controls_;
    QSplitter* splitter_;
    QWidget* foot_;
    QLabel* readout_;
    QString notice_;
    Summary summary_;
    bool stale_ = true;
    bool delivered_ = false;
    bool stopped_ = false;
    Job job_;
};

/// As row(), with room between one control and the word of the next.
QHBoxLayout* controlsRow(std::initializer_list<QWidget*> controls);
/// Whether the maps of several methods share their colour scales.
QWidget* scalesChoice(Document& document, const QString& name);

}  // namespace vilab
