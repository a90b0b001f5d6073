#include <sys/stat.h>

#include <future>
#include <stop_token>
#include <thread>

#include "examples/catalogue.h"
#include "io/data_file.h"
#include "linalg/bfgs_matrix.h"
#include "linalg/blocked_factors.h"
#include "linalg/stepwise_eigen.h"
#include "methods/driver.h"
#include "methods/registry.h"
#include "problem/differences.h"
#include "problem/sign_check.h"
#include "problem/solvability.h"
#include "study/problem_check.h"
#include "study/sweep.h"
#include "support/errand.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class StoppingTest : public QObject {
    Q_OBJECT

private:
    /// A user who presses Stop at one of the calls that are counted.
    struct Presser {
        int at;
        int calls = 0;
        std::stop_source stop{};

        void count() {
            if (++calls == at) {
                stop.request_stop();
            }
        }
        [[nodiscard]] Interrupt interrupt() const { return {stop.get_token(), infinity}; }
    };

    /// F(x) = sign·(x − 3), without a Jacobian.
    static std::shared_ptr<const Operator> countedOperator(Index n, Presser& presser, double sign = 1) {
        return makeOperator(n, [&presser, sign](const Vector& x) {
            presser.count();
            return Vector(sign * (x.array() - 3));
        });
    }

    /// The ellipse x₁² + 4x₂² <= 1. Once it is slow, each value outlasts the grace after a stop.
    struct SlowEllipse final : ConvexConstraint {
        [[nodiscard]] std::string name() const override { return "ellipse"; }
        [[nodiscard]] double value(const Vector& x) const override {
            if (isSlow) {
                std::this_thread::sleep_for(std::chrono::duration<double>(secondsOfGrace));
            }
            return x[0] * x[0] + 4 * x[1] * x[1] - 1;
        }
        void gradient(const Vector& x, Vector& gradient) const override { gradient = Vector{{2 * x[0], 8 * x[1]}}; }
        void addHessian(const Vector& /*x*/, double weight, Matrix& sum) const override {
            sum(0, 0) += 2 * weight;
            sum(1, 1) += 8 * weight;
        }

        bool isSlow = false;
    };

    static Interrupt stopped() {
        std::stop_source stop;
        stop.request_stop();
        return {stop.get_token(), infinity};
    }

