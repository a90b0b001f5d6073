#include <fmt/format.h>

#include <numeric>

#include "linalg/dense_system.h"
#include "linalg/sparse_system.h"
#include "methods/registry.h"
#include "study/solution_report.h"
#include "subproblem/projector.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {
namespace {

/// exp(x₁) + x₂⁴ + <slope, x> <= limit
class ExponentialWall final : public ConvexConstraint {
public:
    [[nodiscard]] std::string name() const override { return "wall"; }
    [[nodiscard]] double value(const Vector& x) const override {
        return std::exp(x[0]) + std::pow(x[1], 4) + slope.dot(x) - limit;
    }
    void gradient(const Vector& x, Vector& gradient) const override {
        gradient = Vector{{std::exp(x[0]), 4 * std::pow(x[1], 3)}} + slope;
    }
    void addHessian(const Vector& x, double weight, Matrix& sum) const override {
        sum(0, 0) += weight * std::exp(x[0]);
        sum(1, 1) += weight * 12 * x[1] * x[1];
    }

    Vector slope = Vector::Zero(2);
    double limit = 0;
};

/// A set that is built around a point z, with a force that its constraints balance there. From z, all constraints
/// leave room along one direction.
class PlantedSet {
public:
    PlantedSet(Index n, Random& random)
        : z(random.vector(n, -1, 1)),
          force(Vector::Zero(n)),
          random_(random),
          inward_(random.vector(n, 0.5, 1)),
          polyhedron_{Vector::Constant(n, -infinity), Vector::Constant(n, infinity)},
          rows_(0, n) {}

    /// On k variables from `first`. z is inside it, on its side, or at its tip.
    void addCone(Index first, Index k) {
        const Index parts = 1 + random_.below(k);
        const Matrix a = random_.matrix(parts, k, -1, 1);
        const Vector inward = inward_.segment(first, k);
        Vector c = random_.vector(k, -1, 1);
        c += ((a * inward).norm() + 0.5 - c.dot(inward)) / inward.squaredNorm() * inward;
        const Index where = random_.below(3);
        const Vector u = where == 2 ? Vector::Zero(parts) : random_.vector(parts, -1, 1);
        const double t = u.norm() + (where == 0 ? 0.3 : 0);
        const Vector subgradient = where == 2 ? Vector(random_.vector(parts, -1, 1) / parts) : u.normalized();
        force.segment(first, k) += (where == 0 ? 0 : multiplier()) * (c - a.transpose() * subgradient);
        std::vector<Index> variables(k);
        std::iota(variables.begin(), variables.end(), first);
        const Vector own = z.segment(first, k);
        curved_.push_back(onVariables(makeCone("cone", a, u - a * own, c, t - c.dot(own)), variables));
    }

    void addBound(Index i) {
        polyhedron_.lower[i] = z[i];
        polyhedron_.upper[i] = z[i] + 2;
        force[i] += multiplier();
    }

    /// Equalities must come first.
    void addRow(bool isEquality) {
        Vector a = random_.vector(z.size(), -1, 1);
        a -= (a.dot(inward_) + (isEquality ? 0 : 1)) / inward_.squaredNorm() * inward_;
        rows_.conservativeResize(rows_.rows() + 1, z.size());
        rows_.bottomRows(1) = a.transpose();
        polyhedron_.equalities += isEquality ? 1 : 0;
        force -= multiplier() * a;
    }

    void addWall(Index first) {
        auto wall = std::make_shared<ExponentialWall>();
        const Vector own = z.segment(first, 2);
        Vector gradient;
        wall->gradient(own, gradient);
        wall->slope = -gradient - inward_.segment(first, 2);
        wall->limit = wall->value(own);
        force.segment(first, 2) += multiplier() * inward_.segment(first, 2);
        curved_.push_back(onVariables(wall, {first, first + 1}));
    }

    FeasibleSet set() {
        polyhedron_.a = rows_.sparseView();
        polyhedron_.b = rows_ * z;
        return FeasibleSet(polyhedron_, curved_);
    }

    Vector z;
    /// z solves the problem of any F with F(z) = force.
    Vector force;

private:
    /// Some are 0, which makes the solution degenerate.
    double multiplier() { return random_.below(8) == 0 ? 0 : random_.uniform(0.1, 2); }

