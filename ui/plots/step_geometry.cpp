#include "plots/step_geometry.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "plots/named_vectors.h"
#include "plots/set_layer.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Named points. Those that coincide, as y and z often do, share a label.
class PointMarks {
public:
    PointMarks(const Slice& slice, bool marksOffPlane) : slice_(slice), marksOffPlane_(marksOffPlane) {}

    void add(Figure& figure, const QString& name, const Vector& x, const QColor& colour) {
        const bool isOff = marksOffPlane_ && !slice_.holds(x);
        const QPointF position = toQt(slice_.frame.drop(x));
        figure.series.push_back({.name = name,
                                 .points = QPolygonF{position},
                                 .colour = colour,
                                 .width = 0,
                                 .marker = isOff ? Marker::Ring : Marker::Disc,
                                 .markerSize = 8});
        if (const auto same = std::ranges::find_if(named_, [&](const Named& other) { return *other.x == x; });
            same != named_.end()) {
            same->label.text += " = " + name;
        } else {
            named_.push_back({&x, {position, name, colour}, isOff});
        }
    }

    [[nodiscard]] std::vector<Label> labels() const {
        std::vector<Label> all;
        for (const auto& [x, label, isOff] : named_) {
            all.push_back(label);
            all.back().text += isOff ? QObject::tr(" (off the plane)") : "";
        }
        return all;
    }

private:
    struct Named {
        const Vector* x;
        Label label;
        bool isOff;
    };

    const Slice& slice_;
    bool marksOffPlane_;
    std::vector<Named> named_;
};

}  // namespace

StepGeometry::StepGeometry(const Run& run, const Vector& from, const Step& step, Stage stage)
    : run_(run), from_(from), step_(step), stage_(stage) {}

std::vector<const Vector*> StepGeometry::pointsOfLines() const {
    std::vector<const Vector*> points;
    for (const NamedVector& named : namedVectors(run_.method(), step_, Stage::Next)) {
        if (named.isPoint && !named.isFixed) {
            points.push_back(named.value);
        }
    }
    return points;
}

const Vector& StepGeometry::trialPoint() const {
    return step_.y.size() > 0 && step_.record.kind != StepKind::Unit ? step_.y : step_.z;
}

Frame StepGeometry::ownFrame(Index dimension, const Flat& flat) const {
    const Index n = from_.size();
    Orthonormaliser directions(n, dimension);
    const auto offerWayTo = [&](const Vector& point) {
        if (point.size() > 0) {
            directions.offer(point - from_, roundingNoise * from_.norm());
        }
    };
    offerWayTo(trialPoint());
    if (step_.xHat.size() > 0) {
        directions.offer(step_.v);
    }
    offerWayTo(step_.x);
    offerWayTo(step_.z);
    for (const Vector* point : pointsOfLines()) {
        offerWayTo(*point);
    }
    for (const NamedVector& named : namedVectors(run_.method(), step_, Stage::Next)) {
        if (!named.isPoint) {
            directions.offer(flat.tangent(*named.value), roundingNoise * named.value->norm());
        }
    }
    if (!directions.isFull()) {
        Vector f(n);
        run_.problem->f->evaluate(from_, f);
        // A plane that leaves a bound at which both ends of the step are would only touch C.
        const Polyhedron& box = run_.problem->set.polyhedron();
        const auto isHeld = from_.array() == step_.x.array() &&
                            (from_.array() == box.lower.array() || from_.array() == box.upper.array());
        f = isHeld.select(0, f);
        // What rounding leaves along C of an F that is normal to it is no direction.
        constexpr double leastShareOfF = 1e-12;
        directions.offer(-flat.tangent(f), leastShareOfF * f.norm());
    }
    if (flat.isProper()) {
        flat.offerAxes(directions);
    }
    directions.complete();
    return {allComponents(n), directions.columns(), from_};
}

QString StepGeometry::spanWords(Index dimension) const {
    if (step_.xHat.size() > 0) {
        return dimension == 2 ? QObject::tr("x, y and v") : QObject::tr("x, y, v and x⁺");
    }
    for (const NamedVector& named : namedVectors(run_.method(), step_, Stage::Next)) {
        if (named.isPoint && !named.isFixed && *named.value != from_ && *named.value != step_.x) {
            return QObject::tr("x, x⁺ and %1").arg(named.name);
        }
    }
    if (trialPoint().size() == 0 || trialPoint() == step_.x) {
        return QObject::tr("x and x⁺");
    }
    return QObject::tr("x, %1 and x⁺").arg(&trialPoint() == &step_.y ? "y" : "z");
}

