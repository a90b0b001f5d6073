// Lengths are in ems, and follow TeX's where it has them (The TeXbook, appendix G).
#include "support/math_box.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QPainterPathStroker>
#include <QPolygonF>
#include <QTransform>
#include <algorithm>
#include <cmath>

#include "support/words.h"

namespace vilab {
namespace {

/// Whole pixels, like the places of bars, so that those are not smeared over two rows.
double ruleThickness(double em) {
    return std::max(1.0, std::round(0.05 * em));
}

QPainterPath bar(double left, double top, double width, double height) {
    QPainterPath path;
    path.addRect(left, top, width, height);
    return path;
}

QPainterPath stroked(const QPainterPath& line, double thickness) {
    QPainterPathStroker stroker;
    stroker.setWidth(thickness);
    stroker.setCapStyle(Qt::FlatCap);
    stroker.setJoinStyle(Qt::RoundJoin);
    return stroker.createStroke(line);
}

QPainterPath strokedThrough(const QPolygonF& points, double thickness) {
    QPainterPath line;
    line.addPolygon(points);
    return stroked(line, thickness);
}

/// The opening bracket of its kind, within `frame`.
QPainterPath tallBracket(std::string_view bracket, const QRectF& frame, double em) {
    const double thin = ruleThickness(em);
    const double left = frame.left();
    const double right = frame.right();
    const double top = frame.top();
    const double bottom = frame.bottom();
    const double middle = frame.center().y();
    QPainterPath path;
    if (bracket == "(" || bracket == ")") {
        // A crescent between two curves. A cubic reaches three quarters of the way to its control points.
        const double outer = right - frame.width() * 4 / 3;
        const double inner = outer + 0.11 * em;
        const double shoulder = 0.24 * frame.height();
        path.moveTo(right, top);
        path.cubicTo(outer, top + shoulder, outer, bottom - shoulder, right, bottom);
        path.lineTo(right, bottom - thin / 2);
        path.cubicTo(inner, bottom - shoulder, inner, top + shoulder, right, top + thin / 2);
        return path;
    }
    if (bracket == "{" || bracket == "}") {
        const double spine = frame.center().x();
        const double turn = std::min(0.3 * em, frame.height() / 4);
        path.moveTo(right, top);
        path.quadTo(spine, top, spine, top + turn);
        path.lineTo(spine, middle - turn);
        path.quadTo(spine, middle, left, middle);
        path.quadTo(spine, middle, spine, middle + turn);
        path.lineTo(spine, bottom - turn);
        path.quadTo(spine, bottom, right, bottom);
        return stroked(path, thin);
    }
    if (bracket == "⟨" || bracket == "⟩") {
        return strokedThrough(QPolygonF({{right, top}, {left, middle}, {right, bottom}}), thin);
    }
    path = bar(left, top, thin, frame.height());
    path.setFillRule(Qt::WindingFill);
    if (bracket == "‖") {
        path.addRect(right - thin, top, thin, frame.height());
    } else if (bracket != "|") {
        path.addRect(left, top, frame.width(), thin);
        path.addRect(left, bottom - thin, frame.width(), thin);
    }
    return path;
}

}  // namespace

void MathBox::place(const MathBox& other, QPointF origin) {
    for (const Glyphs& run : other.glyphs) {
        glyphs.push_back({run.text, run.font, run.origin + origin});
    }
    for (const QPainterPath& shape : other.shapes) {
        shapes.push_back(shape.translated(origin));
    }
    width = std::max(width, origin.x() + other.width);
    ascent = std::max(ascent, other.ascent - origin.y());
    descent = std::max(descent, other.descent + origin.y());
    lean = other.lean;
}

void MathBox::paint(QPainter& painter, QPointF topLeft, const QColor& colour) const {
    painter.save();
    painter.translate(std::round(topLeft.x()), std::round(topLeft.y() + ascent));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(colour);
    for (const Glyphs& run : glyphs) {
        painter.setFont(run.font);
        painter.drawText(run.origin, run.text);
    }
    for (const QPainterPath& shape : shapes) {
        // An upright stroke is sharp only if it begins on a pixel.
        const double left = shape.boundingRect().left();
        painter.fillPath(shape.translated(std::round(left) - left, 0), colour);
    }
    painter.restore();
}

MathBox glyphBox(const QString& text, double em, bool italic) {
    QFont font;
    font.setFamilies({"STIXGeneral", "STIX", "STIX Two Text", "DejaVu Serif", "serif"});
    font.setStyleHint(QFont::Serif);
    font.setWeight(QFont::Normal);
    font.setPixelSize(std::max(1, qRound(em)));
    font.setItalic(italic);
    font.setHintingPreference(QFont::PreferVerticalHinting);
    const QFontMetricsF metrics(font);
    const QRectF ink = metrics.tightBoundingRect(text);
    const double advance = metrics.horizontalAdvance(text);
    // An italic f reaches out on both sides. Ink is measured in whole pixels, so up to one of them is rounding.
    const double tail = italic ? std::max(0.0, -ink.left() - 1) : 0;
    const double lean = italic ? std::max(0.0, ink.right() - advance - 0.5) : 0;
    return {
        tail + advance + lean, std::max(0.0, -ink.top()), std::max(0.0, ink.bottom()), lean, {{text, font, {tail, 0}}}};
}

double mathAxis(double em) {
    return 0.25 * em;
}

MathBox fractionBox(const MathBox& numerator, const MathBox& denominator, double em) {
    const double thickness = ruleThickness(em);
    const double top = -std::round(mathAxis(em) + thickness / 2);
    const double gap = 0.14 * em;
    const double margin = 0.1 * em;
    MathBox box{std::max(numerator.width, denominator.width) + 4 * margin};
    // With a least depth above the bar and a least height below it, fractions in a row share their baselines.
    const double above = std::round(top - gap - std::max(numerator.descent, 0.12 * em));
    const double below = std::round(top + thickness + gap + std::max(denominator.ascent, 0.62 * em));
    box.place(numerator, {(box.width - numerator.width) / 2, above});
    box.place(denominator, {(box.width - denominator.width) / 2, below});
    box.shapes.push_back(bar(margin, top, box.width - 2 * margin, thickness));
    box.lean = 0;
    return box;
}

MathBox rootBox(const MathBox& radicand, const MathBox& degree, double em) {
    const double thickness = ruleThickness(em);
    const double top = -std::round(std::max(radicand.ascent, 0.62 * em) + 0.14 * em) - thickness / 2;
    const double bottom = std::max(radicand.descent, 0.1 * em);
    const double hook = bottom - std::min(0.45 * (bottom - top), 0.6 * em);
    const double sign = 0.62 * em;
    MathBox box{0, thickness - top, bottom};
    box.place(radicand, {sign + 0.08 * em, 0});
    box.width += 0.12 * em;
    box.lean = 0;
    const QPointF knee(0.19 * em, hook);
    const QPointF foot(0.36 * em, bottom);
    QPainterPath outline = strokedThrough(
        QPolygonF({{0.06 * em, hook + 0.08 * em}, knee, foot, {sign, top}, {box.width - 0.04 * em, top}}), thickness);
    box.shapes.push_back(outline.united(strokedThrough(QPolygonF({knee, foot}), 1.6 * thickness)));
    if (degree.width == 0) {
        return box;
    }
    // The degree stands over the hook, and ends where the long stroke begins.
    const double room = 0.42 * em;
    MathBox whole;
    whole.place(degree, {std::max(0.0, room - degree.width), std::round(hook - 0.14 * em - degree.descent)});
    whole.place(box, {std::max(0.0, degree.width - room), 0});
    return whole;
}

MathBox scriptsBox(MathBox base, const MathBox& subscript, const MathBox& superscript, double em) {
    double up = std::max(0.4 * em, base.ascent - 0.4 * em);
    double down = std::max(0.18 * em, base.descent - 0.08 * em);
    if (subscript.width > 0 && superscript.width > 0) {
        const double gap = (up - superscript.descent) - (subscript.ascent - down);
        const double lacking = std::max(0.0, 0.14 * em - gap);
        up += lacking / 2;
        down += lacking / 2;
    }
    const double right = base.width;
    const double lean = base.lean;
    if (subscript.width > 0) {
        base.place(subscript, {right - lean, std::round(down)});
    }
    if (superscript.width > 0) {
        base.place(superscript, {right + 0.03 * em, -std::round(std::max(up, superscript.descent + 0.15 * em))});
    }
    base.width += 0.04 * em;
    base.lean = 0;
    return base;
}

MathBox limitsBox(const MathBox& base, const MathBox& under, const MathBox& over, double em) {
    const double gap = 0.1 * em;
    MathBox box{std::max({base.width, under.width, over.width})};
    box.place(base, {(box.width - base.width) / 2, 0});
    if (under.width > 0) {
        box.place(under,
                  {(box.width - under.width) / 2, std::round(base.descent + gap + std::max(under.ascent, 0.4 * em))});
    }
    if (over.width > 0) {
        box.place(over, {(box.width - over.width) / 2, -std::round(base.ascent + gap + over.descent)});
    }
    box.lean = 0;
    return box;
}

MathBox bracketBox(std::string_view bracket, const MathBox& inner, double em) {
    if (bracket.empty()) {
        return {};
    }
    const double reach = std::max(inner.ascent - mathAxis(em), inner.descent + mathAxis(em));
    const bool isBar = bracket == "|" || bracket == "‖";
    // The font's own bracket serves for a line with scripts.
    const bool isTall = reach > 0.8 * em;
    if (!isTall && !isBar) {
        return glyphBox(qt(bracket), em, false);
    }
    const double half = isTall ? reach + 0.08 * em : 0.5 * em;
    const double top = -std::round(mathAxis(em) + half);
    const double bottom = std::round(half - mathAxis(em));
    double inkWidth = std::round((bracket == "[" || bracket == "]" ? 0.25 : 0.32) * em);
    if (isBar) {
        inkWidth = ruleThickness(em) * (bracket == "|" ? 1 : 3);
    }
    const double margin = (isBar ? 0.13 : 0.08) * em;
    MathBox box{inkWidth + 2 * margin, -top, bottom};
    QPainterPath shape = tallBracket(bracket, {margin, top, inkWidth, bottom - top}, em);
    if (bracket == ")" || bracket == "]" || bracket == "}" || bracket == "⟩") {
        shape = QTransform(-1, 0, 0, 1, box.width, 0).map(shape);
    }
    box.shapes.push_back(shape);
    return box;
}

}  // namespace vilab
