#include "linalg/shared_terms.h"

#include "linalg/definiteness.h"
#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "methods/courses.h"
#include "methods/registry.h"
#include "methods/run_state.h"
#include "problem/sign_check.h"
#include "problem/units.h"
#include "study/problem_check.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class SharedTermsTest : public QObject {
    Q_OBJECT

private:
    /// F(x) = J x + q + cubic · x³, with the Jacobian as it is given.
    class Mapping final : public Operator {
    public:
        Mapping(Jacobian jacobian, Vector q, double cubic)
            : jacobian_(std::move(jacobian)), matrix_(toSparse(jacobian_)), q_(std::move(q)), cubic_(cubic) {}

        [[nodiscard]] Index size() const override { return q_.size(); }
        [[nodiscard]] bool isAffine() const override { return cubic_ == 0; }

        void evaluate(const Vector& x, Vector& f) const override {
            f = matrix_ * x + q_ + cubic_ * x.cwiseProduct(x.cwiseAbs2());
            addProduct(allSharedTerms(jacobian_, size()), x, f);
        }

        bool differentiate(const Vector& x, Jacobian& jacobian) const override {
            jacobian = jacobian_;
            forEachEntry(jacobian,
                         [&](Index i, Index j, double& entry) { entry += i == j ? 3 * cubic_ * x[i] * x[i] : 0; });
            return true;
        }

    private:
        Jacobian jacobian_;
        SparseMatrix matrix_;
        Vector q_;
        double cubic_;
    };

    static SparseMatrix scattered(Index rows, Index columns, double share, Random& random) {
        const Matrix kept = (random.matrix(rows, columns, 0, 1).array() < share).cast<double>();
        return kept.cwiseProduct(random.matrix(rows, columns, -1, 1)).sparseView();
    }

    /// Without the library's own way to.
    static Matrix writtenOut(const Jacobian& jacobian) {
        Matrix dense = toDense({jacobian.matrix, jacobian.sumWeights});
        if (jacobian.shared) {
            dense += Matrix(jacobian.shared->left) * Matrix(jacobian.shared->right).transpose();
        }
        return dense;
    }

    /// Of every structure, with and without a sum, and with the ranks 0 to more than n.
    static std::vector<Jacobian> specimens(Index n, Random& random) {
        const auto terms = [&](Index rank, double share) {
            return SharedTerms{scattered(n, rank, share, random), scattered(n, rank, share, random)};
        };
        const SparseMatrix sparse = withDiagonal(scattered(n, n, 0.04, random), 2);
        const BandMatrix band{1, 2, random.matrix(n, 4, -1, 1)};
        return {{sparse, {}, terms(1, 1)},
                {sparse, {}, terms(3, 0.5)},
                {sparse},
                {band, {}, terms(n + 5, 0.05)},
                {band, random.vector(n, -1, 1)},
                {band, random.vector(n, -1, 1), terms(4, 0.3)},
                {random.matrix(n, n, -1, 1), {}, terms(2, 1)},
                {sparse, {}, terms(0, 1)},
                {band}};
    }

    /// Firm f sells in market m, with x[f · markets + m]. Each market has a total, and with several so has each firm.
    static Jacobian marketJacobian(Index firms, Index markets) {
        const Index n = firms * markets;
        std::vector<Eigen::Triplet<double>> members;
        for (Index i = 0; i < n; ++i) {
            members.emplace_back(i, i % markets, 1);
            if (markets > 1) {
                members.emplace_back(i, markets + i / markets, 1);
            }
        }
        SparseMatrix totals(n, markets > 1 ? markets + firms : 1);
        totals.setFromTriplets(members.begin(), members.end());
        return {BandMatrix{0, 0, Matrix::Ones(n, 1)}, {}, SharedTerms{totals, totals}};
    }

    static FeasibleSet orthant(Index n) { return FeasibleSet::box(Vector::Zero(n), Vector::Constant(n, infinity)); }

    static Problem problemOf(const Jacobian& jacobian, const Vector& q, const FeasibleSet& set, double cubic = 0) {
        return {std::make_shared<Mapping>(jacobian, q, cubic), set, {Vector::Zero(q.size())}};
    }

    /// The backward error of a solve on the free rows, with a diagonal added.
    static double solveError(LinearSystem& system, const Matrix& m, const Mask& free, const Vector& extra,
                             Random& random) {
        if (!system.factor(free, &extra, Interrupt::never())) {
            return infinity;
        }
        const Vector right = free.select(random.vector(m.rows(), -1, 1), 0);
        Vector x = right;
        system.solve(x);
        return Vector(free.select(m * x + extra.cwiseProduct(x) - right, x)).norm() / (m.norm() * x.norm());
    }

