#include <fmt/format.h>

#include "geometry/shadow.h"
#include "geometry/slice.h"
#include "subproblem/set_blocks.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ConeReaderTest : public QObject {
    Q_OBJECT

private:
    static std::string fileWith(const std::string& constraint, const std::string& bounds = "") {
        return fmt::format("n = 3\nF = 'x[i]'\n[set]\nconstraints = ['{}']\n{}", constraint, bounds);
    }

    static bool isReadAsCone(const FeasibleSet& set) { return SetBlocks::constraintsOf(set).at(0)->cone() != nullptr; }

    /// At random points, the set must agree with the bounds and the two sides of the constraint, computed as F is.
    static bool holdsWhatIsWritten(const FeasibleSet& set, const std::string& constraint) {
        const bool isAtMost = constraint.find("<=") != std::string::npos;
        const std::string difference = replaceAll(constraint, isAtMost ? "<=" : ">=", "- (") + ")";
        const Problem sides = problemFrom(fmt::format("F = ['{}', '0', '0']", difference));
        Random random(1);
        int inside = 0;
        constexpr int points = 1000;
        for (int round = 0; round < points; ++round) {
            const Vector x = random.vector(3, -2, 2);
            const bool holds = (isAtMost ? 1 : -1) * valueAt(sides, x)[0] <= 0 &&
                               (x.array() >= set.polyhedron().lower.array()).all() &&
                               (x.array() <= set.polyhedron().upper.array()).all();
            if (holds != set.contains(x)) {
                return false;
            }
            inside += holds ? 1 : 0;
        }
        return inside > 0 && inside < points;
    }