    Random& random_;
    Vector inward_;
    Polyhedron polyhedron_;
    Matrix rows_;
    ConvexConstraints curved_;
};

/// Cones that share variables, in every other round with bounds and rows, and in every fourth with a smooth constraint.
PlantedSet plantedSet(Index n, int round, Random& random) {
    PlantedSet planted(n, random);
    for (Index first = 0; first + 3 <= n; first += 2 + random.below(3)) {
        planted.addCone(first, 3);
    }
    if (round % 5 == 4) {
        planted.addCone(0, n);
    }
    if (round % 2 == 1) {
        planted.addBound(random.below(n));
        planted.addRow(round % 3 == 0);
        planted.addRow(false);
    }
    if (round % 4 >= 2) {
        planted.addWall(random.below(n - 1));
    }
    return planted;
}

/// Coulomb's law at each contact, as a problem on the friction cones in the impulses (normal, then two tangential).
/// The contacts open, stick and slide in turn. Impulses are in units of `impulse`, and speeds in units of `speed`.
std::pair<std::string, Vector> frictionProblem(Index contacts, double impulse, double speed, Random& random) {
    const Index n = 3 * contacts;
    const Matrix root = random.matrix(n, n, -1, 1);
    const Matrix w = (root * root.transpose() / n + Matrix::Identity(n, n)) * speed / impulse;
    const Vector mu = random.vector(contacts, 0.1, 0.6);
    Vector r = Vector::Zero(n);
    Vector u = Vector::Zero(n);
    for (Index k = 0, state = random.below(3); k < contacts; ++k, state = (state + 1) % 3) {
        const Vector way = random.vector(2, -1, 1).normalized();
        r[3 * k] = state == 0 ? 0 : impulse * random.uniform(0.5, 2);
        r.segment(3 * k + 1, 2) = (state == 1 ? 0.5 : 1) * mu[k] * r[3 * k] * way;
        u[3 * k] = state == 0 ? speed : 0;
        u.segment(3 * k + 1, 2) = (state == 1 ? 0 : -speed) * way;
    }
    const Vector q = u - w * r;
    std::vector<std::string> f(n);
    std::vector<std::string> cones;
    for (Index i = 0; i < n; ++i) {
        f[i] = exactText(q[i]);
        for (Index j = 0; j < n; ++j) {
            f[i] += fmt::format(" + {}*x{}", w(i, j), j + 1);
        }
    }
    for (Index k = 0; k < contacts; ++k) {
        f[3 * k] += fmt::format(" + {}*norm({}, {})", mu[k], f[3 * k + 1], f[3 * k + 2]);
        cones.push_back(fmt::format("norm(x{}, x{}) <= {}*x{}", 3 * k + 2, 3 * k + 3, mu[k], 3 * k + 1));
    }
    return {fmt::format("F = ['{}']\nset.constraints = ['{}']", join(f, "', '"), join(cones, "', '")), r};
}

}  // namespace

class ConesTest : public QObject {
    Q_OBJECT

private:
    static FeasibleSet setOf(Index n, const std::string& constraints) {
        return problemFrom(fmt::format("n = {}\nF = 'x[i]'\nset.constraints = [{}]", n, constraints)).set;
    }

private slots:
    void plantedSolutionsAreFoundToRounding() {
        Random random(1);
        for (int round = 0; round < 200; ++round) {
            const Index n = round % 49 == 48 ? 90 : 3 + random.below(10);
            PlantedSet planted = plantedSet(n, round, random);
            const FeasibleSet set = planted.set();
            ExactSolver solver(set, Interrupt::never());
            // The second solve starts from the first, and its matrix is sparse.
            Matrix m = randomMonotoneMatrix(n, 0.1, random);
            DenseSystem dense(m);
            Matrix band = 2 * Matrix::Identity(n, n);
            band.diagonal(1) = random.vector(n - 1, -1, 1);
            const SparseMatrix stored = band.sparseView();
            SparseSystem sparse(stored);
            for (LinearSystem* system : std::initializer_list<LinearSystem*>{&dense, &sparse}) {
                const Vector x = random.vector(n, -3, 3);
                Vector q(n);
                system->multiply(x - planted.z, q);
                Vector d(n);
                QVERIFY2(solver.solve(*system, x, q + planted.force, d), std::to_string(round).c_str());
                VERIFY_AT_MOST((x + d - planted.z).norm(), 1e-10);
                QVERIFY(set.contains(set.project(x)));
            }
            VERIFY_AT_MOST((set.project(planted.z - planted.force) - planted.z).norm(), 1e-10);
        }
    }

    void singularAndSlightlyIndefiniteMatricesGiveASolution() {
        Random random(2);
        for (int round = 0; round < 120; ++round) {
            const Index n = 3 + random.below(10);
            PlantedSet planted = plantedSet(n, round % 2, random);
            const FeasibleSet set = planted.set();
            const Matrix m = randomMonotoneMatrix(n, round % 4 < 2 ? 0 : -0.02, random);
            DenseSystem system(m);
            const Vector x = planted.z + random.vector(n, -0.3, 0.3);
            const Vector q = planted.force + m * (x - planted.z);
            Vector d(n);
            QVERIFY2(ExactSolver(set, Interrupt::never()).solve(system, x, q, d), std::to_string(round).c_str());
            VERIFY_AT_MOST((set.project(x + d - q - m * d) - x - d).norm(), 1e-9 * (1 + d.norm()));
        }
    }

