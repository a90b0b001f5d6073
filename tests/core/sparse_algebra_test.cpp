#include "linalg/definiteness.h"
#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "linalg/split_system.h"
#include "support/patterns.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class SparseAlgebraTest : public QObject {
    Q_OBJECT

private:
    /// The largest residual of a seeded solve, as a share of the terms in its row.
    static double backwardError(LinearSystem& system, const SparseMatrix& b, const Mask& free, Random& random) {
        const Vector right = free.select(random.vector(b.rows(), -1, 1), 0);
        Vector x = right;
        if (!system.factor(free, nullptr, Interrupt::never())) {
            return infinity;
        }
        system.solve(x);
        const Vector residual = free.select(b * x - right, x);
        const Vector terms = b.cwiseAbs() * Vector::Constant(x.size(), x.lpNorm<Eigen::Infinity>());
        return x.allFinite() ? (residual.array().abs() / (terms.array() + 1e-300)).maxCoeff() : infinity;
    }

    static Mask allOf(Index n) { return Mask::Constant(n, true); }

private slots:
    void thePlanForeseesTheWorkOfAnElimination() {
        Random random(1);
        for (int round = 0; round < 30; ++round) {
            const Index n = 1 + random.below(40);
            const SparseMatrix matrix = scatteredMatrix(n, 1 + round % 3, random);
            const EliminationPlan plan = planElimination(matrix, Interrupt::never());
            Matrix filled = Matrix(matrix)(plan.original, plan.original).cwiseAbs();
            filled += Matrix(filled.transpose()) + Matrix::Identity(n, n);
            double operations = 0;
            for (Index k = 0; k < n; ++k) {
                const Vector reach = (filled.col(k).tail(n - k).array() > 0).cast<double>();
                operations += reach.sum() * reach.sum();
                filled.bottomRightCorner(n - k, n - k) += reach * reach.transpose();
            }
            QCOMPARE(plan.operations, operations);
        }
    }

    // The large entries lie off the diagonal, so most pivots must be put off or found in another row.
    void matricesWithoutADiagonalAreSolved() {
        Random random(2);
        for (int round = 0; round < 60; ++round) {
            const Index n = round % 10 == 9 ? 400 : 2 + random.below(60);
            const Index offset = 1 + random.below(n - 1);
            Entries entries;
            for (Index i = 0; i < n; ++i) {
                entries.emplace_back(i, (i + offset) % n, 6);
                entries.emplace_back(i, i, round % 2 == 0 ? 0 : std::pow(10, random.uniform(-12, 0)));
            }
            const SparseMatrix b = sparseFrom(n, n, entries) + scatteredMatrix(n, round % 4, random);
            SparseSystem system(b);
            VERIFY_AT_MOST(backwardError(system, b, allOf(n), random), 1e-13);
        }
    }

    void aSingularBlockIsReported() {
        const SparseMatrix b = sparseFrom(3, 3, {{0, 0, 1}, {0, 1, 2}, {1, 0, 2}, {1, 1, 4}, {2, 2, 1}});
        SparseSystem system(b);
        Mask free = allOf(3);
        QVERIFY(!system.factor(free, nullptr, Interrupt::never()));
        free[1] = false;
        QVERIFY(system.factor(free, nullptr, Interrupt::never()));
    }

    void narrowFrontsUnderDenseRowsAreJoined() {
        constexpr Index n = 600;
        constexpr Index rows = 40;
        Random random(3);
        Matrix k = Matrix::Identity(n + rows, n + rows);
        k.bottomLeftCorner(rows, n) = random.matrix(rows, n, -1, 1);
        k.topRightCorner(n, rows) = -k.bottomLeftCorner(rows, n).transpose();
        const SparseMatrix b = k.sparseView();
        VERIFY_AT_MOST(planElimination(b, Interrupt::never()).nodes.size(), n / 10.0);
        SparseSystem system(b);
        VERIFY_AT_MOST(backwardError(system, b, random.vector(n + rows, 0, 1).array() < 0.8, random), 1e-13);
    }

    void whereTheFillIsGreatIterationReachesAllDigits() {
        Random random(4);
        const SparseMatrix scattered = scatteredMatrix(12'000, 5, random);
        const SparseMatrix transposed = scattered.transpose();
        for (const SparseMatrix& b : {withDiagonal(scattered, 5), withDiagonal(scattered + transposed, 8),
                                      withDiagonal(scattered - transposed, 1)}) {
            SparseSystem system(b);
            VERIFY_AT_MOST(backwardError(system, b, random.vector(b.rows(), 0, 1).array() < 0.9, random), 1e-14);
            QVERIFY(system.isIterative());
        }
        const SparseMatrix differences = gridDifferences(60, 2);
        const SparseMatrix plane = withDiagonal(differences.transpose() * differences, 1e-3);
        SparseSystem system(plane);
        VERIFY_AT_MOST(backwardError(system, plane, allOf(plane.rows()), random), 1e-14);
        QVERIFY(!system.isIterative());
    }

    // A tree has wide levels and no fill, and with these weights it is too ill-conditioned to iterate on.
    void whereIterationFailsTheMatrixIsFactored() {
        constexpr Index n = 25'000;
        Random random(5);
        Entries edges;
        for (Index i = 1; i < n; ++i) {
            const double weight = std::pow(10, random.uniform(-2, 2));
            edges.emplace_back(i - 1, i, weight);
            edges.emplace_back(i - 1, (i - 1) / 2, -weight);
        }
        const SparseMatrix differences = sparseFrom(n - 1, n, edges);
        const SparseMatrix b = withDiagonal(differences.transpose() * differences, 1e-8);
        SparseSystem system(b);
        QVERIFY(system.factor(allOf(n), nullptr, Interrupt::never()) && system.isIterative());
        VERIFY_AT_MOST(backwardError(system, b, allOf(n), random), 1e-14);
        QVERIFY(!system.isIterative());
    }

    void aLowRankTermIsSolvedWith() {
        constexpr Index n = 80;
        Random random(6);
        SplitSystem system;
        system.matrix() = {withDiagonal(scatteredMatrix(n, 3, random), 4), random.matrix(n, 3, -1, 1),
                           random.matrix(n, 3, -1, 1)};
        system.refresh();
        const auto& [sparse, left, right, shared] = system.matrix();
        const Matrix whole = Matrix(sparse) + left * right.transpose();
        VERIFY_AT_MOST(backwardError(system, whole.sparseView(), random.vector(n, 0, 1).array() < 0.7, random), 1e-13);
    }

    void definitenessAgreesWithTheLeastEigenvalue() {
        Random random(7);
        for (const Index n : {5, 70, 70, 120}) {
            JacobianSystem system;
            system.jacobian() = {scatteredMatrix(n, 4, random)};
            system.refresh();
            const double least = symmetricEigen(toDense(system.jacobian())).values[0];
            for (const double beyond : {-1e-3, 1e-3, 20.0}) {
                system.setShift(beyond - least);
                QCOMPARE(provesDefinite(system, Interrupt::never()), beyond > 0);
            }
        }
    }

    void orderingFactoringAndIteratingHeedAStop() {
        Random random(8);
        const SparseMatrix b = withDiagonal(scatteredMatrix(12'000, 5, random), 5);
        const std::stop_source source;
        const Interrupt interrupt(source.get_token(), infinity);
        SparseSystem system(b);
        QVERIFY(system.factor(allOf(b.rows()), nullptr, interrupt));
        const SparseMatrix smaller = withDiagonal(scatteredMatrix(500, 5, random), 5);
        MultifrontalLu lu(planElimination(smaller, interrupt));
        source.request_stop();
        Vector x = Vector::Ones(b.rows());
        QVERIFY_THROWS_EXCEPTION(Interrupted, system.solve(x));
        QVERIFY_THROWS_EXCEPTION(Interrupted, planElimination(b, interrupt));
        QVERIFY_THROWS_EXCEPTION(Interrupted, lu.factor(smaller, Vector::Zero(500), allOf(500), 0.1, interrupt));
    }
};

const bool sparseAlgebraTestAdded = addSuite<SparseAlgebraTest>("sparse_algebra");

}  // namespace vilab::test

#include "sparse_algebra_test.moc"
