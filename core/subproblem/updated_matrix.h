#pragma once

#include <memory>
#include <optional>
#include <span>

#include "linalg/dense_system.h"
#include "linalg/split_system.h"

namespace vilab {

/// So many short constraints take about a millisecond to go through.
inline constexpr Index constraintsBetweenChecks = 1024;

/// M plus terms that each touch some of the variables, dense or sparse as M and the terms allow.
class UpdatedMatrix {
public:
    using Variables = std::span<const Index>;

    explicit UpdatedMatrix(Index n) : n_(n) {}

    /// Before the first attach(): announces that addBlock, or addOuter, will touch these variables or some of them.
    void expectBlock(Variables variables);
    void expectOuter(Variables variables, Index count);

    /// Copies M.
    void attach(LinearSystem& m, const Interrupt& interrupt);
    /// Turns M into D M D, whose largest entries in each row or column are about 1, and gives D in powers of two.
    void equilibrate(Vector& scales, const Interrupt& interrupt);
    /// y = M x, without the terms.
    void multiply(const Vector& x, Vector& y) const;
    /// The Frobenius norm of M, or a little more.
    [[nodiscard]] double norm() const;

    /// Leaves M alone, without terms.
    void clearTerms();
    void addBlock(Variables variables, const Matrix& block);
    /// Adds weight·v vᵀ, where v has `values` at `variables`.
    void addOuter(Variables variables, const double* values, double weight);
    /// The sum, which is valid until the terms are cleared.
    LinearSystem& sum();

private:
    /// Whether an outer product is kept as two columns, and not written out.
    [[nodiscard]] bool isLong(Variables variables) const;
    double& entry(Index i, Index j) { return isDense_ ? denseSum_(i, j) : split_->matrix().sparse.coeffRef(i, j); }
    template <typename Visit>
    void forEachEntry(const Visit& visit);

    Index n_;
    /// The lists of variables that are written out, one after the other, and where each ends.
    std::vector<Index> expected_;
    std::vector<std::size_t> ends_;
    double expectedEntries_ = 0;
    Index longTerms_ = 0;
    bool isDense_ = true;

    Matrix dense_;
    Matrix denseSum_;
    std::optional<DenseSystem> denseSystem_;

    struct Sparse {
        /// Zeros wherever a term may fall, so that the sum always has one pattern.
        SparseMatrix pattern;
        SplitMatrix m;
        Index usedColumns = 0;
    };
    std::unique_ptr<Sparse> sparse_;
    std::unique_ptr<SplitSystem> split_;
    Vector largest_;
};

}  // namespace vilab
