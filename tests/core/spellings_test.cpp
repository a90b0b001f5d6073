// The functions of formulas, and formulas as MATLAB, NumPy and LaTeX write them.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>

#include "language/compiler.h"
#include "language/formula_operator.h"
#include "language/typesetter.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class SpellingsTest : public QObject {
    Q_OBJECT

private:
    using Pairs = std::vector<std::pair<std::string, std::string>>;

    static Scope scope() {
        return {
            .n = 2,
            .parameters = {{"a", 3}, {"b", 5}, {"alpha", 0.25}, {"β1", 7}, {"p_max", 11}, {"c12", 13}, {"phi", 17}}};
    }

    /// In one graph, equal formulas are the same node. Returns what is wrong.
    static std::string difference(const std::string& text, const std::string& plain) {
        const Scope names = scope();
        Expressions graph;
        try {
            const NodeId node = compileFormula(names.parse(text), names, graph);
            return compileFormula(names.parse(plain), names, graph) == node ? "" : text + " is not " + plain;
        } catch (const FormulaError& error) {
            return text + ": " + error.what();
        }
    }

    /// The blamed text and the cause.
    static std::string refusal(const std::string& text) {
        const Scope names = scope();
        Expressions graph;
        try {
            compileFormula(names.parse(text), names, graph);
        } catch (const FormulaError& error) {
            return text.substr(error.span().begin, error.span().end - error.span().begin) + " | " + error.what();
        }
        return "no fault";
    }

    static Problem firstOfTwo(const std::string& formula) { return problemFrom("F = ['" + formula + "', '0']"); }

    /// One formula as typed here, and in MATLAB, NumPy and LaTeX.
    static std::array<std::string, 4> inFourLanguages(Random& random, int depth) {
        using Four = std::array<std::string, 4>;
        static const std::vector<Four> leaves{{"x1", "x(1)", "x[1]", "x_1"},
                                              {"x2", "x(end)", "x[2]", "x_{2}"},
                                              {"alpha", "alpha", "alpha", R"(\alpha)"},
                                              {"pi", "pi", "np.pi", R"(\pi)"}};
        static const std::vector<Four> shapes{
            {"(A + B)", "(A+B)", "(A + B)", R"(\left(A + B\right))"},
            {"(A*B)", "(A.*B)", "(A*B)", R"((A \cdot B))"},
            {"(A*B)", "(A .* B)", "(A * B)", R"(\bigl[A\,B\bigr])"},
            {"(A/B)", "(A./B)", "(A/B)", R"(\frac{A}{B})"},
            {"(A^B)", "(A.^B)", "np.power(A, B)", "{{A}^{B}}"},
            {"(A^3)", "power(A, 3)", "(A**3)", "{(A)^3}"},
            {"exp(-A)", "exp(-A)", "math.exp(-A)", "{e^{-A}}"},
            {"sqrt(A)", "realsqrt(A)", "numpy.sqrt(A)", R"(\sqrt{A})"},
            {"cbrt(A)", "nthroot(A, 3)", "np.cbrt(A)", R"(\sqrt[3]{A})"},
            {"abs(A - B)", "abs(A - B)", "np.absolute(A - B)", R"(\left|A - B\right|)"},
            {"log10(A)", "log10(A)", "np.log10(A)", R"(\log_{10}(A))"},
            {"(asin(A)^2)", "(asin(A).^2)", "np.square(np.arcsin(A))", R"({\arcsin^2{\left(A \right)}})"},
            {"max(A, B)", "max(A,B)", "np.maximum(A, B)", R"(\max\{A, B\})"},
            {"erf(A)", "erf(A)", "scipy.special.erf(A)", R"(\operatorname{erf}(A))"}};
        if (depth == 0) {
            return leaves[random.below(std::ssize(leaves))];
        }
        Four texts = shapes[random.below(std::ssize(shapes))];
        const Four first = inFourLanguages(random, depth - 1);
        const Four second = inFourLanguages(random, static_cast<int>(random.below(depth)));
        for (std::size_t i = 0; i < texts.size(); ++i) {
            texts[i] = replaceAll(replaceAll(texts[i], "A", first[i]), "B", second[i]);
        }
        return texts;
    }

