#include "panels/results_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QKeyEvent>
#include <QScrollBar>
#include <algorithm>
#include <utility>

#include "panels/controls.h"
#include "plots/shape_picture.h"

namespace vilab {
namespace {

constexpr int digitsOfValues = 7;
constexpr int digitsOfF = 4;

/// A power of ten takes the room of some digits. The tooltip has all.
TableModel::Entry resultEntry(double value, int digits) {
    const QString text = number(value, digits);
    return {text == scientific(value, digits) ? number(value, (digits + 1) / 2) : text, value, number(value, 16)};
}

/// A line of CSV, in which text stays text for a spreadsheet, with tabs for the commas between its cells.
void appendTabbed(std::string& text, const Row& row) {
    for (const Cell& cell : row) {
        appendCsv(text, {cell});
        text.back() = '\t';
    }
    text.back() = '\n';
}

}  // namespace

ResultsPanel::ResultsPanel(std::function<RunsOnShow()> onShow)
    : onShow_(std::move(onShow)), caption_(new QLabel), tabs_(new QTabBar), links_(new QWidget) {
    const auto entries = [this](int element) {
        TableModel::Entries made;
        int digits = digitsOfValues;
        for (const Cell& cell : rowOf(element)) {
            if (const auto* value = std::get_if<double>(&cell)) {
                made.push_back(resultEntry(*value, std::exchange(digits, digitsOfF)));
            } else {
                const QString text = qt(std::get<std::string>(cell));
                made.push_back({text, {}, text});
            }
        }
        return made;
    };
    model_ = new TableModel({}, entries, this);
    model_->alignHeaderWithRows();
    view_ = table(tr("Named results"), model_);
    view_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    // To show whether a column is selected, the header would ask each of its rows.
    view_->horizontalHeader()->setSelectionModel(new QItemSelectionModel(model_, this));
    view_->horizontalHeader()->setSectionsClickable(false);
    view_->installEventFilter(this);
    caption_->setObjectName("Point of the results");
    caption_->setTextFormat(Qt::PlainText);
    caption_->setWordWrap(true);
    caption_->setForegroundRole(QPalette::WindowText);
    caption_->setMinimumWidth(1);
    tabs_->setObjectName("Blocks");
    tabs_->setAccessibleName(tr("Blocks"));
    tabs_->setExpanding(false);
    links_->setLayout(
        row({linkButton(tr("Copy"), tr("Copy the selected rows, or else the whole table"), [this] { copy(); }),
             linkButton(tr("Save as CSV…"), tr("Save all these tables in one file"), [this] { emit saveWanted(); }),
             nullptr}));
    QVBoxLayout* layout = column(this, 4);
    layout->addWidget(tabs_);
    layout->addWidget(caption_);
    layout->addWidget(view_, 1);
    layout->addWidget(links_);
    connect(tabs_, &QTabBar::currentChanged, this, [this] {
        view_->clearSelection();
        view_->scrollToTop();
        showTable();
    });
}

void ResultsPanel::refresh() {
    if (!isVisible()) {
        return;
    }
    const RunsOnShow shown = onShow_();
    const std::optional<PointOnShow> current = pointOnShow(shown);
    QPalette colours;
    colours.setColor(QPalette::WindowText,
                     colourOfStanding(current ? current->standing() : PointStanding::OnTheWay, Theme::of(palette())));
    caption_->setPalette(colours);
    caption_->setText(current ? current->words() : whyNoPoint(shown));
    links_->setEnabled(current.has_value());
    problem_ = current ? current->run.problem : nullptr;
    const bool moved = std::exchange(point_, current ? current->point : nullptr) != point_;
    const int tab = tabs_->currentIndex();
    if (const std::optional<BlockGroup> drawn = groupOnShow(shown)) {
        showTabs(*drawn);
    }
    if (moved || tab != tabs_->currentIndex()) {
        showTable();
    }
}

void ResultsPanel::showTabs(const BlockGroup& drawn) {
    const QSignalBlocker quiet(tabs_);
    if (groups_.empty() || groups_.front().model != drawn.model) {
        groups_ = groupsOf(drawn.model);
        while (tabs_->count() > std::ssize(groups_)) {
            tabs_->removeTab(tabs_->count() - 1);
        }
        for (int i = 0; i < std::ssize(groups_); ++i) {
            if (i == tabs_->count()) {
                tabs_->addTab("");
            }
            tabs_->setTabText(i, qt(groups_[i].name()));
            tabs_->setTabToolTip(i, groups_[i].isVariable() ? "var" : "let");
        }
    }
    if (std::exchange(drawn_, drawn.name()) != drawn_) {
        tabs_->setCurrentIndex(static_cast<int>(std::ranges::find(groups_, drawn) - groups_.begin()));
    }
}

void ResultsPanel::showTable() {
    QStringList header;
    if (point_ && group().isOfScalars()) {
        header = {tr("name"), tr("value")};
        header << (group().isVariable() ? QStringList{"F", tr("bound")} : QStringList());
    } else if (point_) {
        for (const std::string& heading : blockTable(*problem_, group().front(), *point_, 0).header) {
            header << qt(heading);
        }
    }
    const int rows = point_ ? static_cast<int>(group().size()) : 0;
    const bool isAnother = std::exchange(header_, header) != header || rows != model_->rowCount({});
    model_->setHeader(header);
    model_->refresh(rows);
    if (isAnother) {
        fitColumns();
    }
}

void ResultsPanel::fitColumns() {
    const auto widthOf = [this](const QString& text) { return fontMetrics().horizontalAdvance(text) + 12; };
    const int rows = model_->rowCount({});
    const qsizetype value = header_.size() - (point_ && group().isVariable() ? 3 : 1);
    constexpr int rowsMeasured = 40;
    int whole =
        view_->verticalScrollBar()->sizeHint().width() + 2 * (view_->frameWidth() + layout()->contentsMargins().left());
    for (int column = 0; column < header_.size(); ++column) {
        int width = widthOf(header_[column] + " ");
        // Numbers get room for any that playback may bring.
        if (column >= value) {
            width = std::max(width, widthOf(QStringList{"−0.000×10⁻⁰⁰", "−0.0×10⁻⁰⁰", "lower"}[column - value]));
        }
        for (int i = 0; column < value && i < std::min(rows, rowsMeasured); ++i) {
            const int element = rows <= rowsMeasured ? i : static_cast<int>((rows - 1.0) * i / (rowsMeasured - 1));
            width = std::max(width, widthOf(model_->index(element, column).data().toString()));
        }
        width = std::min(width, 24 * fontMetrics().averageCharWidth());
        view_->setColumnWidth(column, width);
        whole += width;
    }
    emit widthWanted(whole);
}

Row ResultsPanel::rowOf(Index element) const {
    // The view may still ask for a row of the table before.
    if (!point_ || element >= group().size()) {
        return {};
    }
    const BlockGroup& shown = group();
    Row cells;
    if (shown.isOfScalars()) {
        cells.emplace_back(shown.elementName(element));
    }
    for (std::size_t axis = 0; axis < shown.front().axes.size(); ++axis) {
        cells.emplace_back(shown.front().label(element, axis));
    }
    const Index i = shown.place(element);
    cells.emplace_back(point_->values[i]);
    if (shown.isVariable()) {
        cells.emplace_back(point_->f[i]);
        cells.emplace_back(std::string(wordFor(activeBound(problem_->set, i, point_->values[i], point_->f[i]))));
    }
    return cells;
}

void ResultsPanel::copy() const {
    if (!point_) {
        return;
    }
    const QItemSelection selection = view_->selectionModel()->selection();
    std::vector<bool> isChosen(group().size(), selection.isEmpty());
    for (const QItemSelectionRange& range : selection) {
        std::fill(isChosen.begin() + range.top(), isChosen.begin() + range.bottom() + 1, true);
    }
    Row headings;
    for (const QString& heading : header_) {
        headings.emplace_back(heading.toStdString());
    }
    std::string text;
    appendTabbed(text, headings);
    const auto& axes = group().front().axes;
    for (Index element = 0; element < group().size(); ++element) {
        if (!isChosen[element]) {
            continue;
        }
        Row cells = rowOf(element);
        // A member such as −1 is a number to a spreadsheet too.
        for (std::size_t axis = 0; axis < axes.size(); ++axis) {
            if (!axes[axis]->numbers.empty()) {
                cells[axis] = axes[axis]->numbers[group().front().position(element, axis)];
            }
        }
        appendTabbed(text, cells);
    }
    QApplication::clipboard()->setText(qt(text));
}

void ResultsPanel::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void ResultsPanel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        refresh();
    }
}

bool ResultsPanel::eventFilter(QObject* /*watched*/, QEvent* event) {
    // The table itself would copy one cell, as it is rounded.
    const bool copies =
        event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->matches(QKeySequence::Copy);
    if (copies) {
        copy();
    }
    return copies;
}

}  // namespace vilab
