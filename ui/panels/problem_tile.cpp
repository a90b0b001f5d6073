#include "panels/problem_tile.h"

#include <QTextLayout>
#include <algorithm>
#include <utility>

#include "panels/column_parts.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr int tilePadding = 6;

QString lineAbout(const SourcePointer& source) {
    if (!source) {
        return ProblemTile::tr("Not finished yet. The editor says what is missing.");
    }
    constexpr int longestLine = 300;
    QString description = qt(source->info().description).left(longestLine).simplified();
    if (description.isEmpty()) {
        const Index n = source->info().n;
        return n == 1 ? ProblemTile::tr("One variable.") : ProblemTile::tr("%1 variables.").arg(n);
    }
    constexpr int usualLine = 100;
    if (description.size() <= usualLine) {
        return description;
    }
    const qsizetype stop = std::max(description.indexOf(". "), description.lastIndexOf(". ", usualLine));
    return stop < 0 ? description : description.left(stop + 1);
}

/// Wraps the text over at most this many lines, and cuts the last one short. Returns the height that it took.
int drawWrapped(QPainter& painter, const QRect& area, const QString& text, int mostLines) {
    const QFontMetrics metrics = painter.fontMetrics();
    QTextLayout layout(text, painter.font());
    layout.beginLayout();
    int count = 0;
    for (; count < mostLines; ++count) {
        QTextLine line = layout.createLine();
        if (!line.isValid()) {
            break;
        }
        line.setLineWidth(area.width());
        const QString part = text.mid(line.textStart(), count + 1 < mostLines ? line.textLength() : -1).trimmed();
        painter.drawText(area.left(), area.top() + count * metrics.height() + metrics.ascent(),
                         metrics.elidedText(part, Qt::ElideRight, area.width() + 2));
    }
    layout.endLayout();
    return count * metrics.height();
}

}  // namespace

ProblemTile::ProblemTile(ProblemItem item) : item_(std::move(item)), line_(lineAbout(item_.source)) {
    constexpr int longestTip = 600;
    const QString description = item_.source ? qt(item_.source->info().description).left(longestTip) : "";
    setToolTip(plainTip((item_.title.left(longestTip) + "\n" + description).trimmed()));
    setAccessibleName(item_.title);
    setAccessibleDescription(line_);
    setAttribute(Qt::WA_Hover);
    setCursor(Qt::PointingHandCursor);
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

bool ProblemTile::matches(const QString& words) const {
    QString text = item_.title;
    if (item_.source) {
        text += qt(" " + item_.source->info().id + " " + item_.source->info().description);
    }
    return std::ranges::all_of(words.split(' ', Qt::SkipEmptyParts),
                               [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
}

void ProblemTile::showThumbnail(std::shared_ptr<const Thumbnail> thumbnail) {
    thumbnail_ = std::move(thumbnail);
    update();
}

void ProblemTile::setCurrent(bool current) {
    if (std::exchange(current_, current) != current) {
        update();
    }
}

QSize ProblemTile::sizeHint() const {
    const int line = fontMetrics().height();
    return {20 * line, 5 * line + 2 * tilePadding};
}

void ProblemTile::paintEvent(QPaintEvent* /*event*/) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    drawSheet(painter, rect(), palette(), current_ || hasFocus());
    painter.setRenderHint(QPainter::Antialiasing);
    if (hasFocus() || underMouse()) {
        painter.setPen(hasFocus() ? QPen(palette().color(QPalette::Link), 2) : QPen(Qt::NoPen));
        painter.setBrush(litColour(palette()));
        painter.drawRoundedRect(rect().adjusted(1, 1, -1, -1), sheetRadius, sheetRadius);
    }
    const QRect inside = rect().adjusted(tilePadding, tilePadding, -tilePadding, -tilePadding);
    const QRect picture(inside.topLeft(), QSize(qRound(inside.height() * thumbnailAspect), inside.height()));
    painter.setFont(smallerFont(font()));
    drawThumbnail(painter, picture, thumbnail_ ? *thumbnail_ : Thumbnail(), theme);
    painter.setPen(withAlpha(theme.muted(), 0.25));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(QRectF(picture).adjusted(0.5, 0.5, -0.5, -0.5));

    QRect words = inside.adjusted(picture.width() + 8, 0, 0, 0);
    QFont bold = font();
    bold.setBold(true);
    painter.setFont(bold);
    painter.setPen(palette().color(current_ ? QPalette::Link : QPalette::Text));
    constexpr int longestTitle = 200;
    words.setTop(words.top() + drawWrapped(painter, words, item_.title.left(longestTitle).simplified(), 2) + 1);
    painter.setFont(smallerFont(font()));
    painter.setPen(theme.muted());
    drawWrapped(painter, words, line_, (words.height() + tilePadding / 2) / painter.fontMetrics().height());
}

}  // namespace vilab
