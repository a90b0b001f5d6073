// Typeset mathematics as glyphs and outlines at their places, and the signs that grow with what they enclose.
#pragma once

#include <QColor>
#include <QFont>
#include <QPainterPath>
#include <QString>
#include <string_view>
#include <vector>

class QPainter;

namespace vilab {

/// Its origin is the left end of its baseline, and y points down. Nothing in it is a bitmap, so it is sharp at any
/// scale.
struct MathBox {
    struct Glyphs {
        QString text;
        QFont font;
        QPointF origin;
    };

    double width = 0;
    double ascent = 0;
    double descent = 0;
    /// How much of the width is the lean of an italic letter, under which a subscript can tuck.
    double lean = 0;
    std::vector<Glyphs> glyphs{};
    /// Fraction bars, radicals and tall brackets, to be filled.
    std::vector<QPainterPath> shapes{};

    [[nodiscard]] double height() const { return ascent + descent; }
    /// Puts the origin of `other` at `origin`, and grows to hold it.
    void place(const MathBox& other, QPointF origin);
    void append(const MathBox& other) { place(other, {width, 0}); }
    void paint(QPainter& painter, QPointF topLeft, const QColor& colour) const;
};

/// In STIX or, where that is missing, the system's serif font. `em` is in pixels.
MathBox glyphBox(const QString& text, double em, bool italic);

/// How far above the baseline the minus sign and fraction bars stand.
double mathAxis(double em);

MathBox fractionBox(const MathBox& numerator, const MathBox& denominator, double em);
/// The degree may be empty.
MathBox rootBox(const MathBox& radicand, const MathBox& degree, double em);
/// Either script may be empty.
MathBox scriptsBox(MathBox base, const MathBox& subscript, const MathBox& superscript, double em);
/// The same, with the scripts centred under and over the base.
MathBox limitsBox(const MathBox& base, const MathBox& under, const MathBox& over, double em);
/// One of ( ) [ ] { } ⟨ ⟩ | ‖, as tall as it must be to enclose `inner`.
MathBox bracketBox(std::string_view bracket, const MathBox& inner, double em);

}  // namespace vilab