private slots:
    void functionsHaveTheirKnownValues() {
        using std::numbers::pi;
        const std::vector<std::pair<std::string, double>> cases{{"log10(500x1)", 3},
                                                                {"log2(4x1)", 3},
                                                                {"1e20log1p(1e-20x1)", 2},
                                                                {"1e20expm1(1e-20x1)", 2},
                                                                {"exp2(x2) + exp10(x1)", 108},
                                                                {"erf(x1/4)", 0.5204998778130465},
                                                                {"erfc(x1/4)", 0.4795001221869535},
                                                                {"sinh(log(x1))", 0.75},
                                                                {"cosh(log(x1))", 1.25},
                                                                {"asin(1/x1)", pi / 6},
                                                                {"acos(1/x1)", pi / 3},
                                                                {"exp(asinh(1.5/x1))", 2},
                                                                {"exp(acosh(2.5/x1))", 2},
                                                                {"exp(atanh(0.3x1))", 2},
                                                                {"atan2(x1, -x1)", 0.75 * pi},
                                                                {"sign(-x1) + 10sign(x1 - 2) + 100sign(x2)", 99},
                                                                {"pow(x1, x2)", 8},
                                                                {"cbrt(-4x1)", -2},
                                                                {"nthroot(-16x1, 5)", -2},
                                                                {"hypot(x1, x2, 6)", 7},
                                                                {"norm(x1, x2, 6)", 7},
                                                                {"norm(x1 - x2)", 1},
                                                                {"sec(pi/x2)", 2},
                                                                {"csc(pi/x2/2)", 2},
                                                                {"cot(atan(x1))", 0.5},
                                                                {"sech(log(x1)) + coth(log(x2)) + csch(log(x2))", 2.8},
                                                                {"normcdf(x1/2)", 0.8413447460685429},
                                                                {"normpdf(x1/2)", 0.24197072451914337},
                                                                {"sigmoid(log(x2))", 0.75},
                                                                {"exp(logit(x2/4))", 3},
                                                                {"floor(-x2/2) + 10ceil(x2/2)", 18},
                                                                {"mod(-7, x2)", 2}};
        for (const auto& [formula, value] : cases) {
            QVERIFY2(std::abs(valueAt(firstOfTwo(formula), Vector{{2, 3}})[0] - value) < 1e-13, formula.c_str());
        }
        QCOMPARE(valueAt(problemFrom("n = 3\nF = 'x[mod(i, n) + 1] + log2(x[i])'"), Vector{{1, 2, 4}}),
                 (Vector{{2, 5, 3}}));
    }

    void firstAndSecondDerivativesAgreeWithDifferences() {
        std::vector<std::string> formulas{"atan2(U, V)",  "atan2(V, -U)",      "hypot(U, V, x1)", "norm(U, V)",
                                          "norm(x)",      "pow(U, V)",         "nthroot(U, 2V)",  "nthroot(-U, 5)",
                                          "acosh(1 + U)", "mod(3 + U, 2 + V)", "sign(U - 2)*V^2", "floor(U + 2)*V",
                                          "ceil(U)*V",    "cbrt(-U)"};
        for (const std::string_view name :
             splitWords("expm1 exp2 exp10 log10 log2 log1p cbrt square csc sec cot asin acos sinh cosh csch sech coth "
                        "asinh atanh erf erfc normcdf normpdf sigmoid logit")) {
            formulas.push_back(fmt::format("{}(U)", name));
        }
        Random random(1);
        const Scope names = scope();
        for (const std::string& formula : formulas) {
            const std::string text = replaceAll(replaceAll(formula, "U", "(0.1 + x1*x2)"), "V", "(x1 + x2^2)");
            Expressions graph;
            const auto g = makeFormulaConstraint("", graph, compileFormula(names.parse(text), names, graph), 2);
            const auto gradientAt = [&](const Vector& x) {
                Vector gradient;
                g->gradient(x, gradient);
                return gradient;
            };
            for (int round = 0; round < 6; ++round) {
                const Vector x = random.vector(2, 0.3, 0.8);
                const Vector h = 1e-5 * Vector::Unit(2, round % 2);
                Matrix hessian = Matrix::Zero(2, 2);
                g->addHessian(x, 1, hessian);
                const double slope = (g->value(x + h) - g->value(x - h)) / 2e-5;
                const Vector bend = (gradientAt(x + h) - gradientAt(x - h)) / 2e-5;
                QVERIFY2(std::abs(gradientAt(x)[round % 2] - slope) <= 1e-7 * (1 + std::abs(slope)), text.c_str());
                QVERIFY2((hessian.col(round % 2) - bend).norm() <= 1e-6 * (1 + bend.norm()), text.c_str());
            }
        }
    }

    void whatJumpsIsNeitherLinearNorAConstraint() {
        for (const std::string jump : {"sign(x1)", "floor(x1)", "ceil(x1)", "mod(x1, 2)"}) {
            QVERIFY(!firstOfTwo("x2 + " + jump).f->isAffine());
            VERIFY_CONTAINS(
                errorOf([&] { problemFrom("F = ['x1', 'x2']\nset.constraints = 'x2 + " + jump + " <= 1'"); }),
                "not smooth");
        }
        QVERIFY(problemFrom("F = ['x1']\nset.constraints = 'sign(-2)*x1 <= floor(1.5)'").set.isBox());
    }

    void aDeclaredNameKeepsItsMeaning() {
        const std::string declarations =
            "\nvariables = ['sign', 'erf']\nparameters = { pow = 5, e = 3, pi = 7, "
            "x_1x_2 = 11, end = 1, np = 13 }";
        const auto value = [&](const std::string& formula) {
            return valueAt(problemFrom("F = ['" + formula + "', '0']" + declarations), Vector{{2, -3}})[0];
        };
        QCOMPARE(value("sign*pow + erf"), 7.0);
        QCOMPARE(value("e^2 + pi + x_1x_2 + x(end) + np"), 42.0);
        QCOMPARE(value("np.sign(erf) + cos(np.pi)"), -2.0);
        VERIFY_CONTAINS(errorOf([&] { value("sign(erf)"); }), "np.sign(…)");
        VERIFY_CONTAINS(errorOf([&] { value("$p_i$"); }), "unknown name 'p_i'");
    }

    void pastedFormulasAreReadAsMeant() {
        for (const auto& [text, plain] :
             Pairs{{"x(1).^3 - 2.*x(2)./a;", "x1^3 - 2*x2/a"},
                   {"x1 + ...\n x2,", "x1 + x2"},
                   {"np.e*x1 + np.sum(x)", "exp(1)*x1 + sum(x)"},
                   {"|x1 - |x2||a + 2|x1|", "abs(x1 - abs(x2))*a + 2abs(x1)"},
                   {"3 x_1^2 x_2 + 2x_1x_2^2 - ax_1 + x_1(1 - x_n)", "3*x1^2*x2 + 2*x1*x2^2 - a*x1 + x1*(1 - x2)"},
                   {"e^{2x_1} x_2 + c_{1,2} + p_{max}", "exp(2x1)*x2 + c12 + p_max"},
                   {R"($$\frac12 x_1 + \dfrac a{2} x_2 + ab.$$)", "0.5x1 + 1.5x2 + 15"},
                   {R"(\(\alpha(1 - x_1) + \beta_1 x_2 + \varphi\,p_{\text{max}}\))", "0.25(1 - x1) + 7x2 + 187"},
                   {R"(a/\frac{x_1}{x_2} + \frac{x_1}{2}^2 \\)", "a/(x1/x2) + (x1/2)^2"},
                   {R"(\sin^2 x_1 \cos 2\pi x_{2} - \ln x_1^2)", "sin(x1)^2*cos(2pi*x2) - log(x1^2)"},
                   {R"(\ln|x_1| + |\log_2 x_2| + \sqrt2 \times \mathrm{e}^{x_1})",
                    "log(abs(x1)) + abs(log2(x2)) + sqrt(2)*exp(x1)"}}) {
            QVERIFY2(difference(text, plain).empty(), difference(text, plain).c_str());
        }
        const Problem disc = problemFrom(R"(F = ['x1', 'x2']
                                            set.constraints = ['$x_1^2 + x_2^2 \le 1$', 'x_1 \geq 0'])");
        VERIFY_AT_MOST((disc.set.project(Vector{{-1, 3}}) - Vector{{0, 1}}).norm(), 1e-8);
    }

    void theLanguagesAgreeOnRandomFormulas() {
        Random random(1);
        for (int round = 0; round < 150; ++round) {
            const auto [plain, matlab, numpy, latex] = inFourLanguages(random, 4);
            const std::string wrong =
                difference(matlab + ";", plain) + difference(numpy, plain) + difference("$" + latex + "$", plain);
            QVERIFY2(wrong.empty(), wrong.c_str());
        }
    }

    void whatCanBeReadTwoWaysIsRefused() {
        for (const auto& [text, fault] : Pairs{{"x1.^2 .^3", ".^ | a power of a power"},
                                               {"np.exp(x[0])", "x | there is no x0: the variables are x1 to x2, so"},
                                               {"log(x1, 2)", "log | log takes one argument; for the base"},
                                               {"F(1) = x(1);", "= | unexpected '='; write"},
                                               {"x1; x2", "; | the character"},
                                               {"x1 + ... + x2", ". | the character"},
                                               {"|x1 + 1", "| | this '|' has no partner"},
                                               {R"(1 + \sin x_1 x_2)", R"(\sin | it is not clear)"},
                                               {R"(\ln x_1/2)", R"(\ln | it is not clear)"},
                                               {R"(\ln 2\,x_1)", R"(\ln | it is not clear)"},
                                               {R"(\sin^{-1} x_1)", R"(\sin | a negative power)"},
                                               {R"(2\frac{1}{2})", R"(\frac | a whole number before)"},
                                               {R"(1/2\alpha)", R"(\alpha | a product without a sign)"},
                                               {R"(\frac{1}{\gamma_1})", R"(\gamma_1 | unknown name 'gamma_1')"},
                                               {R"(\frac{1}{x_1)", "{ | this bracket is never closed"},
                                               {R"(\sum_i x_i)", R"(\sum | the LaTeX command)"}}) {
            QCOMPARE(refusal(text).substr(0, fault.size()), fault);
        }
        VERIFY_CONTAINS(refusal(join(std::vector<std::string>(50'000, R"(\frac{)"), "")), "nested too deeply");
    }

    void aDifferentFunctionIsNeverSuggested() {
        for (const std::string_view name :
             splitWords("gamma erfinv erfi sinc sind tand acot lg log3 logb expi round sqr cis np.tanpi LOG")) {
            const std::string message = refusal(fmt::format("{}(x1)", name));
            VERIFY_CONTAINS(message, "formulas have no function");
            QVERIFY2(message.find("did you mean") == std::string::npos, message.c_str());
        }
        VERIFY_CONTAINS(refusal("sqtr(x1)"), "did you mean 'sqrt'");
        VERIFY_CONTAINS(refusal("Log10(x1)"), "did you mean 'log10'");
    }

    void anyHeapOfPiecesIsReadOrRefusedWithinItsText() {
        const std::vector<std::string_view> pieces = splitWords(
            R"(\frac \sqrt \sin \log_ \left \right \alpha \text \operatorname \ { { } } [ ] ( ) | | ^ _ x_ x_1 )"
            R"(12 a e $ ; . , - np. \, ² .^)");
        Random random(1);
        for (int round = 0; round < 4000; ++round) {
            std::string text;
            for (Index count = 1 + random.below(7); count > 0; --count) {
                text += pieces[random.below(std::ssize(pieces))];
            }
            typeset(text);
            for (const Token& token : scope().parse(text).tokens) {
                QVERIFY2(token.span.begin <= token.span.end && token.span.end <= text.size(), text.c_str());
                QVERIFY2(token.kind != Token::Kind::Command && token.kind != Token::Kind::Bar, text.c_str());
            }
            QVERIFY(!refusal(text).empty());
        }
    }
};

const bool spellingsTestAdded = addSuite<SpellingsTest>("spellings");

}  // namespace vilab::test

#include "spellings_test.moc"
