#include "plots/step_geometry.h"

#include <QObject>
#include <cmath>

#include "linalg/jacobian_system.h"

namespace vilab {

QPolygonF toQt(const Polygon& points) {
    QPolygonF converted;
    for (const PlanePoint& point : points) {
        converted << toQt(point);
    }
    return converted;
}

QPolygonF closed(const Polygon& polygon) {
    return polygon.empty() ? QPolygonF() : toQt(polygon) << toQt(polygon.front());
}

StepGeometry::StepGeometry(const Run& run, const Step& before, const Step& step, Stage stage, std::array<Index, 2> axes)
    : run_(run), before_(before), step_(step), stage_(stage), axes_(axes) {}

QPolygonF StepGeometry::landmarks() const {
    QPolygonF points;
    for (const Vector* x : {&before_.x, &step_.x, &step_.z, &step_.y, &step_.xHat}) {
        if (x->size() > 0) {
            points << at(*x);
        }
    }
    return points;
}

bool StepGeometry::showsLevelCurve() const {
    const bool relevant = stage_ == Stage::UnitTest || (stage_ == Stage::Next && step_.record.kind == StepKind::Unit);
    return relevant && step_.record.unitTest.made && !run_.options().acceptBestResidual;
}

std::vector<LegendEntry> StepGeometry::legend(const Theme& theme) const {
    std::vector<LegendEntry> entries;
    if (showsEllipses()) {
        entries.push_back({QObject::tr("ellipse of B"), theme.accent()});
        entries.push_back({QObject::tr("of the Jacobian"), theme.good()});
    }
    if (showsLevelCurve()) {
        entries.push_back({"f = γ f(x)", theme.good()});
    }
    if (shows(Stage::Hyperplane, step_.v)) {
        entries.push_back({QObject::tr("solutions' side"), withAlpha(theme.accent(), 0.35), Marker::Square});
    }
    return entries;
}

void StepGeometry::mark(Figure& figure, const QString& name, const Vector& x, const QColor& colour) const {
    figure.series.push_back({.name = name,
                             .points = QPolygonF() << at(x),
                             .colour = colour,
                             .width = 0,
                             .marker = Marker::Disc,
                             .markerSize = 8});
    // Points that coincide, as y and z often do, share a label.
    for (Label& label : figure.labels) {
        if (label.position == at(x)) {
            label.text += " = " + name;
            return;
        }
    }
    figure.labels.push_back({at(x), name, colour});
}

void StepGeometry::drawEllipses(Figure& figure, const Slice& slice, const Theme& theme) const {
    Jacobian jacobian;
    run_.problem->f->differentiate(before_.x, jacobian);
    const Eigen::Matrix2d b = step_.b(axes_, axes_);
    const Eigen::Matrix2d truth = toDense(jacobian)(axes_, axes_);
    // Both are drawn at one level, so that they would coincide if B were the symmetric part of the Jacobian.
    const double radius = 0.16 * std::min(slice.range[1] - slice.range[0], slice.range[3] - slice.range[2]);
    const double softest = std::min(b.trace(), ellipse(truth, 1).empty() ? infinity : truth.trace()) / 2;
    const auto add = [&](const QString& name, const Eigen::Matrix2d& matrix, const QColor& colour) {
        const QPolygonF curve = toQt(ellipse(matrix, radius * radius * softest)).translated(at(before_.x));
        figure.series.push_back({name, curve, colour, 1.6});
        return !curve.isEmpty();
    };
    add("B", b, theme.accent());
    if (!add("Jacobian", truth, theme.good())) {
        figure.labels.push_back({at(before_.x), QObject::tr("Jacobian not definite: no ellipse"), theme.good()});
    }
}

void StepGeometry::drawLineSearch(Figure& figure, const Theme& theme) const {
    const StepRecord& record = step_.record;
    if (!run_.method().backtrackFactor) {
        return;
    }
    const double factor = run_.method().backtrackFactor({record, run_.options()});
    Series rejected{.name = "rejected", .colour = theme.error(), .width = 0, .marker = Marker::Cross, .markerSize = 9};
    for (int m = 0; m < record.backtracks && step_.z.size() > 0; ++m) {
        rejected.points << at(before_.x + std::pow(factor, m) * (step_.z - before_.x));
    }
    figure.series.push_back(rejected);
}

void StepGeometry::drawHyperplane(Figure& figure, const Slice& slice, const Theme& theme) const {
    const Vector& v = step_.v;
    const Polygon side = slice.clip(slice.rectangle(), v, v.dot(step_.y));
    figure.series.insert(figure.series.begin(), {.name = "half-space",
                                                 .points = closed(side),
                                                 .colour = theme.accent(),
                                                 .width = 1.4,
                                                 .fill = withAlpha(theme.accent(), 0.12)});
    if (const double length = slice.drop(v).norm(); length > 0) {
        const Vector tip = step_.y + 0.12 * (slice.range[1] - slice.range[0]) / length * v;
        figure.segments.push_back({QPolygonF() << at(step_.y) << at(tip), theme.accent(), 1.8, true});
        figure.labels.push_back({at(tip), "v", theme.accent()});
    }
    figure.series.push_back(
        {"to the hyperplane", QPolygonF() << at(before_.x) << at(step_.xHat), theme.accent(), 1, 1});
    mark(figure, "x̂", step_.xHat, theme.accent());
}

void StepGeometry::draw(Figure& figure, const Slice& slice, const PlaneGrid* merit, const QColor& runColour,
                        const Theme& theme) const {
    figure.labels.clear();
    mark(figure, "x", before_.x, theme.ink());
    if (shows(Stage::Subproblem, step_.z)) {
        figure.series.push_back({"step", QPolygonF() << at(before_.x) << at(step_.z), theme.ink(), 1, 1});
        mark(figure, "z", step_.z, theme.ink());
    }
    if (showsEllipses()) {
        drawEllipses(figure, slice, theme);
    }
    if (showsLevelCurve() && merit != nullptr) {
        figure.segments.push_back({toQt(merit->contour(step_.record.unitTest.right)), theme.good(), 2.2});
    }
    if (stage_ >= Stage::LineSearch) {
        drawLineSearch(figure, theme);
    }
    if (shows(step_.record.lineSearchTest.made ? Stage::LineSearch : Stage::HyperplaneTest, step_.y) &&
        step_.record.kind != StepKind::Unit) {
        mark(figure, "y", step_.y, theme.accent());
    }
    if (shows(Stage::Hyperplane, step_.xHat)) {
        drawHyperplane(figure, slice, theme);
    }
    if (stage_ == Stage::Next) {
        if (step_.xHat.size() > 0) {
            figure.series.push_back({"to C", QPolygonF() << at(step_.xHat) << at(step_.x), theme.accent(), 1, 1});
        }
        mark(figure, "x⁺", step_.x, runColour);
    }
}

}  // namespace vilab
