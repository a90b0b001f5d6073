#include "study/point_history.h"

#include <algorithm>
#include <cmath>

namespace vilab {

void ValueSpan::include(double value) {
    // Beyond this, the arithmetic of a plot's axis would overflow.
    constexpr double largest = 1e150;
    if (std::abs(value) <= largest) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
}

void ValueSpan::include(const ValueSpan& other) {
    include(other.low);
    include(other.high);
}

double ValueSpan::magnitude() const {
    return empty() ? 0 : std::max(-low, high);
}

ModelPointPointer modelPoint(const Problem& problem, int k, const Vector& x, Vector f) {
    if (f.size() != x.size()) {
        f.resize(x.size());
        problem.f->evaluate(x, f);
    }
    ModelPoint point{namedPoint(problem, x, f), k};
    for (const Block& block : problem.model->blocks) {
        ValueSpan& span = point.spans.emplace_back();
        for (const double value : point.values.segment(block.first, block.size)) {
            span.include(value);
        }
    }
    return std::make_shared<const ModelPoint>(std::move(point));
}

void PointHistory::add(ModelPointPointer point) {
    if (!points_.empty() && (!wants(points_.back()->k) || points_.back()->k == point->k)) {
        points_.pop_back();
    }
    points_.push_back(std::move(point));
    thin();
}

void PointHistory::shrinkTo(std::size_t bytes) {
    bytes_ = std::min(bytes_, bytes);
    thin();
}

void PointHistory::thin() {
    while (points_.size() > 2 && (points_.size() > mostPoints_ || bytes() > bytes_)) {
        stride_ *= 2;
        const int lastK = points_.back()->k;
        std::erase_if(points_, [&](const ModelPointPointer& point) { return !wants(point->k) && point->k != lastK; });
    }
}

ModelPointPointer PointHistory::at(int k) const {
    const auto later = std::ranges::upper_bound(points_, k, {}, [](const ModelPointPointer& kept) { return kept->k; });
    return later == points_.begin() ? nullptr : later[-1];
}

std::size_t PointHistory::bytes() const {
    if (points_.empty()) {
        return 0;
    }
    const ModelPoint& point = *points_.front();
    return points_.size() * (sizeof(ModelPoint) + (point.values.size() + point.f.size()) * sizeof(double) +
                             point.spans.size() * sizeof(ValueSpan));
}

}  // namespace vilab
