#include "plots/entry_style.h"

#include <array>

#include "support/words.h"

namespace vilab {

Series entryCurve(const std::vector<Solver>& methods, std::size_t method, const Theme& theme) {
    const QString name = qt(methods[method].name);
    return {.name = name,
            .colour = theme.category(methods[method].colour),
            .width = 2,
            .dash = static_cast<int>(method),
            .endLabel = name};
}

Marker entryMarker(std::size_t method) {
    constexpr std::array markers{Marker::Disc,         Marker::Square,           Marker::Triangle,
                                 Marker::Diamond,      Marker::InvertedTriangle, Marker::Ring,
                                 Marker::RightTriangle};
    return markers.at(method % markers.size());
}

LegendEntry legendOfCurve(const Series& curve) {
    return {.text = curve.name, .colour = curve.colour, .marker = curve.marker, .dash = curve.dash};
}

}  // namespace vilab
