#include "plots/board.h"

#include <QEvent>
#include <QMenu>
#include <algorithm>
#include <cmath>

#include "plots/legend.h"

namespace vilab {
namespace {

/// What the figures' legends have and their keys do not.
class SharedLegend {
public:
    void add(const Figure& figure) {
        mergeLegend(entries_, figure.legend);
        mergeLegend(keyed_, figure.key);
    }

    [[nodiscard]] std::vector<LegendEntry> entries() const {
        std::vector<LegendEntry> left = entries_;
        std::erase_if(left, [&](const LegendEntry& entry) {
            return std::ranges::count(keyed_, entry.text, &LegendEntry::text) > 0;
        });
        return left;
    }

private:
    std::vector<LegendEntry> entries_;
    std::vector<LegendEntry> keyed_;
};

}  // namespace

Board::Board() : grid_(new QGridLayout(this)) {
    grid_->setSpacing(0);
    grid_->setContentsMargins(0, 0, 0, 0);
    legendTimer_.setSingleShot(true);
    connect(&legendTimer_, &QTimer::timeout, this, &Board::fitLegend);
}

PlotWidget* Board::addPlot(const QString& name, PlotWidget::Composer composer, int row, int column, int rowSpan) {
    PlotWidget* plot = addPlot(name, std::move(composer));
    grid_->addWidget(plot, row, column, rowSpan, 1);
    return plot;
}

PlotWidget* Board::addPlot(const QString& name, PlotWidget::Composer composer) {
    PlotWidget* plot = plots_.emplace_back(new PlotWidget(name, std::move(composer)));
    plot->setParent(this);
    connect(plot, &PlotWidget::pointedAt, this, &Board::pointedAt);
    connect(plot, &PlotWidget::rangeChosen, this, &Board::zoomed);
    plot->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(plot, &PlotWidget::picked, this, &Board::picked);
    connect(plot, &PlotWidget::legendChanged, &legendTimer_, qOverload<>(&QTimer::start));
    connect(plot, &QWidget::customContextMenuRequested, this,
            [this, plot](QPoint position) { showMenu(plot, position); });
    return plot;
}

void Board::showMenu(PlotWidget* plot, QPoint position) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("&Reset zoom"), this, &Board::resetRanges);
    menu->addAction(tr("&Copy this plot"), this, [this, plot] { emit copyWanted(plot); });
    menu->addAction(tr("&Export this plot…"), this, [this, plot] { emit exportWanted(plot); });
    menu->popup(plot->mapToGlobal(position));
}

void Board::showTiles(const std::vector<PlotWidget*>& tiles, double aspect) {
    tiles_ = tiles;
    tileAspect_ = aspect;
    arrangeTiles();
    legendTimer_.start();
}

void Board::showTiles(int count) {
    showTiles({plots_.begin(), plots_.begin() + std::min<Index>(count, std::ssize(plots_))});
}

QSize Board::tileGrid() const {
    const auto count = static_cast<int>(tiles_.size());
    QSize best(1, 1);
    double bestMerit = 0;
    for (int columns = 1; columns <= count; ++columns) {
        const int rows = (count + columns - 1) / columns;
        const double filled = static_cast<double>(count) / (columns * rows);
        const double stretch = static_cast<double>(width() * rows) / (height() * columns) / tileAspect_;
        // A tile that is stretched by a factor counts for less by the root of that.
        if (const double merit = filled * std::sqrt(std::min(stretch, 1 / stretch)); merit > bestMerit) {
            bestMerit = merit;
            best = {columns, rows};
        }
    }
    return best;
}

void Board::arrangeTiles() {
    if (tiles_.empty()) {
        return;
    }
    const int columns = tileGrid().width();
    for (int i = 0; i < std::ssize(tiles_); ++i) {
        // Maps are compared by eye, and keep one size. The last of other plots takes what is left of its row.
        const bool widens = i + 1 == std::ssize(tiles_) && tileAspect_ != 1;
        grid_->addWidget(tiles_[i], i / columns, i % columns, 1, widens ? columns - i % columns : 1);
    }
    for (PlotWidget* plot : plots_) {
        plot->setVisible(std::ranges::count(tiles_, plot) > 0);
    }
}

bool Board::showsSquareFigures() const {
    return !tiles_.empty() && tiles_.front()->figureFor({.forExport = true}).square;
}

QSize Board::sizeOfSquareTiles() const {
    const QSize cells = tileGrid();
    const int legend = grid_->contentsMargins().top();
    const double area =
        static_cast<double>(width()) * std::max(height() - legend, 0) / (cells.width() * cells.height());
    return cells * std::sqrt(area) + QSize(0, legend);
}

void Board::invalidate() {
    std::ranges::for_each(plots_, &PlotWidget::invalidate);
}

void Board::resetRanges() {
    for (PlotWidget* plot : plots_) {
        plot->setRange(std::nullopt);
        emit plot->rangeChosen(std::nullopt);
    }
}

std::vector<PlotWidget*> Board::shownPlots() const {
    std::vector<PlotWidget*> shown = plots_;
    std::erase_if(shown, [](const PlotWidget* plot) { return plot->isHidden(); });
    return shown;
}

void Board::fitLegend() {
    SharedLegend legend;
    for (PlotWidget* plot : shownPlots()) {
        legend.add(plot->canvas().figure());
    }
    legend_ = legend.entries();
    grid_->setContentsMargins(0, layOutLegend(nullptr, legend_, width(), font(), {}), 0, 0);
    update();
}

void Board::paintEvent(QPaintEvent* /*event*/) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper());
    painter.setRenderHint(QPainter::Antialiasing);
    layOutLegend(&painter, legend_, width(), font(), theme);
}

void Board::resizeEvent(QResizeEvent* /*event*/) {
    arrangeTiles();
    legendTimer_.start();
}

void Board::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange) {
        legendTimer_.start();
    }
}

void Board::paint(QPaintDevice& device, QSize size, PlotWidget* only) {
    const Theme theme{.forExport = true};
    const std::vector<PlotWidget*> plots = only != nullptr ? std::vector{only} : shownPlots();
    SharedLegend legend;
    QRect all;
    grid_->activate();
    for (PlotWidget* plot : plots) {
        legend.add(plot->figureFor(theme));
        all |= plot->geometry();
    }
    const auto painter = Canvas::makePainter(device);
    painter->setWindow(QRect({}, size));
    painter->fillRect(QRect({}, size), theme.paper());
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setFont(font());
    const int top = layOutLegend(painter.get(), legend.entries(), size.width(), font(), theme);
    QTransform fit;
    fit.translate(0, top)
        .scale(1.0 * size.width() / all.width(), 1.0 * (size.height() - top) / all.height())
        .translate(-all.x(), -all.y());
    for (PlotWidget* plot : plots) {
        const QRect place = fit.mapRect(plot->geometry());
        painter->save();
        painter->translate(place.topLeft());
        plot->paintFor(*painter, place.size(), theme);
        painter->restore();
    }
}

}  // namespace vilab