private slots:
    void theUsualSpellingsAreReadAsWritten() {
        for (const std::string constraint :
             {"sqrt(x2^2 + x3^2) <= 0.7*x1", "0.7x1 >= norm(x2, x3)", "hypot(x2, x3) - x1 <= 0",
              "0 >= -x1/2 + (x2**2 + x3*x3)^0.5/3", "2 - 3*norm(x1 - 1, 2x2, x3/2) >= -x1", "norm(x) <= 1.5",
              "norm(x1) <= x2", "norm(x1 + x2, x2 - x3, 0.5) <= sum(x) + 1", "norm(norm(x1, x2), 2*norm(x3)) <= 2",
              "sqrt(2*x1*x1 + abs(x2)^2/4 + 0.1) <= x3", "sqrt(x1^2 - 0.2x1 + 0.01 + x2^2) <= x3",
              "sqrt(x1^2 + x1*x2 + x2^2) <= x3", "sqrt(x1^2 - 2*x1*x2 + x2^2 + x3^2) <= 1", "x1^2 + x2^2 <= 1.5^2",
              "4 >= (x1 - 1)^2 + 3(x2 + 0.5)^2 + x3^2/2", "x1^2 + x2^2 <= 2x1 + 1", "norm(x1, x2)^2 <= 2",
              "1 - x1^2 >= (x2 - x3)^2", R"(\sqrt{x_1^2 + x_2^2} <= \frac{x_3}{2})"}) {
            const FeasibleSet set = problemFrom(fileWith(constraint)).set;
            QVERIFY2(isReadAsCone(set) && holdsWhatIsWritten(set, constraint), constraint.c_str());
        }
    }

    void extremeNumbersLoseNothingOfTheSet() {
        const auto nearest = [](const std::string& constraint) {
            return problemFrom(fileWith(constraint)).set.project(Vector{{3, 4, 0}});
        };
        VERIFY_AT_MOST(std::abs(nearest("x1^2 - 2e7*x1 + x2^2 + 1e14 <= 0.25")[0] - 9999999.5), 1e-3);
        VERIFY_CONTAINS(errorOf([&] { nearest("x1^2 - 2e6*x1 + x2^2 + 1e12 + 0.001 <= 0"); }), "empty");
        for (const std::string disc : {"1e155*norm(x1, x2) <= 1e155", "norm(1e-170*x1, 1e-170*x2) <= 1e-170"}) {
            VERIFY_AT_MOST((nearest(disc) - Vector{{0.6, 0.8, 0}}).norm(), 1e-12);
        }
    }

    void aConeThatIsOnlyARayIsLeftToTangents() {
        const Problem ray = problemFrom(fileWith("norm(x1, x2) <= x1"));
        QVERIFY(!isReadAsCone(ray.set));
        VERIFY_AT_MOST((ray.set.project(Vector{{3, 4, 1}}) - Vector{{3, 0, 1}}).norm(), 1e-6);
    }

    void lookalikesStaySmoothConstraints() {
        for (const std::string constraint :
             {"x1^2 + x2^2 <= x3", "sqrt(x1^4 + x2^4) <= 1", "norm(x1, x2) + x3^2 <= 1", "norm(exp(x1), x2) <= 2",
              "norm(x1, 1) + norm(x2, 1) <= 3", "x1^2 + x1*x2 + x2^2 <= 1", "(x1^2 + x2^2 + 1)^0.75 <= 2",
              "(2x1)^2 + x2^2 <= x1^2 + 1", "(norm(x1, 1) + 1)^2 <= 5"}) {
            const FeasibleSet set = problemFrom(fileWith(constraint)).set;
            QVERIFY2(!isReadAsCone(set) && holdsWhatIsWritten(set, constraint), constraint.c_str());
        }
    }

    void lookalikesThatAreNotConvexAreRefused() {
        for (const std::string constraint :
             {"norm(x1, x2) >= x3", "sqrt(x1^2 - x2^2) <= x3", "sqrt(x1^2 + x2^2 - 1) <= x3",
              "sqrt(x1^2 + 3*x1*x2 + x2^2) <= x3", "sqrt(x1^2 + x2) <= x3", "x1^2 + x2^2 <= x3^2 + 1",
              "x1^2 <= x2^2 + x3^2", "norm(x1, x2) <= x3^2", "norm(x1, x2) <= norm(x3, 1)", "norm(x1, x2) = x3"}) {
            const std::string error = errorOf([&] { problemFrom(fileWith(constraint, "lower = [-inf, -inf, 0]")); });
            QVERIFY2(error.find("not convex") != std::string::npos, fmt::format("{}: {}", constraint, error).c_str());
        }
    }

    void theSquaredFormNeedsASign() {
        for (const auto& [constraint, bounds] : std::vector<std::pair<std::string, std::string>>{
                 {"x1^2 + x2^2 <= (0.8*x3)^2", "lower = [-inf, -inf, 0]"},
                 {"x3^2/2 >= x1^2 + x2^2", "upper = [inf, inf, 0]"},
                 {"x1^2 + 0.1 <= (x2 - x3)^2", "lower = [-inf, 0, -inf]\nupper = [inf, inf, 0]"},
                 {"x1^2 + x2^2 <= x3^2 + 2x3 + 1", "lower = [-inf, -inf, -1]"}}) {
            const FeasibleSet set = problemFrom(fileWith(constraint, bounds)).set;
            QVERIFY2(isReadAsCone(set) && holdsWhatIsWritten(set, constraint), constraint.c_str());
            VERIFY_CONTAINS(errorOf([text = constraint] { problemFrom(fileWith(text)); }), "4:17: the constraint");
        }
        QVERIFY(isReadAsCone(problemFrom(fileWith("x1^2 + x2^2 <= x3^2', 'x3 >= 0")).set));
        for (const std::string constraint : {"x1^2 + x2^2 <= (1e-9*x3)^2", "(x1 - x3)^2 + x2^2 <= x3^2"}) {
            VERIFY_CONTAINS(errorOf([&] { problemFrom(fileWith(constraint, "lower = -1e-6")); }), "norm(a, b) <= t");
        }
    }

    void emptySetsAreNamed() {
        for (const std::string constraints :
             {"norm(x1, x2) <= -1", "x1^2 + x2^2 <= -1", "norm(x1, x2) <= x3', 'x3 <= -1",
              "norm(x1, x2) <= 1', 'norm(x1 - 3, x2) <= 1", "norm(x1, x2) <= x3', 'x1 >= 2x3 + 1"}) {
            VERIFY_CONTAINS(errorOf([&] { problemFrom(fileWith(constraints)); }), "the feasible set is empty");
        }
        // A contact without friction, and a ball that is a point.
        const Vector p{{1, 2, 3}};
        QVERIFY(problemFrom(fileWith("norm(x1, x2) <= 0*x3")).set.project(p) == (Vector{{0, 0, 3}}));
        QVERIFY(problemFrom(fileWith("(x1 - 4)^2 + x2^2 <= 0")).set.project(p) == (Vector{{4, 0, 3}}));
    }

    void normHasAFiniteSlopeAtZeroAndNoSecondMeaning() {
        const Problem problem = problemFrom("F = ['norm(x1, x2) + x1', 'norm(x)', 'norm(x3)']");
        QVERIFY(valueAt(problem, Vector{{3, 4, -12}}).isApprox(Vector{{8, 13, 12}}));
        QVERIFY(jacobianAt(problem, Vector::Zero(3)) == (Matrix{{1, 0, 0}, {0, 0, 0}, {0, 0, 0}}));
        VERIFY_CONTAINS(errorOf([] { problemFrom("F = ['norm(x, 1)', 'x2']"); }), "norm(x) takes x alone");
    }

    void thousandsOfShortConstraintsAreProjectedOn() {
        constexpr Index groups = 1300;
        std::vector<std::string> constraints;
        for (Index k = 0; k < groups; ++k) {
            constraints.push_back(fmt::format("norm(x{}, x{}) <= x{}", 7 * k + 1, 7 * k + 2, 7 * k + 3));
            constraints.push_back(fmt::format("x{}^4 + x{}^4 <= 2", 7 * k + 4, 7 * k + 5));
            constraints.push_back(fmt::format("-1 <= x{} - x{} <= 0", 7 * k + 6, 7 * k + 7));
        }
        const Problem problem = problemFrom(
            fmt::format("n = {}\nF = 'x[i]'\nset.constraints = ['{}']", 7 * groups, join(constraints, "',\n'")));
        const Vector projected = problem.set.project(Vector{{6, 8, 0, 3, -3, 3, 1}}.replicate(groups, 1));
        VERIFY_AT_MOST((projected - Vector{{3, 4, 5, 1, -1, 2, 2}}.replicate(groups, 1)).norm(), 1e-9);
        VERIFY_CONTAINS(errorOf([] { problemFrom("n = 1001\nF = 'x[i]'\nset.constraints = ['exp(sum(x)) <= 2']"); }),
                        "3:21: the constraint 'exp(sum(x)) <= 2' has 1001 variables");
    }

    void picturesShowTheWedgeAndTheDisc() {
        const FeasibleSet set = problemFrom(fileWith("norm(x2, x3) <= x1/2")).set;
        const Slice across{Vector{{2, 0, 0}}, Frame(1, 2), {-2, 2, -2, 2}};
        const Polygon disc = sliceOfSet(set, across);
        QCOMPARE_GE(disc.size(), 20U);
        for (const PlanePoint& corner : disc) {
            VERIFY_AT_MOST(std::abs(corner.norm() - 1), 3e-3);
        }
        QVERIFY(sliceOfSet(set, {Vector{{-1, 0, 0}}, Frame(1, 2), across.range}).empty());
        const Eigen::AlignedBox2d window(PlanePoint(-2, -2), PlanePoint(2, 2));
        const Polygon wedge = shadowOfSet(set, Frame(0, 1), window, {Vector::Zero(3), 4}, {}).shape;
        QCOMPARE_GE(wedge.size(), 3U);
        for (const PlanePoint& corner : wedge) {
            VERIFY_AT_MOST(std::abs(std::abs(corner.y()) - corner.x() / 2), 1e-2);
        }
    }
};

const bool coneReaderTestAdded = addSuite<ConeReaderTest>("cone_reader");

}  // namespace vilab::test

#include "cone_reader_test.moc"
