#include "views/study_page.h"

#include "support/words.h"

namespace vilab {

StudyPage::StudyPage(const QString& name, Document& document, LiveRuns& runs)
    : document_(document),
      runs_(runs),
      board_(new Board),
      headline_(new Headline(name + " headline")),
      controls_(new QWidget),
      splitter_(new QSplitter(Qt::Vertical)),
      foot_(new QWidget),
      readout_(controlWord("")) {
    readout_->setObjectName(name + " readout");
    readout_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* foot = row({});
    foot->addWidget(readout_, 1);
    foot_->setLayout(foot);
    splitter_->addWidget(board_);
    splitter_->setChildrenCollapsible(false);
    connect(&job_, &Job::busyChanged, this, [this](bool busy) {
        // Results from before the latest change must not pass for those of the stopped work.
        if (!busy && stopped_ && !delivered_) {
            clear();
        }
        showHeadline();
    });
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

void StudyPage::arrange(QLayout* controls) {
    controls_->setLayout(controls);
    QVBoxLayout* layout = column(this, 0);
    layout->setContentsMargins(8, 0, 4, 2);
    layout->setSpacing(1);
    layout->addWidget(headline_);
    layout->addWidget(controls_);
    layout->addWidget(splitter_, 1);
    layout->addWidget(foot_);
}

QToolButton* StudyPage::offerTable(const QString& title, QWidget* table) {
    splitter_->addWidget(table);
    splitter_->setSizes({7000, 3000});
    table->hide();
    QToolButton* link = linkButton(title + " ▸", tr("Open or close the table"), [] {});
    link->setObjectName(title);
    connect(link, &QToolButton::clicked, this, [link, title, table] {
        table->setVisible(table->isHidden());
        link->setText(title + (table->isHidden() ? " ▸" : " ▾"));
    });
    addToFoot(link);
    return link;
}

void StudyPage::setPresenting(bool presenting) {
    controls_->setHidden(presenting);
    foot_->setHidden(presenting);
}

void StudyPage::setSummary(Summary summary) {
    summary_ = std::move(summary);
    showHeadline();
}

void StudyPage::showHeadline() {
    if (summary_.part.isEmpty()) {
        headline_->setText(summary_.sentence);
        return;
    }
    const QString form = job_.isBusy() ? tr("So far %1: %2") : tr("Stopped after %1: %2");
    headline_->setText(form.arg(summary_.part, summary_.sentence));
}

std::optional<double> StudyPage::progress() const {
    return job_.isBusy() ? std::optional(job_.progress()) : std::nullopt;
}

void StudyPage::refuse(const QString& cause) {
    cancel();
    notice_ = cause;
    clear();
    board_->invalidate();
    emit failed(cause);
}

void StudyPage::run() {
    if (!document().problem()) {
        return;
    }
    stale_ = delivered_ = stopped_ = false;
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
    if (job_.isBusy()) {
        stopped_ = true;
        job_.stop();
        notice_ = tr("Stopped. Press Run (F5) to begin again.");
        board_->invalidate();
    }
}

void StudyPage::cancel() {
    delivered_ = stopped_ = false;
    job_.cancel();
}

void StudyPage::complete() {
    if (stale_) {
        run();
    }
}

void StudyPage::outdate() {
    cancel();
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
    if (job_.isBusy() && !stopped_) {
        stale_ = true;
        cancel();
    }
}

QHBoxLayout* controlsRow(std::initializer_list<QWidget*> controls) {
    QHBoxLayout* layout = row(controls);
    layout->setSpacing(10);
    return layout;
}

QWidget* scalesChoice(Document& document, const QString& name) {
    QComboBox* box = choiceAmong<ColourScales>(
        name, {{QObject::tr("shared"), ColourScales::Shared}, {QObject::tr("separate"), ColourScales::Separate}});
    box->setToolTip(QObject::tr("A shared scale compares the methods; separate ones show the detail of each"));
    QObject::connect(&document, &Document::viewChanged, box,
                     [&document, box] { showChoice(*box, document.view().scales.value_or(ColourScales::Shared)); });
    QObject::connect(box, &QComboBox::activated, box, [&document, box] {
        document.changeView([&](ViewSettings& view) { view.scales = chosenIn<ColourScales>(*box); });
    });
    return worded(QObject::tr("Scales"), box);
}

}  // namespace vilab
