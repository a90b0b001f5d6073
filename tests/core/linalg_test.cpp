#include <deque>

#include "linalg/bfgs_matrix.h"
#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class LinalgTest : public QObject {
    Q_OBJECT

private:
    static Matrix byFormula(const std::deque<Vector>& steps, const Matrix& curvature) {
        Matrix b = Matrix::Identity(curvature.rows(), curvature.rows());
        for (const Vector& s : steps) {
            const Vector t = curvature * s;
            const Vector bs = b * s;
            b += t * t.transpose() / t.dot(s) - bs * bs.transpose() / s.dot(bs);
        }
        return b;
    }

    /// Of products, and of solves with all, most and few rows free, with and without an extra diagonal.
    static double worstError(LinearSystem& system, const Matrix& b, Random& random) {
        const Index n = b.rows();
        const Matrix m = b + 3 * Matrix::Identity(n, n);
        system.setShift(3);
        Vector x = random.vector(n, -1, 1);
        Vector product(n);
        system.multiply(x, product);
        double worst = (product - m * x).norm();
        for (const double share : {1.0, 0.8, 0.2}) {
            for (const double weight : {0, 1}) {
                const Mask free = random.vector(n, 0, 1).array() < share;
                const Vector extra = weight * random.vector(n, 0, 5);
                const Vector right = x = free.select(random.vector(n, -1, 1), 0);
                if (!system.factor(free, weight > 0 ? &extra : nullptr, Interrupt::never())) {
                    return infinity;
                }
                system.solve(x);
                const Vector error = free.select(m * x + extra.cwiseProduct(x) - right, x);
                worst = error.allFinite() ? std::max(worst, error.norm()) : infinity;
            }
        }
        return worst;
    }

private slots:
    void everyStructureMultipliesAndSolvesAsItsDenseForm() {
        Random random(1);
        constexpr Index n = 70;
        std::vector<Jacobian> jacobians;
        for (const auto& [below, above] : {std::pair(0, 0), std::pair(1, 1), std::pair(3, 0), std::pair(2, 5)}) {
            jacobians.push_back({BandMatrix{below, above, random.matrix(n, below + above + 1, -1, 1)}});
        }
        const Matrix dense = random.matrix(n, n, -1, 1);
        const SparseMatrix sparse = dense.sparseView(0.95, 1);
        jacobians.push_back({dense});
        jacobians.push_back({sparse});
        jacobians.push_back({SparseMatrix(sparse * sparse.transpose())});
        jacobians.push_back({SparseMatrix(20 * (sparse + SparseMatrix(sparse.transpose())))});
        jacobians.push_back({SparseMatrix(20 * sparse)});
        jacobians.push_back({sparse, random.vector(n, 0, 1)});
        JacobianSystem system;
        for (const Jacobian& jacobian : jacobians) {
            system.jacobian() = jacobian;
            system.refresh();
            VERIFY_AT_MOST(worstError(system, toDense(jacobian), random), 1e-10);
        }
    }

    void aSparseMatrixIsFollowedThroughChangesOfItsValuesAndItsPattern() {
        Random random(4);
        JacobianSystem system;
        for (const double threshold : {0.95, 0.998}) {
            system.jacobian() = {SparseMatrix(random.matrix(250, 250, -1, 1).sparseView(threshold, 1))};
            for (int step = 0; step < 2; ++step) {
                std::get<SparseMatrix>(system.jacobian().matrix) *= 0.5;
                system.refresh();
                VERIFY_AT_MOST(worstError(system, toDense(system.jacobian()), random), 1e-10);
            }
        }
    }

    // B ← B − BssᵀB/(sᵀBs) + ttᵀ/(tᵀs), from I over all pairs or over the last `memory`.
    void bfgsEqualsItsFormulaInEveryStorageAndStaysPositiveDefinite() {
        using enum BfgsMatrix::Storage;
        constexpr Index n = 60;
        for (const auto& [storage, memory] : {std::pair(Dense, 0), std::pair(LowRank, 0), std::pair(Automatic, 0),
                                              std::pair(Automatic, 1), std::pair(Automatic, 4)}) {
            Random random(2);
            const Matrix curvature = randomMonotoneMatrix(n, 1, random);
            BfgsMatrix bfgs(n, memory, 1e9, storage);
            std::deque<Vector> steps;
            for (int k = 0; k < 36; ++k) {
                steps.push_back(k % 5 == 4 ? Vector(2 * steps.back()) : random.vector(n, -1, 1));
                QVERIFY(bfgs.update(steps.back(), curvature * steps.back()));
                if (memory > 0 && std::ssize(steps) > memory) {
                    steps.pop_front();
                }
                if (k % 7 == 0) {
                    const Matrix expected = byFormula(steps, curvature);
                    VERIFY_AT_MOST(worstError(bfgs.system(), expected, random), 1e-9);
                    QCOMPARE_GT(symmetricEigen(expected).values[0], 0.0);
                }
            }
            QVERIFY(!bfgs.imposedMemory());
        }
    }

    void aBudgetImposesAMemory() {
        constexpr Index n = 60;
        Random random(3);
        const Matrix curvature = randomMonotoneMatrix(n, 1, random);
        BfgsMatrix bfgs(n, 0, 11 * n * sizeof(double));
        std::deque<Vector> steps;
        for (int k = 0; k < 20; ++k) {
            steps.push_back(random.vector(n, -1, 1));
            bfgs.update(steps.back(), curvature * steps.back());
        }
        QCOMPARE(bfgs.imposedMemory(), 3);
        steps.erase(steps.begin(), steps.end() - 3);
        VERIFY_AT_MOST(worstError(bfgs.system(), byFormula(steps, curvature), random), 1e-9);
    }
};

const bool linalgTestAdded = addSuite<LinalgTest>("linalg");

}  // namespace vilab::test

#include "linalg_test.moc"
