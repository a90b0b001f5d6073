#include "plots/drawing.h"

#include <QFontMetricsF>
#include <QPaintEngine>
#include <QPainterPath>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "plots/network_drawing.h"

namespace vilab {
namespace {

/// QRectF::contains() holds for a point that is not a number.
bool isWithin(const QRectF& box, QPointF pixel) {
    return std::isfinite(pixel.x() + pixel.y()) && box.contains(pixel);
}

QPolygonF regularShape(QPointF centre, int corners, double radius, double innerShare, double turn) {
    QPolygonF shape;
    for (int i = 0; i < corners; ++i) {
        const double angle = 2 * std::numbers::pi * (turn + static_cast<double>(i) / corners);
        shape << centre + radius * (i % 2 == 0 ? 1 : innerShare) * QPointF(std::sin(angle), -std::cos(angle));
    }
    return shape;
}

void drawPicture(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area) {
    const auto [x0, x1, y0, y1] = figure.pictureRange;
    const QRectF whole(toPixel({x0, y1}), toPixel({x1, y0}));
    if (!whole.intersects(area) || whole.width() > 1e6) {
        return;
    }
    // Enlarged beforehand, so that a PDF viewer's smoothing cannot blur the cells.
    const bool vector = painter.paintEngine()->type() == QPaintEngine::Pdf;
    const int factor = vector ? std::max(1, 1024 / std::max(figure.picture.width(), figure.picture.height())) : 1;
    painter.setRenderHint(QPainter::SmoothPixmapTransform, false);
    painter.drawImage(whole, figure.picture.scaled(figure.picture.size() * factor));
}

void drawSegments(QPainter& painter, const Segments& segments, const ToPixel& toPixel, const QRectF& area,
                  double scale) {
    const QRectF near = area.adjusted(-5000, -5000, 5000, 5000);
    QVector<QLineF> lines;
    for (int i = 0; i + 1 < segments.ends.size(); i += 2) {
        const QLineF line(toPixel(segments.ends[i]), toPixel(segments.ends[i + 1]));
        if (!isWithin(near, line.p1()) || !isWithin(near, line.p2())) {
            continue;
        }
        lines << line;
        for (int side = -1; segments.arrows && side <= 1; side += 2) {
            const double barb = std::min(0.4 * line.length(), (3 + 3 * segments.width) * scale);
            lines << QLineF::fromPolar(barb, line.angle() + 180 + side * 26).translated(line.p2());
        }
    }
    painter.setPen(QPen(segments.colour, segments.width * scale, Qt::SolidLine, Qt::FlatCap));
    painter.drawLines(lines);
}

void drawMarkers(QPainter& painter, const Series& series, const ToPixel& toPixel, const QRectF& area,
                 const Theme& theme) {
    const double size = series.markerSize * strokeScale(painter.font());
    const QRectF near = area.adjusted(-size, -size, size, size);
    // Markers that would cover each other are left out, which bounds the work for long runs. Those with an outline mark
    // a curve, which must stay in sight between them.
    const double leastGap = series.outline.isValid() ? 1.7 * size : 1.5;
    QPointF previous(-1e9, -1e9);
    for (const QPointF& point : series.points) {
        const QPointF pixel = toPixel(point);
        if (!isWithin(near, pixel) || (pixel - previous).manhattanLength() <= leastGap) {
            continue;
        }
        previous = pixel;
        if (series.hollow) {
            drawMarker(painter, series.marker, pixel, size, theme.paper(), theme, series.colour);
        } else {
            drawMarker(painter, series.marker, pixel, size, series.colour, theme, series.outline);
        }
    }
}

void drawBadges(QPainter& painter, const Series& series, const ToPixel& toPixel, const QRectF& area,
                const Theme& theme) {
    const double size = series.markerSize * strokeScale(painter.font());
    const QPolygonF pixels = markerPixels(series, toPixel, painter.font());
    for (qsizetype i = 0; i < pixels.size(); ++i) {
        if (isWithin(area.adjusted(-size, -size, size, size), pixels[i])) {
            const QColor colour = series.colours.value(i, series.colour);
            drawBadge(painter, pixels[i], size, series.texts.value(i), series.hollow ? theme.paper() : colour, theme);
            if (series.hollow) {
                painter.setPen(QPen(colour, size / 14, Qt::DotLine));
                painter.setBrush(Qt::NoBrush);
                painter.drawEllipse(pixels[i], size / 2, size / 2);
            }
        }
    }
}

void drawRule(QPainter& painter, const Rule& rule, const ToPixel& toPixel, const QRectF& area, const Theme& theme) {
    const QPointF pixel = toPixel({rule.position, rule.position});
    const bool level = rule.orientation == Qt::Horizontal;
    if (!area.adjusted(-1, -1, 1, 1)
             .contains(level ? QPointF(area.center().x(), pixel.y()) : QPointF(pixel.x(), area.center().y()))) {
        return;
    }
    painter.setPen(QPen(rule.colour, 1, level ? Qt::DotLine : Qt::SolidLine));
    painter.drawLine(level ? QLineF(area.left(), pixel.y(), area.right(), pixel.y())
                           : QLineF(pixel.x(), area.top(), pixel.x(), area.bottom()));
    if (!rule.text.isEmpty()) {
        QRectF box({}, QFontMetricsF(painter.font()).size(0, rule.text) + QSizeF(4, -2));
        box.moveBottomLeft({area.left() + 2, std::max(pixel.y() - 1, area.top() + box.height())});
        drawHaloText(painter, box, rule.text, rule.colour, theme);
    }
}

void drawPlate(QPainter& painter, const QRectF& box, const QString& text, const QColor& colour) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawRoundedRect(box, 3, 3);
    painter.setPen(Theme::inkOn(colour));
    painter.drawText(box, Qt::AlignCenter, text);
}

/// Beside its point, on the line from `from`, with this gap.
QRectF boxAwayFrom(QPointF from, QPointF pixel, QSizeF size, double gap) {
    const QLineF line(from, pixel);
    const QPointF way = line.length() > 0 ? (pixel - from) / line.length() : QPointF(0, -1);
    const double toEdge = std::min(size.width() / std::abs(way.x()), size.height() / std::abs(way.y())) / 2;
    QRectF box({}, size);
    box.moveCenter(pixel + (gap + toEdge) * way);
    return box;
}

/// Each label takes the first corner of its point that is inside the plot and free of badges and other labels, near
/// to the point if it can be.
void drawLabels(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                const Theme& theme) {
    std::vector<QRectF> taken;
    for (const Series& series : figure.series) {
        // The square within each badge's disc.
        const QPointF corner = 0.35 * series.markerSize * strokeScale(painter.font()) * QPointF(1, 1);
        for (const QPointF& pixel :
             series.marker == Marker::Badge ? markerPixels(series, toPixel, painter.font()) : QPolygonF()) {
            if (isWithin(area, pixel)) {
                taken.emplace_back(pixel - corner, pixel + corner);
            }
        }
    }
    for (const Label& label : figure.labels) {
        const QPointF pixel = toPixel(label.position);
        const QSizeF size =
            QFontMetricsF(painter.font()).size(0, label.text) + (label.plate ? QSizeF(9, 2) : QSizeF(3, -2));
        const double scale = strokeScale(painter.font());
        std::vector<QRectF> places;
        if (label.awayFrom) {
            places = {boxAwayFrom(toPixel(*label.awayFrom), pixel, size, 4 * scale),
                      boxAwayFrom(toPixel(*label.awayFrom), pixel, size, 13 * scale)};
            // At the edge of the plot it slides in.
            for (QRectF& box : places) {
                box.moveLeft(std::max(area.left() + 1, std::min(box.left(), area.right() - size.width() - 1)));
            }
        }
        for (int attempt = 0; attempt < 8; ++attempt) {
            const int corner = attempt % 4;
            const double gap = (attempt < 4 && !label.plate ? 4 : 8) * scale;
            places.emplace_back(
                pixel + QPointF(corner % 2 == 0 ? gap : -gap - size.width(), corner < 2 ? -gap - size.height() : gap),
                size);
        }
        for (const QRectF& box : isWithin(area, pixel) ? places : std::vector<QRectF>()) {
            if (!area.contains(box) ||
                std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); })) {
                continue;
            }
            taken.push_back(box);
            if (label.plate) {
                drawPlate(painter, box, label.text, label.colour);
            } else {
                drawHaloText(painter, box, label.text, label.colour, theme);
            }
            break;
        }
    }
}

