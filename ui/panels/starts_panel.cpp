#include "panels/starts_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QShortcut>
#include <algorithm>

#include "io/data_file.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "study/start_samples.h"
#include "support/words.h"

namespace vilab {
namespace {

/// A list of more starts than this is folded, and then shows `rowsWhenFolded`.
constexpr int mostRowsUnfolded = 8;
constexpr int rowsWhenFolded = 6;

}  // namespace

StartsPanel::StartsPanel()
    : model_(new StartsModel(this)),
      list_(new StartsList(model_)),
      unfold_(new SmallLink("", tr("Show or hide the other starts"), [] {})),
      pasted_(new ReadingLabel("Starts pasted")),
      error_(new ErrorLabel) {
    auto* add = new SmallLink(tr("+ Add"), tr("Add a start, and type it"), [this] { this->add(); });
    add->setObjectName("Add start");
    auto* more = new SmallLink(tr("More"), tr("Paste, tick, remove or reset starts"));
    more->setObjectName("More for starts");
    addCommands(*more->menu());
    unfold_->setObjectName("All starts");
    unfold_->setCheckable(true);
    QVBoxLayout* layout = column(this, 0);
    layout->setSpacing(2);
    layout->addLayout(row({sectionTitle(tr("Starts")), nullptr, add,
                           new SmallLink(tr("Random"), tr("Add a random point of C"), [this] { addRandom(); }), more}));
    layout->addWidget(list_);
    layout->addWidget(unfold_);
    layout->addWidget(pasted_);
    layout->addWidget(error_);
    new QShortcut(QKeySequence::Paste, list_, this, &StartsPanel::paste, Qt::WidgetShortcut);
    new QShortcut(
        QKeySequence::Delete, list_, this, [this] { remove(selectedRows()); }, Qt::WidgetShortcut);
    list_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(list_, &QWidget::customContextMenuRequested, this,
            [this, more](QPoint position) { more->menu()->popup(list_->viewport()->mapToGlobal(position)); });
    connect(list_, &StartsList::removeWanted, this, [this](int row) { remove({row}); });
    connect(unfold_, &QToolButton::toggled, this, &StartsPanel::showRows);
    connect(model_, &StartsModel::modelReset, this, &StartsPanel::showRows);
    connect(model_, &StartsModel::errorsChanged, this, [this] { error_->setError(model_->firstError()); });
    connect(model_, &StartsModel::edited, this, &StartsPanel::edited);
    showRows();
}

void StartsPanel::addCommands(QMenu& menu) {
    const auto command = [&](const char* name, const QString& text, const std::function<void()>& action) {
        QAction* made = menu.addAction(text, this, action);
        made->setObjectName(name);
        return made;
    };
    command("Paste", tr("&Paste rows from the clipboard"), [this] { paste(); });
    menu.addSeparator();
    command("Tick all starts", tr("Tick &all"), [this] { tick([](int) { return true; }, tr("Tick all starts")); });
    QAction* only = command("Tick selected starts", tr("Tick &only the selected"), [this] {
        tick([this](int row) { return list_->selectionModel()->isRowSelected(row); }, tr("Tick the selected starts"));
    });
    menu.addSeparator();
    QAction* removal = command("Remove starts", "", [this] { remove(selectedRows()); });
    command("Reset starts", tr("&Back to the problem's own starts"),
            [this] { emit edited(std::nullopt, {tr("Reset the starts")}); });
    connect(&menu, &QMenu::aboutToShow, this, [this, only, removal] {
        const bool any = list_->selectionModel()->hasSelection();
        only->setEnabled(any);
        removal->setText(any ? tr("&Remove the selected") : tr("&Remove the last"));
    });
}

void StartsPanel::showStarts(std::shared_ptr<const Problem> problem, const std::vector<Start>& starts, bool anew) {
    if (anew || starts != model_->starts()) {
        pasted_->showReadings({});
    }
    problem_ = std::move(problem);
    setEnabled(problem_ != nullptr);
    model_->show(starts, anew);
    model_->nameBy(problem_ ? problem_->model : nullptr);
}

void StartsPanel::showRows() {
    const int count = model_->rowCount({});
    const bool isLong = count > mostRowsUnfolded;
    list_->showFirst(isLong && !unfold_->isChecked() ? rowsWhenFolded : count);
    unfold_->setVisible(isLong);
    unfold_->setText(unfold_->isChecked() ? tr("Show fewer") : tr("Show all %1").arg(count));
}

void StartsPanel::showLastRow() {
    const int count = model_->rowCount({});
    unfold_->setChecked(count > mostRowsUnfolded);
    scrollIntoView(*list_->viewport(), list_->visualRect(model_->index(count - 1)));
}

void StartsPanel::add() {
    const int before = model_->rowCount({});
    emit added({Vector::Zero(problem_->size())});
    // The list may be full.
    if (model_->rowCount({}) > before) {
        showLastRow();
        list_->setCurrentIndex(model_->index(before));
        list_->edit(model_->index(before));
    }
}

void StartsPanel::addRandom() {
    const Problem& problem = *problem_;
    const Region region = quickRegionOfInterest(problem);
    // Rejection would keep the window waiting where n is large, and so would a slow projection.
    const bool small = problem.size() <= 100 && projectsQuickly(problem.set);
    // A workspace that was saved may hold the first draws already.
    std::vector<Vector> drawn;
    for (std::size_t attempt = 0; attempt <= model_->starts().size(); ++attempt) {
        drawn = small ? sampleInside(problem.set, region, 1, ++draws_) : sampleRegion(region, 1, ++draws_);
        if (std::ranges::count(model_->starts(), SharedVector(drawn.front()), &Start::x) == 0) {
            break;
        }
    }
    emit added(drawn);
    showLastRow();
}

void StartsPanel::paste() {
    try {
        Warnings warnings;
        const std::string name = tr("the clipboard").toStdString();
        const std::string text = decodeText(QApplication::clipboard()->text().toStdString(), name, warnings);
        const auto [points, reading] = parsePoints(text, name, *problem_, tr("a pasted start").toStdString(), warnings);
        emit added(points);
        pasted_->showReadings({tr("Pasted: %1").arg(qt(reading))}, warnings);
        error_->setError("");
        showLastRow();
    } catch (const InputError& error) {
        pasted_->showReadings({});
        error_->setError(qt(error.what()));
    }
}

std::vector<int> StartsPanel::selectedRows() const {
    std::vector<int> rows;
    for (const QModelIndex& index : list_->selectionModel()->selectedIndexes()) {
        rows.push_back(index.row());
    }
    return rows.empty() ? std::vector{model_->rowCount({}) - 1} : rows;
}

void StartsPanel::remove(const std::vector<int>& rows) {
    const std::vector<Start>& starts = model_->starts();
    std::vector<Start> kept;
    for (int i = 0; i < std::ssize(starts); ++i) {
        if (std::ranges::count(rows, i) == 0) {
            kept.push_back(starts[i]);
        }
    }
    emit edited(kept, {rows.size() == 1 ? tr("Remove start %1").arg(rows.front() + 1)
                                        : tr("Remove %1 starts").arg(rows.size())});
}

void StartsPanel::tick(const std::function<bool(int)>& wanted, const QString& stepName) {
    std::vector<Start> starts = model_->starts();
    for (int i = 0; i < std::ssize(starts); ++i) {
        starts[i].ticked = wanted(i);
    }
    if (starts != model_->starts()) {
        emit edited(starts, {stepName});
    }
}

}  // namespace vilab
