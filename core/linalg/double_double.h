#pragma once

#include <Eigen/Core>
#include <cmath>

namespace vilab {

/// A number of some 32 digits, as the unevaluated sum of two doubles (Dekker, 1971).
class DoubleDouble {
public:
    DoubleDouble() = default;
    DoubleDouble(double value) : high_(value) {}

    explicit operator double() const { return high_; }

    friend DoubleDouble operator-(DoubleDouble a) { return {-a.high_, -a.low_}; }
    friend DoubleDouble abs(DoubleDouble a) { return a.high_ < 0 ? -a : a; }

    friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
        const DoubleDouble highs = exactSum(a.high_, b.high_);
        return exactSum(highs.high_, highs.low_ + (a.low_ + b.low_));
    }

    friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
        const double product = a.high_ * b.high_;
        return exactSum(product, std::fma(a.high_, b.high_, -product) + (a.high_ * b.low_ + a.low_ * b.high_));
    }

    friend DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
        const double quotient = a.high_ / b.high_;
        return exactSum(quotient, (a - b * quotient).high_ / b.high_);
    }

    friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
    DoubleDouble& operator+=(DoubleDouble other) { return *this = *this + other; }
    DoubleDouble& operator-=(DoubleDouble other) { return *this = *this - other; }

    bool operator==(const DoubleDouble&) const = default;
    friend bool operator<(DoubleDouble a, DoubleDouble b) {
        return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
    }
    friend bool operator<=(DoubleDouble a, DoubleDouble b) { return a < b || a == b; }
    friend bool operator>(DoubleDouble a, DoubleDouble b) { return b < a; }
    friend bool operator>=(DoubleDouble a, DoubleDouble b) { return b <= a; }

private:
    DoubleDouble(double high, double low) : high_(high), low_(low) {}

    /// Knuth's sum: the rounded one, and what rounding took away.
    static DoubleDouble exactSum(double a, double b) {
        const double sum = a + b;
        const double fromB = sum - a;
        return {sum, (a - (sum - fromB)) + (b - fromB)};
    }

    double high_ = 0;
    double low_ = 0;
};

}  // namespace vilab

template <>
struct Eigen::NumTraits<vilab::DoubleDouble> : Eigen::GenericNumTraits<vilab::DoubleDouble> {};
