#include "panels/starts_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QShortcut>

#include "io/number_table.h"
#include "model/words.h"
#include "study/start_samples.h"

namespace vilab {

StartsPanel::StartsPanel(Workspace& workspace)
    : workspace_(workspace),
      model_(new StartsModel(workspace, this)),
      table_(table(tr("Starts"), model_)),
      error_(new ErrorLabel) {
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
             button("↺", tr("Go back to the problem's own starts"), [this] { reset(); })}));
    layout->addWidget(table_);
    layout->addWidget(error_);
    new QShortcut(QKeySequence::Paste, table_, this, &StartsPanel::paste, Qt::WidgetShortcut);
    new QShortcut(QKeySequence::Delete, table_, this, &StartsPanel::remove, Qt::WidgetShortcut);
    connect(model_, &StartsModel::errorsChanged, this, [this] { error_->setError(model_->firstError()); });
}

void StartsPanel::add() {
    workspace_.addStarts({Vector::Zero(workspace_.problem()->size())});
    const QModelIndex last = model_->index(model_->rowCount({}) - 1);
    table_->setCurrentIndex(last);
    table_->edit(last);
}

void StartsPanel::addRandom() {
    const Problem& problem = *workspace_.problem();
    const Region region = regionOfInterest(problem);
    // Rejection would keep the window waiting where n is large.
    const bool small = problem.size() <= 100;
    // A workspace that was saved may hold the first draws already.
    std::vector<Vector> drawn;
    for (std::size_t attempt = 0; attempt <= workspace_.starts().size(); ++attempt) {
        drawn = small ? sampleInside(problem.set, region, 1, ++draws_) : sampleRegion(region, 1, ++draws_);
        if (std::ranges::count(workspace_.starts(), SharedVector(drawn.front()), &Start::x) == 0) {
            break;
        }
    }
    workspace_.addStarts(drawn);
    table_->scrollToBottom();
}

void StartsPanel::paste() {
    try {
        Warnings warnings;
        const std::string name = tr("the clipboard").toStdString();
        const std::string text = decodeText(QApplication::clipboard()->text().toStdString(), name, warnings);
        const Index n = workspace_.problem()->size();
        const Matrix numbers = parseNumberTable(text, name, n == 1 ? TableShape::Vector : TableShape::Any, warnings,
                                                workspace_.problem()->variables);
        workspace_.addStarts(tableToPoints(numbers, n, tr("a pasted start").toStdString(), {}));
        error_->setError(warnings.empty() ? "" : qt(warnings.front()));
        table_->scrollToBottom();
    } catch (const InputError& error) {
        error_->setError(qt(error.what()));
    }
}

void StartsPanel::remove() {
    std::vector<Start> kept;
    const bool any = table_->selectionModel()->hasSelection();
    for (int i = 0; i < std::ssize(workspace_.starts()); ++i) {
        if (any ? !table_->selectionModel()->isRowSelected(i) : i + 1 < std::ssize(workspace_.starts())) {
            kept.push_back(workspace_.starts()[i]);
        }
    }
    workspace_.setStarts(std::move(kept));
}

void StartsPanel::reset() {
    workspace_.setStarts({});
    const std::vector<Vector>& own = workspace_.problem()->starts;
    workspace_.addStarts(
        {own.begin(), own.begin() + static_cast<std::ptrdiff_t>(std::min(own.size(), Workspace::mostStarts))});
}

}  // namespace vilab
