#include "subproblem/interior_point.h"

#include <cmath>
#include <string>

#include "linalg/band_system.h"
#include "linalg/dense_system.h"
#include "support/box_problem.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class InteriorPointTest : public QObject {
    Q_OBJECT

private:
    struct Answer {
        Vector u;
        Sides sides;
        int iterations = 0;
    };

    static Answer approached(const BoxVi& vi) {
        Answer answer{Vector(vi.q.size()), Sides(vi.q.size())};
        answer.iterations = approachFromInside(vi, answer.sides, answer.u, Interrupt::never());
        return answer;
    }

    static Answer approached(const BoxProblem& problem) {
        DenseSystem system(problem.k);
        return approached(problem.over(system));
    }

    static bool hasInequality(const BoxProblem& problem) {
        const Mask bounded = problem.lower.array().isFinite() || problem.upper.array().isFinite();
        return (bounded && problem.lower.array() < problem.upper.array()).any();
    }

private slots:
    void everyKindOfBoundIsMet() {
        const auto [problem, solution, sides] = everyKindOfBound();
        const Answer answer = approached(problem);
        VERIFY_AT_MOST((answer.u - solution).norm(), 1e-12);
        QVERIFY(answer.sides == sides);
    }

    // Every u >= 0 with u₁ + u₂ = 2 is a solution. Pivoting ends at a vertex, and a path from inside in the middle.
    void ofASegmentOfSolutionsItFindsTheCentre() {
        const Answer answer = approached(BoxProblem::onOrthant(Matrix::Ones(2, 2), Vector::Constant(2, -2)));
        VERIFY_AT_MOST(std::abs(answer.u.sum() - 2), 1e-10);
        VERIFY_AT_MOST((answer.u - Vector::Ones(2)).norm(), 1e-3);
    }

    void plantedSolutionsAreFoundWithTheirActiveBounds() {
        Random random(1);
        for (int round = 0; round < 400; ++round) {
            const Index n = round % 50 == 49 ? 150 : 1 + random.below(12);
            const auto [problem, solution, sides] = plantSolution(randomMonotoneMatrix(n, 0.1, random), random);
            if (!hasInequality(problem)) {
                continue;
            }
            const Answer answer = approached(problem);
            VERIFY_AT_MOST((answer.u - solution).norm(), 1e-9);
            QVERIFY2(answer.sides == sides, std::to_string(round).c_str());
            // At u = 0 there is no scale for a relative test, and the method goes on to its limit.
            if (!solution.isZero(0)) {
                VERIFY_AT_MOST(answer.iterations, 25);
            }
        }
    }

    // As for a linear programme or a zero-sum game, the matrix has no symmetric part at all.
    void skewProblemsMeetTheirOptimalityConditions() {
        Random random(2);
        for (int round = 0; round < 100; ++round) {
            const Index n = 2 + random.below(20);
            const BoxProblem problem{random.skew(n, 2), random.vector(n, -3, 3), random.vector(n, -2, -0.1),
                                     random.vector(n, 0.1, 2)};
            VERIFY_AT_MOST(problem.residual(approached(problem).u), 1e-9);
        }
    }

    void theActiveBoundsDoNotDependOnTheUnitsOfTheForce() {
        Random random(3);
        const auto [problem, solution, sides] = plantSolution(randomMonotoneMatrix(20, 0.1, random), random);
        for (const double unit : {1e-30, 1e30}) {
            const Answer answer =
                approached(BoxProblem{unit * problem.k, unit * problem.q, problem.lower, problem.upper});
            VERIFY_AT_MOST((answer.u - solution).norm(), 1e-9);
            QVERIFY(answer.sides == sides);
        }
    }

    // A string with u'' = 32 and ends at 0 sags to the floor at −1, and lies on it from 1/4 to 3/4.
    void theIterationsHardlyGrowWithTheSize() {
        for (const Index n : {99, 9999}) {
            const double spacing = 1 / static_cast<double>(n + 1);
            const BandMatrix k{1, 1, Vector::Ones(n) * Eigen::RowVector3d(-1, 2, -1)};
            BandSystem system(k);
            const Vector q = Vector::Constant(n, 32 * spacing * spacing);
            const Vector lower = Vector::Constant(n, -1);
            const Vector upper = Vector::Constant(n, infinity);
            const Answer answer = approached(BoxVi{system, q, lower, upper, n, 0});
            const Eigen::ArrayXd place = Eigen::ArrayXd::LinSpaced(n, spacing, 1 - spacing);
            const Eigen::ArrayXd fromContact = ((place - 0.5).abs() - 0.25).max(0);
            VERIFY_AT_MOST((answer.u.array() - (16 * fromContact.square() - 1)).abs().maxCoeff(), 1e-8);
            VERIFY_AT_MOST(answer.iterations, 40);
        }
    }
};

const bool interiorPointTestAdded = addSuite<InteriorPointTest>("interior_point");

}  // namespace vilab::test

#include "interior_point_test.moc"
