#include <fmt/format.h>

#include "linalg/lapack.h"
#include "problem/player_check.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class PlayersTest : public QObject {
    Q_OBJECT

private:
    /// What a converged run of the model says of its players, a line each.
    static std::string warningsOf(const std::string& model, const std::string& method = "hybrid") {
        const Problem problem = modelSource(model)->build();
        Result result = solve(problem, problem.starts[0], {.method = method});
        std::erase_if(result.warnings,
                      [](const std::string& warning) { return warning.find("player") == std::string::npos; });
        return result.converged() ? join(result.warnings, "\n") : "not converged: " + result.message;
    }

private slots:
    void convexObjectivesRaiseNoAlarm_data() {
        QTest::addColumn<QString>("model");
        QTest::newRow("bilinear") << "var x, y\nx minimizes x*y\ny maximizes x*y\nstart x = 1";
        QTest::newRow("concave, maximised") << "var x\nx maximizes 3x - x^2";
        QTest::newRow("a flat minimum") << "var x\nx minimizes x^4\nstart x = -1";
        QTest::newRow("convex on its bounds") << "var x >= 0\nx minimizes x^3\nstart x = 1";
        QTest::newRow("a valley of minima")
            << "set S = 1..2\nvar v[S]\nv minimizes (v[1]*v[2] - 1)^2\nstart v[1] = 3\nstart v[2] = 0.5";
        QTest::newRow("curvature that tends to 0") << "var x, y\nx minimizes y*x^2\ny perp y + y^3\nstart y = -0.1";
        QTest::newRow("linear in disguise") << "set S = 1..40\nvar x[S] >= 1\nx[i] minimizes x[i]^0.3 * x[i]^0.7 for i "
                                               "in S\nx[i] >= 1 + i/7 for i in S";
        QTest::newRow("constant returns")
            << "set S = 1..2\nvar v[S] >= 1, <= 5\nv maximizes v[1]^0.3 * v[2]^0.7 - 0.1v[1] - 2v[2]";
        QTest::newRow("concave in what is fixed")
            << "set S = 1..2\nvar v[S]\nv minimizes (v[1] - 1)^2 - v[2]^2\nv[2] = 1";
        QTest::newRow("convex along its equation") << "set S = 1..2\nvar v[S]\nv maximizes v[1]*v[2]\nsum(v) = 2";
        QTest::newRow("concave in the other's variable") << "var x, y\nlet g = x^2 - y^2\nx minimizes g\ny maximizes g";
        QTest::newRow("logit prices")
            << "set B = 1..300\nvar p[B] >= 0.4\nlet a[j] = exp(1 + j/100 - p[j]) for j in B\n"
               "p[j] maximizes (p[j] - 0.4) * a[j] / (1 + sum(a)) for j in B\nstart p = 1";
        QTest::newRow("a large player with a total")
            << "set S = 1..2000\nvar v[S]\nv minimizes sum(v)^2 + sum((v[i] - 1)^2 for i in S)";
    }

    void convexObjectivesRaiseNoAlarm() {
        QFETCH(QString, model);
        QCOMPARE(QString::fromStdString(warningsOf(model.toStdString())), "");
    }

    void otherObjectivesAreNamed_data() {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QString>("words");
        QTest::newRow("at its peak") << "var x\nx minimizes -x^2"
                                     << "minimized over x is not convex";
        QTest::newRow("at a bound") << "var x >= -5, <= 1\nx minimizes -x^2\nstart x = 1"
                                    << "over x is not convex";
        QTest::newRow("beside a large constant") << "var x\nx minimizes 1e15 - 1e-6x^2"
                                                 << "over x is not convex";
        QTest::newRow("maximised") << "var x, y\nx minimizes x^2\ny maximizes y^2"
                                   << "maximized over y is not concave";
        QTest::newRow("only jointly") << "set S = 1..2\nvar v[S]\nv minimizes v[1]^2 + v[2]^2 + 3v[1]*v[2]"
                                      << "over v is not convex";
        QTest::newRow("in mixed units") << "set S = 1..2\nvar v[S]\nv minimizes 1e8v[1]^2 + 1e-8v[2]^2 + 3v[1]*v[2]"
                                        << "over v is not convex";
        QTest::newRow("along its equation") << "set S = 1..2\nvar v[S]\nv minimizes v[1]*v[2]\nsum(v) = 2\nstart v = 1"
                                            << "over v is not convex";
        QTest::newRow("perhaps two players") << "var x, y\nx minimizes x*y\ny minimizes x*y"
                                             << "If one player chooses x, y";
        QTest::newRow("through a total")
            << "set S = 1..2000\nvar v[S]\nv minimizes sum(v[i]^2 for i in S) - sum(v)^2/1900"
            << "over v is not convex";
        QTest::newRow("one of many")
            << "set S = 1..500\nvar v[S]\nv[i] minimizes if(i = 321, -1, 1) * v[i]^2 for i in S"
            << "over v[321] is not";
        QTest::newRow("many") << "set S = 1..500\nvar v[S]\nv[i] minimizes -v[i]^2 for i in S"
                              << "497 more players";
        QTest::newRow("an inflection") << "var x\nx minimizes x^3"
                                       << "only stationary";
        QTest::newRow("from the right") << "var x\nx minimizes x^3\nstart x = 1"
                                        << "does better at x = −";
        QTest::newRow("a flat trough, maximised") << "var x\nx maximizes x^4"
                                                  << "only stationary";
        QTest::newRow("a flat peak") << "var x\nx minimizes -x^4"
                                     << "only stationary";
    }

    void otherObjectivesAreNamed() {
        QFETCH(QString, model);
        QFETCH(QString, words);
        const std::string warnings = warningsOf(model.toStdString());
        VERIFY_CONTAINS(warnings, words.toStdString());
        QVERIFY(questionsEquilibrium(warnings.substr(0, warnings.find('\n'))));
    }

    void anyMethodsRunIsChecked() {
        VERIFY_CONTAINS(warningsOf("var x\nx minimizes -x^2", "extragradient"), "not convex");
    }

    void aQuadraticIsWarnedOfExactlyIfItIsIndefiniteWithinItsEquation() {
        Random random(1);
        int warned = 0;
        constexpr int trials = 40;
        for (int trial = 0; trial < trials; ++trial) {
            const Index n = 2 + random.below(5);
            const Matrix root = random.matrix(n, n, -1, 1);
            const Matrix h = root * root.transpose() - random.uniform(0, 0.4) * Matrix::Identity(n, n);
            std::vector<std::string> rows;
            for (Index i = 0; i < n; ++i) {
                const Vector row = h.row(i);
                rows.push_back(fmt::format("[{}]", fmt::join(row, ", ")));
            }
            const bool sumsToZero = trial % 2 == 0;
            const Matrix within = Matrix::Identity(n, n).array() - (sumsToZero ? 1.0 / static_cast<double>(n) : 0);
            const bool indefinite = symmetricEigen(within * h * within).values[0] < -1e-9;
            const std::string warnings =
                warningsOf(fmt::format("set S = 1..{}\nparam h[S, S] = [{}]\nvar v[S]\nv minimizes sum(v[i] * h[i, j] "
                                       "* v[j] for i in S, j in S)\n{}",
                                       n, join(rows, ", "), sumsToZero ? "sum(v) = 0" : ""));
            QCOMPARE(warnings.find("not convex") != std::string::npos, indefinite);
            QCOMPARE(warnings.empty(), !indefinite);
            warned += indefinite ? 1 : 0;
        }
        QVERIFY(warned > 5 && warned < trials - 5);
    }
};

const bool playersTestAdded = addSuite<PlayersTest>("players");

}  // namespace vilab::test

#include "players_test.moc"
