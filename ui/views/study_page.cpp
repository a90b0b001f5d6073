#include "views/study_page.h"

#include <QSplitter>

#include "model/words.h"

namespace vilab {

StudyPage::StudyPage(Bench& bench) : bench_(bench), board_(new Board), controls_(new QWidget) {
    connect(&job_, &Job::ticked, this, &View::progressed);
    connect(&job_, &Job::busyChanged, this, &View::progressed);
    connect(&job_, &Job::failed, this, [this](const InputError& error) { refuse(qt(error.what())); });
    connect(&bench.workspace, &Workspace::changed, this, [this](Workspace::Change change) {
        if (change == Workspace::Change::Scene) {
            clear();
        }
        if (change != Workspace::Change::Pins && change != Workspace::Change::Starts) {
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
    if (!workspace().problem()) {
        return;
    }
    stale_ = false;
    notice_ = tr("Solving…");
    try {
        if (workspace().scene().methods.empty()) {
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
    if (isVisible() && workspace().problem() && workspace().problem()->size() <= Bench::largestSolvedUnasked) {
        run();
    } else {
        notice_ = tr("Press Run (F5) to solve.");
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
