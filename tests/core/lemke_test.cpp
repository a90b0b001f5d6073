#include "subproblem/lemke.h"

#include <cmath>
#include <string>

#include "linalg/dense_system.h"
#include "support/box_problem.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class LemkeTest : public QObject {
    Q_OBJECT

private:
    using End = LemkeResult::End;

    static LemkeResult solved(const BoxProblem& problem) {
        DenseSystem system(problem.k);
        return solveByLemke(problem.over(system), Interrupt::never());
    }

    /// Small whole numbers, which make ties in the ratio test common.
    static Matrix wholeNumbers(Index rows, Index columns, Random& random) {
        return random.matrix(rows, columns, -2, 2).array().round();
    }

    /// Murty's problem, on which the path has 2ⁿ − 1 pivots. Its solution is (2ⁿ, 0, …, 0).
    static BoxProblem longestPath(int n) {
        Matrix k = Matrix::Identity(n, n);
        k.triangularView<Eigen::StrictlyLower>().setConstant(2);
        Vector q(n);
        for (int i = 0; i < n; ++i) {
            q[i] = std::ldexp(1, n - i) - std::ldexp(1, n + 1);
        }
        return BoxProblem::onOrthant(k, q);
    }

private slots:
    // Each of the two unknowns enters once.
    void aSmallProblemHasItsKnownAnswer() {
        const LemkeResult result = solved(BoxProblem::onOrthant(Matrix{{2, 1}, {1, 2}}, Vector{{-5, -6}}));
        QCOMPARE(result.end, End::Solution);
        VERIFY_AT_MOST((result.u - Vector{{4.0 / 3, 7.0 / 3}}).norm(), 1e-14);
        QCOMPARE(result.pivots, 2);
    }

    void aCornerThatSolvesTakesNoPivot() {
        const LemkeResult result = solved(BoxProblem::onOrthant(Matrix{{-1, 4}, {2, -3}}, Vector{{1, 0}}));
        QCOMPARE(result.end, End::Solution);
        QVERIFY(result.u.isZero(0));
        QCOMPARE(result.pivots, 0);
    }

    void everyKindOfBoundIsMet() {
        const auto [problem, solution, sides] = everyKindOfBound();
        const LemkeResult result = solved(problem);
        QCOMPARE(result.end, End::Solution);
        VERIFY_AT_MOST((result.u - solution).norm(), 1e-14);
        QVERIFY(result.sides == sides);
    }

    // Every ratio is tied at the start, and a careless choice among them goes round in a circle.
    void aDegenerateProblemDoesNotCycle() {
        const Matrix k{{1, 2, 0}, {0, 1, 2}, {2, 0, 1}};
        for (const Matrix& matrix : {k, Matrix(k.transpose())}) {
            const LemkeResult result = solved(BoxProblem::onOrthant(matrix, Vector::Constant(3, -1)));
            QCOMPARE(result.end, End::Solution);
            VERIFY_AT_MOST((result.u - Vector::Constant(3, 1.0 / 3)).norm(), 1e-14);
        }
    }

    void aLongPathIsFollowedAndAnExponentialOneGivenUp() {
        const LemkeResult result = solved(longestPath(6));
        QCOMPARE(result.end, End::Solution);
        QCOMPARE(result.pivots, 63);
        VERIFY_AT_MOST((result.u - 64 * Vector::Unit(6, 0)).norm(), 1e-12);
        QCOMPARE(solved(longestPath(20)).end, End::GaveUp);
    }

    void plantedSolutionsAreFoundWithTheirActiveBounds() {
        Random random(1);
        for (int round = 0; round < 200; ++round) {
            const Index n = round % 50 == 49 ? 60 : 1 + random.below(12);
            const auto [problem, solution, sides] = plantSolution(randomMonotoneMatrix(n, 0.1, random), random);
            const LemkeResult result = solved(problem);
            QCOMPARE(result.end, End::Solution);
            VERIFY_AT_MOST((result.u - solution).norm(), 1e-9);
            QVERIFY2(result.sides == sides, std::to_string(round).c_str());
        }
    }

    void onABoundedBoxEveryMatrixIsSolved() {
        Random random(2);
        for (int round = 0; round < 500; ++round) {
            const Index n = 1 + random.below(10);
            const BoxProblem problem{wholeNumbers(n, n, random), wholeNumbers(n, 1, random),
                                     -wholeNumbers(n, 1, random).cwiseAbs(), wholeNumbers(n, 1, random).cwiseAbs()};
            const LemkeResult result = solved(problem);
            QVERIFY2(result.end == End::Solution, std::to_string(round).c_str());
            VERIFY_AT_MOST(problem.residual(result.u), 1e-10);
        }
    }

    // If r >= 0, Kᵀr <= 0 and qᵀr < 0, then rᵀ(K u + q) < 0 for every u >= 0, so K u + q >= 0 is impossible.
    void aMonotoneProblemEndsInASolutionOrInAProofThatThereIsNone() {
        Random random(3);
        int solutions = 0;
        int rays = 0;
        for (int round = 0; round < 500; ++round) {
            const Index n = 1 + random.below(8);
            const Matrix factor = wholeNumbers(n, 1, random);
            const Matrix square = wholeNumbers(n, n, random);
            const BoxProblem problem = BoxProblem::onOrthant(factor * factor.transpose() + square - square.transpose(),
                                                             wholeNumbers(n, 1, random));
            const LemkeResult result = solved(problem);
            if (result.end == End::Solution) {
                VERIFY_AT_MOST(problem.residual(result.u), 1e-10 * (1 + result.u.norm()));
                ++solutions;
                continue;
            }
            QCOMPARE(result.end, End::Ray);
            const Vector ray = result.u.normalized();
            QCOMPARE_GE(ray.minCoeff(), 0.0);
            VERIFY_AT_MOST((problem.k.transpose() * ray).maxCoeff(), 1e-12);
            VERIFY_AT_MOST(problem.q.dot(ray), -1e-3);
            ++rays;
        }
        QCOMPARE_GT(solutions, 100);
        QCOMPARE_GT(rays, 30);
    }

    void numbersThatAreNotFiniteAreGivenUpOn() {
        QCOMPARE(solved(BoxProblem::onOrthant(Matrix{{1, 0}, {0, 1}}, Vector{{-1, notANumber}})).end, End::GaveUp);
        QCOMPARE(solved(BoxProblem::onOrthant(Matrix{{1, infinity}, {0, 1}}, Vector{{-1, -1}})).end, End::GaveUp);
    }
};

const bool lemkeTestAdded = addSuite<LemkeTest>("lemke");

}  // namespace vilab::test

#include "lemke_test.moc"
