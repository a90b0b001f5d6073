// The iterates of a model in full, with its lets, for pictures and tables that go by its names.
#pragma once

#include <memory>
#include <vector>

#include "study/named_results.h"

namespace vilab {

/// The least and the greatest of some numbers, leaving out those that no plot can show. It is empty at first.
struct ValueSpan {
    double low = infinity;
    double high = -infinity;

    void include(double value);
    void include(const ValueSpan& other);
    [[nodiscard]] bool empty() const { return low > high; }
    /// The largest absolute value; 0 if it is empty.
    [[nodiscard]] double magnitude() const;
};

/// Iterate k of a model.
struct ModelPoint : NamedPoint {
    int k = 0;
    /// One for each block of the model.
    std::vector<ValueSpan> spans{};
};

using ModelPointPointer = std::shared_ptr<const ModelPoint>;

/// The problem must be a model. This computes its lets, and F(x) too unless `f` has it.
ModelPointPointer modelPoint(const Problem& problem, int k, const Vector& x, Vector f = {});

/// The points of one run within a budget: beyond it, every other one is dropped. The first and the last are always
/// there. Copies share the points.
class PointHistory {
public:
    PointHistory() = default;
    PointHistory(std::size_t bytes, std::size_t mostPoints) : bytes_(bytes), mostPoints_(mostPoints) {}

    /// Whether point k would stay once there is a later one. Only such points, and the run's last, are worth computing.
    [[nodiscard]] bool wants(int k) const { return k % stride_ == 0; }
    /// It takes the place of a point with the same k.
    void add(ModelPointPointer point);
    void shrinkTo(std::size_t bytes);

    [[nodiscard]] const std::vector<ModelPointPointer>& points() const { return points_; }
    /// The last one with a number up to k; null if there is none.
    [[nodiscard]] ModelPointPointer at(int k) const;
    [[nodiscard]] ModelPointPointer last() const { return points_.empty() ? nullptr : points_.back(); }
    /// 1 while no point has been dropped.
    [[nodiscard]] int stride() const { return stride_; }
    /// What the points take.
    [[nodiscard]] std::size_t bytes() const;

private:
    void thin();

    std::size_t bytes_ = 0;
    std::size_t mostPoints_ = 2;
    int stride_ = 1;
    std::vector<ModelPointPointer> points_;
};

}  // namespace vilab
