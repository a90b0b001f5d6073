#include "problem/monotonicity.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <memory>

#include "linalg/dense_factor.h"
#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "linalg/negative_curvature.h"
#include "linalg/shared_terms.h"
#include "linalg/sparse_system.h"
#include "subproblem/projector.h"
#include "support/abandon.h"
#include "support/invariant.h"
#include "support/random.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Up to this size, eigenvalues are affordable.
constexpr Index largestForEigenvalues = 300;

/// The relative error that is put down to rounding in an eigenvalue, or in a value of F. At some 4500 ε it allows for
/// long sums, since calling a monotone F non-monotone is the worse mistake.
constexpr double generousRounding = 1e-12;

/// How far below zero rounding can put an eigenvalue of the symmetric part. The skew part adds only its own last digit.
double eigenvalueSlack(double symmetricSize, double largestEntry) {
    return generousRounding * symmetricSize + roundingNoise * largestEntry;
}

class MonotonicityCheck {
public:
    MonotonicityCheck(const Problem& problem, const Interrupt& interrupt)
        : problem_(problem),
          interrupt_(interrupt),
          n_(problem.size()),
          projector_(problem.set, interrupt),
          centre_(
              projectOn(problem.set, problem.starts.empty() ? Vector::Zero(n_) : problem.starts.front(), interrupt_)) {}

    Monotonicity run() {
        if (n_ <= largestForEigenvalues) {
            findDirections();
        }
        Jacobian jacobian;
        if (problem_.f->isAffine() && problem_.f->differentiate(centre_, jacobian)) {
            const bool semidefinite =
                n_ <= largestForEigenvalues ? isSemidefiniteAt(centre_, jacobian) : isSemidefinite(jacobian);
            result_.decided = semidefinite || result_.violation.has_value();
        }
        if (!result_.decided) {
            sample();
        }
        return result_;
    }

private:
    /// An orthonormal basis of the directions in which C extends; and moves the centre to its relative interior.
    /// A direction is normal to C exactly if neither it nor its opposite moves the projection.
    void findDirections() {
        // A probe has length 1. A move below this, relative to the centre's size, is the error of the projections.
        constexpr double leastMove = 1e-11;
        Matrix known(n_, 0);
        std::vector<Index> inside;
        Vector shift = Vector::Zero(n_);
        Vector forward(n_);
        Vector backward(n_);
        // Gram-Schmidt, twice, since one pass leaves its rounding along `known`.
        const auto newPart = [&](Vector vector) {
            vector -= known * (known.transpose() * vector);
            return Vector(vector - known * (known.transpose() * vector));
        };
        for (Index k = 0; k < n_; ++k) {
            interrupt_.check();
            const Vector probe = newPart(random_.vector(n_, -1, 1)).normalized();
            projector_.displacement(centre_, probe, -1, forward);
            projector_.displacement(centre_, probe, 1, backward);
            const Vector found = newPart(forward - backward);
            const bool moves = found.norm() > leastMove * (1 + centre_.norm());
            if (moves) {
                inside.push_back(k);
                // The weights add up to less than 1, so centre + shift is a mean of points of C.
                shift += (forward + backward) / static_cast<double>(2 * n_ + 1);
            }
            known.conservativeResize(n_, k + 1);
            known.col(k) = moves ? found.normalized() : probe;
        }
        directions_ = known(Eigen::all, inside);
        centre_ = projectOn(problem_.set, centre_ + shift, interrupt_);
    }

    bool isSemidefiniteAt(const Vector& x, const Jacobian& jacobian) {
        VILAB_ASSERT(directions_.rows() == n_);
        const Matrix dense = toDense(jacobian);
        if (directions_.cols() == 0) {
            return true;  // C is a single point
        }
        if (!dense.allFinite()) {
            return false;
        }
        const Matrix symmetric = (dense + dense.transpose()) / 2;
        const auto [values, vectors] = symmetricEigen(directions_.transpose() * symmetric * directions_);
        if (values[0] >= -eigenvalueSlack(symmetric.norm(), dense.lpNorm<Eigen::Infinity>())) {
            return true;
        }
        tryDirection(x, directions_ * vectors.col(0));
        return false;
    }

