#include "language/typesetter.h"

#include "examples/catalogue.h"
#include "language/parser.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class TypesetterTest : public QObject {
    Q_OBJECT

private:
    /// Without the italics, and with ~ for a thin space, so that the cases can be read.
    static std::string upright(const std::string& text) {
        return replaceAll(replaceAll(replaceAll(typeset(text), "<i>", ""), "</i>", ""), "&#8201;", "~");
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

private slots:
    void variablesAreItalicAndFunctionsUpright() {
        QCOMPARE(typeset("sin(rho) + F(x_i)"), "sin(<i>ρ</i>) + <i>F</i>(<i>x</i><sub><i>i</i></sub>)");
        QCOMPARE(typeset("p_max^n"), "<i>p</i><sub>max</sub><sup><i>n</i></sup>");
    }

    void namesHaveSubscriptsAndGreekLetters() {
        QCOMPARE(upright("x1 + x_2 + x(3) + x₄ + x_{i + 1}"),
                 "x<sub>1</sub> + x<sub>2</sub> + x<sub>3</sub> + x<sub>4</sub> + x<sub>i+1</sub>");
        QCOMPARE(upright("ship[seattle, chicago]"), "ship<sub>seattle,chicago</sub>");
        QCOMPARE(upright("alpha2 + Delta + pi + q1[t]"), "α<sub>2</sub> + Δ + π + q<sub>1,t</sub>");
        QCOMPARE(upright("pin + unit_cost + _1 + a_ + a1b"), "pin + unit_cost + _1 + a_ + a1b");
    }

    void signsAreProperAndNeverMeet() {
        QCOMPARE(upright("-1<=a-b==c>=0"), "−1 ≤ a − b = c ≥ 0");
        QCOMPARE(upright("a - -b + -2c"), "a − (−b) + (−2c)");
        QCOMPARE(upright("a*-b / -c"), "a·(−b)/(−c)");
    }

    void productsCannotBeMisread() {
        QCOMPARE(upright("3a*b(c)"), "3a~b(c)");
        QCOMPARE(upright("2*3 + a*2 + 2sin(a)cos(b)"), "2·3 + a·2 + 2~sin(a)~cos(b)");
        QCOMPARE(upright("a/b*c"), "a/b·c");
        QCOMPARE(upright("price*demand"), "price·demand");
    }

    void exponentsAreRaisedWithoutTheirBrackets() {
        QCOMPARE(upright("(a + b)**(n - 1)"), "(a + b)<sup>n−1</sup>");
        QCOMPARE(upright("a⁻¹² + a^-b + a^sin(b)"), "a<sup>−12</sup> + a<sup>−b</sup> + a<sup>sin(b)</sup>");
    }

    void aScriptWithinAScriptStaysDistinct() {
        QCOMPARE(upright("2^3^2"), "2<sup>3²</sup>");
        QCOMPARE(upright("2^(-x1^2)"), "2<sup>−x₁²</sup>");
        QCOMPARE(upright("2^a^(b + 1)"), "2<sup>a^(b+1)</sup>");
        QCOMPARE(upright("2^(a^b*c)"), "2<sup>a^b·c</sup>");
        QCOMPARE(upright("2^x[i - 1] + x[i^2]"), "2<sup>x[i−1]</sup> + x<sub>i²</sub>");
    }

    void powersOfTenAreRaised() {
        QCOMPARE(upright("1e-05 + 2.5E+3a + .5"), "10<sup>−5</sup> + 2.5×10<sup>3</sup>a + 0.5");
        QCOMPARE(upright("1e3^2 + 1/2e3"), "(10<sup>3</sup>)<sup>2</sup> + 1/(2×10<sup>3</sup>)");
    }

    void sumsRootsAndBarsShowHowFarTheyReach() {
        QCOMPARE(upright("sum(x) <= 5"), "Σ<sub>j</sub>~x<sub>j</sub> ≤ 5");
        QCOMPARE(upright("sum(x)^2"), "(Σ<sub>j</sub>~x<sub>j</sub>)<sup>2</sup>");
        QCOMPARE(upright("sum(x)/n"), "(Σ<sub>j</sub>~x<sub>j</sub>)/n");
        QCOMPARE(upright("sqrt(a)b + abs(a - abs(b)) + max(a,b)"), "√(a)b + |a − abs(b)| + max(a, b)");
    }

    void whatDoesNotParseIsPlainText() {
        QCOMPARE(typeset("row 1 of A"), "row 1 of A");
        QCOMPARE(typeset("<b>x1</b> & \"a\""), "&lt;b&gt;x1&lt;/b&gt; &amp; &quot;a&quot;");
        QCOMPARE(typeset(""), "");
    }

    void aLongTextIsCutShort() {
        const std::string sum = upright("sin(" + join(std::vector<std::string>(200'000, "a"), " + ") + ")");
        QCOMPARE(sum, "sin(" + join(std::vector<std::string>(74, "a"), " + ") + " + …)");
        const auto rhos = [](int count) { return join(std::vector<std::string>(count, "ρ"), ""); };
        QCOMPARE(upright("a" + rhos(1000)), "a" + rhos(149) + "…");
        QCOMPARE(typeset("$" + rhos(1000)), "$" + rhos(149) + "…");
    }

    void noTextBringsMarkupOfItsOwn() {
        // The lexer takes \xC3 and any byte after it for a letter.
        const std::vector<std::string> pieces{"x1", "a_b", "2e3", "\xC3<", "^", "^",  "²", "+", "-",    "*",    "/",
                                              "(",  ")",   "x[",  "]",     ",", "<=", "ᵀ", "…", "abs(", "sum(", "<b>"};
        Random random(1);
        int parsed = 0;
        for (int round = 0; round < 20'000; ++round) {
            std::string text;
            for (Index count = 1 + random.below(6); count > 0; --count) {
                text += pieces[random.below(std::ssize(pieces))];
            }
            parsed += parseSyntax(text, Purpose::ForShowing).fault ? 0 : 1;
            QVERIFY2(isWellFormed(typeset(text)), text.c_str());
        }
        QCOMPARE_GE(parsed, 1000);
    }

    void everyLineOfEveryCardIsMathematics() {
        for (const SourcePointer& source : catalogue()) {
            for (const auto* lines : {&source->info().operatorLines, &source->info().setLines}) {
                for (const std::string& line : *lines) {
                    QVERIFY2(!parseSyntax(line, Purpose::ForShowing).fault, line.c_str());
                }
            }
        }
        QCOMPARE(upright(findExample("ex3")->info().operatorLines[0]),
                 "F<sub>i</sub> = x<sub>i</sub> + 2(x<sub>i+1</sub> + … + x<sub>n</sub>) − 1");
        QCOMPARE(upright(findExample("ex4")->info().operatorLines[0]), "F(x) = (A<sup>T</sup>A + S)x + q + g(x)");
        const SourcePointer typed = sourceFrom("M = [[2]]\nq = -1\n[set]\nlower = -inf\nupper = 1e-7");
        QCOMPARE(upright(typed->info().operatorLines[0]), "F(x) = M~x − 1");
        QCOMPARE(upright(typed->info().setLines[0]), "−∞ ≤ x<sub>i</sub> ≤ 10<sup>−7</sup>");
    }
};

const bool typesetterTestAdded = addSuite<TypesetterTest>("typesetter");

}  // namespace vilab::test

#include "typesetter_test.moc"
