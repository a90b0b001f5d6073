#include "plots/named_vectors.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "language/iteration.h"
#include "language/names.h"
#include "methods/typed_method.h"
#include "plots/set_layer.h"
#include "support/words.h"

namespace vilab {
namespace {

/// 1 if that shows the longest arrow well, and else 1, 2 or 5 times the power of ten that does.
double arrowScale(double longest, double room) {
    constexpr double leastShare = 0.06;
    constexpr double mostShare = 0.4;
    if (longest == 0 || (longest >= leastShare * room && longest <= mostShare * room)) {
        return 1;
    }
    const double most = mostShare * room / longest;
    const double power = std::pow(10.0, std::floor(std::log10(most)));
    return power * (most >= 5 * power ? 5 : (most >= 2 * power ? 2 : 1));
}

}  // namespace

std::vector<NamedVector> namedVectors(const MethodDescriptor& method, const Step& step, Stage stage) {
    std::vector<NamedVector> named;
    if (!method.iteration) {
        return named;
    }
    const Iteration& iteration = *method.iteration;
    for (int i = 0; i < std::ssize(step.lines) && stageOfLine(iteration, i) <= stage; ++i) {
        const Iteration::Line& line = iteration.lines[i];
        const LineValue& value = step.lines[i];
        const bool starts = i < iteration.startLines;
        const bool isSetAgain = std::any_of(iteration.lines.begin() + i + 1, iteration.lines.end(),
                                            [&](const Iteration::Line& later) { return later.target == line.target; });
        // What a start line gave is out of date after the first step, unless nothing changes it.
        if (value.vector.size() == 0 || !value.vector.allFinite() || (starts && isSetAgain && step.record.k > 1)) {
            continue;
        }
        const bool isX = line.target == Iteration::x;
        const QString name =
            isX ? QObject::tr("x of line %1").arg(line.number) : qt(std::string(withGreekLetter(line.name)));
        std::erase_if(named, [&](const NamedVector& earlier) { return earlier.name == name; });
        named.push_back({name, &value.vector, line.isPoint, starts && !isSetAgain, isX && !isSetAgain});
    }
    return named;
}

void addArrows(Figure& figure, const std::vector<NamedVector>& named, const Vector& x, const Slice& slice,
               bool marksOffPlane, const Theme& theme) {
    const PlanePoint tail = slice.frame.drop(x);
    const auto shadowOf = [&](const NamedVector& vector) { return PlanePoint(slice.frame.slope(*vector.value)); };
    double longest = 0;
    for (const NamedVector& vector : named) {
        longest = std::max(longest, vector.isPoint ? 0 : shadowOf(vector).norm());
    }
    const double scale =
        arrowScale(longest, std::min(slice.range[1] - slice.range[0], slice.range[3] - slice.range[2]));
    for (const NamedVector& vector : named) {
        if (vector.isPoint || !std::isfinite(scale)) {
            continue;
        }
        constexpr double nearlyAll = 0.99;
        const PlanePoint shadow = shadowOf(vector);
        QString label = scale == 1 ? vector.name : number(scale) + " · " + vector.name;
        if (vector.value->isZero(0)) {
            label = vector.name + " = 0";
        } else if (marksOffPlane && shadow.norm() < nearlyAll * vector.value->norm()) {
            label += QObject::tr(" (projected)");
        }
        const QPointF tip = toQt(PlanePoint(tail + scale * shadow));
        if (!shadow.isZero(0)) {
            figure.segments.push_back({QPolygonF{toQt(tail), tip}, theme.good(), 1.8, true});
        }
        figure.labels.push_back({.position = tip, .text = label, .colour = theme.good(), .awayFrom = toQt(tail)});
    }
}

}  // namespace vilab
