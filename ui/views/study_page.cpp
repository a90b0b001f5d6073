#include "views/study_page.h"

#include <QSplitter>

#include "support/words.h"

namespace vilab {

StudyPage::StudyPage(Document& document, LiveRuns& runs)
    : document_(document), runs_(runs), board_(new Board), controls_(new QWidget) {
    connect(&job_, &Job::ticked, this, &View::progressed);
    connect(&job_, &Job::busyChanged, this, &View::progressed);
    connect(&job_, &Job::failed, this, [this](const InputError& error) { refuse(qt(error.what())); });
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Scene) {
            clear();
        }
        if (change != Document::Change::Pins && change != Document::Change::Starts &&
            change != Document::Change::Text) {
            outdate();
        }
        board_->invalidate();
    });
}

void StudyPage::arrange(QLayout* controls, QWidget* below) {
    controls_->setLayout(controls);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(board_);
    if (below != nullptr) {
        splitter->addWidget(below);
        splitter->setSizes({4600, 1400});
    }
    QVBoxLayout* layout = column(this, 3);
    layout->addWidget(controls_);
    layout->addWidget(splitter, 1);
}

std::optional<double> StudyPage::progress() const {
    return job_.isBusy() ? std::optional(job_.progress()) : std::nullopt;
}

void StudyPage::refuse(const QString& cause) {
    job_.cancel();
    notice_ = cause;
    clear();
    board_->invalidate();
    emit failed(cause);
}

void StudyPage::run() {
    if (!document().problem()) {
        return;
    }
    stale_ = false;
    notice_ = tr("Solving…");
    try {
        if (document().scene().tickedSolvers().empty()) {
            throw InputError(tr("Tick a method.").toStdString());
        }
        job_.start(plan());
        board_->invalidate();
    } catch (const InputError& error) {
        refuse(qt(error.what()));
    }
}

void StudyPage::stop() {
    job_.cancel();
    notice_ = tr("Stopped. Press Run (F5) to begin again.");
    board_->invalidate();
}

void StudyPage::complete() {
    if (stale_) {
        run();
    }
}

void StudyPage::outdate() {
    job_.cancel();
    stale_ = true;
    if (isVisible() && document().problem() && document().problem()->size() <= LiveRuns::largestSolvedUnasked) {
        run();
    } else {
        notice_ = document().problem() ? tr("Press Run (F5) to solve.") : document().whyNoProblem();
        clear();
    }
}

Figure StudyPage::placeholder() const {
    Figure figure{.message = notice_};
    figure.x.ticks = figure.y.ticks = {{-1, ""}};
    return figure;
}

void StudyPage::showEvent(QShowEvent* /*event*/) {
    if (stale_) {
        outdate();
    }
}

void StudyPage::hideEvent(QHideEvent* /*event*/) {
    stale_ = stale_ || job_.isBusy();
    job_.cancel();
}

}  // namespace vilab
