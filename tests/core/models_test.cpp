#include <fmt/format.h>

#include <cmath>

#include "examples/catalogue.h"
#include "io/toml_writing.h"
#include "linalg/jacobian_system.h"
#include "problem/model_parts.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ModelsTest : public QObject {
    Q_OBJECT

private:
    using Formulas = std::vector<std::string>;

    static Problem sample(const std::string& name, const Instance& instance = {}) {
        return openProblem(VILAB_SOURCE_DIR "/tests/data/models/" + name + ".vi")->build(instance);
    }

    static Problem modelOf(const std::string& text, const Instance& instance = {}) {
        return modelSource(text)->build(instance);
    }

    static Problem writtenOut(const Formulas& f, const std::string& set = "") {
        return problemFrom(fmt::format("F = {}\n[set]\n{}", tomlStrings(f), set));
    }

    /// The largest difference in F, in the Jacobian and in the projection on C, at some random points.
    static double distance(const Problem& a, const Problem& b) {
        if (a.size() != b.size()) {
            return infinity;
        }
        Random random(5);
        double worst = 0;
        const auto compare = [&](const Matrix& p, const Matrix& q) {
            const double gap = (p - q).norm() / (1 + q.norm());
            worst = std::isnan(gap) ? infinity : std::max(worst, gap);
        };
        for (int trial = 0; trial < 3; ++trial) {
            const Vector x = random.vector(a.size(), 0.2, 2);
            compare(valueAt(a, x), valueAt(b, x));
            compare(jacobianAt(a, x), jacobianAt(b, x));
            const Vector far = random.vector(a.size(), -9, 9);
            compare(a.set.project(far), b.set.project(far));
        }
        return worst;
    }

    static void verifyAnswer(const Problem& problem, const std::map<std::string, double>& known) {
        const Result result = solve(problem, problem.starts[0], {.method = "hybrid", .tolerance = 1e-9});
        QVERIFY(result.solved() && result.warnings.empty() && problem.warnings.empty());
        VERIFY_AT_MOST(residualAt(problem, result.x), 1e-9);
        const Vector values = problem.model->values(result.x);
        for (const auto& [name, value] : known) {
            VERIFY_AT_MOST(std::abs(values[problem.model->findElement(name).value()] - value), 1e-6);
        }
    }

    static Jacobian structureOf(const Problem& problem) {
        Jacobian jacobian;
        problem.f->differentiate(Vector::Ones(problem.size()), jacobian);
        return jacobian;
    }

    /// A smooth formula of x[1] … x[n], and of the lets u and v if there are `lets`.
    static std::string randomFormula(Random& random, Index n, int depth, bool lets) {
        const auto next = [&] { return randomFormula(random, n, depth - 1, lets); };
        switch (depth == 0 ? random.below(lets ? 3 : 2) : 3 + random.below(6)) {
            case 0: return fmt::format("x[{}]", 1 + random.below(n));
            case 1: return fmt::format("{:.2f}*x[{}]", random.uniform(0.1, 1), 1 + random.below(n));
            case 2: return random.below(2) == 0 ? "u" : "v";
            case 3: return fmt::format("sin({})", next());
            case 4: return fmt::format("log(1 + ({})^2)", next());
            default: break;
        }
        const std::string first = next();
        const std::string second = next();
        const Index kind = random.below(4);
        return kind == 3 ? fmt::format("({})/(2 + cos({}))", first, second)
                         : fmt::format("({}) {} ({})", first, "+-*"[kind], second);
    }

