// What a method does when its ordinary step fails: restore steps, the extra shift, damped steps and restarts.
#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "linalg/lapack.h"
#include "support/problems.h"
#include "support/suite.h"
#include "vilab/solve.h"

namespace vilab::test {

class SafeguardsTest : public QObject {
    Q_OBJECT

private:
    static Problem affineProblem(const Matrix& m, const Vector& q, double upper) {
        const Index n = q.size();
        return {makeOperator(
                    n, [=](const Vector& x) { return Vector(m * x + q); }, [=](const Vector&) { return m; }),
                FeasibleSet::box(Vector::Zero(n), Vector::Constant(n, upper))};
    }

    /// Whether two iterates in a row, before number k, have <F(y) − F(x), y − x> < 0.
    static bool provesNotMonotone(const Problem& problem, const std::vector<Step>& steps, std::size_t k) {
        for (std::size_t j = 1; j < k; ++j) {
            const Vector change = valueAt(problem, steps[j].x) - valueAt(problem, steps[j - 1].x);
            if (change.dot(steps[j].x - steps[j - 1].x) < 0) {
                return true;
            }
        }
        return false;
    }

private slots:
    void aRestoreStepProjectsAPointOutsideFromWhichTheLineSearchFails() {
        Random random(1);
        int restores = 0;
        for (int round = 0; round < 120; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(1 + round % 3), 3, random);
            // −F(x*) points out of C, so from there the way back to C is uphill.
            const Vector& solution = problem.solutions[0];
            const Vector start = solution - 0.3 * valueAt(problem, solution) + random.vector(3, -0.1, 0.1);
            const auto steps = trace(problem, start, {.method = round % 2 == 0 ? "irqn" : "inm", .maxSteps = 5}).steps;
            for (std::size_t k = 1; k < steps.size(); ++k) {
                const Step& step = steps[k];
                const Vector& x = steps[k - 1].x;
                if (step.record.kind != StepKind::Restore) {
                    continue;
                }
                QVERIFY(!problem.set.contains(x));
                VERIFY_AT_MOST((step.x - problem.set.project(x)).norm(), 1e-10);
                QCOMPARE(step.y, step.z);
                const Vector d = step.z - x;
                for (int m = 0; m < 100; ++m) {
                    const Vector y = x + std::pow(0.7, m) * d;
                    QCOMPARE_LT(-valueAt(problem, y).dot(d), 0.5 * step.record.mu * d.squaredNorm());
                }
                ++restores;
            }
        }
        QCOMPARE_GT(restores, 20);
    }

    // F jumps from −1 to 1 at the start, so every trial point fails.
    void insideTheSetTheSameFailureIsAStall() {
        const Problem problem{makeOperator(1, [](const Vector& x) { return Vector::Constant(1, x[0] < 0 ? -1 : 1); }),
                              FeasibleSet::box(Vector::Constant(1, -5), Vector::Constant(1, 5))};
        const Result result = solve(problem, Vector::Zero(1), {.method = "inm"});
        QCOMPARE(result.status, Status::Stalled);
        QCOMPARE(result.steps, 0);
        VERIFY_CONTAINS(result.message, "the line search failed");
    }

    // M + μI and q are negative throughout, so no z >= 0 has (M + μI) z + q >= 0.
    void theExtraShiftIsTheLeastThatMakesTheMatrixDefinite() {
        Random random(2);
        for (Index n = 1; n <= 8; ++n) {
            const Matrix m = random.matrix(n, n, -3, -1);
            const Vector q = random.vector(n, -0.2, -0.1);
            const auto [result, steps] =
                trace(affineProblem(m, q, infinity), Vector::Zero(n), {.method = "inm", .maxSteps = 1});
            QCOMPARE(result.steps, 1);
            const StepRecord& record = steps[1].record;
            const double least = symmetricEigen(m + record.extraShift * Matrix::Identity(n, n)).values[0];
            QCOMPARE_GT(least, 1e-12);
            VERIFY_AT_MOST(least, 1e-8);
            QCOMPARE(record.mu, steps[0].record.residual + record.extraShift);
            const Vector& z = steps[1].z;
            VERIFY_AT_MOST(z.cwiseMin(q + m * z + record.mu * z).norm(), 1e-12);
            VERIFY_CONTAINS(result.warnings.at(0), "μ was raised");
        }
    }

    // On a bounded box the same matrices have a solution.
    void anIndefiniteSubproblemThatCanBeSolvedIsNotShifted() {
        Random random(2);
        for (Index n = 1; n <= 8; ++n) {
            const Matrix m = random.matrix(n, n, -3, -1);
            const Problem problem = affineProblem(m, random.vector(n, -0.2, -0.1), 1);
            const auto [result, steps] = trace(problem, Vector::Zero(n), {.method = "inm", .maxSteps = 1});
            QCOMPARE(result.steps, 1);
            QCOMPARE(steps[1].record.extraShift, 0.0);
            QCOMPARE(steps[1].record.mu, steps[0].record.residual);
        }
    }

