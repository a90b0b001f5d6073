#include "plots/strokes.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace vilab {
namespace {

/// The curve's stretches within the box, less the points that are too near the one before to be seen.
QList<QPolygonF> visibleStretches(const QList<QPointF>& pixels, const QRectF& box, double leastMove) {
    QList<QPolygonF> stretches;
    bool joined = false;
    for (qsizetype i = 1; i < pixels.size(); ++i) {
        const std::optional<QLineF> line = clipped({pixels[i - 1], pixels[i]}, box);
        if (!line) {
            joined = false;
            continue;
        }
        if (!joined) {
            stretches << QPolygonF{line->p1()};
        }
        joined = box.contains(pixels[i]);
        if (!joined || i + 1 == pixels.size() || (line->p2() - stretches.last().last()).manhattanLength() > leastMove) {
            stretches.last() << line->p2();
        }
    }
    return stretches;
}

/// Adds the marks of a dashed stretch. `pattern` is in pixels.
void addDashes(QList<QLineF>& lines, const QPolygonF& stretch, const QList<double>& pattern) {
    qsizetype part = 0;
    double leftOfPart = pattern.first();
    for (qsizetype i = 1; i < stretch.size(); ++i) {
        const QLineF line(stretch[i - 1], stretch[i]);
        const double length = line.length();
        double done = 0;
        while (done < length) {
            const double reached = std::min(length, done + leftOfPart);
            if (part % 2 == 0) {
                lines << QLineF(line.pointAt(done / length), line.pointAt(reached / length));
            }
            if (reached < length) {
                part = (part + 1) % pattern.size();
                leftOfPart = pattern[part];
            } else {
                leftOfPart = std::max(0.0, leftOfPart - (reached - done));
            }
            done = reached;
        }
    }
}

}  // namespace

QList<double> dashPattern(int dash) {
    switch (dash % dashCount) {
        case 1: return {7, 4};
        case 2: return {2, 3};
        case 3: return {10, 3, 2, 3};
        case 4: return {16, 5};
        case 5: return {8, 3, 2, 3, 2, 3};
        default: return {};
    }
}

QString dashName(int dash) {
    constexpr std::array<const char*, dashCount> names{"solid", "dash", "dot", "dash-dot", "long-dash", "dash-dot-dot"};
    return names.at(dash % dashCount);
}

QPen dashedPen(const QColor& colour, double width, int dash, double scale) {
    QPen pen(colour, width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    QList<double> pattern = dashPattern(dash);
    for (double& length : pattern) {
        length *= scale / width;
    }
    if (!pattern.isEmpty()) {
        pen.setDashPattern(pattern);
    }
    return pen;
}

// Liang and Barsky: the line is p₁ + t(p₂ − p₁), and each side of the box bounds t from above or from below.
std::optional<QLineF> clipped(const QLineF& line, const QRectF& box) {
    if (!std::isfinite(line.dx()) || !std::isfinite(line.dy())) {
        return std::nullopt;
    }
    const std::array<std::pair<double, double>, 4> sides{{{-line.dx(), line.x1() - box.left()},
                                                          {line.dx(), box.right() - line.x1()},
                                                          {-line.dy(), line.y1() - box.top()},
                                                          {line.dy(), box.bottom() - line.y1()}}};
    double first = 0;
    double last = 1;
    for (const auto& [outwards, room] : sides) {
        if (outwards > 0) {
            last = std::min(last, room / outwards);
        } else if (outwards < 0) {
            first = std::max(first, room / outwards);
        } else if (room < 0) {
            return std::nullopt;
        }
    }
    if (first > last) {
        return std::nullopt;
    }
    // From very far away, rounding can leave a point outside.
    const auto within = [&](QPointF point) {
        return QPointF(std::clamp(point.x(), box.left(), box.right()), std::clamp(point.y(), box.top(), box.bottom()));
    };
    return QLineF(within(line.pointAt(first)), within(last < 1 ? line.pointAt(last) : line.p2()));
}

void strokeCurve(QPainter& painter, const QList<QPointF>& pixels, const QRectF& box, bool exact) {
    const QList<QPolygonF> stretches = visibleStretches(pixels, box, exact ? 0.1 : 1.5);
    if (exact) {
        for (const QPolygonF& stretch : stretches) {
            painter.drawPolyline(stretch);
        }
        return;
    }
    const QPen pen = painter.pen();
    QList<double> pattern = pen.dashPattern();
    for (double& length : pattern) {
        length *= pen.widthF();
    }
    QList<QLineF> lines;
    for (const QPolygonF& stretch : stretches) {
        if (!pattern.isEmpty()) {
            addDashes(lines, stretch, pattern);
            continue;
        }
        for (qsizetype i = 1; i < stretch.size(); ++i) {
            lines << QLineF(stretch[i - 1], stretch[i]);
        }
    }
    // Square ends close the corners.
    painter.setPen(QPen(pen.color(), pen.widthF(), Qt::SolidLine, pattern.isEmpty() ? Qt::SquareCap : Qt::FlatCap));
    painter.drawLines(lines);
    painter.setPen(pen);
}

}  // namespace vilab
