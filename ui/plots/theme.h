#pragma once

#include <QPalette>

#include "plots/figure.h"

namespace vilab {

/// The colours of plots. Those that tell things apart begin with Okabe and Ito's colour-blind-safe hues, dark enough
/// to write in.
struct Theme {
    bool dark = false;
    /// For figures that are being written to a file, which must be complete at once.
    bool forExport = false;

    static Theme of(const QPalette& palette) { return {palette.color(QPalette::Window).lightness() < 128}; }

    [[nodiscard]] QColor paper() const { return dark ? 0x1E2126 : 0xFFFFFF; }
    [[nodiscard]] QColor ink() const { return dark ? 0xE6E8EB : 0x202428; }
    [[nodiscard]] QColor muted() const { return dark ? 0x9AA0A6 : 0x6B7280; }
    [[nodiscard]] QColor grid() const { return dark ? 0x2F343B : 0xECEEF1; }
    [[nodiscard]] QColor setFill() const { return dark ? QColor(120, 160, 200, 38) : QColor(70, 130, 180, 30); }
    [[nodiscard]] QColor setEdge() const { return dark ? 0x7F9DB9 : 0x5B7C99; }
    [[nodiscard]] QColor accent() const { return dark ? 0xC9A0FF : 0x7B3FBF; }
    [[nodiscard]] QColor good() const { return dark ? 0x5FD3A5 : 0x007A56; }
    [[nodiscard]] QColor doubt() const { return dark ? 0xF2C14E : 0x9A6700; }
    [[nodiscard]] QColor error() const { return dark ? 0xFF8A80 : 0xC62828; }

    /// For things that differ in kind only, such as method entries and solutions.
    [[nodiscard]] QColor category(int index) const;
    /// Unit steps contrast most with the paper, and the kinds of one method differ in grey too.
    [[nodiscard]] QColor ofKind(StepKind kind) const;
    /// Most of the way to the paper, but opaque.
    [[nodiscard]] QColor faded(const QColor& colour) const;
    /// Black or white, whichever can be read on this.
    [[nodiscard]] static QColor inkOn(const QColor& ground);
    /// From 0 to 1, along viridis.
    [[nodiscard]] static QColor scale(double share);
    [[nodiscard]] QPalette palette() const;
};

/// A step kind keeps one marker everywhere.
Marker markerOf(StepKind kind);

QColor withAlpha(QColor colour, double alpha);

}  // namespace vilab
