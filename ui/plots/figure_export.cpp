#include "plots/figure_export.h"

#include <QBuffer>
#include <QPdfWriter>
#include <cmath>

#include "io/text_file.h"
#include "plots/plot_data.h"

namespace vilab {
namespace {

/// The size to lay the figure out at: the asked shape, with about the area that it has on the screen. More pixels then
/// make it sharper, and do not make its type smaller.
QSize layoutSize(const Board& board, const PlotWidget* only, QSize pixels) {
    const QSizeF onScreen = usualFigureSize(board, only) / 2;
    return (QSizeF(pixels) * std::sqrt(onScreen.width() * onScreen.height() / pixels.width() / pixels.height()))
        .toSize();
}

}  // namespace

QSize usualFigureSize(const Board& board, const PlotWidget* only) {
    QSize size = only != nullptr ? only->size() : board.size();
    // Maps fill their tiles on the screen, and are square in a figure.
    if (only == nullptr && board.showsSquareFigures()) {
        size = board.sizeOfSquareTiles();
    } else if (only != nullptr && only->figureFor({.forExport = true}).square) {
        const int side = qRound(std::sqrt(size.width() * size.height()));
        size = {side, side + board.grid().contentsMargins().top()};
    }
    return 2 * size.expandedTo({480, 340});
}

QImage figureImage(Board& board, PlotWidget* only, QSize pixels) {
    QImage image(pixels, QImage::Format_RGB32);
    if (image.isNull()) {
        throw InputError("there is not enough memory for a picture of this size");
    }
    board.paint(image, layoutSize(board, only, pixels), only);
    return image;
}

void saveFigure(Board& board, PlotWidget* only, const QString& path, QSize pixels) {
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    if (path.endsWith(".png", Qt::CaseInsensitive)) {
        figureImage(board, only, pixels).save(&file, "PNG");
    } else if (path.endsWith(".pdf", Qt::CaseInsensitive)) {
        const QSize size = layoutSize(board, only, pixels);
        QPdfWriter writer(&file);
        // At the screen's resolution, type has the size that the layout measured.
        writer.setResolution(board.logicalDpiY());
        writer.setCreator("VI Lab");
        writer.setPageLayout({QPageSize(QSizeF(size) / writer.resolution(), QPageSize::Inch, "", QPageSize::ExactMatch),
                              QPageLayout::Portrait,
                              {}});
        board.paint(writer, size, only);
    } else if (path.endsWith(".json", Qt::CaseInsensitive)) {
        file.write(plotsAsJson(only != nullptr ? std::vector{only} : board.shownPlots()));
    } else {
        throw InputError("the name of a figure must end in .png, .pdf, .gif or .json", {path.toStdString()});
    }
    writeFileAtomically(path.toStdString(), {file.data().constData(), static_cast<std::size_t>(file.size())});
}

}  // namespace vilab