void drawTags(QPainter& painter, const std::vector<Tag>& tags, const ToPixel& toPixel, const QRectF& area,
              const Theme& theme) {
    const QFontMetricsF metrics(painter.font());
    const double gap = 0.4 * metrics.height();
    std::vector<std::pair<const Tag*, QRectF>> placed;
    for (const Tag& tag : tags) {
        const QPointF pixel = toPixel(tag.position);
        if (!isWithin(area.adjusted(-1, 0, 1, 0), pixel)) {
            continue;
        }
        const QPointF room = toPixel(tag.position + QPointF(tag.room.width(), -tag.room.height())) - pixel;
        QRectF box(0, 0, metrics.horizontalAdvance(tag.text) + 3, metrics.height() - 2);
        if (room.y() < 0.75 * metrics.height() || (tag.room.width() > 0 && room.x() < box.width())) {
            return;
        }
        box.moveCenter(pixel);
        if (tag.alignment != Qt::AlignHCenter) {
            box.translate((tag.alignment == Qt::AlignLeft ? 1 : -1) * (gap + box.width() / 2), 0);
        }
        placed.emplace_back(&tag, box);
    }
    for (auto& [tag, box] : placed) {
        // Words that would leave the plot go back over their bar.
        if (tag->alignment == Qt::AlignLeft && box.right() > area.right()) {
            box.moveRight(box.left() - 2 * gap);
            painter.fillRect(box, withAlpha(theme.paper(), 0.85));
        }
        painter.setPen(tag->colour);
        painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, tag->text);
    }
}

}  // namespace

