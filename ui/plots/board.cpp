#include "plots/board.h"

#include <QEvent>
#include <QMenu>
#include <algorithm>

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

void Board::showTiles(int count) {
    if (std::exchange(tiles_, count) != count) {
        arrangeTiles();
        legendTimer_.start();
    }
}

void Board::arrangeTiles() {
    const auto side = [&](int columns) {
        return std::min(width() / columns, height() / ((tiles_ + columns - 1) / columns));
    };
    int columns = 1;
    for (int more = 2; more <= tiles_; ++more) {
        columns = side(more) > side(columns) ? more : columns;
    }
    for (int i = 0; i < std::ssize(plots_) && tiles_ > 0; ++i) {
        grid_->addWidget(plots_[i], i / columns, i % columns);
        plots_[i]->setVisible(i < tiles_);
    }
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
