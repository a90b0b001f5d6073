#include "study/plane.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "methods/merit.h"
#include "support/invariant.h"

namespace vilab {
namespace {

std::vector<PlanePoint> equalAreaContours(const PlaneGrid& grid) {
    // Enough lines to show the shape, and few enough to leave the paths readable.
    constexpr std::size_t bands = 9;
    // The first line would be a point, at the least value. It goes round a quarter of a band instead.
    constexpr std::size_t partsOfFirstBand = 4;
    std::vector<double> values;
    std::ranges::copy_if(grid.values.data(), grid.values.data() + grid.values.size(), std::back_inserter(values),
                         [](double value) { return value > 0 && value < infinity; });
    std::ranges::sort(values);
    std::vector<PlanePoint> segments;
    for (std::size_t band = 0; band < bands && !values.empty(); ++band) {
        const std::size_t rank = band == 0 ? values.size() / (partsOfFirstBand * bands) : band * values.size() / bands;
        std::ranges::copy(grid.contour(values[rank]), std::back_inserter(segments));
    }
    return segments;
}

}  // namespace

PlanePoint PlaneGrid::position(double i, double j) const {
    return {std::lerp(range[0], range[1], i / static_cast<double>(values.rows() - 1)),
            std::lerp(range[2], range[3], j / static_cast<double>(values.cols() - 1))};
}

// Marching squares: the level crosses an edge whose ends lie on either side, at the place found by interpolation.
std::vector<PlanePoint> PlaneGrid::contour(double level) const {
    constexpr std::array<std::array<int, 2>, 5> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    std::vector<PlanePoint> ends;
    for (int j = 0; j + 1 < values.cols(); ++j) {
        for (int i = 0; i + 1 < values.rows(); ++i) {
            const bool finite = values.block<2, 2>(i, j).allFinite();
            for (std::size_t edge = 0; edge < 4 && finite; ++edge) {
                const auto [fromI, fromJ] = corners.at(edge);
                const auto [toI, toJ] = corners.at(edge + 1);
                const double from = values(i + fromI, j + fromJ) - level;
                const double to = values(i + toI, j + toJ) - level;
                if ((from < 0) != (to < 0)) {
                    const double share = from / (from - to);
                    ends.push_back(position(i + fromI + share * (toI - fromI), j + fromJ + share * (toJ - fromJ)));
                }
            }
        }
    }
    // The way round a cell crosses the level an even number of times, so the ends pair up.
    VILAB_ASSERT(ends.size() % 2 == 0);
    return ends;
}

Backdrop computeBackdrop(const Problem& problem, const Slice& slice, std::optional<double> alpha,
                         const std::stop_token& stop) {
    // Each of the 97² points costs F and a projection. A finer grid gives smoother contours, and a slower picture.
    constexpr int arrowEvery = 6;
    constexpr int side = Backdrop::arrowsPerSide * arrowEvery + 1;
    // What rounding leaves along the plane of an F that is normal to it is no field.
    constexpr double leastShareInPlane = 1e-12;
    Backdrop backdrop{slice, {}, {slice.range, Matrix::Constant(side, side, notANumber)}, {}};
    const Interrupt interrupt(stop, infinity);
    Projector projector(problem.set, interrupt);
    Vector f(problem.size());
    Vector d(problem.size());
    for (int j = 0; j < side; ++j) {
        for (int i = 0; i < side; ++i) {
            const bool hasArrow = i % arrowEvery == arrowEvery / 2 && j % arrowEvery == arrowEvery / 2;
            if (!hasArrow && !alpha) {
                continue;
            }
            interrupt.check();
            const PlanePoint point = backdrop.merit.position(i, j);
            const Vector x = slice.lift(point);
            problem.f->evaluate(x, f);
            if (alpha) {
                backdrop.merit.values(i, j) = paperMeasures(projector, x, f, *alpha, d).merit;
            }
            if (!hasArrow || !f.allFinite()) {
                continue;
            }
            if (const PlanePoint force = -slice.frame.slope(f);
                force.stableNorm() > leastShareInPlane * f.stableNorm()) {
                backdrop.field.emplace_back(point, force);
            }
        }
    }
    backdrop.contours = equalAreaContours(backdrop.merit);
    return backdrop;
}

Polygon ellipse(const Eigen::Matrix2d& matrix, double level) {
    // With A = L Lᵀ, the curve is √level · L⁻ᵀ times the unit circle.
    const double first = std::sqrt(matrix(0, 0));
    const double coupling = (matrix(0, 1) + matrix(1, 0)) / 2 / first;
    const double second = std::sqrt(matrix(1, 1) - coupling * coupling);
    Polygon curve;
    constexpr int corners = 72;  // a chord of 5° is within 0.1% of its circle
    for (int i = 0; i <= corners && first > 0 && second > 0; ++i) {
        const double angle = 2 * std::numbers::pi * i / corners;
        const double y = std::sin(angle) / second;
        curve.emplace_back(std::sqrt(level) * PlanePoint((std::cos(angle) - coupling * y) / first, y));
    }
    return curve;
}

}  // namespace vilab
