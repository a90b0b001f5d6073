#include "linalg/jacobian_system.h"
#include "linalg/sparse_system.h"
#include "problem/differences.h"
#include "subproblem/projector.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class SubproblemTest : public QObject {
    Q_OBJECT

private:
    /// The worst violation of feasibility, of the multipliers' signs, of complementarity and of stationarity.
    static double optimalityError(const FeasibleSet& set, const Vector& z, const Vector& force,
                                  const Vector& multipliers) {
        const Polyhedron& polyhedron = set.polyhedron();
        const Index rows = polyhedron.b.size();
        Vector rest = force + polyhedron.a.transpose() * multipliers.head(rows);
        Vector slack(multipliers.size());
        slack.head(rows) = polyhedron.b - polyhedron.a * z;
        for (Index i = rows; i < slack.size(); ++i) {
            Vector gradient;
            set.curved()[i - rows]->gradient(z, gradient);
            slack[i] = -set.curved()[i - rows]->value(z);
            rest += multipliers[i] * gradient;
        }
        Vector error = slack.cwiseMin(multipliers);
        error.head(polyhedron.equalities) = slack.head(polyhedron.equalities);
        return error.norm() + (z - (z - rest).cwiseMax(polyhedron.lower).cwiseMin(polyhedron.upper)).norm();
    }