std::vector<const Vector*> StepGeometry::landmarks() const {
    std::vector<const Vector*> points{&from_, &step_.x, &step_.z, &step_.y, &step_.xHat};
    std::ranges::copy(pointsOfLines(), std::back_inserter(points));
    std::erase_if(points, [](const Vector* x) { return x->size() == 0 || !x->allFinite(); });
    return points;
}

bool StepGeometry::showsLevelCurve() const {
    const bool relevant = stage_ == Stage::UnitTest || (stage_ == Stage::Next && step_.record.kind == StepKind::Unit);
    return relevant && step_.record.unitTest.made && !run_.options().acceptBestResidual;
}

std::pair<Vector, double> StepGeometry::hyperplaneIn(const Frame& frame) const {
    const Vector normal = frame.slope(step_.v).stableNormalized();
    return {normal, normal.dot(frame.coordinates(step_.y))};
}

bool StepGeometry::showsHalfSpaceIn(const Slice& slice) const {
    constexpr double shareOfGap = 0.01;
    return showsHyperplane() && slice.distanceTo(from_) <= shareOfGap * (from_ - step_.xHat).norm();
}

std::vector<LegendEntry> StepGeometry::legend(const Slice& slice, bool hasMerit, const Theme& theme) const {
    std::vector<LegendEntry> entries;
    if (showsEllipses()) {
        entries.push_back({QObject::tr("ellipse of B"), theme.accent()});
        entries.push_back({QObject::tr("of the Jacobian"), theme.good()});
    }
    if (hasMerit && showsLevelCurve()) {
        entries.push_back({"f = γ f(x)", theme.good()});
    }
    if (showsHalfSpaceIn(slice)) {
        entries.push_back({QObject::tr("solutions' side"), withAlpha(theme.accent(), 0.35), Marker::Square});
    }
    return entries;
}

void StepGeometry::drawEllipses(Figure& figure, const Slice& slice, const Theme& theme) const {
    Jacobian jacobian;
    run_.problem->f->differentiate(from_, jacobian);
    const Frame& frame = slice.frame;
    const auto inPlane = [&](const Matrix& matrix) -> Eigen::Matrix2d {
        return frame.directions.transpose() * Matrix(matrix(frame.components, frame.components)) * frame.directions;
    };
    const Eigen::Matrix2d b = inPlane(step_.b);
    const Eigen::Matrix2d truth = inPlane(toDense(jacobian));
    const QPointF centre = toQt(frame.drop(from_));
    // Both are drawn at one level, so that they would coincide if B were the symmetric part of the Jacobian.
    const double radius = 0.16 * std::min(slice.range[1] - slice.range[0], slice.range[3] - slice.range[2]);
    // The symmetric part of a matrix that only turns is rounding, or the slack of a secant model.
    const auto hasEllipse = [](const Eigen::Matrix2d& matrix) {
        constexpr double leastShare = 1e-6;
        return !ellipse(matrix - leastShare * matrix.norm() * Eigen::Matrix2d::Identity(), 1).empty();
    };
    const auto sizeOf = [&](const Eigen::Matrix2d& matrix) { return hasEllipse(matrix) ? matrix.trace() : infinity; };
    const double softest = std::min(sizeOf(b), sizeOf(truth)) / 2;
    QStringList without;
    const auto add = [&](const QString& name, const Eigen::Matrix2d& matrix, const QColor& colour) {
        if (hasEllipse(matrix)) {
            figure.series.push_back(
                {name, toQt(ellipse(matrix, radius * radius * softest)).translated(centre), colour, 1.6});
        } else {
            without << name;
        }
    };
    add("B", b, theme.accent());
    add("Jacobian", truth, theme.good());
    if (!without.isEmpty()) {
        figure.labels.push_back({centre,
                                 QObject::tr("%1 not definite: no ellipse").arg(without.join(QObject::tr(" and "))),
                                 without.contains("B") ? theme.accent() : theme.good()});
    }
}

