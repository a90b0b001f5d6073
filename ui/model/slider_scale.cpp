#include "model/slider_scale.h"

#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

/// Divides by a power of ten where it can, since 3 / 10 is 0.3, and 3 · 0.1 is not.
double roundedToDecimals(double value, double decimals) {
    const double power = std::pow(10.0, std::abs(decimals));
    return decimals >= 0 ? std::round(value * power) / power : std::round(value / power) * power;
}

/// Of a positive value.
double roundedToDigits(double value, int digits) {
    return roundedToDecimals(value, digits - 1 - std::floor(std::log10(value)));
}

}  // namespace

SliderScale SliderScale::of(const Parameter& parameter) {
    constexpr double steps = 300;
    const double low = std::ceil(parameter.min);
    const double high = std::floor(parameter.max);
    if (parameter.isWhole && low <= high) {
        return {.low = low, .high = high, .steps = static_cast<int>(std::min(high - low, steps)), .whole = true};
    }
    return {.low = parameter.min, .high = parameter.max, .steps = static_cast<int>(steps)};
}

SliderScale SliderScale::of(const NumberOption& option, double usual) {
    constexpr int parts = 100;
    if (option.whole) {
        const double low = std::max(option.low, usual - parts);
        const double high = std::min(option.high, usual + parts);
        return {.low = low, .high = high, .steps = static_cast<int>(high - low), .whole = true};
    }
    if ((option.low == 0 || std::isinf(option.low)) && std::isinf(option.high) && usual > 0) {
        return {.low = roundedToDigits(usual / parts, 2),
                .high = roundedToDigits(usual * parts, 2),
                .steps = 80,
                .logarithmic = true};
    }
    const double reach = 2 * std::max(1.0, std::abs(usual));
    const double low = std::isinf(option.low) ? usual - reach : option.low;
    const double high = std::isinf(option.high) ? usual + reach : option.high;
    // The positions are the multiples of a power of ten, of which the range holds 40 to 400.
    constexpr double fewestParts = 40;
    const double decimals = -std::floor(std::log10((high - low) / fewestParts));
    const double part = std::pow(10.0, -decimals);
    const auto inside = [&](double end, bool included, double inwards) {
        const double nearest = roundedToDecimals(end, decimals);
        const bool holds = nearest == end ? included : (nearest - end) * inwards > 0;
        return holds ? nearest : roundedToDecimals(nearest + inwards * part, decimals);
    };
    const double first = inside(low, option.includesLow, 1);
    const double last = inside(high, option.includesHigh, -1);
    if (!(first < last && std::isfinite(last - first))) {
        return {.low = usual, .high = usual, .steps = 0};
    }
    return {.low = first, .high = last, .steps = static_cast<int>(std::lround((last - first) / part))};
}

double SliderScale::valueAt(int position) const {
    const double share = 1.0 * position / std::max(steps, 1);
    // Two digits of the value on a logarithmic scale, and else about three of the span.
    const double value = logarithmic ? roundedToDigits(low * std::pow(high / low, share), 2)
                                     : roundedToDecimals(std::lerp(low, high, share),
                                                         whole ? 0 : 2 - std::floor(std::log10(high - low)));
    // Adding 0 turns −0 into 0.
    return std::isfinite(value) ? std::clamp(value + 0.0, low, high) : low;
}

int SliderScale::positionOf(double value) const {
    const double share = logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
    return static_cast<int>(std::lround(steps * std::fmin(1, std::fmax(0, share))));
}

}  // namespace vilab
