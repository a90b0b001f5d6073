#include "plots/ticks.h"

#include <algorithm>
#include <cmath>

#include "support/words.h"

namespace vilab {
namespace {

/// 1, 2 or 5 times a power of ten.
double roundStep(double rough) {
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    const double mantissa = rough / power;
    if (mantissa <= 1.2) {
        return power;
    }
    if (mantissa <= 2.5) {
        return 2 * power;
    }
    return (mantissa <= 6 ? 5 : 10) * power;
}

std::vector<double> multiplesBetween(double step, double low, double high) {
    constexpr int most = 100;
    std::vector<double> multiples;
    for (int i = 0; i < most && (std::ceil(low / step) + i) * step <= high; ++i) {
        multiples.push_back((std::ceil(low / step) + i) * step);
    }
    return multiples;
}

QMap<double, QString> logarithmicTicks(double low, double high, double count) {
    const double decades = std::log10(high) - std::log10(low);
    QMap<double, QString> ticks;
    if (3 * decades <= std::max(count, 4.0) && decades < 3) {
        for (int power = static_cast<int>(std::floor(std::log10(low))); std::pow(10.0, power) <= high; ++power) {
            for (const double mantissa : {1, 2, 5}) {
                const double tick = mantissa * std::pow(10.0, power);
                ticks[tick] = scientific(tick, 1);
            }
        }
        return ticks;
    }
    const double rough = std::max(decades / std::clamp(count, 2.0, 12.0), 1.0);
    for (const double power :
         multiplesBetween(rough < 5 ? std::ceil(rough) : roundStep(rough), std::log10(low), std::log10(high))) {
        ticks[std::pow(10.0, power)] = powerOfTen(static_cast<int>(power));
    }
    return ticks;
}

}  // namespace

QMap<double, QString> chooseTicks(const Axis& axis, double low, double high, double count) {
    if (axis.logarithmic && high > 4 * low) {
        return logarithmicTicks(low, high, count);
    }
    count = axis.logarithmic ? count / 2 : std::min(count, 12.0);
    const double step = roundStep(std::max((high - low) / std::max(count, 2.0), axis.whole ? 1.0 : 0.0));
    const double needed = 1 + std::ceil(std::log10(std::max(std::abs(low), std::abs(high)) / step));
    const int digits = static_cast<int>(std::clamp(needed, 2.0, 15.0));
    const std::vector<double> values = multiplesBetween(step, low, high);
    const bool powers = std::ranges::any_of(
        values, [&](double value) { return value != 0 && number(value, digits) == scientific(value, digits); });
    QMap<double, QString> ticks;
    for (const double value : values) {
        ticks[value] = powers ? scientific(value, digits) : number(value, digits);
    }
    return ticks;
}

QMap<double, QString> thinTicks(const QMap<double, QString>& named, double room) {
    const int every = static_cast<int>(std::ceil(static_cast<double>(named.size()) / std::max(room, 1.0)));
    QMap<double, QString> ticks;
    int count = 0;
    for (auto tick = named.begin(); tick != named.end(); ++tick) {
        if (count++ % every == 0) {
            ticks[tick.key()] = tick.value();
        }
    }
    return ticks;
}

QMap<double, QString> memberTicks(const Axis& axis, double low, double high, double room, const QFontMetrics& metrics,
                                  int width) {
    QMap<double, QString> inView;
    for (auto tick = axis.ticks.lowerBound(low); tick != axis.ticks.end() && tick.key() <= high; ++tick) {
        inView[tick.key()] = tick.value();
    }
    QMap<double, QString> ticks = thinTicks(inView, room);
    for (QString& text : ticks) {
        text = metrics.elidedText(text, Qt::ElideMiddle, width);
    }
    return ticks;
}

}  // namespace vilab
