// The answers of the hybrid method where a small residual misleads, and where Newton's steps lead nowhere.
#include <fmt/format.h>

#include <cmath>

#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class HybridTest : public QObject {
    Q_OBJECT

private:
    static Result byHybrid(const Problem& problem) { return solve(problem, problem.starts[0], {.method = "hybrid"}); }

    /// With x = columns·u and G = rows·F.
    static Problem rescaled(const Problem& problem, const Vector& columns, const Vector& rows) {
        const auto f = [=](const Vector& u) {
            return Vector(rows.cwiseProduct(valueAt(problem, columns.cwiseProduct(u))));
        };
        const auto jacobian = [=](const Vector& u) {
            return Matrix(rows.asDiagonal() * jacobianAt(problem, columns.cwiseProduct(u)) * columns.asDiagonal());
        };
        return {makeOperator(problem.size(), f, jacobian),
                problem.set.inUnits(columns),
                {problem.starts[0].cwiseQuotient(columns)}};
    }

    static Vector powersOfTen(Index n, double low, double high, Random& random) {
        return (std::log(10.0) * random.vector(n, low, high)).array().exp();
    }

    /// Ramsey's model as an equilibrium: output y, investment i, capital k, and the prices p, r, w and v of goods,
    /// rent, work and capital. The start is the steady state, but there is `stock` times its capital.
    static std::string growthModel(int periods, double stock) {
        std::string names;
        std::string rows;
        std::string start;
        std::string lower;
        std::string income;
        double weights = 0;
        double wealth = 400 * 1.05 - 400 * std::pow(1.02, periods) * std::pow(1.05, 1 - periods);
        for (int t = 0; t < periods; ++t) {
            weights += std::pow(1.02 / 1.05, t);
            wealth += 52 * std::pow(1.02 / 1.05, t);
        }
        for (int t = 0; t < periods; ++t) {
            const double size = std::pow(1.02, t);
            const double price = std::pow(1.05, -t);
            const std::string supply = t == 0 ? fmt::format("{}", 400 * stock) : fmt::format("0.93*k{0} + i{0}", t - 1);
            names += fmt::format("'y{0}', 'i{0}', 'k{0}', 'p{0}', 'r{0}', 'w{0}', 'v{0}', ", t);
            rows += fmt::format(
                "'100*(r{0}^0.48*w{0}^0.52 - p{0})', 'p{0} - v{1}', 'v{0} - 0.12*r{0} - 0.93*v{1}', "
                "'100*y{0} - i{0} - {2}*m/p{0}', '0.12*k{0} - 48*y{0}*p{0}/r{0}', '{3} - 52*y{0}*p{0}/w{0}', '{4} - "
                "k{0}', ",
                t, t + 1, size * price / weights, 52 * size, supply);
            start +=
                fmt::format("{0}, {1}, {2}, {3}, {3}, {3}, {4}, ", size, 36 * size, 400 * size, price, 1.05 * price);
            lower += "0, 0, 0, 1e-6, 1e-6, 1e-6, 0, ";
            income += fmt::format(" - {}*w{}", 52 * size, t);
        }
        return fmt::format(
            "variables = [{0}'v{1}', 'last', 'm']\n"
            "F = [{2}'0.93*k{3} + i{3} - last', 'i{3}/i{4} - y{3}/y{4}', 'm - {5}*v0 + last*v{1}{6}']\n"
            "starts = [[{7}{8}, {9}, {10}]]\nset.lower = [{11}0, 0, 0]\nset.constraints = ['p0 = 1']",
            names, periods, rows, periods - 1, periods - 2, 400 * stock, income, start, std::pow(1.05, 1 - periods),
            400 * std::pow(1.02, periods), wealth, lower);
    }