    // As for a constant F, and for the far points that outline a set.
    void aForceFarLargerThanTheSetStillFindsItsEdge() {
        const FeasibleSet set = setOf(3, "'norm(x1, x2) <= x3', 'norm(x) <= 5'");
        const Vector q{{-3, -4, 0}};
        for (const double size : {1e-6, 1e-12, 1e-20, 0.0}) {
            const Matrix m = size * Matrix::Identity(3, 3);
            DenseSystem system(m);
            Vector d(3);
            QVERIFY(ExactSolver(set, Interrupt::never()).solve(system, Vector::Zero(3), q, d));
            VERIFY_AT_MOST((d - Vector{{3, 4, 5}} / std::sqrt(2.0)).norm(), 1e-9);
        }
    }

    // p = z + (p − z) splits into a point of the cone and an orthogonal one of its polar only at the projection.
    void projectionsOnConesMeetMoreausConditions() {
        Random random(3);
        for (int round = 0; round < 200; ++round) {
            const double spread = round % 2 == 0 ? 0 : 4;
            const Vector w =
                (random.vector(3, -spread, spread) * std::log(10.0)).array().exp() * random.uniform(0.1, 5);
            const FeasibleSet set =
                setOf(4, fmt::format("'norm({}*x1, {}*x2, {}*x4) <= x3', 'x3 >= 0'", w[0], w[1], w[2]));
            for (const double size : {1e-9, 1.0, 1e9}) {
                const Vector p = random.vector(4, -size, size);
                const Vector z = set.project(p);
                const Vector rest = p - z;
                const auto across = [](const Vector& v) { return Vector{{v[0], v[1], v[3]}}; };
                VERIFY_AT_MOST(across(z).cwiseProduct(w).norm() - z[2], 1e-14 * size);
                VERIFY_AT_MOST(across(rest).cwiseQuotient(w).norm() + rest[2], 1e-14 * size * (1 + 1 / w.minCoeff()));
                VERIFY_AT_MOST(std::abs(z.dot(rest)), 1e-14 * size * size);
            }
        }
    }

    void theClosedFormsAgreeWithTheSolver() {
        const FeasibleSet set =
            setOf(13,
                  "'norm(x1 - 1, 3x2) <= 2 - x3/2', '-1 <= x3 <= 3', '(x4 + 1)^2 + 9x5^2 <= 2', '-5 <= x4 <= 1', '0 <= "
                  "x6 <= 1',"
                  "'x7 + x8 = 1', 'x8 >= 0', 'norm(x9, x10) <= 1', 'x9 >= 0.5', 'exp(x11) + x12^2 <= 3'");
        Random random(4);
        Projector projector(set, Interrupt::never());
        IdentitySystem identity(13);
        for (int round = 0; round < 100; ++round) {
            const Vector units = round % 2 == 0 ? Vector::Ones(13) : random.vector(13, 0.1, 10);
            const FeasibleSet converted = set.inUnits(units);
            const Vector x = random.vector(13, -3, 3);
            const Vector force = random.vector(13, -3, 3);
            Vector solved(13);
            QVERIFY(ExactSolver(converted, Interrupt::never()).solve(identity, x, force, solved));
            const Vector z = converted.project(x - force);
            VERIFY_AT_MOST((x + solved - z).norm(), 1e-11);
            QVERIFY(converted.contains(z) && !converted.contains(z + 1e-6 * (x - force - z)));
            VERIFY_AT_MOST((set.project(z.cwiseProduct(units)) - z.cwiseProduct(units)).norm(), 1e-11);
        }
    }

    void aSmallStepFromAFarPointKeepsItsDigits() {
        const FeasibleSet set = setOf(3, "'norm(x2, x3) <= x1'");
        Vector d(3);
        const Vector g{{1e-9, 2e-9, 3e-9}};
        Projector(set, Interrupt::never()).displacement(Vector{{1e12, 1e11, 0}}, g, 1, d);
        QVERIFY(d == -g);
    }

