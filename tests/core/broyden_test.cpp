#include "methods/broyden.h"

#include <fmt/format.h>

#include "document/scene_files.h"
#include "linalg/lapack.h"
#include "linalg/secant_matrix.h"
#include "methods/registry.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class BroydenTest : public QObject {
    Q_OBJECT

private:
    static constexpr double ampleBytes = 1e9;

    static Settings tight(const std::string& method = "broyden") { return {.method = method, .tolerance = 1e-8}; }

    static Matrix writtenOut(SecantMatrix& model) {
        Matrix b(model.system().size(), model.system().size());
        model.system().setShift(0);
        model.system().copyTo(b);
        return b;
    }

    /// F(x) = [[0, A], [−Aᵀ, 0]] x for a random A.
    static Matrix randomSaddle(Index rows, Index columns, Random& random) {
        Matrix m = Matrix::Zero(rows + columns, rows + columns);
        m.topRightCorner(rows, columns) = random.matrix(rows, columns, -1, 1);
        return m - m.transpose();
    }

    static Problem affine(const Matrix& m, const Vector& q, FeasibleSet set, const Vector& start) {
        return {makeOperator(q.size(), [=](const Vector& x) { return Vector(m * x + q); }), std::move(set), {start}};
    }

    static Problem matrixGame(Index rows, Index columns, Random& random) {
        const Index n = rows + columns;
        Matrix sums = Matrix::Zero(2, n);
        sums.row(0).head(rows).setOnes();
        sums.row(1).tail(columns).setOnes();
        FeasibleSet set({Vector::Zero(n), Vector::Constant(n, infinity), sums.sparseView(), Vector::Ones(2), 2});
        const Vector start = set.project(Vector::Zero(n));
        return affine(randomSaddle(rows, columns, random), Vector::Zero(n), std::move(set), start);
    }

    /// Pages count from 1.
    static Trace lessonRun(int page, const std::string& method) {
        Scene shown = builtInLessons().at(7).pages.at(page - 1).scene;
        const Problem problem = shown.source->build(shown.instance);
        const bool isShown = std::ranges::count(shown.methods, method, &MethodEntry::spelling) > 0;
        shown.settings.method = isShown ? method : "a method that the page does not show";
        return trace(problem, problem.starts[0], shown.settings);
    }

