#include "panels/starts_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QShortcut>

#include "io/number_table.h"
#include "study/start_samples.h"
#include "support/words.h"

namespace vilab {

StartsPanel::StartsPanel()
    : model_(new StartsModel(this)), table_(table(tr("Starts"), model_)), error_(new ErrorLabel) {
    table_->horizontalHeader()->hide();
    table_->verticalHeader()->show();
    table_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    table_->setMinimumHeight(50);
    QVBoxLayout* layout = column(this, 6);
    layout->addLayout(
        row({heading(tr("Starts")), nullptr, button("+", tr("Add a start"), [this] { add(); }),
             button("−", tr("Remove the selected starts"), [this] { remove(); }),
             button(tr("Random"), tr("Add a random point of C"), [this] { addRandom(); }),
             button(tr("Paste"), tr("Add the starts on the clipboard, a row for each"), [this] { paste(); }),
             button("↺", tr("Go back to the problem's own starts"),
                    [this] { emit edited(std::nullopt, {tr("Reset the starts")}); })}));
    layout->addWidget(table_);
    layout->addWidget(error_);
    new QShortcut(QKeySequence::Paste, table_, this, &StartsPanel::paste, Qt::WidgetShortcut);
    new QShortcut(QKeySequence::Delete, table_, this, &StartsPanel::remove, Qt::WidgetShortcut);
    connect(model_, &StartsModel::errorsChanged, this, [this] { error_->setError(model_->firstError()); });
    connect(model_, &StartsModel::edited, this, &StartsPanel::edited);
}

void StartsPanel::showStarts(std::shared_ptr<const Problem> problem, const std::vector<Start>& starts, bool anew) {
    problem_ = std::move(problem);
    setEnabled(problem_ != nullptr);
    model_->show(starts, anew);
}

void StartsPanel::add() {
    emit added({Vector::Zero(problem_->size())});
    const QModelIndex last = model_->index(model_->rowCount({}) - 1);
    table_->setCurrentIndex(last);
    table_->edit(last);
}

void StartsPanel::addRandom() {
    const Problem& problem = *problem_;
    const Region region = regionOfInterest(problem);
    // Rejection would keep the window waiting where n is large.
    const bool small = problem.size() <= 100;
    // A workspace that was saved may hold the first draws already.
    std::vector<Vector> drawn;
    for (std::size_t attempt = 0; attempt <= model_->starts().size(); ++attempt) {
        drawn = small ? sampleInside(problem.set, region, 1, ++draws_) : sampleRegion(region, 1, ++draws_);
        if (std::ranges::count(model_->starts(), SharedVector(drawn.front()), &Start::x) == 0) {
            break;
        }
    }
    emit added(drawn);
    table_->scrollToBottom();
}

void StartsPanel::paste() {
    try {
        Warnings warnings;
        const std::string name = tr("the clipboard").toStdString();
        const std::string text = decodeText(QApplication::clipboard()->text().toStdString(), name, warnings);
        const Index n = problem_->size();
        const Matrix numbers =
            parseNumberTable(text, name, n == 1 ? TableShape::Vector : TableShape::Any, warnings, problem_->variables);
        emit added(tableToPoints(numbers, n, tr("a pasted start").toStdString(), {}));
        error_->setError(warnings.empty() ? "" : qt(warnings.front()));
        table_->scrollToBottom();
    } catch (const InputError& error) {
        error_->setError(qt(error.what()));
    }
}

void StartsPanel::remove() {
    const std::vector<Start>& starts = model_->starts();
    const bool any = table_->selectionModel()->hasSelection();
    std::vector<Start> kept;
    std::vector<int> removed;
    for (int i = 0; i < std::ssize(starts); ++i) {
        if (any ? table_->selectionModel()->isRowSelected(i) : i + 1 == std::ssize(starts)) {
            removed.push_back(i + 1);
        } else {
            kept.push_back(starts[i]);
        }
    }
    emit edited(kept, {removed.size() == 1 ? tr("Remove start %1").arg(removed.front())
                                           : tr("Remove %1 starts").arg(removed.size())});
}

}  // namespace vilab