void StepGeometry::drawLineSearch(Figure& figure, const Frame& frame, const Theme& theme) const {
    const StepRecord& record = step_.record;
    if (!run_.method().backtrackFactor || step_.z.size() == 0) {
        return;
    }
    const double factor = run_.method().backtrackFactor({record, run_.options()});
    const PlanePoint x = frame.drop(from_);
    const PlanePoint z = frame.drop(step_.z);
    Series rejected{.name = "rejected", .colour = theme.error(), .width = 0, .marker = Marker::Cross, .markerSize = 9};
    for (int m = 0; m < record.backtracks; ++m) {
        rejected.points << toQt(x + std::pow(factor, m) * (z - x));
    }
    figure.series.push_back(rejected);
}

void StepGeometry::drawPoints(Figure& figure, const Slice& slice, bool marksOffPlane, const QColor& runColour,
                              const Theme& theme) const {
    const auto at = [&](const Vector& x) { return toQt(slice.frame.drop(x)); };
    const auto addLine = [&](const QString& name, const Vector& from, const Vector& to, const QColor& colour) {
        figure.series.push_back({name, QPolygonF{at(from), at(to)}, colour, 1, 1});
    };
    PointMarks marks(slice, marksOffPlane);
    marks.add(figure, "x", from_, theme.ink());
    if (shows(Stage::Subproblem, step_.z)) {
        addLine("step", from_, step_.z, theme.ink());
        marks.add(figure, "z", step_.z, theme.ink());
    }
    if (stage_ >= Stage::LineSearch) {
        drawLineSearch(figure, slice.frame, theme);
    }
    if (shows(step_.record.lineSearchTest.made ? Stage::LineSearch : Stage::HyperplaneTest, step_.y) &&
        step_.record.kind != StepKind::Unit) {
        marks.add(figure, "y", step_.y, theme.accent());
    }
    if (showsHyperplane()) {
        addLine("to the hyperplane", from_, step_.xHat, theme.accent());
        marks.add(figure, "x̂", step_.xHat, theme.accent());
    }
    const std::vector<NamedVector> named = namedVectors(run_.method(), step_, stage_);
    for (const NamedVector& vector : named) {
        if (vector.isPoint && !vector.isNext) {
            marks.add(figure, vector.name, *vector.value, theme.accent());
        }
    }
    if (stage_ == Stage::Next || std::ranges::any_of(named, &NamedVector::isNext)) {
        if (step_.xHat.size() > 0) {
            addLine("to C", step_.xHat, step_.x, theme.accent());
        }
        if (!named.empty()) {
            addLine("step", from_, step_.x, runColour);
        }
        marks.add(figure, "x⁺", step_.x, runColour);
    }
    // The step's own labels have the first choice of a place.
    std::erase_if(figure.labels, [](const Label& label) { return !label.awayFrom; });
    const std::vector<Label> labels = marks.labels();
    figure.labels.insert(figure.labels.begin(), labels.begin(), labels.end());
    addArrows(figure, named, from_, slice, marksOffPlane, theme);
    if (const PlanePoint normal = showsHyperplane() ? PlanePoint(slice.frame.slope(step_.v)) : PlanePoint(0, 0);
        !normal.isZero(0)) {
        const QPointF tip = at(step_.y) + toQt(0.12 * (slice.range[1] - slice.range[0]) * normal.stableNormalized());
        figure.segments.push_back({QPolygonF{at(step_.y), tip}, theme.accent(), 1.8, true});
        figure.labels.push_back({tip, "v", theme.accent()});
    }
}

void StepGeometry::draw(Figure& figure, const Slice& slice, const PlaneGrid* merit, const QColor& runColour,
                        const Theme& theme) const {
    if (showsHalfSpaceIn(slice)) {
        Polygon side = shapeOf(slice.window());
        slice.clip(side, step_.v, step_.v.dot(step_.y));
        figure.series.insert(figure.series.begin(), {.name = "half-space",
                                                     .points = closed(side),
                                                     .colour = theme.accent(),
                                                     .width = 1.4,
                                                     .fill = withAlpha(theme.accent(), 0.12)});
    }
    drawPoints(figure, slice, from_.size() > 2, runColour, theme);
    if (showsEllipses()) {
        drawEllipses(figure, slice, theme);
    }
    if (showsLevelCurve() && merit != nullptr) {
        figure.segments.push_back({toQt(merit->contour(step_.record.unitTest.right)), theme.good(), 2.2});
    }
}

}  // namespace vilab