private slots:
    void bothFormsMeetEverySecantEquationOfAnAffineMap() {
        const Index n = 12;
        Random random(1);
        for (const Matrix& m : {randomMonotoneMatrix(n, 0.1, random), random.skew(n, 1e4)}) {
            SecantMatrix dense(n, 0, ampleBytes, SecantMatrix::Storage::Dense);
            SecantMatrix lowRank(n, 0, ampleBytes, SecantMatrix::Storage::LowRank);
            const Matrix steps = random.matrix(n, n, -1, 1);
            for (Index k = 1; k <= n; ++k) {
                for (SecantMatrix* model : {&dense, &lowRank}) {
                    QVERIFY(model->update(steps.col(k - 1), m * steps.col(k - 1)));
                    QCOMPARE(model->pairCount(), k);
                    VERIFY_AT_MOST(((writtenOut(*model) - m) * steps.leftCols(k)).norm(), 1e-10 * m.norm());
                }
                // The two forms solve by different formulas, here on the rows that a random mask leaves free.
                const Mask free = random.vector(n, -1, 3).array() > 0;
                const Vector right = free.select(random.vector(n, -1, 1), 0);
                std::vector<Vector> answers;
                for (LinearSystem* system : {&dense.system(), &lowRank.system()}) {
                    system->setShift(0.1 * m.norm());
                    QVERIFY(system->factor(free, nullptr, Interrupt::never()));
                    system->solve(answers.emplace_back(right));
                }
                VERIFY_AT_MOST((answers[0] - answers[1]).norm(), 1e-10 * answers[0].norm());
            }
        }
    }

    void aModelOfMiddlingOrderIsWrittenOutOnceItsRankIsHigh() {
        const Index n = 70;
        Random random(8);
        const Matrix m = random.skew(n, 1);
        const Matrix steps = random.matrix(n, 14, -1, 1);
        SecantMatrix model(n, 0, ampleBytes);
        for (Index k = 0; k < steps.cols(); ++k) {
            QVERIFY(k > 5 || !model.system().isDense());
            model.system().setShift(1);
            QVERIFY(model.update(steps.col(k), m * steps.col(k)));
        }
        QVERIFY(model.system().isDense());
        VERIFY_AT_MOST(((writtenOut(model) - m) * steps).norm(), 1e-10 * m.norm());
    }

    void pairsThatContradictEachOtherLeaveTheModelMonotone() {
        const Index n = 10;
        Random random(2);
        SecantMatrix model(n, 0, ampleBytes);
        std::vector<std::pair<Vector, Vector>> pairs;
        Index mostKept = 0;
        for (int k = 0; k < 100; ++k) {
            const Vector s = random.vector(n, -1, 1);
            const Vector t = std::pow(10, random.uniform(-1, 1)) * randomMonotoneMatrix(n, 0, random) * s;
            pairs.emplace_back(s, t);
            QVERIFY(model.update(s, t));
            const Matrix b = writtenOut(model);
            QCOMPARE_GE(symmetricEigen(b).values[0], -model.safeShift());
            VERIFY_AT_MOST(model.safeShift(), 1e-5);
            QCOMPARE_GE(model.pairCount(), 1);
            for (auto pair = pairs.end() - model.pairCount(); pair != pairs.end(); ++pair) {
                VERIFY_AT_MOST((b * pair->first - pair->second).norm(), 1e-10 * b.norm());
            }
            mostKept = std::max(mostKept, model.pairCount());
        }
        QCOMPARE_GT(mostKept, 2);
    }

    void aPairThatNoMonotoneMatrixMeetsIsMirroredOrRefused() {
        SecantMatrix model(2, 0, ampleBytes);
        QVERIFY(model.update(Vector{{1, 0}}, Vector{{-2, 3}}));
        const Matrix b = writtenOut(model);
        VERIFY_AT_MOST((b.col(0) - Vector{{2, 3}}).norm(), 1e-12);
        QVERIFY(!model.update(Vector::Zero(2), Vector::Ones(2)));
        QVERIFY(!model.update(Vector::Ones(2), Vector::Constant(2, 1e200)));
        QVERIFY(!model.update(Vector::Ones(2), Vector::Constant(2, notANumber)));
        QCOMPARE(writtenOut(model), b);
    }

    void aMemoryBoundsTheRankAndKeepsTheLatestPairs() {
        const Index n = 40;
        const Index memory = 3;
        Random random(3);
        const Matrix m = randomMonotoneMatrix(n, 1, random);
        const double bytesForMemory = sizeof(double) * n * (3 * memory + 2);
        SecantMatrix chosen(n, memory, ampleBytes, SecantMatrix::Storage::LowRank);
        SecantMatrix imposed(n, 0, bytesForMemory, SecantMatrix::Storage::LowRank);
        const Matrix steps = random.matrix(n, 20, -1, 1);
        for (Index k = 1; k <= steps.cols(); ++k) {
            for (SecantMatrix* model : {&chosen, &imposed}) {
                QVERIFY(model->update(steps.col(k - 1), m * steps.col(k - 1)));
                VERIFY_AT_MOST(model->rank(), 3 * memory + 2);
                const Matrix latest = steps.leftCols(k).rightCols(std::min(k, memory));
                const Matrix b = writtenOut(*model);
                VERIFY_AT_MOST(((b - m) * latest).norm(), 1e-10 * m.norm());
                QCOMPARE_GE(symmetricEigen(b).values[0], -model->safeShift());
            }
        }
        QVERIFY(!chosen.imposedMemory() && imposed.imposedMemory() == memory);
    }

    void aLargeRunKeepsToItsBudgetAndSaysSo() {
        const Problem problem = problemFrom("n = 2000\nF = '2x[i] - 3x[i-1] + x[i+1] + exp(x[i]) - 2'\nset.lower = 0");
        const Result roomy = solve(problem, problem.starts[0], tight());
        QVERIFY(roomy.converged() && roomy.warnings.empty());
        Settings settings = tight();
        settings.options["memory_budget"] = "0.2";
        const Result cramped = solve(problem, problem.starts[0], settings);
        VERIFY_AT_MOST(residualAt(problem, cramped.x), 1.01e-8);
        QCOMPARE(cramped.warnings.size(), 1U);
        VERIFY_CONTAINS(cramped.warnings[0], "last 3 steps");
    }

    // With so small a γ there is hardly a unit step, and the safeguard does the work.
    void aHyperplaneStepNeverMovesAwayFromTheSolution() {
        Random random(4);
        std::map<StepKind, int> seen;
        for (int round = 0; round < 24; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(round % 4), 2 + round % 7, random);
            const int patience = round % 3;
            Settings settings = tight();
            settings.options = {{"gamma", round < 12 ? "1e-12" : "0.98"}, {"patience", std::to_string(patience)}};
            const auto [result, steps] = trace(problem, 5 * problem.starts[0], settings);
            VERIFY_AT_MOST((result.x - problem.solutions[0]).norm(), 1e-6);
            int waited = 0;
            for (std::size_t k = 1; k < steps.size(); ++k) {
                const StepKind kind = steps[k].record.kind;
                ++seen[kind];
                waited = kind == learningStep ? waited + 1 : 0;
                QVERIFY(waited <= patience && (waited == 0 || steps[k].x == steps[k - 1].x));
                if (kind == StepKind::Hyperplane || kind == StepKind::LineSearch) {
                    const double gain = (steps[k].xHat - steps[k - 1].x).squaredNorm();
                    VERIFY_AT_MOST(std::hypot(steps[k].distance, std::sqrt(gain)), steps[k - 1].distance + 1e-9);
                }
            }
        }
        QVERIFY(seen[StepKind::Hyperplane] > 10 && seen[StepKind::LineSearch] > 10 && seen[learningStep] > 0);
    }

    void matrixGamesAreSolved() {
        Random random(5);
        for (int round = 0; round < 14; ++round) {
            const Index rows = 2 + round;
            const Problem game = matrixGame(rows, 2 + random.below(14), random);
            const Result result = solve(game, game.starts[0], tight());
            QVERIFY2(result.converged() && result.jacobianEvaluations == 0, result.message.c_str());
            // What the two players together could gain by their best replies.
            const Vector loss = valueAt(game, result.x);
            VERIFY_AT_MOST(-loss.head(rows).minCoeff() - loss.tail(game.size() - rows).minCoeff(), 1e-7);
            QVERIFY(game.set.contains(result.x));
        }
    }

    void optimalitySystemsOfLinearProgramsAreSolvedInAnyUnits() {
        Random random(6);
        for (int round = 0; round < 28; ++round) {
            const double unitOfF = std::pow(100.0, round % 3 - 1);
            const Matrix m = unitOfF * randomSaddle(2 + round / 2, 2 + random.below(14), random);
            const Index n = m.rows();
            const Vector planted = random.vector(n, -3, 3);
            const Vector q = unitOfF * (-planted).cwiseMax(0) - m * planted.cwiseMax(0);
            const Problem system =
                affine(m, q, FeasibleSet::box(Vector::Zero(n), Vector::Constant(n, infinity)), Vector::Zero(n));
            const Result result = solve(system, system.starts[0], tight());
            VERIFY_AT_MOST(result.x.cwiseMin(m * result.x + q).norm(), 1.01e-8);
        }
    }

    void itTakesAQuarterOfTheEvaluationsOfIrqn() {
        Random random(7);
        std::vector<Problem> problems;
        for (const char* id : {"ex1", "ex2", "ex3", "ex5", "ex6", "ex10", "ex11", "ex12"}) {
            problems.push_back(loadProblem(id));
        }
        for (Index side = 3; side <= 6; ++side) {
            problems.push_back(matrixGame(side, side, random));
        }
        double logarithms = 0;
        for (const Problem& problem : problems) {
            const Result broyden = solve(problem, problem.starts[0], tight());
            VERIFY_AT_MOST(residualAt(problem, broyden.x), 1.01e-8);
            logarithms += std::log(broyden.fEvaluations);
            logarithms -= std::log(solve(problem, problem.starts[0], tight("irqn")).fEvaluations);
        }
        VERIFY_AT_MOST(std::exp(logarithms / static_cast<double>(problems.size())), 0.25);
    }

    void awkwardMonotoneProblemsAreSolvedFromInsideAndOutside() {
        for (const char* text : {
                 "F = ['(x1 - 0.15)^0.2 - 0.4']\nstarts = 0.4",
                 "F = ['exp(x1) - 1']\nstarts = -800",
                 "F = ['exp(x1) - 1']\nstarts = 50",
                 "F = ['1e3*(x1 - 1)', '1e-3*(x2 - 3000)']\nset.lower = 0",
                 "n = 6\nF = 'log(x[i]) - 3sin(i)'\nstarts = 1\nset.lower = 0",
                 "F = ['1', '-2']\nstarts = [5, -7]\nset = { lower = -1, upper = 1 }",
                 "F = ['x2 - 3', '1 - x1']\nstarts = [9, 9]\nset.constraints = ['x1^2 + x2^2 <= 1']",
                 "F = ['x1 + 1', 'x3 - 2', '-x2']\nstarts = [-4, 1, 2]\nset.constraints = ['norm(x2, x3) <= x1']",
                 "F = ['x1 - 900', 'x2']\nstarts = [5, 0]\nset.constraints = ['exp(x1) <= x2 + 3']",
             }) {
            const Problem problem = problemFrom(text);
            for (const char* start : {"project", "keep"}) {
                Settings settings = tight();
                settings.options["start"] = start;
                const Result result = solve(problem, problem.starts[0], settings);
                QVERIFY2(residualAt(problem, result.x) < 1.01e-8, fmt::format("{}: {}", text, result.message).c_str());
            }
        }
    }

    void aLearningStepIsShownAsOneThatStays() {
        const Problem problem = problemFrom("n = 8\nF = 'atan(x[i] - 3i)'");
        const std::vector<Step> steps = trace(problem, problem.starts[0], tight()).steps;
        const auto step = std::ranges::find(steps, learningStep, [](const Step& each) { return each.record.kind; });
        QVERIFY(step != steps.end());
        QVERIFY(step->z.size() > 0 && step->y.size() == 0 && step->xHat.size() == 0 && step->record.stepLength == 0);
        QVERIFY(step->record.backtracks == 1 && step->record.fEvaluations == step[-1].record.fEvaluations + 1);
        const Vector change = valueAt(problem, step->z) - valueAt(problem, step->x);
        VERIFY_AT_MOST((step[1].b * (step->z - step->x) - change).norm(), 1e-10 * change.norm());
        const MethodDescriptor& method = *findMethod("broyden");
        VERIFY_CONTAINS(method.stepKind(learningStep).why.about({step->record, method.defaults}), "B learns from F(z)");
        // Otherwise the picture would draw a level curve of the merit, which this method does not test.
        QVERIFY(method.defaults.acceptBestResidual);
    }

    void theLessonIsTrueOfTheRotation() {
        const auto [irqn, spiral] = lessonRun(1, "irqn");
        QVERIFY(irqn.converged() && irqn.steps == 46 && irqn.count(StepKind::LineSearch) == 46);
        QVERIFY(spiral.back().b.isIdentity());
        const Problem rotation = loadProblem("rotation");
        const Matrix turn = jacobianAt(rotation, rotation.starts[0]);
        QCOMPARE(turn, (Matrix{{0, 1}, {-1, 0}}));

        const auto [broyden, steps] = lessonRun(2, "broyden");
        QVERIFY(broyden.converged() && broyden.steps == 4 && broyden.count(StepKind::Unit) == 3);
        QVERIFY(steps[1].record.kind == StepKind::LineSearch && steps[1].record.fEvaluations == 3);
        for (std::size_t k = 2; k < steps.size(); ++k) {
            VERIFY_AT_MOST((steps[k].b - turn).norm(), 1e-9);
        }
    }

    void theLessonIsTrueOfTheGames() {
        const Problem game = loadProblem("zero-sum");
        const Matrix turn = jacobianAt(game, game.starts[0]);
        const auto [result, steps] = lessonRun(3, "broyden");
        QVERIFY(result.converged() && result.steps == 4 && steps[1].record.fEvaluations == 2);
        QCOMPARE_GT((steps[2].b - turn).norm(), 0.1);
        QCOMPARE_GE(residualAt(game, steps[2].z), residualAt(game, steps[1].x));
        QVERIFY(steps[2].xHat.size() > 0 && steps[2].distance < steps[1].distance);
        VERIFY_AT_MOST((steps[3].b - turn).norm(), 1e-9);
        QVERIFY(steps[3].record.kind == StepKind::Unit && steps[4].record.kind == StepKind::Unit);

        const Result irqn = lessonRun(4, "irqn").result;
        const Result broyden = lessonRun(4, "broyden").result;
        QVERIFY(irqn.converged() && irqn.steps == 21 && broyden.converged() && broyden.steps == 5);
        QCOMPARE(irqn.jacobianEvaluations + broyden.jacobianEvaluations, 0);
        QCOMPARE_LT(4 * broyden.fEvaluations, irqn.fEvaluations);
    }
};

const bool broydenTestAdded = addSuite<BroydenTest>("broyden");

}  // namespace vilab::test

#include "broyden_test.moc"
