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

/// 1 if that shows the arrows well, and else the largest of 1, 2 or 5 times a power of ten that keeps them in view.
double arrowScale(const std::vector<PlanePoint>& arrows, const PlanePoint& tail, const PlaneRange& range) {
    // The longest takes at most this share of the picture, and any of them that of its way to the edge.
    constexpr double mostOfPicture = 0.4;
    constexpr double mostOfWay = 0.85;
    constexpr double mostSpare = 6;
    double most = infinity;
    for (const PlanePoint& arrow : arrows) {
        most = std::min(most, mostOfPicture * std::min(range[1] - range[0], range[3] - range[2]) / arrow.norm());
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const auto i = static_cast<Index>(axis);
            const double way = (range.at(2 * axis + (arrow[i] > 0 ? 1 : 0)) - tail[i]) / arrow[i];
            most = way > 0 ? std::min(most, mostOfWay * way) : most;
        }
    }
    if (!std::isfinite(most) || (most >= 1 && most <= mostSpare)) {
        return 1;
    }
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
    std::vector<PlanePoint> shadows;
    for (const NamedVector& vector : named) {
        if (!vector.isPoint) {
            shadows.push_back(shadowOf(vector));
        }
    }
    const double scale = arrowScale(shadows, tail, slice.range);
    for (const NamedVector& vector : named) {
        if (vector.isPoint) {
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