    // F is monotone and levels off, so Newton's step goes too far. On all of space the residual is ‖F‖.
    void aDampedStepIsTheLongestHalvingOfNewtonsThatPaysAndDoesNotOvershoot() {
        Random random(3);
        int shortened = 0;
        for (int round = 0; round < 60; ++round) {
            const Index n = 1 + random.below(4);
            const Matrix skew = random.skew(n, 0.05);
            const auto f = [&](const Vector& x) { return Vector(Vector(x.array().atan()) + skew * x); };
            const auto jacobian = [&](const Vector& x) {
                return Matrix(Matrix(Vector(1 / (1 + x.array().square())).asDiagonal()) + skew);
            };
            const Problem problem{makeOperator(n, f, jacobian), FeasibleSet::whole(n)};
            const auto [result, steps] = trace(problem, random.vector(n, -8, 8), {.method = "hybrid"});
            QVERIFY2(result.converged(), result.message.c_str());
            for (std::size_t k = 1; k < steps.size(); ++k) {
                const StepRecord& record = steps[k].record;
                if (record.kind != StepKind::Damped) {
                    continue;
                }
                const Vector& x = steps[k - 1].x;
                const Vector d = steps[k].z - x;
                const auto acceptable = [&](double fraction) {
                    const Vector there = f(x + fraction * d);
                    return there.norm() <= (1 - 0.1 * fraction) * f(x).norm() && there.dot(d) <= -0.5 * f(x).dot(d);
                };
                VERIFY_AT_MOST((f(x) + jacobian(x) * d).norm(), 2e-8 * d.norm());
                QVERIFY(record.unitTest.made && !record.unitTest.passed);
                QCOMPARE(record.stepSize, std::ldexp(1, -record.backtracks));
                VERIFY_AT_MOST((steps[k].x - (x + record.stepSize * d)).norm(), 1e-13 * (1 + d.norm()));
                for (int m = 0; m <= record.backtracks; ++m) {
                    QCOMPARE(acceptable(std::ldexp(1, -m)), m == record.backtracks);
                }
                shortened += record.backtracks > 0 ? 1 : 0;
            }
        }
        QCOMPARE_GT(shortened, 40);
    }

    // Billups' problem: the residual has a local minimum of 0.01 at the start, 0, and the only solution is near 2.
    void aRestartLeavesATrapOnceFHasProvedNotMonotone() {
        const Problem problem = problemFrom("F = ['(x1 - 1)^2 - 1.01']\nset.lower = 0\nstarts = 0");
        const auto [result, steps] = trace(problem, problem.starts[0], {.method = "hybrid"});
        QVERIFY2(result.converged(), result.message.c_str());
        VERIFY_AT_MOST(residualAt(problem, result.x), 1e-6);
        QCOMPARE_GT(result.count(StepKind::Restart), 0);
        for (std::size_t k = 1; k < steps.size(); ++k) {
            if (steps[k].record.kind == StepKind::Restart) {
                QVERIFY(provesNotMonotone(problem, steps, k));
                QVERIFY(problem.set.contains(steps[k].x));
                // It follows from no subproblem, and shows none.
                QVERIFY(std::isnan(steps[k].record.mu) && steps[k].z.size() == 0);
            }
        }
        QCOMPARE(solve(problem, problem.starts[0], {.method = "hybrid"}).x, result.x);
    }

    // There is no root, and the best point, x = 100, is far from the start.
    void restartsAreFortyAtMostAndLieNearAndFarAroundTheBestPoint() {
        const Problem problem = problemFrom("F = ['(x1 - 100)^2 + 1']\nstarts = 0");
        const auto [result, steps] = trace(problem, problem.starts[0], {.method = "hybrid", .maxSteps = 5000});
        QVERIFY(!result.converged());
        std::set<double> distances;
        for (const Step& step : steps) {
            // The other courses begin at the start, and have restarts of their own.
            if (step.record.kind == StepKind::Restart && step.x != problem.starts[0] && !step.record.rescaled) {
                distances.insert(std::abs(step.x[0] - 100));
            }
        }
        QCOMPARE(distances.size(), 40U);
        QCOMPARE_GT(std::ranges::count_if(distances, [](double distance) { return distance < 0.3; }), 10);
        QCOMPARE_GT(*distances.rbegin(), 10.0);
        VERIFY_AT_MOST(*distances.rbegin(), 51);
    }

    // With a Jacobian that is zero at the start, a step reaches one more point of the grid.
    void slowProgressOnAMonotoneFIsNoReasonToRestart() {
        const Problem problem =
            problemFrom("n = 200\nF = '(x[i] - x[i-1])^3 - (x[i+1] - x[i])^3 - 1/n'\nset.lower = 0");
        const Result result = solve(problem, problem.starts[0], {.method = "hybrid"});
        QVERIFY2(result.converged(), result.message.c_str());
        QCOMPARE_GT(result.steps, 30);
        QCOMPARE(result.count(StepKind::Restart), 0);
    }
};

const bool safeguardsTestAdded = addSuite<SafeguardsTest>("safeguards");

}  // namespace vilab::test

#include "safeguards_test.moc"
