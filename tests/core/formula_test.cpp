#include <fmt/format.h>

#include <numbers>
#include <thread>

#include "examples/catalogue.h"
#include "io/toml_writing.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class FormulaTest : public QObject {
    Q_OBJECT

private:
    static Problem firstOfTwo(const std::string& formula) {
        return problemFrom("F = [" + tomlString(formula) + ", \"0\"]");
    }

    /// Every operation appears, on arguments that keep it defined and moderate.
    static std::string randomFormula(Random& random, int depth, const std::vector<std::string>& leaves) {
        static const std::vector<std::string> shapes{
            "(A + B)",     "(A - B)",      "(A)*(B)",          "(A)/(2 + sin(B))", "(2 + cos(A))^(sin(B))",
            "(-(A)^2)",    "sin(A)^3",     "exp(tanh(A))",     "log(1 + (A)^2)",   "sqrt(2 + atan(A))",
            "tan(cos(A))", "abs(A + 0.1)", "min(A, B + 0.01)", "max(A, B + 0.01)", "1.5(A)"};
        if (depth == 0) {
            return leaves[random.below(std::ssize(leaves))];
        }
        const std::string& shape = shapes[random.below(std::ssize(shapes))];
        const std::string half = replaceAll(shape, "A", randomFormula(random, depth - 1, leaves));
        return replaceAll(half, "B", randomFormula(random, static_cast<int>(random.below(depth)), leaves));
    }

