#include "language/typesetter.h"

#include <cmath>

#include "examples/catalogue.h"
#include "language/compiler.h"
#include "language/model_page.h"
#include "language/parser.h"
#include "language/statement.h"
#include "methods/registry.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class TypesetterTest : public QObject {
    Q_OBJECT

private:
    /// The structure in the manner of TeX, with ~ for a thin space and "…" around text that is no formula.
    static std::string tex(const Math& math) {
        std::vector<std::string> parts;
        std::ranges::transform(math.parts, std::back_inserter(parts), tex);
        switch (math.kind) {
            case Math::Kind::Row: return join(parts, "");
            case Math::Kind::Words: return '"' + math.text + '"';
            case Math::Kind::ThinSpace: return "~";
            case Math::Kind::Scripts:
                return parts[0] + (parts[1].empty() ? "" : "_{" + parts[1] + "}") +
                       (parts[2].empty() ? "" : "^{" + parts[2] + "}");
            case Math::Kind::Fraction: return "frac{" + parts[0] + "}{" + parts[1] + "}";
            case Math::Kind::Root: return "root" + (parts.size() > 1 ? "[" + parts[1] + "]{" : "{") + parts[0] + "}";
            case Math::Kind::Fenced: return math.text + parts[0] + math.closing;
            case Math::Kind::Choice: return parts[0];
            case Math::Kind::Flow:
            case Math::Kind::Lines: return join(parts, " | ");
            case Math::Kind::Grid: {
                std::vector<std::string> rows;
                rows.reserve(math.parts.size());
                for (const Math& cells : math.parts) {
                    rows.push_back(replaceAll(tex({Math::Kind::Lines, "", cells.parts}), " | ", " & "));
                }
                return join(rows, "; ");
            }
            default: return math.text;
        }
    }

    static std::string set(const std::string& text) { return tex(typeset(text)); }

    static std::string statement(const SourcePointer& source) {
        return tex(typesetProblem(source->info(), source->build().variables));
    }

    static bool hasWords(const Math& math) {
        return math.kind == Math::Kind::Words || std::ranges::any_of(math.parts, hasWords);
    }

    /// Whether all its tags are the typesetter's own and are closed in order, with no script inside a script.
    static bool isWellFormed(const std::string& html) {
        std::vector<std::string> open;
        for (auto at = html.find('<'); at != std::string::npos; at = html.find('<', at + 1)) {
            const std::string tag = html.substr(at + 1, html.find('>', at) - at - 1);
            if (!open.empty() && tag == "/" + open.back()) {
                open.pop_back();
            } else if (tag == "i" || (open.empty() && (tag == "sub" || tag == "sup"))) {
                open.push_back(tag);
            } else {
                return false;
            }
        }
        return open.empty();
    }

    /// What a reader would take it for, where a = 2, b = 3 and c = 5. Factors side by side bind more tightly than a
    /// slash, so "a/b c" is read as a/(bc).
    static double readOff(const Math& math) {
        const auto part = [&](int i) { return readOff(math.parts[i]); };
        switch (math.kind) {
            case Math::Kind::Italic: return math.text == "a" ? 2 : (math.text == "b" ? 3 : 5);
            case Math::Kind::Upright: return std::stod(math.text);
            case Math::Kind::Scripts: return std::pow(part(0), part(2));
            case Math::Kind::Fraction: return part(0) / part(1);
            case Math::Kind::Root: return std::sqrt(part(0));
            case Math::Kind::Fenced: return math.text == "|" ? std::abs(part(0)) : part(0);
            default: break;
        }
        double sum = 0;
        double term = 1;
        bool divides = false;
        for (const Math& piece : math.parts) {
            if (piece.kind == Math::Kind::Operator) {
                divides = false;
                sum += piece.text == "·" ? 0 : std::exchange(term, piece.text == "−" ? -1 : 1);
            } else if (piece.text == "−") {
                term = -term;
            } else if (piece.text == "/") {
                divides = true;
            } else if (piece.kind != Math::Kind::ThinSpace) {
                term = divides ? term / readOff(piece) : term * readOff(piece);
            }
        }
        return sum + term;
    }

    static std::string randomFormula(Random& random, int depth) {
        const std::vector<std::string> leaves{"a", "b", "c", "7"};
        if (depth == 0) {
            return leaves[random.below(std::ssize(leaves))];
        }
        const std::string left = randomFormula(random, depth - 1);
        const std::string right = randomFormula(random, static_cast<int>(random.below(depth)));
        const std::vector<std::string> forms{left + " + " + right,
                                             left + " - " + right,
                                             left + "*" + right,
                                             left + "/" + right,
                                             left + "/(" + right + ")",
                                             "(" + left + ")/" + right,
                                             "-" + left,
                                             "(" + left + ")^2",
                                             "sqrt(" + left + ")",
                                             "pow(" + left + ", 2)",
                                             "\\frac{" + left + "}{" + right + "}"};
        return forms[random.below(std::ssize(forms))];
    }

