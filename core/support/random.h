#pragma once

#include <cstdint>
#include <random>

#include "vilab/types.h"

namespace vilab {

/// Seeded numbers made from the engine's bits, since std::uniform_real_distribution differs between libraries.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    double uniform(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }

    /// One of 0, …, count − 1.
    Index below(Index count) { return static_cast<Index>(engine_() % static_cast<std::uint64_t>(count)); }

    Matrix matrix(Index rows, Index columns, double low, double high) {
        Matrix entries(rows, columns);
        for (double& entry : entries.reshaped()) {
            entry = uniform(low, high);
        }
        return entries;
    }

    Vector vector(Index size, double low, double high) { return matrix(size, 1, low, high); }

    /// A skew-symmetric matrix with entries uniform on (−bound, bound).
    Matrix skew(Index size, double bound) {
        const Matrix upper = matrix(size, size, -bound, bound).triangularView<Eigen::StrictlyUpper>();
        return upper - upper.transpose();
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace vilab