private slots:
    void oneSystemFollowsEveryJacobianAsIfItWereWrittenOut() {
        constexpr Index n = 80;
        Random random(1);
        JacobianSystem system;
        for (const Jacobian& jacobian : specimens(n, random)) {
            system.jacobian() = jacobian;
            system.refresh();
            system.setShift(0.5);
            const Matrix m = writtenOut(jacobian) + 0.5 * Matrix::Identity(n, n);
            const Vector x = random.vector(n, -1, 1);
            Vector product(n);
            system.multiply(x, product);
            VERIFY_AT_MOST((product - m * x).norm(), 1e-12);
            Matrix copy(n, n);
            system.copyTo(copy);
            VERIFY_AT_MOST((copy - m).norm(), 1e-12);
            VERIFY_AT_MOST((toDense(jacobian) - writtenOut(jacobian)).norm(), 1e-12);
            VERIFY_AT_MOST((writtenOut(jacobian).cwiseAbs() * x.cwiseAbs() - absoluteProduct(jacobian, x)).maxCoeff(),
                           1e-12);
            for (const double share : {1.0, 0.7, 0.2}) {
                const Mask free = random.vector(n, 0, 1).array() < share;
                VERIFY_AT_MOST(solveError(system, m, free, random.vector(n, 0, 1 - share), random), 1e-12);
            }
        }
    }

    void aSingularSparsePartNeedNotMakeTheWholeSingular() {
        constexpr Index n = 300;
        Random random(2);
        const Mask all = Mask::Constant(n, true);
        const SharedTerms terms{scattered(n, 3, 1, random), scattered(n, 3, 1, random)};
        BandMatrix holes{0, 0, random.matrix(n, 1, 1, 2)};
        holes.bands(0, 0) = holes.bands(100, 0) = holes.bands(n - 1, 0) = 0;
        // Second differences with free ends, whose null vector is (1, …, 1).
        BandMatrix string{1, 1, Vector::Ones(n) * Eigen::RowVector3d(-1, 2, -1)};
        string.bands(0, 1) = string.bands(n - 1, 1) = 1;
        JacobianSystem system;
        for (const BandMatrix& band : {holes, string}) {
            system.jacobian() = {band, {}, terms};
            system.refresh();
            for (const double tiny : {0.0, 1e-14}) {
                VERIFY_AT_MOST(
                    solveError(system, writtenOut(system.jacobian()), all, Vector::Constant(n, tiny), random), 1e-13);
            }
        }
        holes.bands(7, 0) = 0;
        system.jacobian() = {holes, {}, terms};
        system.refresh();
        QVERIFY(!system.factor(all, nullptr, Interrupt::never()));
    }

    // Its pivots would all be put off, into a front of 20 GB, if the total's equation outweighed them.
    void aTinyDiagonalBesideATotalStaysSparse() {
        constexpr Index n = 50'000;
        JacobianSystem system;
        system.jacobian() = marketJacobian(n, 1);
        std::get<BandMatrix>(system.jacobian().matrix).bands *= 1e-10;
        system.refresh();
        QVERIFY(system.factor(Mask::Constant(n, true), nullptr, Interrupt::never()));
        Vector x = Vector::Ones(n);
        system.solve(x);
        VERIFY_AT_MOST(std::abs(x.sum() - 1), 1e-9);
    }

    void unitsScaleTheTermsAndBalanceThem() {
        constexpr Index n = 60;
        Random random(3);
        const Vector odd =
            random.vector(n, -20, 20).unaryExpr([](double power) { return std::exp2(std::round(power)); });
        for (Jacobian jacobian : specimens(n, random)) {
            const Matrix expected = odd.asDiagonal() * writtenOut(jacobian) * odd.asDiagonal();
            convert(jacobian, {odd, odd.cwiseInverse()});
            VERIFY_AT_MOST((writtenOut(jacobian) - expected).norm(), 1e-13 * expected.norm());
        }
        // Only the terms show the units.
        Jacobian jacobian = marketJacobian(6, 10);
        jacobian.matrix = SparseMatrix(n, n);
        convert(jacobian, {odd, odd.cwiseInverse()});
        QVERIFY(!isBalanced(jacobian, orthant(n)));
        convert(jacobian, balancedUnits(jacobian, orthant(n), Vector::Ones(n), Vector::Ones(n)));
        QVERIFY(jacobian.shared && isBalanced({writtenOut(jacobian)}, orthant(n)));
    }

    void whatIsNotFiniteInATermIsDropped() {
        Jacobian jacobian = marketJacobian(3, 2);
        QVERIFY(!dropNonFinite(jacobian));
        jacobian.shared->left.coeffRef(0, 0) = infinity;
        jacobian.shared->right.coeffRef(1, 1) = notANumber;
        QVERIFY(dropNonFinite(jacobian) && toDense(jacobian).allFinite());
    }

    void theBoundOnEigenvaluesHoldsAndIsSharpForTotals() {
        constexpr Index n = 510;
        Random random(4);
        const Jacobian any{withDiagonal(SparseMatrix(n, n), 1),
                           {},
                           SharedTerms{scattered(n, 9, 0.2, random), scattered(n, 9, 0.2, random)}};
        const double least = symmetricEigen(writtenOut(any)).values[0];
        QVERIFY(least < 0 && smallestEigenvalue(any, n) <= least);
        VERIFY_AT_MOST(std::abs(smallestEigenvalue(marketJacobian(17, 30), n) - 1), 1e-12);
        JacobianSystem system;
        for (const bool definite : {false, true}) {
            system.jacobian() = definite ? marketJacobian(17, 30) : any;
            system.refresh();
            QCOMPARE(provesDefinite(system, Interrupt::never()), definite);
        }
    }

    void theCheckFindsWhatItFindsInTheMatrixWrittenOut() {
        constexpr Index n = 320;
        Random random(5);
        const Jacobian totals = marketJacobian(16, 20);
        Jacobian falling = totals;
        falling.shared->left *= -0.13;
        Jacobian skewed = totals;
        skewed.shared->left += 0.01 * scattered(n, 36, 0.1, random);
        skewed.sumWeights = random.vector(n, 0, 0.001);
        for (const Jacobian& jacobian : {totals, falling, skewed}) {
            const ProblemCheck apart = checkProblem(problemOf(jacobian, Vector::Ones(n), orthant(n)));
            const ProblemCheck whole = checkProblem(problemOf({writtenOut(jacobian)}, Vector::Ones(n), orthant(n)));
            VERIFY_AT_MOST(std::abs(apart.asymmetry - whole.asymmetry), 1e-9);
            QVERIFY(apart.monotonicity.decided);
            QCOMPARE(apart.monotonicity.violation.has_value(), whole.monotonicity.violation.has_value());
            VERIFY_CONTAINS(apart.sentences()[1], "diagonal, with 320 non-zeros, plus 3");
        }
        falling.shared->left *= 10;
        std::get<BandMatrix>(falling.matrix).bands *= -1;
        VERIFY_CONTAINS(hintAtSign(problemOf(falling, Vector::Ones(n), orthant(n)), Interrupt::never()).value_or(""),
                        "−F is:");
    }

    void newtonsMethodsTakeTheSameStepsOnEveryKindOfSet() {
        constexpr Index n = 120;
        Random random(6);
        Jacobian jacobian = marketJacobian(12, 10);
        jacobian.shared->left += 0.05 * scattered(n, 22, 0.1, random);
        std::vector<FeasibleSet> sets{orthant(n)};
        // Few rows go through a Schur complement, and many into one sparse system.
        for (const Index rows : {3, 40}) {
            Polyhedron polyhedron = orthant(n).polyhedron();
            polyhedron.a = scattered(rows, n, 0.2, random).cwiseAbs();
            polyhedron.b = random.vector(rows, 0.5, 2);
            sets.emplace_back(polyhedron);
        }
        const auto ball = makeCone("ball", Matrix::Identity(n, n), Vector::Zero(n), Vector::Zero(n), 2);
        sets.emplace_back(orthant(n).polyhedron(), ConvexConstraints{ball});
        const auto disc = makeCone("disc", Matrix::Identity(2, 2), Vector::Zero(2), Vector::Zero(2), 0.1);
        sets.emplace_back(orthant(n).polyhedron(), ConvexConstraints{onVariables(disc, {3, 50})});
        const Vector q = random.vector(n, -10, -5);
        for (const FeasibleSet& set : sets) {
            const Problem apart = problemOf(jacobian, q, set, 0.5);
            const Problem whole = problemOf({writtenOut(jacobian)}, q, set, 0.5);
            for (const char* method : {"inm", "hybrid"}) {
                const Settings settings{.method = method, .maxSteps = 4};
                VERIFY_AT_MOST(
                    (solve(apart, apart.starts[0], settings).x - solve(whole, whole.starts[0], settings).x).norm(),
                    1e-7);
            }
            const Result result = solve(apart, apart.starts[0], {.method = "hybrid"});
            QVERIFY(result.solved());
            VERIFY_AT_MOST(residualAt(whole, result.x), 1e-6);
        }
    }

    void theRescuingCoursesTakeTheSameStep() {
        constexpr Index n = 60;
        Random random(7);
        const Jacobian jacobian = specimens(n, random)[1];
        const Vector q = random.vector(n, -1, 1);
        const Vector start = random.vector(n, 0.5, 1);
        const auto firstStep = [&](const Jacobian& given, decltype(&makeFieldCourse) make) {
            const Problem problem = problemOf(given, q, orthant(n), 3);
            const Settings settings{.method = "hybrid"};
            RunState run(problem, *findMethod("hybrid"), settings, {});
            run.current.x = start;
            return run.evaluate(run.current) && !make(run)->step(run) ? run.next.x : start;
        };
        for (const auto make : {&makeFieldCourse, &makeSmoothedCourse}) {
            const Vector reached = firstStep(jacobian, make);
            QVERIFY(reached != start);
            VERIFY_AT_MOST((reached - firstStep({writtenOut(jacobian)}, make)).norm(), 1e-8);
        }
        const SparseMatrix sparse = toSparse(jacobian);
        const Jacobian normal{
            SparseMatrix(sparse.transpose() * sparse), {}, termsOfNormalMatrix(sparse, *jacobian.shared)};
        VERIFY_AT_MOST((writtenOut(normal) - writtenOut(jacobian).transpose() * writtenOut(jacobian)).norm(), 1e-10);
    }

    void marketsFarTooLargeToWriteOutAreSolved() {
        for (const auto& [firms, markets] : {std::pair(40'000, 1), std::pair(200, 200)}) {
            const Index n = Index{firms} * markets;
            const Problem problem =
                problemOf(marketJacobian(firms, markets), Random(8).vector(n, -100, -90), orthant(n));
            const Result result = solve(problem, problem.starts[0], {.method = "hybrid"});
            QVERIFY2(result.solved(), result.message.c_str());
            VERIFY_AT_MOST(residualAt(problem, result.x), 1e-6);
        }
    }
};

const bool sharedTermsTestAdded = addSuite<SharedTermsTest>("shared_terms");

}  // namespace vilab::test

#include "shared_terms_test.moc"