private slots:
    void theSamplesHaveTheirKnownAnswers() {
        verifyAnswer(sample("cournot"), {{"q[1]", 3.5}, {"q[2]", 2.5}, {"q[3]", 1.5}, {"price", 6.5}});
        verifyAnswer(sample("cournot", {.parameters = {{"demand", 8}}}), {{"q[1]", 2.5}, {"q[3]", 0.5}});
        verifyAnswer(sample("saddle"), {{"x", 0.28 / 1.01}, {"y", -0.23 / 1.01}});
        verifyAnswer(sample("rock_paper_scissors"), {{"p[rock]", 0.25}, {"p[paper]", 0.5}, {"q[scissors]", 0.25}});
        verifyAnswer(sample("transport", {.parameters = {{"freight", 0.08}}}),
                     {{"price[new_york]", 0.217628}, {"price[topeka]", 0.129628}, {"rent[seattle]", 0.017628}});
        verifyAnswer(sample("roads"), {{"flow[home,north]", 4}, {"flow[north,south]", 2}, {"out[work]", -6}});
        verifyAnswer(sample("membrane"), {{"u[1,1]", 0.004369}, {"u[4,8]", 0.125651}, {"u[8,8]", 0.3}});
        verifyAnswer(sample("logit"), {{"p[1]", 1.528605}, {"p[4]", 1.924095}});
    }

    void theGamesEqualTheirDerivativesByHand() {
        VERIFY_AT_MOST(distance(sample("cournot"),
                                writtenOut({"1 - 14 + sum(x) + x1", "2 - 14 + sum(x) + x2", "3 - 14 + sum(x) + x3"},
                                           "lower = 0\nconstraints = ['sum(x) <= 7.5']")),
                       1e-14);
        VERIFY_AT_MOST(
            distance(sample("saddle"), writtenOut({"x2 + 0.2 + 0.1x1", "0.3 - x1 + 0.1x2"}, "lower = -1\nupper = 1")),
            1e-14);
        VERIFY_AT_MOST(distance(sample("rock_paper_scissors"),
                                writtenOut({"x5 - 2x6", "x6 - x4", "2x4 - x5", "x2 - 2x3", "x3 - x1", "2x1 - x2"},
                                           "lower = 0\nconstraints = ['x1 + x2 + x3 = 1', 'x4 + x5 + x6 = 1']")),
                       1e-14);
        Formulas logit;
        for (int j = 1; j <= 4; ++j) {
            const std::string share = fmt::format(
                "(exp(1 + {0}/2 - x{0})/(1 + exp(1.5 - x1) + exp(2 - x2) + exp(2.5 - x3) + exp(3 - x4)))", j);
            logit.push_back(fmt::format("{0}*((x{1} - 0.4)*(1 - {0}) - 1)", share, j));
        }
        VERIFY_AT_MOST(distance(sample("logit"), writtenOut(logit, "lower = 0.4")), 1e-14);
    }

    void theOtherSamplesEqualTheirFormulas() {
        VERIFY_AT_MOST(distance(sample("roads"), writtenOut({"10x1", "50 + x2", "10 + x3", "50 + x4", "10x5"},
                                                            "lower = 0\nconstraints = ['x1 + x2 = 6', "
                                                            "'x3 + x4 = x1', 'x5 = x2 + x3']")),
                       1e-14);
        VERIFY_AT_MOST(distance(sample("transport"),
                                writtenOut({"x7 + 0.09*2.5 - x9", "x7 + 0.09*1.7 - x10", "x7 + 0.09*1.8 - x11",
                                            "x8 + 0.09*2.5 - x9", "x8 + 0.09*1.8 - x10", "x8 + 0.09*1.4 - x11",
                                            "325 - x1 - x2 - x3", "575 - x4 - x5 - x6", "x1 + x4 - 325(0.225/x9)^1.5",
                                            "x2 + x5 - 300(0.153/x10)^1.2", "x3 + x6 - 275(0.126/x11)^2"},
                                           "lower = [0, 0, 0, 0, 0, 0, 0, 0, 0.001, 0.001, 0.001]")),
                       1e-14);
        constexpr int n = 15;
        const auto u = [](int i, int j) {
            return std::min(i, j) < 1 || std::max(i, j) > n ? "0" : fmt::format("x{}", (i - 1) * n + j);
        };
        Formulas f;
        Vector dome(n * n);
        for (int i = 1; i <= n; ++i) {
            for (int j = 1; j <= n; ++j) {
                dome[std::ssize(f)] = 0.3 - 4 * (std::pow(i / 16.0 - 0.5, 2) + std::pow(j / 16.0 - 0.5, 2));
                f.push_back(fmt::format("4*{} - {} - {} - {} - {}", u(i, j), u(i - 1, j), u(i + 1, j), u(i, j - 1),
                                        u(i, j + 1)));
            }
        }
        VERIFY_AT_MOST(distance(sample("membrane"), writtenOut(f, "lower = " + tomlList(dome))), 1e-14);
    }

    void theGallerysModelsEqualTheFormulasThatTheyWere() {
        VERIFY_AT_MOST(distance(loadProblem("cournot"), loadProblem(marketFile)), 0);
        VERIFY_AT_MOST(
            distance(loadProblem("braess"), writtenOut({"10(x1 + x2) + x1 + 50", "10(x1 + x2) + x2 + 10 + 10(x3 + x2)",
                                                        "10(x3 + x2) + x3 + 50"},
                                                       "lower = 0\nconstraints = ['sum(x) = 6']")),
            1e-15);
        VERIFY_AT_MOST(distance(loadProblem("zero-sum"), writtenOut({"0.4 - x2", "x1 - 0.4"}, "lower = 0\nupper = 1")),
                       0);
        VERIFY_AT_MOST(distance(loadProblem("rock-paper-scissors"),
                                writtenOut({"x5 - x6", "x6 - x4", "x4 - x5", "x2 - x3", "x3 - x1", "x1 - x2"},
                                           "lower = 0\nconstraints = ['x1 + x2 + x3 = 1', 'x4 + x5 + x6 = 1']")),
                       1e-15);
        for (const char* id : {"cournot", "braess", "zero-sum", "rock-paper-scissors"}) {
            QCOMPARE(findExample(id)->info().solver.method, "irqn");
        }
    }

    /// The lets are long enough to be shared, and from n = 201 on they stay apart in the Jacobian.
    void randomGamesHaveExactFirstAndSecondDerivatives() {
        for (int seed = 1; seed <= 12; ++seed) {
            Random random(seed);
            const Index n = seed % 4 == 0 ? 210 : 20;
            std::string text = fmt::format(
                "param n = {}\nvar x[1..n]\nlet u = sum(sin(i*x[i]) for i in 1..n)/n\n"
                "let v = cos(u) + sum(x[i]^2*u for i in 1..n)/n + {}\n",
                n, randomFormula(random, n, 4, false));
            for (Index i = 1; i < n; i += 2) {
                text += fmt::format("x[{}], x[{}] {} x[{}]*v + {}\n", i, i + 1, i % 4 == 1 ? "minimizes" : "maximizes",
                                    i, randomFormula(random, n, 3, true));
            }
            const Problem problem = modelOf(text);
            const ModelParts& parts = *problem.model;
            const Vector x = random.vector(n, -1, 1);
            const auto objective = [&](std::size_t player, const Vector& at) {
                Vector all(parts.players.size());
                parts.computeObjectives(at, all.data());
                return (parts.players[player].maximises ? -1 : 1) * all[static_cast<Index>(player)];
            };
            QCOMPARE(std::ssize(parts.players), n / 2);
            const Vector f = valueAt(problem, x);
            for (Index i = 0; i < n; ++i) {
                const Vector step = 1e-6 * Vector::Unit(n, i);
                const double slope = (objective(i / 2, x + step) - objective(i / 2, x - step)) / 2e-6;
                VERIFY_AT_MOST(std::abs(f[i] - slope), 1e-6 * (1 + std::abs(slope)));
            }
            const Matrix exact = jacobianAt(problem, x);
            VERIFY_AT_MOST((exact - centralDifferences(problem, x)).norm(), 1e-5 * exact.norm());
            QCOMPARE(structureOf(problem).shared.has_value(), n > 200);
        }
    }

    void aMarketsTotalDoesNotMakeTheJacobianDense() {
        const Problem problem = modelOf(R"(set Firms = 1..60
            set Markets = 1..50
            var q[Firms, Markets] >= 0
            let price[m] = 9 + m - sum(q[f, m] for f in Firms)  for m in Markets
            q[f, m] maximizes sum(price[k]*q[f, k] - q[f, k]^2 for k in Markets)  for f in Firms, m in Markets)");
        const Jacobian jacobian = structureOf(problem);
        QVERIFY(problem.f->isAffine() && jacobian.shared);
        QCOMPARE(toSparse(jacobian).nonZeros(), 3000);
        QCOMPARE(jacobian.shared->left.cols(), 50);
        QCOMPARE(jacobian.shared->left.nonZeros() + jacobian.shared->right.nonZeros(), 6000);
        // Each of the 60 firms has 9 + m − 60q − q − 2q = 0.
        verifyAnswer(problem, {{"q[1,1]", 10.0 / 63}, {"q[60,50]", 59.0 / 63}});
    }

    void eachFormMeansWhatTheManualSays() {
        const std::vector<std::pair<std::string, Problem>> forms{
            {"var x, y\nx minimizes x*y\ny maximizes x*y", writtenOut({"x2", "-x1"})},
            {"var a, b >= 0, c\na perp a >= b\nb ⟂ b <= c\nc perp c = 1",
             writtenOut({"x1 - x2", "x3 - x2", "x3 - 1"}, "lower = [0, 0, -inf]")},
            {"var 0 <= a <= 1, b >= -1, <= 2, c in [3, 4]\na, b, c minimizes a*b*c",
             writtenOut({"x2*x3", "x1*x3", "x1*x2"}, "lower = [0, -1, 3]\nupper = [1, 2, 4]")},
            {"var a, b\nset S = {a, b}\nvar z[S]\na perp z[b]\nb perp z[a]\nz[s] perp if(s = a, a, b) for s in S",
             writtenOut({"x4", "x3", "x1", "x2"})},
            {"var a, 0 <= b <= 1\na perp b\nb perp a", writtenOut({"x2", "x1"}, "lower = [-inf, 0]\nupper = [inf, 1]")},
            {"var x\n0 <= x perp x^2 >= 2", writtenOut({"x1^2 - 2"}, "lower = 0")},
            {"param T = 3\nvar k[0..T]\nk[0] = 1\nk[t] perp k[t] - k[t-1] - k[t+1] for t in 1..T-1\nk[T] perp k[T]",
             writtenOut({"0", "x2 - x1 - x3", "x3 - x2 - x4", "x4"}, "constraints = ['x1 = 1']")},
            {"var x[1..3]\nx[i] perp x[mod(i, 3) + 1] * prod(x[j] for j in 1..3 if j < i) for i in 1..3",
             writtenOut({"x2", "x3*x1", "x1*x1*x2"})},
            {"set S = {a, b}\nparam c[S] = [1, 2]\nvar x[i in S] <= c[i]\nx perp norm(x)*c + max(x) - x[a]\nnorm(x) <= "
             "2",
             writtenOut({"norm(x) + max(x1, x2) - x1", "2norm(x) + max(x1, x2) - x1"},
                        "upper = [1, 2]\nconstraints = ['norm(x) <= 2']")},
            {"var x[j, i] for i in 1..2, j in 1..2\nx[i, j] perp 10i + j for i in 1..2, j in 1..2",
             writtenOut({"11", "12", "21", "22"})},
            {"set S = 1..3\nset Odd = {i for i in S if mod(i, 2) = 1}\nvar x[S]\n"
             "x[i] perp if(i not in Odd or not 1 < i <= 3, x[i], x[i-2]) for i in S",
             writtenOut({"x1", "x2", "x1"})},
            {"var x, y\nx perp if(x < y and y > -9, x, y)\ny minimizes if(y >= 1, (y - 1)^2, 0) + if(y < -9, log(-y), "
             "y)",
             writtenOut({"min(x1, x2)", "2max(x2 - 1, 0) + 1"})},
            {"var x,\n  y # two\nx perp (x +\n y) -\n 1\ny perp y\n  for i in {1}\n-1 <= x + y <= inf",
             writtenOut({"x1 + x2 - 1", "x2"}, "constraints = ['x1 + x2 >= -1']")}};
        for (const auto& [text, formulas] : forms) {
            QVERIFY2(distance(modelOf(text), formulas) < 1e-12, text.c_str());
        }
    }

    void aKinkInAnObjectiveIsNotAffine() { QVERIFY(!modelOf("var x\nx minimizes abs(x) + x^2").f->isAffine()); }

    void startsAreGivenOrProjected() {
        const Problem problem = modelOf(
            "var a >= 2, x[1..2] >= 1\na perp a\nx perp x\nstart x[2] = -3\n"
            "start 3: a = 5, x = [7, 8]\nstart 3: x[i] = i for i in 1..2 if i > 1");
        QCOMPARE(problem.starts, (std::vector<Vector>{Vector{{2, 1, -3}}, Vector{{2, 1, 1}}, Vector{{5, 7, 2}}}));
    }

    void parametersChangeWithoutReadingAgain() {
        const SourcePointer source =
            modelSource("param n = 2\nparam a = 1/2 in [0, 3]\nparam b = 2a\nvar x[1..n], y\nx perp x - b\ny perp y");
        const std::vector<Parameter>& parameters = source->info().parameters;
        QCOMPARE(parameters.size(), 2U);
        QVERIFY(parameters[0].isWhole && !parameters[0].hasSlider && parameters[1].hasSlider && !parameters[1].isWhole);
        QCOMPARE(source->info().n, 3);
        QCOMPARE(source->info().solver.method, "hybrid");
        QCOMPARE(source->sizeOf({.n = 4}), 5);
        const Problem problem = source->build({.n = 1, .parameters = {{"a", 3}}});
        QCOMPARE(valueAt(problem, Vector::Zero(2)), (Vector{{-6, 0}}));
        QCOMPARE(problem.variables, (Formulas{"x[1]", "y"}));
    }

    void onlyAChangeOfFOrCMakesAnotherProblem() {
        const auto fingerprint = [](const std::string& text) { return modelSource(text)->info().fingerprint; };
        const std::size_t first = fingerprint("param a = 1\nvar x\nx perp x - a");
        QCOMPARE(fingerprint("param a = 2 # two\nvar x\nx perp x-a\nstart x = 3"), first);
        QVERIFY(fingerprint("param a = 1\nvar x >= 0\nx perp x - a") != first);
    }

    void blocksKnowTheirShapes() {
        const Problem roads = loadProblem("roads");
        const Block& flow = *roads.model->findBlock("flow");
        QVERIFY(flow.isOverPairs && flow.axes[0] == flow.axes[1]);
        QCOMPARE(flow.elementName(3), "flow[quay,hill]");
        QCOMPARE(roads.model->places.at("work")[0], 4.6);
        const Problem corner = modelOf("set G = 1..3\nvar u[i, j] for i in G, j in G if i > j\nu perp u");
        QCOMPARE(corner.variables, (Formulas{"u[2,1]", "u[3,1]", "u[3,2]"}));
        QVERIFY(!corner.model->blocks[0].isOverPairs);
        QCOMPARE(corner.model->blocks[0].axes[0]->numbers, (std::vector<double>{2, 3}));
    }

    void theDerivedRowsReadBackAsF() {
        QCOMPARE(QString::fromStdString(sample("cournot").model->derived[1].formula), "2 - price + q[2]");
        int whole = 0;
        for (int seed = 1; seed <= 40; ++seed) {
            Random random(seed);
            const std::string head = "var x[1..2]\nlet u = x[1]*x[2]\nlet v = if(x[1] < x[2], u, -max(u, 1)/x[2]^2)\n";
            const Problem game = modelOf(head + "x minimizes " + randomFormula(random, 2, 2, true));
            std::string text = head;
            for (const DerivedRow& row : game.model->derived) {
                text += fmt::format("x[{}] perp {}\n", row.variable + 1, row.formula);
            }
            if (text.find("…") == std::string::npos) {
                QVERIFY2(distance(modelOf(text), game) < 1e-4, text.c_str());
                ++whole;
            }
        }
        QCOMPARE_GE(whole, 30);
        const Problem wide = modelOf("var x[1..500], y\nx perp x\ny perp sum(x)");
        QCOMPARE(wide.model->derived.back().formula,
                 "x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7] + x[8] + … + x[500]");
    }
};

const bool modelsTestAdded = addSuite<ModelsTest>("models");

}  // namespace vilab::test

#include "models_test.moc"