double strokeScale(const QFont& font) {
    return std::max(1.0, std::pow(QFontMetricsF(font).height() / 15, 1.5));
}

QPolygonF markerPixels(const Series& series, const ToPixel& toPixel, const QFont& font) {
    QPolygonF pixels;
    std::ranges::transform(series.points, std::back_inserter(pixels), toPixel);
    if (series.marker != Marker::Badge) {
        return pixels;
    }
    const double size = series.markerSize * strokeScale(font);
    for (qsizetype i = 0; i < pixels.size(); ++i) {
        const auto covering = std::count_if(pixels.begin() + i + 1, pixels.end(), [&](QPointF later) {
            return (later - pixels[i]).manhattanLength() < size / 5;
        });
        pixels[i].ry() -= 0.8 * size * static_cast<double>(covering);
    }
    return pixels;
}

void drawMarker(QPainter& painter, Marker marker, QPointF centre, double size, const QColor& colour, const Theme& theme,
                const QColor& outline) {
    const double radius = size / 2;
    painter.setPen(outline.isValid() ? QPen(outline, std::max(1.0, size / 7)) : QPen(Qt::NoPen));
    painter.setBrush(colour);
    switch (marker) {
        case Marker::Badge:
        case Marker::Disc: painter.drawEllipse(centre, radius, radius); break;
        case Marker::Triangle: painter.drawPolygon(regularShape(centre, 3, 1.25 * radius, 1, 0)); break;
        case Marker::InvertedTriangle: painter.drawPolygon(regularShape(centre, 3, 1.25 * radius, 1, 0.5)); break;
        case Marker::RightTriangle: painter.drawPolygon(regularShape(centre, 3, 1.25 * radius, 1, 0.25)); break;
        case Marker::Square: painter.drawPolygon(regularShape(centre, 4, 1.2 * radius, 1, 0.125)); break;
        case Marker::Diamond: painter.drawPolygon(regularShape(centre, 4, 1.15 * radius, 1, 0)); break;
        case Marker::Star:
            painter.setPen(QPen(outline.isValid() ? outline : theme.paper(), 1));
            painter.drawPolygon(regularShape(centre, 10, 1.2 * radius, 0.45, 0));
            break;
        case Marker::Ring:
            painter.setPen(QPen(colour, size / 6));
            painter.setBrush(theme.paper());
            painter.drawEllipse(centre, radius, radius);
            break;
        case Marker::Halo:
            painter.setPen(QPen(colour, 1.6 * strokeScale(painter.font())));
            painter.setBrush(Qt::NoBrush);
            painter.drawEllipse(centre, radius, radius);
            break;
        case Marker::Cross:
        case Marker::Plus: {
            const QPolygonF ends = regularShape(centre, 4, 1.1 * radius, 1, marker == Marker::Cross ? 0.125 : 0);
            painter.setPen(QPen(colour, std::min(size / 5, 2 * strokeScale(painter.font()))));
            painter.drawLines(QVector<QLineF>{{ends[0], ends[2]}, {ends[1], ends[3]}});
            break;
        }
        case Marker::QuestionMark: {
            painter.setPen(QPen(theme.paper(), 1));
            painter.drawEllipse(centre, radius, radius);
            QFont font = painter.font();
            font.setBold(true);
            QPainterPath mark;
            mark.addText(0, 0, font, "?");
            const QRectF bounds = mark.boundingRect();
            const double scale = 0.66 * size / bounds.height();
            const QPointF shift = centre - scale * bounds.center();
            painter.fillPath(QTransform(scale, 0, 0, scale, shift.x(), shift.y()).map(mark), theme.paper());
            break;
        }
        case Marker::Arrow: {
            const QPointF tip = centre + QPointF(1.4 * radius, 0);
            painter.setPen(QPen(colour, 1));
            painter.drawLines(QVector<QLineF>{{2 * centre - tip, tip},
                                              {tip + radius * QPointF(-1, 0.6), tip},
                                              {tip + radius * QPointF(-1, -0.6), tip}});
            break;
        }
        case Marker::Upright:
            painter.setPen(QPen(colour, size / 4, Qt::SolidLine, Qt::FlatCap));
            painter.drawLine(centre - QPointF(0, 1.4 * radius), centre + QPointF(0, 1.4 * radius));
            break;
        case Marker::None: break;
    }
}