    /// On all of space, by Cholesky's factorisation. Where it fails, its factors give a direction to try.
    bool isSemidefinite(const Jacobian& jacobian) {
        if (jacobian.shared) {
            return isSemidefiniteWithTerms(jacobian);
        }
        if (const auto* dense = std::get_if<Matrix>(&jacobian.matrix);
            dense != nullptr && jacobian.sumWeights.size() == 0) {
            DenseFactor factor(n_);
            auto symmetric = factor.prepare(n_);
            symmetric = *dense + dense->transpose();
            symmetric.diagonal().array() += eigenvalueSlack(symmetric.norm(), dense->lpNorm<Eigen::Infinity>());
            if (factor.factorCholesky(interrupt_)) {
                return true;
            }
        }
        const SparseMatrix matrix = toSparse(jacobian);
        const SparseMatrix symmetric = matrix + SparseMatrix(matrix.transpose());
        const auto largest = [](const SparseMatrix& of) {
            return of.nonZeros() > 0 ? of.coeffs().abs().maxCoeff() : 0;
        };
        const double shift = std::max(eigenvalueSlack(largest(symmetric), largest(matrix)), tinyScale);
        // By Gershgorin's theorem a dominant diagonal settles it, where the factors might fill the memory.
        const Vector rowSums = symmetric.cwiseAbs() * Vector::Ones(n_);
        if (jacobian.sumWeights.size() == 0 &&
            (2 * Vector(symmetric.diagonal()) - rowSums).minCoeff<Eigen::PropagateNaN>() > -shift) {
            return true;
        }
        // About ten seconds. Beyond, pairs of points are sampled.
        constexpr double mostOperations = 2e10;
        if (!factorsWithin(symmetric, mostOperations, interrupt_)) {
            return false;
        }
        const auto factor = [symmetric, shift] {
            auto made = std::make_unique<Eigen::SimplicialLDLT<SparseMatrix>>();
            made->setShift(shift).compute(symmetric);
            return made;
        };
        const auto factored = runAbandonable(factor, interrupt_);
        const Eigen::SimplicialLDLT<SparseMatrix>& factors = *factored;
        if (factors.info() != Eigen::Success) {
            return false;
        }
        Index worst = 0;
        if (factors.vectorD().minCoeff(&worst) > 0) {
            const Vector& u = jacobian.sumWeights;
            if (u.size() == 0 || (u[0] >= 0 && u.isConstant(u[0], 0))) {
                return true;
            }
            // The term u·1ᵀ is at its most negative along 1/‖1‖ − u/‖u‖.
            const Vector direction = (Vector::Ones(n_).normalized() - u.normalized()).normalized();
            tryDirection(projectOn(problem_.set, centre_ + direction.cwiseAbs(), interrupt_), direction);
            return false;
        }
        // With P S Pᵀ = L D Lᵀ, the direction v = Pᵀ L⁻ᵀ eᵢ has vᵀS v = Dᵢ, the least pivot.
        const Vector direction = factors.permutationPinv() * factors.matrixU().solve(Vector::Unit(n_, worst));
        tryDirection(projectOn(problem_.set, centre_ + direction.cwiseAbs().normalized(), interrupt_),
                     direction.normalized());
        return false;
    }

    /// A diagonal matrix that lies below the shared terms stands in for them. That can prove the whole semidefinite.
    bool isSemidefiniteWithTerms(const Jacobian& jacobian) {
        const double margin = generousRounding * absoluteProduct(jacobian, Vector::Ones(n_)).maxCoeff();
        if (const auto direction = findNegativeCurvature(jacobian, n_, margin, interrupt_)) {
            tryDirection(projectOn(problem_.set, centre_ + direction->cwiseAbs(), interrupt_), *direction);
            return false;
        }
        SparseMatrix below = withDiagonal(toSparse(jacobian), margin);
        below.diagonal() += diagonalBelow(allSharedTerms(jacobian, n_));
        return isSemidefinite({std::move(below)});
    }

    void tryDirection(const Vector& x, const Vector& direction) {
        // The Jacobian speaks only for short steps, but from 2⁻³⁰ on tryPair would refuse them.
        constexpr int mostHalvings = 30;
        for (int halving = 0; halving < mostHalvings && !result_.violation; ++halving) {
            for (const double sign : {1, -1}) {
                tryPair(x, projectOn(problem_.set, x + std::ldexp(sign, -halving) * direction, interrupt_));
            }
        }
    }

    void tryPair(const Vector& x, const Vector& y) {
        // x and y are in C only up to some 500 ε, and across a flat C, F need not be monotone.
        constexpr double roundingInPoints = 1e-13;
        // Closer points share so many digits that their difference says little.
        constexpr double shortestPair = 1e-9;
        interrupt_.check();
        Vector fx(n_);
        Vector fy(n_);
        problem_.f->evaluate(x, fx);
        problem_.f->evaluate(y, fy);
        const double product = (fy - fx).dot(y - x);
        const double length = (y - x).norm();
        const double rounding = generousRounding * length * (fx.norm() + fy.norm()) +
                                roundingInPoints * (fy - fx).norm() * (x.norm() + y.norm());
        result_.pairs += std::isfinite(product) ? 1 : 0;
        if (product < -rounding && length > shortestPair * (1 + x.norm()) && !result_.violation) {
            result_.violation = {x, y, product};
        }
    }

    void sample() {
        // More samples find rarer violations, but the check runs while the user waits. The budget counts components
        // of the points, and apart from that entries of the Jacobians. Projections on a box are the cheap ones.
        constexpr Index budget = 100'000;
        constexpr Index fewestPairs = 8;
        constexpr Index mostPairsOnABox = 2000;
        constexpr Index mostPairsElsewhere = 400;
        // Every other pair is this many times closer, for a violation that a long step would average away.
        constexpr double closeness = 30;
        const Index count =
            std::clamp(budget / n_, fewestPairs, problem_.set.isBox() ? mostPairsOnABox : mostPairsElsewhere);
        Jacobian jacobian;
        for (Index i = 0; i < count && !result_.violation; ++i) {
            // From 0.1 to 100, evenly in the logarithm, since the scale of the problem is not known.
            const double radius = std::pow(10.0, random_.uniform(-1, 2));
            const Vector x = projectOn(problem_.set, centre_ + random_.vector(n_, -radius, radius), interrupt_);
            const double apart = i % 2 == 0 ? radius : radius / closeness;
            tryPair(x, projectOn(problem_.set, x + random_.vector(n_, -apart, apart), interrupt_));
            // A violation that few directions show is found from the Jacobian.
            if (n_ <= largestForEigenvalues && i * n_ * n_ < budget && problem_.f->differentiate(x, jacobian)) {
                isSemidefiniteAt(x, jacobian);
            }
        }
    }

    const Problem& problem_;
    const Interrupt& interrupt_;
    Index n_;
    Projector projector_;
    Random random_{1};
    Vector centre_;
    Matrix directions_;
    Monotonicity result_;
};

}  // namespace

Monotonicity checkMonotonicity(const Problem& problem, const Interrupt& interrupt) {
    return MonotonicityCheck(problem, interrupt).run();
}

}  // namespace vilab