private slots:
    void aStopAtAnyEvaluationLeavesAnIterateWithItsResidual() {
        const Problem plain = problemFrom(
            "F = ['x1^3 + x2 - 9', 'x2 - x1 - 2', 'exp(x3) - 5']\n"
            "set.constraints = ['x1 + x2 + x3 <= 2', 'x1 - 2x3 <= 1', 'x2 + 3x3 <= 1']");
        const Vector start = Vector::Zero(3);
        for (const std::string method : {"irqn", "inm", "hybrid", "extragradient"}) {
            for (int at = 1; at <= 12; ++at) {
                Presser presser{at};
                const auto f = [&](const Vector& x) {
                    presser.count();
                    return valueAt(plain, x);
                };
                int lastSeen = -1;
                const Result result =
                    solve({makeOperator(3, f), plain.set}, start, {.method = method, .tolerance = 1e-300},
                          {[&](const StepView& view) { lastSeen = view.record.k; }, presser.stop.get_token()});
                QVERIFY2(result.status == Status::Cancelled || result.naturalResidual == 0, result.message.c_str());
                QCOMPARE(lastSeen, result.steps);
                QCOMPARE(result.f, valueAt(plain, result.x));
                VERIFY_AT_MOST(std::abs(result.naturalResidual - residualAt(plain, result.x)), 1e-9);
            }
        }
    }

    void aRunStoppedBeforeItsFirstResidualSaysSo() {
        const auto ellipse = std::make_shared<SlowEllipse>();
        Presser presser{0};
        const Problem problem{countedOperator(2, presser), FeasibleSet(FeasibleSet::whole(2).polyhedron(), {ellipse})};
        const Vector start{{5, 7}};
        ellipse->isSlow = true;
        presser.stop.request_stop();
        // Any residual would pass this tolerance.
        const Result cancelled = solve(problem, start, {.tolerance = 1e9}, {.stop = presser.stop.get_token()});
        QCOMPARE(cancelled.status, Status::Cancelled);
        QVERIFY(std::isnan(cancelled.naturalResidual) && std::isnan(cancelled.residual));
        QCOMPARE(cancelled.f, (Vector{{2, 4}}));
        VERIFY_CONTAINS(cancelled.message, "had not been computed");

        int records = 0;
        const Result late = solve(problem, start, {.timeLimit = 1e-12, .options = {{"start", "project"}}},
                                  {[&](const StepView& /*view*/) { ++records; }});
        QCOMPARE(late.status, Status::TimeLimit);
        QCOMPARE(late.x, start);
        QVERIFY(late.f.array().isNaN().all() && std::isnan(late.naturalResidual));
        QCOMPARE(records, 1);
    }

    void timeThatWasSpentBeforeTheRunCounts() {
        const Problem problem = loadProblem("ex11");
        const auto within = [&](double seconds) {
            return solveWithin(seconds, problem, problem.starts[0], *findMethod("irqn"), {.timeLimit = 3600}, {});
        };
        QCOMPARE(within(-1).status, Status::TimeLimit);
        VERIFY_CONTAINS(within(-1).message, "time limit of 3600 s after 0 steps");
        QCOMPARE(within(3600).status, Status::Converged);
    }

    void aLenientInterruptFollowsOnlyAfterItsGrace() {
        const Interrupt strict = stopped();
        QVERIFY(!Interrupt::lenient(strict, 3600).due());
        QVERIFY(Interrupt::lenient(strict, 0).due() == Status::Cancelled);
        QVERIFY(!Interrupt::lenient(Interrupt::never(), 0).due());
    }

    void theChecksEndAtTheEvaluationThatMeetsTheStop() {
        constexpr Index n = 40;
        const auto callsUntilStopped = [](int at, double sign, const auto& check) {
            Presser presser{at};
            const Problem problem{countedOperator(n, presser, sign), FeasibleSet::whole(n), {Vector::Zero(n)}};
            try {
                check(problem, presser.interrupt());
            } catch (const Interrupted&) {
                return presser.calls;
            }
            return -1;
        };
        const auto differences = [](const Problem& problem, const Interrupt& interrupt) {
            Matrix jacobian(problem.size(), problem.size());
            differenceJacobian(problem, Vector::Zero(n), Vector::Zero(n), jacobian, interrupt);
        };
        QCOMPARE(callsUntilStopped(5, 1, differences), 5);
        QCOMPARE(callsUntilStopped(6, 1, checkMonotonicity), 6);
        QCOMPARE(callsUntilStopped(5, 1, checkProblem), 5);
        QCOMPARE(callsUntilStopped(3, -1, hintAtSign), 3);
        // Past its own seven points, it is in the check of −F.
        QCOMPARE(callsUntilStopped(11, -1, hintAtSign), 11);
    }

    void theSearchForAProofCanBeStopped() {
        const Problem problem = problemFrom("M = [[0, 1], [-1, 0]]\nq = [-1, -1]\nset.lower = 0");
        QVERIFY(findEscapeDirection(problem).has_value());
        QVERIFY_THROWS_EXCEPTION(Interrupted, findEscapeDirection(problem, stopped()));
    }

    void aSweepThatIsStoppedWhileItBuildsHasOnlyCancelledRuns() {
        const SourcePointer source = findExample("ex11");
        std::stop_source stop;
        stop.request_stop();
        const Sweep sweep =
            computeSweep(*source, {}, source->build().starts[0],
                         {{parseSweepAxis("gamma=0.1,0.9,3", source->info())}, {solverOf({})}}, {1, stop.get_token()});
        QCOMPARE(std::ranges::count(sweep.outcomes[0], Status::Cancelled, &Outcome::status), 3);
    }

    void anErrandIsLeftBehindWhereItCannotStop() {
        std::stop_source stop;
        std::promise<void> release;
        const auto stuck = [stop, released = release.get_future().share()]() mutable {
            stop.request_stop();
            released.wait();
            return 0;
        };
        QVERIFY_THROWS_EXCEPTION(Interrupted, runErrand(stuck, {stop.get_token(), infinity}));
        release.set_value();
        QCOMPARE(runErrand([] { return 7; }, Interrupt::never()), 7);
        QCOMPARE(errorOf([] { runErrand([]() -> int { throw InputError("bad"); }, Interrupt::never()); }), "bad");
    }

    void everyReaderEndsWhenItsErrandIsStopped() {
        const Folder folder;
        QCOMPARE(mkfifo(folder.path("pipe").c_str(), 0600), 0);
        const auto parse = [](const std::string& content) {
            return [content] {
                Warnings warnings;
                parseData(content, "data", {}, warnings);
            };
        };
        const std::string header = "{'descr': '|u1', 'fortran_order': False, 'shape': (2,)}";
        const std::vector<std::function<void()>> readers{
            parse("1,2\n3,4\n"), parse("%%MatrixMarket matrix array real general\n1 1\n5\n"),
            parse(std::string("\x93NUMPY\x01\x00", 8) + static_cast<char>(header.size()) + '\0' + header + "ab"),
            [] { sourceFrom("F = ['x1']"); }, [path = folder.path("pipe")] { readFileBytes(path, 100); }};
        for (const auto& read : readers) {
            const auto readStopped = [&read] {
                const Errand errand(stopped());
                errand.enter();
                read();
            };
            QVERIFY_THROWS_EXCEPTION(Interrupted, std::async(std::launch::async, readStopped).get());
        }
    }

    void blockedFactorsAreThoseOfLapack() {
        // More than one panel and one strip of columns, and no multiple of either.
        constexpr int n = 2350;
        Matrix a = Random(1).matrix(n, n, -1, 1);
        Matrix whole = a;
        Eigen::VectorXi pivots(n);
        Eigen::VectorXi ofWhole(n);
        int info = 0;
        QVERIFY(factorLuInBlocks(a, pivots.data(), Interrupt::never()));
        dgetrf_(&n, &n, whole.data(), &n, ofWhole.data(), &info);
        QVERIFY(pivots == ofWhole);
        // Every 97th entry, since unoptimised loops over them all would take longer than the factors.
        const auto mostApart = [&] {
            double most = 0;
            for (Index k = 0; k < a.size(); k += 97) {
                most = std::max(most, std::abs(a(k) - whole(k)));
            }
            return most;
        };
        VERIFY_AT_MOST(mostApart(), 1e-8);

        a.diagonal().setConstant(n);
        whole = a;
        QVERIFY(factorCholeskyInBlocks(a, Interrupt::never()));
        dpotrf_("L", &n, whole.data(), &n, &info, 1);
        VERIFY_AT_MOST(mostApart(), 1e-12);
    }

    void blockedFactorsRefuseAndStop() {
        constexpr Index n = 300;
        Matrix singular = Matrix::Identity(n, n);
        singular(n - 2, n - 2) = 0;
        Eigen::VectorXi pivots(n);
        QVERIFY(!factorLuInBlocks(singular, pivots.data(), Interrupt::never()));
        QVERIFY(!factorCholeskyInBlocks(singular, Interrupt::never()));
        QVERIFY_THROWS_EXCEPTION(Interrupted, factorLuInBlocks(singular, pivots.data(), stopped()));
        QVERIFY_THROWS_EXCEPTION(Interrupted, factorCholeskyInBlocks(singular, stopped()));
    }

    void aProductInTilesIsTheProduct() {
        // A long inner dimension makes the tiles small.
        constexpr Index inner = 25'000;
        constexpr Index rows = 200;
        constexpr Index columns = 3;
        Random random(2);
        const Matrix tall = random.matrix(inner, rows, -1, 1);
        const Matrix thin = random.matrix(inner, columns, -1, 1);
        const auto agree = [](const auto& a, const auto& b, Matrix whole, Transposed transposed) {
            Matrix tiled = whole;
            multiplyMatrices(a, b, whole, transposed, 2);
            multiplyMatrices(a, b, tiled, transposed, 2, Interrupt::never());
            return (tiled - whole).norm() <= 1e-13 * whole.norm();
        };
        const Eigen::Map<const Matrix> wide(tall.data(), rows, inner);
        const Eigen::Map<const Matrix> flat(thin.data(), columns, inner);
        QVERIFY(agree(tall, thin, Matrix::Ones(rows, columns), Transposed::Left));
        QVERIFY(agree(thin, tall, Matrix::Ones(columns, rows), Transposed::Left));
        QVERIFY(agree(wide, thin, Matrix::Ones(rows, columns), Transposed::Neither));
        QVERIFY(agree(flat, wide, Matrix::Ones(columns, rows), Transposed::Right));
        Matrix product(rows, columns);
        QVERIFY_THROWS_EXCEPTION(Interrupted, multiplyMatrices(tall, thin, product, Transposed::Left, 0, stopped()));
    }

    void stepwiseEigenvaluesAreThoseOfLapack() {
        constexpr Index n = 310;
        const Matrix factor = Random(3).matrix(n, n / 2, -1e10, 1e10);
        Matrix halfRank(n, n);
        multiplyMatrices(factor, factor, halfRank, Transposed::Right);
        const Matrix full = Random(4).matrix(n, n, -1, 1);
        for (const Matrix& a : {Matrix(full + full.transpose()), halfRank, Matrix(Matrix::Identity(n, n))}) {
            const auto [values, vectors] = symmetricEigen(a, Interrupt::never());
            const double size = values.lpNorm<Eigen::Infinity>();
            VERIFY_AT_MOST((values - symmetricEigen(a).values).norm(), 1e-12 * size);
            Matrix product(n, n);
            multiplyMatrices(vectors * values.asDiagonal(), vectors, product, Transposed::Right);
            VERIFY_AT_MOST((product - a).norm(), 1e-12 * size);
            multiplyMatrices(vectors, vectors, product, Transposed::Left);
            VERIFY_AT_MOST((product - Matrix::Identity(n, n)).norm(), 1e-12);
        }
        QVERIFY_THROWS_EXCEPTION(Interrupted, symmetricEigen(halfRank, stopped()));
    }

    void theLongUpdatesOfBfgsCanBeStopped() {
        constexpr Index n = 40;
        // Without a limit on its memory it becomes dense, and with one it is rebuilt.
        for (const Index memory : {0, 3}) {
            BfgsMatrix b(n, memory, 1e9);
            Random random(5);
            const auto updateOften = [&] {
                for (int k = 0; k < n; ++k) {
                    const Vector s = random.vector(n, -1, 1);
                    b.update(s, s.cwiseProduct(random.vector(n, 1, 2)), stopped());
                }
            };
            QVERIFY_THROWS_EXCEPTION(Interrupted, updateOften());
        }
    }
};

const bool stoppingTestAdded = addSuite<StoppingTest>("stopping");

}  // namespace vilab::test

#include "stopping_test.moc"
