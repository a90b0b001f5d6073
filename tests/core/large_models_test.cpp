#include <cmath>

#include "linalg/jacobian_system.h"
#include "linalg/low_rank_system.h"
#include "subproblem/projector.h"
#include "support/patterns.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class LargeModelsTest : public QObject {
    Q_OBJECT

private:
    static Polyhedron under(const SparseMatrix& a, const Vector& b, Index equalities, double lower = -infinity) {
        Polyhedron polyhedron{Vector::Constant(a.cols(), lower), Vector::Constant(a.cols(), infinity), a, b,
                              equalities};
        normaliseRows(polyhedron);
        return polyhedron;
    }

    static Polyhedron simplices(Index count) {
        Entries entries;
        for (Index i = 0; i < 4 * count; ++i) {
            entries.emplace_back(i / 4, i, 1 + i % 3);
        }
        return under(sparseFrom(count, 4 * count, entries), Vector::Ones(count), count, 0);
    }

    /// Flows both ways along the edges of a grid, from each origin to all other nodes. One row in each is redundant.
    static Polyhedron network(Index side, Index origins) {
        const SparseMatrix edges = gridDifferences(side, 2);
        const Index nodes = edges.cols();
        const Index links = 2 * edges.rows();
        Entries entries;
        Vector demand = Vector::Ones(origins * nodes);
        for (Index origin = 0; origin < origins; ++origin) {
            demand[origin * nodes + 3 * origin] = static_cast<double>(1 - nodes);
            for (Index node = 0; node < nodes; ++node) {
                for (SparseMatrix::InnerIterator end(edges, node); end; ++end) {
                    entries.emplace_back(origin * nodes + node, origin * links + 2 * end.row(), end.value());
                    entries.emplace_back(origin * nodes + node, origin * links + 2 * end.row() + 1, -end.value());
                }
            }
        }
        return under(sparseFrom(demand.size(), origins * links, entries), demand, demand.size(), 0);
    }

    static Polyhedron ordered(const SparseMatrix& differences) {
        return under(differences, Vector::Zero(differences.rows()), 0);
    }

    /// Of feasibility, the multipliers' signs, complementarity and stationarity, at the answer for F(z) = q + M z.
    static double optimalityError(PolyhedralSolver& solver, const Polyhedron& set, LinearSystem& m, const Vector& q) {
        Vector z(q.size());
        if (!solver.solve(m, Vector::Zero(q.size()), q, z)) {
            return infinity;
        }
        Vector force(q.size());
        m.multiply(z, force);
        force += q + set.a.transpose() * solver.multipliers();
        const Vector slack = set.b - set.a * z;
        Vector error = slack.cwiseMin(solver.multipliers());
        error.head(set.equalities) = slack.head(set.equalities);
        return error.lpNorm<Eigen::Infinity>() + (z - (z - force).cwiseMax(set.lower)).lpNorm<Eigen::Infinity>();
    }

    /// Congested links whose cost depends on the sum of all origins' flows, so that the Jacobian is singular.
    class Congestion final : public Operator {
    public:
        explicit Congestion(Vector freeCost, Index origins) : freeCost_(std::move(freeCost)), origins_(origins) {}

        [[nodiscard]] Index size() const override { return origins_ * freeCost_.size(); }
        void evaluate(const Vector& x, Vector& f) const override {
            f = (freeCost_.array() + load(x).pow(4)).replicate(origins_, 1);
        }
        bool differentiate(const Vector& x, Jacobian& jacobian) const override {
            const Vector slopes = 4 * load(x).cube() / capacity;
            Entries entries;
            for (Index i = 0; i < size(); ++i) {
                for (Index j = i % slopes.size(); j < size(); j += slopes.size()) {
                    entries.emplace_back(i, j, slopes[i % slopes.size()]);
                }
            }
            jacobian.matrix = sparseFrom(size(), size(), entries);
            return true;
        }

    private:
        static constexpr double capacity = 15;
        [[nodiscard]] Eigen::ArrayXd load(const Vector& x) const {
            return x.reshaped(freeCost_.size(), origins_).rowwise().sum() / capacity;
        }

        Vector freeCost_;
        Index origins_;
    };