void drawBadge(QPainter& painter, QPointF centre, double size, const QString& text, const QColor& colour,
               const Theme& theme) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme.paper(), size / 14));
    painter.setBrush(colour);
    painter.drawEllipse(centre, size / 2, size / 2);
    QFont font = painter.font();
    font.setBold(true);
    font.setPixelSize(qRound(size * (text.size() > 2 ? 0.4 : 0.6)));
    painter.setFont(font);
    painter.setPen(Theme::inkOn(colour));
    painter.drawText(QRectF(centre, QSizeF()), Qt::AlignCenter | Qt::TextDontClip, text);
    painter.restore();
}

void drawBehindCurves(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                      double scale) {
    if (!figure.picture.isNull()) {
        drawPicture(painter, figure, toPixel, area);
    }
    painter.save();
    // Smoothing would draw the edge between two patches twice.
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(Qt::NoPen);
    for (const Patch& patch : figure.patches) {
        QPolygonF pixels;
        std::ranges::transform(patch.corners, std::back_inserter(pixels), toPixel);
        painter.setBrush(patch.fill);
        painter.drawPolygon(pixels);
    }
    painter.restore();
    for (const Segments& segments : figure.segments) {
        drawSegments(painter, segments, toPixel, area, scale);
    }
}

void drawOverCurves(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                    const Theme& theme) {
    for (const Rule& rule : figure.rules) {
        drawRule(painter, rule, toPixel, area, theme);
    }
    for (const Series& series : figure.series) {
        if (series.marker == Marker::Badge) {
            drawBadges(painter, series, toPixel, area, theme);
        } else if (series.marker != Marker::None) {
            drawMarkers(painter, series, toPixel, area, theme);
        }
    }
    drawNetwork(painter, figure.network, toPixel, area, theme);
    drawTags(painter, figure.tags, toPixel, area, theme);
    drawLabels(painter, figure, toPixel, area, theme);
    painter.setPen(theme.muted());
    painter.drawText(area.adjusted(10, 0, -10, 0), Qt::AlignCenter | Qt::TextWordWrap, figure.message);
}

void drawHaloText(QPainter& painter, const QRectF& box, const QString& text, const QColor& colour, const Theme& theme) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(withAlpha(theme.paper(), 0.7));
    painter.drawRoundedRect(box, 3, 3);
    painter.setPen(colour);
    // Qt 6.4 misplaces the combining accent of x̂ in common fonts, so the hat is drawn apart.
    const QChar hat(0x0302);
    painter.drawText(box, Qt::AlignCenter, QString(text).remove(hat));
    if (const auto at = text.indexOf(hat); at > 0) {
        const QFontMetricsF metrics(painter.font());
        const double left = box.left() + 1.5 + metrics.horizontalAdvance(text.left(at - 1));
        painter.drawText(QRectF(left, box.top(), metrics.horizontalAdvance(text[at - 1]), box.height()),
                         Qt::AlignCenter | Qt::TextDontClip, "ˆ");
    }
}

}  // namespace vilab