private slots:
    void variablesAreItalicAndFunctionsUpright() {
        QCOMPARE(inlineHtml(typeset("sin(rho) + F(x_i)")), "sin(<i>ρ</i>) + <i>F</i>(<i>x</i><sub><i>i</i></sub>)");
        QCOMPARE(inlineHtml(typeset("p_max^n")), "<i>p</i><sub>max</sub><sup><i>n</i></sup>");
    }

    void namesHaveSubscriptsAndGreekLetters() {
        QCOMPARE(set("x1 + x_2 + x(3) + x₄ + x_{i + 1}"), "x_{1}+x_{2}+x_{3}+x_{4}+x_{i+1}");
        QCOMPARE(set("ship[seattle, chicago]"), "ship_{seattle,chicago}");
        QCOMPARE(set("alpha2 + Delta + pi + q1[t]"), "α_{2}+Δ+π+q_{1,t}");
        QCOMPARE(set("pin + unit_cost + _1 + a_ + a1b"), "pin+unit_cost+_1+a_+a1b");
    }

    void signsAreProperAndNeverMeet() {
        QCOMPARE(set("-1<=a-b==c>=0"), "−1≤a−b=c≥0");
        QCOMPARE(set("a - -b + -2c"), "a−(−b)+(−2c)");
        QCOMPARE(set("a*-b / -c"), "frac{a·(−b)}{−c}");
    }

    void productsCannotBeMisread() {
        QCOMPARE(set("3a*b*(c)"), "3ab~(c)");
        QCOMPARE(set("2*3 + a*2 + 2sin(a)cos(b)"), "2·3+a·2+2~sin(a)~cos(b)");
        QCOMPARE(set("price*demand"), "price·demand");
    }

    void quotientsAreFractions() {
        QCOMPARE(set("(a + b)/(2c)"), "frac{a+b}{2c}");
        QCOMPARE(set("a*b/c/d*e"), "frac{ab}{cd}~e");
        QCOMPARE(set("-a/b*2"), "−frac{a}{b}·2");
        QCOMPARE(set("1/(1 + 1/(1 + 1/a))"), "frac{1}{1+frac{1}{1+1/a}}");
        QCOMPARE(set("2^(a/b*c)"), "2^{a/b·c}");
    }

    void exponentsAreRaisedWithoutTheirBrackets() {
        QCOMPARE(set("(a + b)**(n - 1)"), "(a+b)^{n−1}");
        QCOMPARE(set("a⁻¹² + a^-b + x1^2 + 2^3^2"), "a^{−12}+a^{−b}+x_{1}^{2}+2^{3^{2}}");
        QCOMPARE(inlineHtml(typeset("2^3^(4 + 5)")), "2<sup>3^(4+5)</sup>");
    }

    void powersOfTenAreRaised() {
        QCOMPARE(set("1e-05 + 2.5E+3a + .5 + 1e3^2"), "10^{−5}+2.5×10^{3}a+0.5+(10^{3})^{2}");
        QCOMPARE(tex(typesetNumber(-1e-7, 3)) + " " + tex(typesetNumber(-0.12345, 3)), "−10^{−7} −0.123");
    }

    void sumsRootsAndBarsShowHowFarTheyReach() {
        QCOMPARE(set("sum(x) <= 5"), "∑_{j}~x_{j}≤5");
        QCOMPARE(set("sum(x)^2 + sum(x)*a"), "(∑_{j}~x_{j})^{2}+(∑_{j}~x_{j})~a");
        QCOMPARE(set("sqrt(a + 1)b + abs(a - abs(b)) + max(a,b)"), "root{a+1}b+|a−abs(b)|+max(a,b)");
    }

    void pastedFormulasLookAsTheyDidWhereTheyCameFrom() {
        QCOMPARE(set(R"($\frac{x_1}{2} + \alpha_1 x_1x_2^2 \le \sqrt[3]{p_{max}}$)"),
                 "frac{x_{1}}{2}+α_{1}x_{1}x_{2}^{2}≤root[3]{p_{max}}");
        QCOMPARE(set(R"(\frac{a}{b}^2 + e^{-\frac{1}{2}c} + a^{\frac12} + 2\cdot\frac12)"),
                 "(frac{a}{b})^{2}+e^{−(1/2)c}+a^{1/2}+2·frac{1}{2}");
        QCOMPARE(set(R"(\sin^2{\left(a\right)} - \ln\left|b\right| + \frac{1}{)"), "sin(a)^{2}−ln(|b|)+frac{1}{{□}");
        QCOMPARE(set("np.log10(x(1)).^2 + np.power(pow(a + b, 2), c) + cbrt(a);"),
                 "log_{10}(x_{1})^{2}+((a+b)^{2})^{c}+root[3]{a}");
        QCOMPARE(statement(sourceFrom(R"(F = ['$\frac{x_1}{2}$'])")), "F_{1}=frac{x_{1}}{2} | C=ℝ");
        QCOMPARE(inlineHtml(typeset("erf(a)*sign")), "erf(<i>a</i>)·<i>sign</i>");
    }

    void whatIsShownHasTheValueThatIsComputed() {
        Random random(1);
        int compared = 0;
        for (int round = 0; round < 3000; ++round) {
            const std::string text = randomFormula(random, 4);
            Expressions graph(Interrupt::never());
            const Scope scope{.parameters = {{"a", 2}, {"b", 3}, {"c", 5}}};
            const double value = graph[compileFormula(parseSyntax(text), scope, graph)].value;
            if (std::isfinite(value)) {
                ++compared;
                QVERIFY2(std::abs(readOff(typeset(text)) - value) <= 1e-7 * (1 + std::abs(value)),
                         (text + " is shown as " + set(text)).c_str());
            }
        }
        QCOMPARE_GE(compared, 2000);
    }

    void anUnfinishedFormulaIsSetAsFarAsItGoes() {
        QCOMPARE(set("x1^2 + 1/"), "x_{1}^{2}+frac{1}{□}");
        QCOMPARE(set("2sin(x1"), "2~sin(x_{1}");
    }

    void whatDoesNotParseIsPlainText() {
        for (const std::string text : {"row 1 of A", "a + * b", "a)", "2^3(4)", "(a]", "$", ""}) {
            QCOMPARE(set(text), '"' + text + '"');
        }
        QCOMPARE(inlineHtml(typeset("<b>x1</b> & \"a\"")), "&lt;b&gt;x1&lt;/b&gt; &amp; &quot;a&quot;");
    }

    void aLongTextIsCutShort() {
        const auto repeated = [](int count, const char* part, const char* between) {
            return join(std::vector<std::string>(count, part), between);
        };
        QCOMPARE(set("sin(" + repeated(200'000, "a", " + ") + ")"), "sin(" + repeated(99, "a", "+") + "+…)~…");
        QCOMPARE(set(repeated(200, "12e-3", "+")), repeated(66, "12×10^{−3}", "+") + "+…");
        QCOMPARE(set("a" + repeated(1000, "ρ", "")), "\"a" + repeated(199, "ρ", "") + "…\"");
    }

    void noTextBringsMarkupOfItsOwn() {
        // The lexer takes \xC3 and any byte after it for a letter.
        const std::vector<std::string> pieces{"x1", "a_b",  "2e3",  "\xC3<", "^",  "^", "²", "+",  "-",
                                              "*",  "/",    "(",    ")",     "x[", "]", ",", "<=", "ᵀ",
                                              "…",  "abs(", "sum(", "<b>",   "‖",  "⟨", "⟩"};
        Random random(1);
        int parsed = 0;
        for (int round = 0; round < 20'000; ++round) {
            std::string text;
            for (Index count = 1 + random.below(6); count > 0; --count) {
                text += pieces[random.below(std::ssize(pieces))];
            }
            parsed += parseSyntax(text, Purpose::ForShowing).fault ? 0 : 1;
            QVERIFY2(isWellFormed(inlineHtml(typeset(text))), text.c_str());
        }
        QCOMPARE_GE(parsed, 800);
    }

    void everyExampleIsMathematics() {
        for (const SourcePointer& source : catalogue()) {
            const ProblemInfo& info = source->info();
            const Math whole = info.isModel() ? typesetModel(info.statements) : typesetProblem(info, {});
            QVERIFY2((info.isModel() ? whole.parts.size() > 2 : whole.parts.size() == 2) && !hasWords(whole),
                     tex(whole).c_str());
            QVERIFY2(tex(whole).find("□") == std::string::npos, tex(whole).c_str());
        }
        QCOMPARE(statement(findExample("ex11")), "F_{i}=(Mx+q)_{i}+ρ~arctan(x_{i}−2) | C={~x≥0~:10≤∑_{j}~x_{j}≤50~}");
        QCOMPARE(statement(findExample("ex3")), "F_{i}=x_{i}+2(x_{i+1}+…+x_{n})−1 | C={~x~:x_{i}≥0~}");
        QCOMPARE(statement(findExample("ex6")), "F(x)=(ZZ^{T}+S+D)x | C={~x~:Qx≤b~}");
        QCOMPARE(statement(findExample("rotation")), "F(x)=[x_{2}; −x_{1}] | C=ℝ^{2}");
    }

    void aTypedProblemHasItsNamesAndItsMatrices() {
        const SourcePointer source = sourceFrom(
            "variables = ['u', 'v']\nF = ['u^3', 'v/2']\nM = [[2, -1], [0, 1e-7]]\nq = [1, 2]\n[set]\nlower = "
            "-inf\nupper = 1");
        QCOMPARE(statement(source), "x=(u,v) | F(x)=Mx+q+[u^{3}; frac{v}{2}] | C={~x~:−∞≤x_{i}≤1~}");
        QCOMPARE(tex(typesetData(source->info())), "M=[2 & −1; 0 & 10^{−7}] | q=[1; 2]");
    }

    void aTestHasItsValuesUnderItsSides() {
        QCOMPARE(tex(typesetTest("‖e‖² ≤ γ·⟨a, b⟩", "≤", {1e-5, 0.25, true, true})),
                 "‖e‖^{2} & ≤ & γ~⟨a,b⟩; 10^{−5} & ≤ & 0.25");
        QCOMPARE(tex(typesetTest("a ≤ b", "≤", {1.00002, 1.00001, true, false})), "a & ≤ & b; 1.00002 & > & 1.00001");
        QCOMPARE(tex(typesetTest("it falls enough", "≥", {1, 2, true, false})), "\"it falls enough\" | 1<2");
    }

    void theTestsOfTheMethodsAreMathematics() {
        const StepRecord record;
        int formulas = 0;
        for (const char* id : {"irqn", "inm", "hybrid", "extragradient"}) {
            const MethodPointer method = findMethod(id);
            for (const TestSpec& spec : method->tests) {
                const std::string formula = spec.formula.about({record, method->defaults});
                if (formula.find(spec.sign) != std::string::npos) {
                    ++formulas;
                    QVERIFY2(typesetTest(formula, spec.sign, {}).kind == Math::Kind::Choice, formula.c_str());
                }
            }
        }
        QCOMPARE(formulas, 17);
    }
};

const bool typesetterTestAdded = addSuite<TypesetterTest>("typesetter");

}  // namespace vilab::test

#include "typesetter_test.moc"
