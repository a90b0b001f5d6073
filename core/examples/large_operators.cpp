#include "examples/large_operators.h"

#include <cmath>

namespace vilab {
namespace {

class SineOperator final : public Operator {
public:
    SineOperator(Index n, double slope) : n_(n), slope_(slope) {}

    [[nodiscard]] Index size() const override { return n_; }
    void evaluate(const Vector& x, Vector& f) const override { f = slope_ * x.array() - x.array().sin(); }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        jacobian.makeBanded(n_, 0, 0).bands.col(0) = slope_ - x.array().cos();
        return true;
    }

private:
    Index n_;
    double slope_;
};

class TridiagonalOperator final : public Operator {
public:
    TridiagonalOperator(Index n, double middle, bool withExponential)
        : n_(n), middle_(middle), withExponential_(withExponential) {}

    [[nodiscard]] Index size() const override { return n_; }
    [[nodiscard]] bool isAffine() const override { return !withExponential_; }

    void evaluate(const Vector& x, Vector& f) const override {
        for (Index i = 0; i < n_; ++i) {
            const double neighbours = (i > 0 ? x[i - 1] : 0) + (i + 1 < n_ ? x[i + 1] : 0);
            f[i] = middle_ * x[i] - neighbours + (exponential(x[i]) - 1);
        }
    }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        Matrix& bands = jacobian.makeBanded(n_, 1, 1).bands;
        for (Index i = 0; i < n_; ++i) {
            bands(i, 0) = bands(i, 2) = -1;
            bands(i, 1) = middle_ + exponential(x[i]);
        }
        return true;
    }

private:
    [[nodiscard]] double exponential(double x) const { return withExponential_ ? std::exp(x) : 0; }

    Index n_;
    double middle_;
    bool withExponential_;
};

class TriangularOperator final : public Operator {
public:
    explicit TriangularOperator(Index n) : n_(n) {}

    [[nodiscard]] Index size() const override { return n_; }
    [[nodiscard]] bool isAffine() const override { return true; }

    void evaluate(const Vector& x, Vector& f) const override {
        double later = 0;
        for (Index i = n_ - 1; i >= 0; --i) {
            f[i] = x[i] + 2 * later - 1;
            later += x[i];
        }
    }

    bool differentiate(const Vector& /*x*/, Jacobian& jacobian) const override {
        Matrix& m = jacobian.makeDense(n_);
        for (Index j = 0; j < n_; ++j) {
            m.col(j).head(j).setConstant(2);
            m.col(j).tail(n_ - j).setZero();
            m(j, j) = 1;
        }
        return true;
    }

private:
    Index n_;
};

class DenseOperator final : public Operator {
public:
    DenseOperator(Matrix m, Vector q, Vector weights)
        : m_(std::move(m)), q_(std::move(q)), weights_(std::move(weights)) {}

    [[nodiscard]] Index size() const override { return q_.size(); }
    [[nodiscard]] bool isAffine() const override { return weights_.isZero(0); }

    void evaluate(const Vector& x, Vector& f) const override {
        f = q_.array() + weights_.array() * x.array().atan();
        f.noalias() += m_ * x;
    }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        Matrix& dense = jacobian.makeDense(size()) = m_;
        dense.diagonal().array() += weights_.array() / (1 + x.array().square());
        return true;
    }

private:
    Matrix m_;
    Vector q_;
    Vector weights_;
};

}  // namespace

std::shared_ptr<const Operator> makeSineOperator(Index n, double slope) {
    return std::make_shared<SineOperator>(n, slope);
}

std::shared_ptr<const Operator> makeTridiagonalOperator(Index n, double middle, bool withExponential) {
    return std::make_shared<TridiagonalOperator>(n, middle, withExponential);
}

std::shared_ptr<const Operator> makeTriangularOperator(Index n) {
    return std::make_shared<TriangularOperator>(n);
}

std::shared_ptr<const Operator> makeDenseOperator(Matrix m, Vector q, Vector weights) {
    return std::make_shared<DenseOperator>(std::move(m), std::move(q), std::move(weights));
}

}  // namespace vilab