private slots:
    void readsFormulasAsPeopleTypeThem() {
        const std::vector<std::pair<std::string, double>> cases{{"-x1^2", -4},
                                                                {"2^3^2", 512},
                                                                {"2**-1", 0.5},
                                                                {"3x1^2", 12},
                                                                {"2(x1+1)", 6},
                                                                {"(x1)(x2)", 6},
                                                                {"x_1 + x(2) + x[1]", 7},
                                                                {"3x1² + 2·x_2 − 5", 13},
                                                                {"x₁×x₂", 6},
                                                                {"x1⁻¹", 0.5},
                                                                {"x1²x2", 12},
                                                                {"1e2x1", 200},
                                                                {"2exp(0)", 2},
                                                                {".5x1", 1},
                                                                {"x1 - x2 - 1", -2},
                                                                {"12/x1/x2", 2},
                                                                {"(1/2)x1", 1},
                                                                {"min(x1, x2, 1) + max(x1, x2)", 4},
                                                                {"abs(-x1)sqrt(4)", 4},
                                                                {"ln(exp(x1)) + log(1)", 2},
                                                                {"4arctan(1)", std::numbers::pi},
                                                                {"2pi", 2 * std::numbers::pi},
                                                                {"sum(x) + n", 7},
                                                                {"(-x1)^3", -8},
                                                                {"2sin(x1)^2 + 2cos(x1)^2", 2}};
        for (const auto& [formula, value] : cases) {
            QVERIFY2(std::abs(valueAt(firstOfTwo(formula), Vector{{2, 3}})[0] - value) < 1e-14, formula.c_str());
        }
    }

    void errorsGiveTheColumnAndTheCause() {
        // The formula begins in column 7 of F = ["…
        const std::vector<std::tuple<std::string, int, std::string>> cases{
            {"1/2x1", 4, "brackets"},
            {"2^3x1", 4, "brackets"},
            {"x1 x2", 4, "operator is missing"},
            {"x1(2)", 3, "operator is missing"},
            {"x1 + x3", 6, "no x3"},
            {"x0", 1, "no x0"},
            {"x1² + sinn(x1)", 7, "did you mean 'sin'"},
            {"(x1 + 1", 1, "never closed"},
            {"x1 + 1)", 7, "no opening"},
            {"x1 +", 5, "ends too soon"},
            {"", 1, "empty"},
            {"1,5", 2, "decimals"},
            {"x1 $ 2", 4, "'$'"},
            {"sin x1", 1, "in brackets"},
            {"max(x1)", 1, "two or more"},
            {"x[1.5]", 1, "whole number"},
            {"x[x1]", 1, "cannot depend"},
            {"x[i]", 3, "indexed formula"},
            {"1e999", 1, "out of range"},
            {std::string(5000, '(') + "1", 201, "nested too deeply"}};
        for (const auto& [formula, column, cause] : cases) {
            const std::string message = errorOf([&formula = formula] { firstOfTwo(formula); });
            VERIFY_CONTAINS(message, fmt::format("test.toml:1:{}: ", column + 6));
            VERIFY_CONTAINS(message, cause);
        }
    }

    void derivativesAgreeWithDifferencesOnRandomFormulas() {
        Random random(1);
        for (int round = 0; round < 400; ++round) {
            const bool indexed = round % 4 == 0;
            const std::string text =
                indexed
                    ? fmt::format(
                          "n = 40\nF = '{}'",
                          randomFormula(random, 4, {"x[i]", "x[i-1]", "x[i+2]", "x[n+1-i]", "x[3]", "sum(x)/n", "i/n"}))
                    : fmt::format("F = ['{}', 'x1']", randomFormula(random, 5, {"x1", "x2", "sum(x)"}));
            const Problem problem = problemFrom(text);
            const Vector x = random.vector(problem.size(), -1, 1);
            const Matrix jacobian = jacobianAt(problem, x);
            QVERIFY2((jacobian - centralDifferences(problem, x)).norm() <= 1e-6 * (1 + jacobian.norm()), text.c_str());
        }
    }

    void aBranchThatIsNotTakenDoesNotSpoilTheDerivative() {
        QCOMPARE(jacobianAt(firstOfTwo("max(1, sqrt(x1)) + x1*sqrt(x1) + x2"), Vector::Zero(2)).row(0),
                 (Vector{{0, 1}}).transpose());
        QVERIFY(std::isnan(valueAt(firstOfTwo("max(1, log(x1))"), Vector::Constant(2, -1))[0]));
    }

    void theJacobianTakesTheStructureOfTheFormula() {
        const auto structureOf = [](const std::string& formula) {
            Jacobian jacobian;
            problemFrom("n = 1000\nF = '" + formula + "'").f->differentiate(Vector::Zero(1000), jacobian);
            const auto* band = std::get_if<BandMatrix>(&jacobian.matrix);
            const std::string sum = jacobian.sumWeights.size() > 0 ? " + sum" : "";
            return (band != nullptr ? fmt::format("band {} {}", band->below, band->above)
                                    : (jacobian.matrix.index() == 0 ? "dense" : "sparse")) +
                   sum;
        };
        QCOMPARE(structureOf("sin(x[i])"), "band 0 0");
        QCOMPARE(structureOf("x[i-2] + x[i+1]"), "band 2 1");
        QCOMPARE(structureOf("x[i] - x[i+100]"), "sparse");
        QCOMPARE(structureOf("x[i]*sum(x)"), "band 0 0 + sum");
        QVERIFY(firstOfTwo("3(x1 - x2)/2").f->isAffine() && !firstOfTwo("abs(x1)").f->isAffine());
    }

    void oneOperatorServesManyThreads() {
        const Problem typed = sourceFrom(findExample("ex2")->text({}).content)->build({.n = 3000});
        const Problem builtIn = findExample("ex2")->build({.n = 3000});
        std::array<double, 4> errors{};
        {
            std::vector<std::jthread> threads;
            threads.reserve(errors.size());
            for (double& error : errors) {
                threads.emplace_back([&, random = Random(threads.size())]() mutable {
                    for (int i = 0; i < 20; ++i) {
                        const Vector x = random.vector(3000, -1, 1);
                        error += (valueAt(typed, x) - valueAt(builtIn, x)).norm();
                    }
                });
            }
        }
        VERIFY_AT_MOST(std::ranges::max(errors), 1e-11);
    }

    void aVeryLongSumNeedsNoDeepStack() {
        const std::vector<std::string> terms(100'000, "x1");
        QCOMPARE(jacobianAt(firstOfTwo(join(terms, "+")), Vector::Zero(2))(0, 0), 1e5);
        VERIFY_CONTAINS(errorOf([&] { firstOfTwo(join(terms, "         +")); }), "the limit is 1000000");
    }
};

const bool formulaTestAdded = addSuite<FormulaTest>("formula");

}  // namespace vilab::test

#include "formula_test.moc"
