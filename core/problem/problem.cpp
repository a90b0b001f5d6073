#include "vilab/problem.h"

#include <fmt/format.h>

#include "support/limits.h"

namespace vilab {
namespace {

class FunctionOperator final : public Operator {
public:
    FunctionOperator(Index n, std::function<Vector(const Vector&)> f, std::function<Matrix(const Vector&)> jacobian)
        : n_(n), f_(std::move(f)), jacobian_(std::move(jacobian)) {}

    [[nodiscard]] Index size() const override { return n_; }

    void evaluate(const Vector& x, Vector& f) const override {
        f = f_(x);
        if (f.size() != n_) {
            throw InputError(fmt::format("F returned {} components, but n is {}", f.size(), n_));
        }
    }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        if (!jacobian_) {
            return false;
        }
        jacobian.sumWeights.resize(0);
        jacobian.shared.reset();
        const Matrix& dense = jacobian.makeDense(n_) = jacobian_(x);
        if (dense.rows() != n_ || dense.cols() != n_) {
            throw InputError(fmt::format("the Jacobian is {} × {}, but n is {}", dense.rows(), dense.cols(), n_));
        }
        return true;
    }

private:
    Index n_;
    std::function<Vector(const Vector&)> f_;
    std::function<Matrix(const Vector&)> jacobian_;
};

}  // namespace

Matrix& Jacobian::makeDense(Index n) {
    auto* dense = std::get_if<Matrix>(&matrix);
    if (dense != nullptr && dense->rows() == n) {
        return *dense;
    }
    requireDenseMemory(n, 2, "a dense Jacobian and its factors");
    return matrix.emplace<Matrix>(n, n);
}

BandMatrix& Jacobian::makeBanded(Index n, Index below, Index above) {
    auto* band = std::get_if<BandMatrix>(&matrix);
    if (band != nullptr && band->bands.rows() == n && band->below == below && band->above == above) {
        return *band;
    }
    return matrix.emplace<BandMatrix>(BandMatrix{below, above, Matrix::Zero(n, below + above + 1)});
}

std::shared_ptr<const Operator> makeOperator(Index n, std::function<Vector(const Vector&)> f,
                                             std::function<Matrix(const Vector&)> jacobian) {
    return std::make_shared<FunctionOperator>(n, std::move(f), std::move(jacobian));
}

std::string Problem::variableName(Index i) const {
    return i < std::ssize(variables) ? variables[i] : fmt::format("x{}", i + 1);
}

}  // namespace vilab