private slots:
    void itReturnsFromATailOnWhichFFades() {
        for (const double start : {0, 4, 8, 30, 200}) {
            const Problem problem = problemFrom(fmt::format(
                "F = ['exp(2 - x1)/(1 + exp(2 - x1))*(x1/(1 + exp(2 - x1)) - 1)']\nset.lower = 0\nstarts = {}", start));
            const Result result = byHybrid(problem);
            QVERIFY2(result.solved(), result.message.c_str());
            VERIFY_AT_MOST(std::abs(result.x[0] - 2), 1e-4);
        }
    }

    void itFindsTheInsuranceThatAFadingFHides() {
        const Result result = byHybrid(problemFrom(
            "variables = ['u', 'v', 'good', 'bad', 'k']\n"
            "F = ['-0.99/good - 0.01/bad - u', '100*(1/(0.99/good + 0.01/bad) - 1) - v', '1 - 0.02*k - good',\n"
            "     '0.5 + 0.98*k - bad', '0.02*(0.99/good^2 + 0.01/bad^2) - 0.01/bad^2']"));
        QVERIFY2(result.solved(), result.message.c_str());
        VERIFY_AT_MOST(std::abs(result.x[4] - 0.20474), 1e-4);
    }

    void itDoesNotLetPricesCollapse() {
        const Result result =
            byHybrid(problemFrom("F = ['1 - 0.3*x3/x1', '2 - 0.7*x3/x2', 'x3 - x1 - 2*x2']\nset.lower = 0"));
        QVERIFY2(result.solved(), result.message.c_str());
        QCOMPARE_GT(result.x[0], 1e-3);
        VERIFY_AT_MOST(std::abs(result.x[1] / result.x[0] - 7.0 / 6), 1e-4);
    }

    void withNoSolutionItEndsInDoubtAtAPointThatPasses() {
        const Problem problem = problemFrom("F = ['-exp(-x1)']");
        for (const int limit : {16, 17, 40, 1000}) {
            const auto [result, steps] = trace(problem, problem.starts[0], {.method = "hybrid", .maxSteps = limit});
            QVERIFY2(result.converged() && !result.solved(), result.message.c_str());
            VERIFY_AT_MOST(residualAt(problem, result.x), 1e-6);
            QCOMPARE(steps.back().x, result.x);
        }
    }

    void itDoesNotRunOnUntilRoundingHidesTheResidual() {
        for (const std::string text :
             {"F = ['x1/(1 + x1) - 1']\nset.lower = 0\nstarts = 1",
              "M = [[1, -1, 0], [-1, 2, -1], [0, -1, 1]]\nq = [-0.3333333, -0.3333333, 0.6666667]"}) {
            const Result result = byHybrid(problemFrom(text));
            QVERIFY2(result.converged() && !result.solved(), result.message.c_str());
            VERIFY_AT_MOST(result.x.norm(), 1e7);
        }
    }

    void itTellsATinyRootFromADoubleOne() {
        const Result result = byHybrid(problemFrom("F = ['x1^2 - 1e-10']\nset.lower = 0\nstarts = 1"));
        QVERIFY2(result.solved(), result.message.c_str());
        VERIFY_AT_MOST(std::abs(result.x[0] - 1e-5), 1e-9);
    }

    void itFixesAPriceOfAnEconomyThatHasNoNumeraire() {
        const Problem problem = problemFrom(
            "variables = ['y1', 'y2', 'p1', 'p2', 'w', 'r', 'm']\nstarts = 1\nset.lower = 0\n"
            "F = ['w^0.75*r^0.25 - p1', 'w^0.51*r^0.49 - p2', 'y1 - 0.7*m/p1', 'y2 - 0.3*m/p2',\n"
            "     '25 - 0.75*(r/w)^0.25*y1 - 0.51*(r/w)^0.49*y2', '33 - 0.25*(w/r)^0.75*y1 - 0.49*(w/r)^0.51*y2', 'm - "
            "25*w - 33*r']");
        const Result result = byHybrid(problem);
        QVERIFY2(result.solved(), result.message.c_str());
        // Labour earns 0.7 · 0.75 + 0.3 · 0.51 of the income.
        VERIFY_AT_MOST(std::abs(25 * result.x[4] / result.x[6] - 0.678), 1e-4);
    }

    void itsAnswersDoNotDependOnUnits() {
        Random random(1);
        for (int round = 0; round < 120; ++round) {
            const auto kind = static_cast<SetKind>(round % 4);
            const Index n = 2 + random.below(7);
            const Problem problem = randomMonotoneProblem(kind, n, random);
            const Vector columns = powersOfTen(n, -3, 3, random);
            // Only on a box may an equation have a unit of its own.
            const Vector rows = problem.set.isBox() && round % 8 < 4 ? powersOfTen(n, -9, 2, random)
                                                                     : powersOfTen(1, -10, 0, random)[0] * columns;
            const Result result = byHybrid(rescaled(problem, columns, rows));
            QVERIFY2(result.solved(), fmt::format("{}: {}", round, result.message).c_str());
            VERIFY_AT_MOST((columns.cwiseProduct(result.x) - problem.solutions[0]).norm(), 1e-3);
        }
    }

    void whereFIsTooLargeForTheToleranceItStaysAtTheSolution() {
        const Result result = byHybrid(problemFrom("F = ['1e14*(x1^2 - 2)']\nstarts = 1"));
        QCOMPARE(result.status, Status::Stalled);
        VERIFY_AT_MOST(std::abs(result.x[0] - std::sqrt(2)), 1e-14);
        VERIFY_CONTAINS(result.message, "rounding");
    }

    void itSolvesGamesOfTwoPlayers() {
        Random random(2);
        for (int round = 0; round < 12; ++round) {
            const Index rows = 2 + random.below(24);
            const Index n = rows + 2 + random.below(24);
            Matrix m = random.matrix(n, n, 1, round % 2 == 0 ? 6 : 100).array().floor();
            m.topLeftCorner(rows, rows).setZero();
            m.bottomRightCorner(n - rows, n - rows).setZero();
            std::string text = "q = -1\nset.lower = 0\nM = [";
            for (const auto row : m.rowwise()) {
                text += fmt::format("[{}],", fmt::join(row, ", "));
            }
            const Problem problem = problemFrom(text + "]");
            const Result result = byHybrid(problem);
            QVERIFY2(result.solved(), result.message.c_str());
            VERIFY_AT_MOST(residualAt(problem, result.x), 1e-6);
            VERIFY_AT_MOST(result.x.maxCoeff(), 1 + 1e-6);
        }
    }

    void itSolvesAGrowthModelFarFromItsSteadyState() {
        const Problem problem = problemFrom(growthModel(100, 3));
        const Result result = byHybrid(problem);
        QVERIFY2(result.solved(), result.message.c_str());
        VERIFY_AT_MOST(residualAt(problem, result.x), 1e-6);
        // The first period's output follows from its capital alone.
        VERIFY_AT_MOST(std::abs(result.x[0] - std::pow(3, 0.48)), 1e-6);
        VERIFY_AT_MOST(result.steps, 100);
    }
};

const bool hybridTestAdded = addSuite<HybridTest>("hybrid");

}  // namespace vilab::test

#include "hybrid_test.moc"