private slots:
    void subproblemsMeetTheirOptimalityConditionsInEveryStructure() {
        Random random(1);
        const SparseMatrix tall = random.matrix(900, 6, -1, 1).sparseView();
        for (const Polyhedron& set :
             {simplices(200), network(5, 8), ordered(gridDifferences(700, 1)), ordered(gridDifferences(18, 2)),
              under(tall, Vector::Ones(900) - Vector::Unit(900, 0), 1)}) {
            const Index n = set.lower.size();
            IdentitySystem identity(n);
            const SparseMatrix scattered = scatteredMatrix(n, 1, random);
            JacobianSystem skew;
            skew.jacobian() = {withDiagonal(scattered - SparseMatrix(scattered.transpose()), 1e-3)};
            skew.refresh();
            JacobianSystem withSum;
            withSum.jacobian() = {BandMatrix{0, 0, random.matrix(n, 1, 1, 2)}, Vector::Constant(n, 0.01)};
            withSum.refresh();
            LowRankSystem lowRank(n);
            Vector coordinates(4);
            for (int k = 0; k < 3; ++k) {
                lowRank.include(random.vector(n, -1, 1), coordinates);
            }
            lowRank.core().diagonal() = Vector::LinSpaced(3, 0.1, 30);
            for (LinearSystem* m : std::initializer_list<LinearSystem*>{&identity, &skew, &withSum, &lowRank}) {
                PolyhedralSolver solver(set, Interrupt::never());
                Vector q = random.vector(n, -3, 3);
                for (int warm = 0; warm < 2; ++warm, q += random.vector(n, -0.1, 0.1)) {
                    VERIFY_AT_MOST(optimalityError(solver, set, *m, q), 1e-8);
                }
            }
        }
    }

    // The multipliers are some 1e5 times the force that they balance.
    void aConvexFitHasRowsThatNearlyDependOnEachOther() {
        constexpr Index n = 3000;
        const Polyhedron set = ordered(-(gridDifferences(n - 1, 1) * gridDifferences(n, 1)));
        const Vector data = Vector::LinSpaced(n, 0, 9).array().sin() + Random(2).vector(n, -0.1, 0.1).array();
        PolyhedralSolver solver(set, Interrupt::never());
        IdentitySystem identity(n);
        VERIFY_AT_MOST(optimalityError(solver, set, identity, -data), 1e-7);
    }

    void ofManyRowsFewAreEverFactored() {
        constexpr Index sides = 4000;
        const Eigen::ArrayXd turns = Eigen::ArrayXd::LinSpaced(sides, 1, sides) * 2 * std::acos(-1) / sides;
        Matrix normals(sides, 2);
        normals << turns.cos(), turns.sin();
        const Polyhedron polygon = under(normals.sparseView(), Vector::Ones(sides), 0);
        PolyhedralSolver solver(polygon, Interrupt::never());
        IdentitySystem identity(2);
        Random random(3);
        for (int round = 0; round < 20; ++round) {
            const int before = solver.iterations();
            VERIFY_AT_MOST(optimalityError(solver, polygon, identity, random.vector(2, -5, 5)), 1e-10);
            VERIFY_AT_MOST(solver.iterations() - before, 150);
        }
    }

    void aContradictionThatTakesEveryRowIsProvedAndCounted() {
        constexpr Index n = 2000;
        const auto ring = [](double gap) {
            SparseMatrix rows = gridDifferences(n, 1);
            rows.conservativeResize(n, n);
            rows.insert(n - 1, 0) = -1;
            rows.insert(n - 1, n - 1) = 1;
            return errorOf([&] { FeasibleSet(under(rows, gap * Vector::Unit(n, n - 1), 0)); });
        };
        VERIFY_CONTAINS(ring(-1), "the feasible set is empty: no point meets 'row 1' and");
        VERIFY_CONTAINS(ring(-1), "'row 2000' and 1994 other constraints");
        QCOMPARE(ring(1), "no error");
        Polyhedron unbalanced = network(14, 1);
        unbalanced.b[5] *= 2;
        VERIFY_CONTAINS(errorOf([&] { FeasibleSet{unbalanced}; }), "the feasible set is empty");
    }

    void separableRowsAreProjectedOnBlockByBlock() {
        Random random(4);
        for (const Index equalities : {0, 20, 50}) {
            Polyhedron set = simplices(50);
            set.equalities = equalities;
            const Vector x = random.vector(200, -1, 1);
            const Vector force = random.vector(200, -2, 2);
            Vector quick;
            QVERIFY(OneRowProjector(set).displacement(x, force, quick));
            Vector pivoted(200);
            IdentitySystem identity(200);
            QVERIFY(PolyhedralSolver(set, Interrupt::never()).solve(identity, x, force, pivoted));
            VERIFY_AT_MOST((quick - pivoted).norm(), 1e-12);
        }
    }

    void hybridFollowsTheCentralPathOfACongestedNetwork() {
        constexpr Index origins = 8;
        for (const int seed : {1, 2, 3}) {
            const Polyhedron flows = network(5, origins);
            const Vector freeCost = Random(seed).vector(flows.lower.size() / origins, 1, 4);
            const Problem problem{std::make_shared<Congestion>(freeCost, origins), FeasibleSet(flows)};
            const auto [result, steps] = trace(problem, Vector::Zero(problem.size()), {.method = "hybrid"});
            QVERIFY2(result.solved(), result.message.c_str());
            QVERIFY(problem.set.contains(result.x));
            VERIFY_AT_MOST(residualAt(problem, result.x), 1e-6);
            // That step alone has no μ, and more Jacobians than one.
            QVERIFY(std::ranges::any_of(steps, [](const Step& step) {
                return step.record.kind == StepKind::Unit && std::isnan(step.record.mu);
            }));
            VERIFY_AT_MOST(result.jacobianEvaluations, 50);
        }
    }

    void aScatteredComplementarityProblemGetsItsPlantedSolution() {
        constexpr Index n = 20'000;
        Random random(5);
        const SparseMatrix b = withDiagonal(scatteredMatrix(n, 3, random), 5);
        const Vector signs = random.vector(n, -1, 1);
        const Vector planted = signs.cwiseMax(0);
        const Polyhedron orthant = under(SparseMatrix(0, n), Vector(), 0, 0);
        JacobianSystem m;
        m.jacobian() = {b};
        m.refresh();
        Vector z(n);
        QVERIFY(
            PolyhedralSolver(orthant, Interrupt::never()).solve(m, Vector::Zero(n), planted - signs - b * planted, z));
        QVERIFY(m.isIterative());
        VERIFY_AT_MOST((z - planted).lpNorm<Eigen::Infinity>(), 1e-12);
    }

    void inmTakesTheSameStepsWithASparseJacobianAsWithADenseOne() {
        Random random(6);
        const FeasibleSet set(simplices(40));
        const Matrix m = withDiagonal(scatteredMatrix(160, 2, random), 3);
        const Vector q = random.vector(160, -1, 1);
        const auto f = [&](const Vector& x) -> Vector { return m * x + q; };
        struct WithSparseJacobian final : Operator {
            std::shared_ptr<const Operator> dense;
            [[nodiscard]] Index size() const override { return dense->size(); }
            void evaluate(const Vector& x, Vector& value) const override { dense->evaluate(x, value); }
            bool differentiate(const Vector& x, Jacobian& jacobian) const override {
                Jacobian full;
                dense->differentiate(x, full);
                jacobian.matrix = toSparse(full);
                return true;
            }
        };
        const auto sparse = std::make_shared<WithSparseJacobian>();
        sparse->dense = makeOperator(160, f, [&](const Vector& /*x*/) { return Matrix(m); });
        const Settings settings{.method = "inm", .maxSteps = 8};
        const Result first = solve({sparse->dense, set}, set.anchor(), settings);
        const Result second = solve({sparse, set}, set.anchor(), settings);
        QVERIFY(first.steps > 2 && first.stepCounts == second.stepCounts);
        VERIFY_AT_MOST((first.x - second.x).norm(), 1e-11);
    }
};

const bool largeModelsTestAdded = addSuite<LargeModelsTest>("large_models");

}  // namespace vilab::test

#include "large_models_test.moc"