    void aLongConeAndALongBallAreSolvedOn() {
        // F = x − p with p = (1, …, 1), of length 50.
        const Problem ball = problemFrom("n = 2500\nF = 'x[i] - 1'\nset.constraints = ['norm(x) <= 5']");
        VERIFY_AT_MOST((solve(ball, ball.starts[0], {.method = "hybrid"}).x.array() - 0.1).abs().maxCoeff(), 1e-9);
        // The cone is about (1, …, 1), which is opposite to p.
        const Problem cone = problemFrom("n = 2500\nF = 'x[i] + 1'\nset.constraints = ['norm(x) <= sum(x)/40']");
        const Result result = solve(cone, Vector::LinSpaced(2500, 1, 2), {.method = "hybrid"});
        QVERIFY(result.solved());
        VERIFY_AT_MOST(result.x.norm(), 1e-9);
    }

    void everyMethodFindsTheImpulsesOfContacts() {
        Random random(5);
        for (int round = 0; round < 6; ++round) {
            const auto [text, impulses] = frictionProblem(1 + round % 3, 1, 1, random);
            const Problem problem = problemFrom(text);
            for (const MethodPointer& method : registeredMethods()) {
                // Its residual falls like 1/k only.
                if (method->id == "anchored") {
                    continue;
                }
                const Result result = solve(problem, problem.starts[0], {.method = method->id, .maxSteps = 20000});
                QVERIFY2(result.solved(), fmt::format("{} {}: {}", round, method->id, result.message).c_str());
                VERIFY_AT_MOST((result.x - impulses).norm(), 1e-4);
            }
        }
    }

    void hybridFindsThemInOddUnits() {
        Random random(6);
        for (int round = 0; round < 16; ++round) {
            const double impulse = std::pow(10.0, 3 * (round % 4) - 5);
            const auto [text, impulses] = frictionProblem(3, impulse, std::pow(10.0, 2 * (round / 4) - 4), random);
            const Problem problem = problemFrom(text);
            const Result result = solve(problem, problem.starts[0], {.method = "hybrid"});
            QVERIFY2(result.solved(), fmt::format("{}: {}", round, result.message).c_str());
            VERIFY_AT_MOST((result.x - impulses).norm(), 1e-3 * impulse);
        }
    }

    void multipliersBalanceFOnTheSideAndAtTheTip() {
        const auto activeAt = [](const std::string& constraints, const Vector& x, const Vector& f) {
            return activeConstraints(problemFrom("n = 3\nF = 'x[i]'\nset.constraints = [" + constraints + "]"), x, f,
                                     9);
        };
        // F = −λ∇g, with ∇g = (−½, 0.6, 0.8).
        auto active = activeAt("'norm(x2, x3) <= x1/2'", Vector{{10, 3, 4}}, Vector{{1, -1.2, -1.6}});
        QCOMPARE(active.size(), 1U);
        VERIFY_AT_MOST(std::abs(active[0].multiplier - 2), 1e-12);
        // The cone takes all of F, and leaves the bound nothing.
        active = activeAt("'norm(x2, x3) <= x1/2', 'x1 >= 0'", Vector::Zero(3), Vector{{3, 1, 1}});
        QCOMPARE(active.size(), 2U);
        VERIFY_AT_MOST(std::abs(active[0].multiplier - 6) + std::abs(active[1].multiplier), 1e-12);
        // As it is written, this ball has ∇g = 2x, also beside a cone.
        active = activeAt("'x1^2 + x2^2 <= 25', 'norm(x1, x2) <= x3'", Vector{{3, 4, 9}}, Vector{{-3, -4, 0}});
        QCOMPARE(active.size(), 1U);
        VERIFY_AT_MOST(std::abs(active[0].multiplier - 0.5), 1e-12);
    }

    void theLibraryRefusesConesAndPlacesThatDoNotFit() {
        const auto disc = makeCone("disc", Matrix::Identity(2, 2), Vector::Zero(2), Vector::Zero(2), 1);
        const Polyhedron space{Vector::Constant(3, -infinity), Vector::Constant(3, infinity)};
        VERIFY_AT_MOST(
            (FeasibleSet(space, {onVariables(disc, {2, 0})}).project(Vector{{3, 7, 4}}) - Vector{{0.6, 7, 0.8}}).norm(),
            1e-15);
        VERIFY_CONTAINS(errorOf([] { makeCone("c", Matrix::Ones(2, 2), Vector::Zero(1), Vector::Zero(2)); }), "sizes");
        VERIFY_CONTAINS(errorOf([&] { onVariables(disc, {1, 1}); }), "distinct");
        VERIFY_CONTAINS(errorOf([&] { onVariables(disc, {1}); }), "has more");
        VERIFY_CONTAINS(errorOf([&] { FeasibleSet(space, {onVariables(disc, {1, 3})}); }), "component 4, but n is 3");
    }
};

const bool conesTestAdded = addSuite<ConesTest>("cones");

}  // namespace vilab::test

#include "cones_test.moc"
