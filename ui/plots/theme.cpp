#include "plots/theme.h"

#include <algorithm>
#include <cmath>

namespace vilab {

QColor Theme::category(int index) const {
    constexpr std::array<QRgb, 10> onLight{0x0072B2, 0xD55E00, 0x009E73, 0xB5559B, 0xA88200,
                                           0x35A3DC, 0x6A4FC4, 0x5E7F1E, 0xC2185B, 0x795548};
    constexpr std::array<QRgb, 10> onDark{0x56B4E9, 0xF5823A, 0x2CC79C, 0xE08FBC, 0xE6D23C,
                                          0x9FE0F0, 0xA892F5, 0xA5C94F, 0xFF6B81, 0xC4A08A};
    if (index < std::ssize(onLight)) {
        return (dark ? onDark : onLight).at(index);
    }
    return QColor::fromHsv(index * 137 % 360, 130, 210);
}

QColor Theme::ofKind(StepKind kind) const {
    switch (kind) {
        case StepKind::Start: return muted();
        case StepKind::Unit: return dark ? 0xCFE6FF : 0x1D3F75;
        case StepKind::Hyperplane: return dark ? 0xD9882B : 0xE2832B;
        case StepKind::LineSearch: return dark ? 0x7D6828 : 0xF7D478;
        case StepKind::Damped: return dark ? 0x5E93C5 : 0x6FA8D6;
        case StepKind::Descent: return dark ? 0x5F5088 : 0xD5C6EE;
        case StepKind::Restore:
        case StepKind::Restart: return dark ? 0xF29C9C : 0xB23A48;
        case StepKind::Extragradient: return dark ? 0x4F8F6C : 0x8CC7A1;
        case StepKind::Projection: return dark ? 0x555C66 : 0xCDD2D9;
    }
    constexpr std::array<QRgb, 4> ofOwnKinds{0x2A9D8F, 0xD9B8E8, 0x7A4E2D, 0xA9C25A};
    return ofOwnKinds.at((static_cast<std::size_t>(kind) - stepKindCount) % ofOwnKinds.size());
}

QColor Theme::faded(const QColor& colour) const {
    constexpr float kept = 0.4F;
    const QColor ground = paper();
    return QColor::fromRgbF(std::lerp(ground.redF(), colour.redF(), kept),
                            std::lerp(ground.greenF(), colour.greenF(), kept),
                            std::lerp(ground.blueF(), colour.blueF(), kept));
}

QColor Theme::inkOn(const QColor& ground) {
    constexpr int lightGrey = 140;
    return qGray(ground.rgb()) > lightGrey ? Theme().ink() : Theme().paper();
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
    constexpr std::array ofOwnKinds{Marker::Diamond, Marker::Plus, Marker::InvertedTriangle, Marker::Diamond};
    return ofOwnKinds.at((static_cast<std::size_t>(kind) - stepKindCount) % ofOwnKinds.size());
}

QColor withAlpha(QColor colour, double alpha) {
    colour.setAlphaF(static_cast<float>(alpha));
    return colour;
}

}  // namespace vilab