private slots:
    // Many of the rows pass through the origin, where a projection begins, and some depend on each other.
    void aPointOfADegenerateSetIsItsOwnProjection() {
        for (int seed = 100; seed < 500; ++seed) {
            for (const Index n : {10, 40}) {
                Random random(seed);
                const Problem problem = randomMonotoneProblem(SetKind::Polyhedron, n, random);
                VERIFY_AT_MOST((problem.set.project(problem.starts[0]) - problem.starts[0]).norm(), 1e-8);
            }
        }
    }

    void projectionsMeetTheirOptimalityConditions() {
        Random random(1);
        for (int round = 0; round < 300; ++round) {
            const Index n = round % 30 == 29 ? 90 : 1 + random.below(12);
            const FeasibleSet set = randomSet(static_cast<SetKind>(round % 4), n, random);
            ExactSolver solver(set, Interrupt::never());
            IdentitySystem identity(n);
            for (const double size : {0.1, 3.0, 1e4}) {
                const Vector point = random.vector(n, -size, size);
                Vector z(n);
                QVERIFY(solver.solve(identity, Vector::Zero(n), -point, z));
                VERIFY_AT_MOST(optimalityError(set, z, z - point, solver.multipliers()), 1e-10 * (1 + size));
                VERIFY_AT_MOST((set.project(point) - z).norm(), 1e-10 * (1 + size));
            }
        }
    }

    // Rounded data give ties, zero weights, equal bounds and answers at vertices.
    void theShortcutForOneRowAgreesWithPivoting() {
        Random random(6);
        for (int round = 0; round < 600; ++round) {
            const Index n = round % 100 == 99 ? 300 : 1 + random.below(9);
            const auto draw = [&](double low, double high) {
                const Vector drawn = random.vector(n, low, high);
                return round % 3 == 0 ? Vector(drawn.array().round()) : drawn;
            };
            Polyhedron polyhedron{draw(-2, 0), draw(0, 2), draw(-2, 2).transpose().sparseView(), Vector::Zero(1),
                                  round % 2};
            polyhedron.upper = (random.vector(n, 0, 1).array() < 0.3).select(infinity, polyhedron.upper);
            const FeasibleSet set(polyhedron);
            OneRowProjector shortcut(set.polyhedron());
            IdentitySystem identity(n);
            const Vector x = draw(-2, 2);
            const Vector force = std::pow(10.0, round % 7 - 2) * draw(-3, 3);
            Vector quick;
            Vector pivoted;
            QVERIFY2(shortcut.displacement(x, force, quick), std::to_string(round).c_str());
            QVERIFY(ExactSolver(set, Interrupt::never()).solve(identity, x, force, pivoted));
            VERIFY_AT_MOST((quick - pivoted).norm(), 1e-11 * (1 + force.norm()));
        }
    }

    void longRowsDoNotDrownInRounding() {
        for (const Index n : {20000, 26000, 46000}) {
            const Problem problem =
                sourceFrom("n = 2\nF = 'x[i]'\nset = { lower = 0, constraints = ['sum(x) = 1', 'x1 <= x2'] }")
                    ->build({n});
            VERIFY_AT_MOST((problem.starts[0].array() * static_cast<double>(n) - 1).abs().maxCoeff(), 1e-12);
        }
    }

    // z is the projection of p exactly if <p − z, y − z> <= 0 for all y in C. One projector serves all points, so that
    // a warm start close to a bound must find its way out again.
    void constraintsWithoutDerivativesOnTheBoundsAreProjectedOn() {
        for (const std::string constraints : {"'x1^1.5 + x2^1.5 + x3^1.5 <= 1'", "'x1^0.2 * x2^0.3 * x3^0.5 >= 1'",
                                              "'sqrt(x1) + sqrt(x2) + sqrt(x3) >= 1'",
                                              "'sum(x) = 1', 'x1*log(x1) + x2*log(x2) + x3*log(x3) <= -0.5'"}) {
            const Problem problem =
                problemFrom("n = 3\nF = 'x[i]'\nset = { lower = 0, constraints = [" + constraints + "] }");
            Projector projector(problem.set, Interrupt::never());
            Random random(7);
            const Matrix points = random.matrix(3, 200, -3, 3);
            Matrix projections = points;
            for (Index i = 0; i < points.cols(); ++i) {
                Vector z(3);
                projector.project(points.col(i), z);
                QVERIFY2(z.allFinite() && !(problem.set.curved()[0]->value(z) > 1e-6), constraints.c_str());
                projections.col(i) = z;
            }
            for (Index i = 0; i < points.cols(); ++i) {
                const Vector z = projections.col(i);
                VERIFY_AT_MOST(((points.col(i) - z).transpose() * (projections.colwise() - z)).maxCoeff(), 1e-6);
            }
        }
    }

    void aContactRegionOnAGridIsFoundInAFewFactorisations() {
        constexpr Index side = 70;
        constexpr Index n = side * side;
        for (const double drift : {0.0, 0.02}) {
            std::vector<Eigen::Triplet<double>> entries;
            for (Index i = 0; i < n; ++i) {
                entries.emplace_back(i, i, 4);
                for (const Index stride : {Index{1}, side}) {
                    if (i / stride % side > 0) {
                        entries.emplace_back(i, i - stride, -1 - drift);
                        entries.emplace_back(i - stride, i, -1 + drift);
                    }
                }
            }
            SparseMatrix m(n, n);
            m.setFromTriplets(entries.begin(), entries.end());
            SparseSystem system(m);
            const FeasibleSet set = FeasibleSet::box(Vector::Constant(n, -1), Vector::Constant(n, infinity));
            const Vector q = Vector::Constant(n, 50.0 / n);
            ExactSolver solver(set, Interrupt::never());
            Vector d;
            QVERIFY(solver.solve(system, Vector::Zero(n), q, d));
            VERIFY_AT_MOST(optimalityError(set, d, q + m * d, {}), 1e-11);
            QCOMPARE_GT((d.array() == -1).count(), n / 20);
            VERIFY_AT_MOST(solver.iterations(), 7);
        }
    }

    void monotoneSubproblemsMeetTheirOptimalityConditions() {
        Random random(2);
        for (int round = 0; round < 300; ++round) {
            const Index n = round % 50 >= 48 ? 130 : 1 + random.below(15);
            const FeasibleSet set = randomSet(static_cast<SetKind>(n > 100 ? 1 + round % 2 : round % 4), n, random);
            ExactSolver solver(set, Interrupt::never());
            const Matrix m = round % 3 == 0 ? Matrix(random.skew(n, 2) + 1e-3 * Matrix::Identity(n, n))
                                            : randomMonotoneMatrix(n, 0.01, random);
            DenseSystem system(m);
            for (int warm = 0; warm < 2; ++warm) {
                const Vector x = random.vector(n, -2, 2);
                const Vector q = random.vector(n, -5, 5);
                Vector d(n);
                QVERIFY2(solver.solve(system, x, q, d), std::to_string(round).c_str());
                VERIFY_AT_MOST(optimalityError(set, x + d, q + m * d, solver.multipliers()), 1e-9 * (1 + d.norm()));
            }
        }
    }

    void onABoundedBoxEveryMatrixIsSolved() {
        Random random(3);
        for (int round = 0; round < 100; ++round) {
            const Index n = 1 + random.below(14);
            const FeasibleSet set = FeasibleSet::box(random.vector(n, -2, 0), random.vector(n, 0, 2));
            const Matrix m = random.matrix(n, n, -2, 2).array().round();
            const Vector q = random.vector(n, -2, 2).array().round();
            DenseSystem system(m);
            Vector d(n);
            QVERIFY(ExactSolver(set, Interrupt::never()).solve(system, Vector::Zero(n), q, d));
            VERIFY_AT_MOST(optimalityError(set, d, q + m * d, {}), 1e-10);
        }
    }

    void aWarmStartNeedsOneFactorisation() {
        Random random(4);
        const FeasibleSet set = randomSet(SetKind::Box, 40, random);
        const Matrix m = randomMonotoneMatrix(40, 1, random);
        const Vector q = random.vector(40, -5, 5);
        DenseSystem system(m);
        ExactSolver solver(set, Interrupt::never());
        Vector d(40);
        QVERIFY(solver.solve(system, Vector::Zero(40), q, d));
        const int cold = solver.iterations();
        QVERIFY(solver.solve(system, Vector::Zero(40), 1.0001 * q, d));
        QCOMPARE(solver.iterations(), cold + 1);
    }

    // Pivoting alone would free the string's components one at a time.
    void largeProblemsNeedFewFactorisations() {
        for (const char* set : {"lower = \"0.3 - 4(i/n - 0.5)^2\"", "lower = 0\nconstraints = [\"sum(x) = 1\"]"}) {
            const Problem problem =
                problemFrom(std::string("n = 5000\nF = \"n*(2x[i] - x[i-1] - x[i+1]) + sin(9i/n)/n\"\n[set]\n") + set);
            const Trace run = trace(problem, problem.starts[0], {.method = "hybrid", .tolerance = 1e-8});
            QVERIFY2(run.result.converged(), run.result.message.c_str());
            VERIFY_AT_MOST(residualAt(problem, run.result.x), 1e-8);
            VERIFY_AT_MOST(run.steps[1].record.innerIterations, 200);
        }
    }

    void differencesStayInsideTheSet() {
        Random random(5);
        for (const SetKind kind : {SetKind::Box, SetKind::Polyhedron, SetKind::Ellipsoids}) {
            Problem problem = randomMonotoneProblem(kind, 6, random);
            bool strayed = false;
            problem.f = makeOperator(6, [&, exact = problem](const Vector& x) {
                strayed = strayed || !exact.set.contains(x);
                return valueAt(exact, x);
            });
            const Result result = solve(problem, problem.starts[0], {.method = "hybrid", .tolerance = 1e-9});
            QVERIFY(result.converged() && !strayed);
            VERIFY_AT_MOST((result.x - problem.solutions[0]).norm(), 1e-7);
            VERIFY_AT_MOST(result.steps, 12);
            QCOMPARE_GT(result.fEvaluations, 6 * result.jacobianEvaluations);
        }
    }
};

const bool subproblemTestAdded = addSuite<SubproblemTest>("subproblem");

}  // namespace vilab::test

#include "subproblem_test.moc"
