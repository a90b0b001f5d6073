#include "plots/theme.h"

#include <algorithm>
#include <cmath>

#include "support/words.h"

namespace vilab {

QColor Theme::category(int index) const {
    constexpr std::array<QRgb, 7> onLight{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0xF0E442};
    constexpr std::array<QRgb, 7> onDark{0x56B4E9, 0xF5823A, 0x2CC79C, 0xE08FBC, 0xF0E442, 0x0072B2, 0xE69F00};
    if (index < std::ssize(onLight)) {
        return (dark ? onDark : onLight).at(index);
    }
    return QColor::fromHsv(index * 137 % 360, 130, 210);
}

QColor Theme::failure(Status status) {
    switch (status) {
        case Status::StepLimit: return 0xC4C7CC;
        case Status::Stalled: return 0x80848A;
        case Status::Diverged: return 0xD7301F;
        case Status::NotFinite: return 0x5A1010;
        case Status::NoSolution: return 0xF4A6B8;
        default: return 0xE3CFA8;
    }
}

QColor Theme::scale(double share) {
    constexpr std::array<QRgb, 9> stops{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                        0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
    const double position = (share > 0 ? std::min(share, 1.0) : 0) * (stops.size() - 1);
    const QRgb below = stops.at(static_cast<std::size_t>(position));
    const QRgb above = stops.at(static_cast<std::size_t>(std::ceil(position)));
    const auto mix = [&](int (*channel)(QRgb)) {
        return static_cast<int>(channel(below) + (position - std::floor(position)) * (channel(above) - channel(below)));
    };
    return {mix(qRed), mix(qGreen), mix(qBlue)};
}

LegendEntry Theme::scaleLegend(const QString& text, double low, double high) {
    LegendEntry entry{text, {}, Marker::None, {}, number(low, 2), number(high, 2)};
    for (int i = 0; i <= 8; ++i) {
        entry.gradient << scale(i / 8.0);
    }
    return entry;
}

QPalette Theme::palette() const {
    const QColor window = dark ? 0x292D33 : 0xF3F4F6;
    QPalette palette(dark ? QColor(0x383D45) : QColor(0xF8F9FA), window);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, ink());
        palette.setColor(QPalette::Disabled, role, withAlpha(muted(), 0.75));
    }
    palette.setColor(QPalette::Base, paper());
    palette.setColor(QPalette::ToolTipBase, paper());
    palette.setColor(QPalette::AlternateBase, dark ? 0x24282E : 0xF7F8FA);
    palette.setColor(QPalette::PlaceholderText, muted());
    palette.setColor(QPalette::Highlight, dark ? 0x35597A : 0xBFDCF5);
    palette.setColor(QPalette::HighlightedText, ink());
    palette.setColor(QPalette::Link, category(0));
    return palette;
}

Marker markerOf(StepKind kind) {
    switch (kind) {
        case StepKind::Start: return Marker::Ring;
        case StepKind::Unit: return Marker::Disc;
        case StepKind::Hyperplane: return Marker::Square;
        case StepKind::LineSearch: return Marker::Triangle;
        case StepKind::Damped: return Marker::InvertedTriangle;
        case StepKind::Descent: return Marker::RightTriangle;
        case StepKind::Restore:
        case StepKind::Restart: return Marker::Cross;
        case StepKind::Extragradient: return Marker::Diamond;
        case StepKind::Projection: return Marker::Plus;
    }
    constexpr std::array ofOwnKinds{Marker::Diamond, Marker::Plus, Marker::InvertedTriangle, Marker::RightTriangle};
    return ofOwnKinds.at((static_cast<std::size_t>(kind) - stepKindCount) % ofOwnKinds.size());
}

QColor withAlpha(QColor colour, double alpha) {
    colour.setAlphaF(static_cast<float>(alpha));
    return colour;
}

}  // namespace vilab
