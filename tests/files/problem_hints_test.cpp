// Problem files as people type them: what is read as meant, what gets advice, and what gets a warning.
#include "examples/catalogue.h"
#include "io/notation.h"
#include "io/problem_definition.h"
#include "io/toml_scan.h"
#include "support/embedded_files.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ProblemHintsTest : public QObject {
    Q_OBJECT

private:
    using Pairs = std::vector<std::pair<std::string, std::string>>;

    static std::string warningsOf(const SourcePointer& source, const Instance& instance = {}) {
        return join(source->info().warnings, "\n") + join(source->build(instance).warnings, "\n");
    }

    static std::string errorIn(const std::string& text) {
        return errorOf([&] { std::ignore = notationOf({}).read({.content = text}, "test.toml")->build(); });
    }

    static std::string dottedKey(int parts) { return join(std::vector<std::string>(parts, "a"), ".") + " = 1"; }

private slots:
    void aVectorInNumPysSpellingIsNoFileName() {
        const Problem problem = problemFrom("n = 2\nF = 'x[i]'\nq = 'np.sqrt(4*i^2)'\nset.upper = 'np.pi'");
        QCOMPARE(valueAt(problem, Vector::Zero(2)), (Vector{{2, 4}}));
        QVERIFY(problem.set.contains(Vector{{3.14, 3.14}}) && !problem.set.contains(Vector{{3.15, 0}}));
    }

    void numbersAreReadAsPeopleTypeThem() {
        const Problem problem = problemFrom(
            "name = 'θ'\nM = [[1., 0.], [-.5, 1.e1]]\nq = [1/3, .5] # 1/4\nF = ['p*x1', 'r']\nstarts = [\"sqrt(4)\", "
            "-1 / 4]\n"
            "parameters = { p = .5, r = { value = 5., max = 13/2 } }\nset.lower = [-Inf, -3.]");
        VERIFY_AT_MOST((valueAt(problem, Vector{{2, 1}}) - Vector{{10.0 / 3, 14.5}}).norm(), 1e-14);
        QCOMPARE(sourceFrom("M = 1\nsolver.tol = '2^-20'")->info().solver.tolerance, 0x1p-20);
        QCOMPARE(problem.starts.at(0), (Vector{{2, -0.25}}));
        QCOMPARE(problem.set.project(Vector{{-1e9, -1e9}}), (Vector{{-1e9, -3}}));
    }

    void whatTomlRefusesGetsAdviceAtItsPlace() {
        for (const auto& [text, advice] :
             Pairs{{"F = [2*x1 - max(x[1], 0), 1]",
                    "1:6: text and formulas need quotation marks: write \"2*x1 - max(x[1], 0)\""},
                   {"F = ['1']\nsolver.method = hybrid", "2:17: text and formulas need quotation marks"},
                   {"F = [tan(x1)]", "1:6: text and formulas need quotation marks"},
                   {"variables = a, b", "1:13: text needs quotation marks, and a list square brackets"},
                   {"M = [1 2; 3 4]", "1:6: a list needs commas"},
                   {"q = 1D-3", "1:5: write 1e-3"},
                   {"q = -np.inf", "1:5: write infinity as inf"},
                   {"F = ['x1',\nstarts = [1]", "2:1: the list before this line is never closed"},
                   {"F = ['x1'\n'x2']", "2:1: a comma is missing"},
                   {"[set]\nx1 >= 0", "2:4: expected '=' after the key"},
                   {"q = 1\nq = 2", "2:5: 'q' is given twice"},
                   {"q = 1,5", "1:5: write decimals with a point"},
                   {"q = [1,000]", "1:8: write a whole number without leading zeros"},
                   {"q = 100000000000000000000", "1:5: write a whole number"},
                   {"q = np.array([1, 2])", "1:5: write a list in square brackets"},
                   {"q = [1, 2];", "1:11: leave out the ';'"},
                   {"% mine\nq = 1", "1:1: a comment begins with #"},
                   {"F = [\"x1]\nname = \"é\"", "1:6: this quotation mark is never closed"},
                   {R"(M = "C:\data\m.csv")", "1:5: between double quotes a backslash"},
                   {"M = 1\nq = ['n']", "2:6: q needs a number"},
                   {"M = 1\nq = [1/0]", "2:6: "}}) {
            VERIFY_CONTAINS(errorIn(text), "test.toml:" + advice);
        }
    }

    void latexBetweenDoubleQuotesIsReadAsMeant() {
        const SourcePointer source = sourceFrom(
            "notes = \"a\\tan\"\n"
            "F = [\"\\frac{x_1}{2}\", \"\\theta \\times x_2\", \"\\sqrt{x_3} \\cdot 2\", \"\\\\frac{x_4}{4}\", \"1 "
            "+\\nu\"]\n"
            "parameters = { theta = 3, u = 7 }");
        QCOMPARE(valueAt(source->build(), Vector::Constant(5, 4)), (Vector{{2, 12, 4, 1, 8}}));
        QCOMPARE(source->info().notes, "a\tan");
        VERIFY_CONTAINS(errorIn("F = [\"\\nu x_1\"]\nparameters.nu = 1"), "single quotes");
    }

    void anErrorHasItsColumnAmongEscapes() {
        VERIFY_CONTAINS(errorIn(R"(F = ["\frac{1}{k}"])"), "test.toml:1:16: unknown name 'k'");
        VERIFY_CONTAINS(errorIn(R"(F = ["\\frac{\u03C0}{k}"])"), "test.toml:1:22: unknown name 'k'");
        VERIFY_CONTAINS(errorIn("F = \"\"\"1 + \\\n   k\"\"\""), "test.toml:2:4: unknown name 'k'");
    }

    void aLongStringMayEndInQuotes() {
        for (const std::string name : {"\"\"\"a\"\"\"\"", "\"\"\"a\"\"\"\"\"", "'''a''''", "'''a'''''"}) {
            QCOMPARE(sourceFrom("name = " + name + "\nnotes = \"θ\"\nsource = 'θ'\nF = ['x1']")->info().name,
                     name.substr(3, name.size() - 6));
            VERIFY_CONTAINS(errorIn("name = " + name + "\n" + dottedKey(200'000)), "test.toml:2:34: too many dots");
        }
    }

    // The scan refuses no short text in ASCII, so the first reading asks toml++ alone whether a string is whole.
    void theScanEndsEveryStringWhereTheParserDoes() {
        const std::vector<std::string> pieces{"\"", "\"", "'", "'", "\"\"\"", "'''", "\\", "\\\\", "n", "#", "\n", " "};
        Random random(1);
        int valid = 0;
        for (int round = 0; round < 6000; ++round) {
            const std::string quotes(round % 3 == 0 ? 1 : 3, round % 2 == 0 ? '"' : '\'');
            std::string text = "name = " + quotes;
            for (Index count = random.below(6); count > 0; --count) {
                text += pieces[random.below(std::ssize(pieces))];
            }
            text += quotes + "\n";
            QCOMPARE(scanToml(text).text, text);
            if (errorOf([&] { readProblemOutline(text); }) == "no error") {
                ++valid;
                QVERIFY2(!unsafeForTomlParser(text + "notes = \"θ\"\nsource = 'θ'"), text.c_str());
                QVERIFY2(unsafeForTomlParser(text + dottedKey(20)), text.c_str());
            }
        }
        QCOMPARE_GE(valid, 2000);
    }

    void aParameterThatIsNeverUsedIsNamed() {
        const auto warnings = [](const std::string& text) { return warningsOf(sourceFrom(text)); };
        QCOMPARE(warnings("F = ['x1 + pp']\n[parameters]\npp = 1\np = 2"),
                 "test.toml:4:1: the parameter 'p' is never used");
        QCOMPARE(warnings("F = ['\\alpha_1 ax_1']\nq = 'q'\nset = { lower = 'lower', constraints = 'x1 <= b' }\n"
                          "parameters = { alpha1 = 1, a = 1, q = 1, lower = 0, b = 2 }"),
                 "");
        for (const auto& [line, home] : Pairs{{"lower = 0", "under [set]"},
                                              {"tol = 1e-3", "under [solver]"},
                                              {"gamma = 0.5", "under [solver]"},
                                              {"starts = 1", "at the top"}}) {
            VERIFY_CONTAINS(warnings("F = ['x1']\n[parameters]\n" + line), "it belongs " + home);
        }
        VERIFY_CONTAINS(warnings("F = 'x1 - n'\n[parameters]\nn = 5"), "does not set the number of variables");
    }

    void aKeyThatIsRefusedUnderTheWrongHeadingIsToldItsOwn() {
        for (const auto& [lines, home] : Pairs{{"[parameters]\nconstraints = ['x1 <= 1']", "under [set]"},
                                               {"[parameters]\nmethod = 'hybrid'", "under [solver]"},
                                               {"[solver]\nlower = 0", "under [set]"},
                                               {"[solver]\nstarts = [[1]]", "at the top"},
                                               {"[set]\ntol = 1", "under [solver]"},
                                               {"method = 'hybrid'", "under [solver]"}}) {
            VERIFY_CONTAINS(errorIn("F = ['x1']\n" + lines), "belongs " + home);
        }
    }

    void aConstantThatDividesByZeroIsNamedAtTheValuesThatMakeIt() {
        const SourcePointer ces = sourceFrom("F = ['x1 - (0.5 + 0.5*4^(1 - s))^(1/(1 - s))']\nparameters.s = 0.5");
        QCOMPARE(warningsOf(ces), "");
        VERIFY_CONTAINS(warningsOf(sourceFrom("F = ['x1 - 1/(1 - a - b)']\nparameters = {a = 0.7, b = 0.3}")),
                        "0 but for rounding");
        QCOMPARE(warningsOf(sourceFrom("F = ['x1 - 1e-20/10^-20']")), "");
        QCOMPARE(warningsOf(ces, {.parameters = {{"s", 1}}}),
                 "test.toml:1:37: '(1 - s)' is 0 at s = 1, so the formula divides by zero");
        for (const auto& [f, words] : Pairs{{"'x1 + 1/(1 + pow(0, -2))'", "'0' is 0, so"},
                                            {"'x[i] + 1/(1 + 1/(i - 2))'", "'(i - 2)' is 0 for i = 2"},
                                            {"'x[i] + exp(log(n - 3))'", "'log(n - 3)' is infinite"},
                                            {"'x[i] - x[0]'", "2:13: 'x[0]' is always 0"},
                                            {"'x[i] - x(n + 1)'", "there is no x[4]"}}) {
            VERIFY_CONTAINS(warningsOf(sourceFrom("n = 3\nF = " + f)), words);
        }
        QCOMPARE(warningsOf(sourceFrom("n = 3\nF = 'x[i - 1]/i + 1/x[n] + 0^2'")), "");
        VERIFY_CONTAINS(errorIn("M = 1\nq = '1/s'\nparameters.s = 0"), "divides by zero");
        VERIFY_CONTAINS(errorIn("M = 1\nset.constraints = 'x1/s <= 1'\nparameters.s = 0"), "divides by zero");
    }

    void noExampleOrTemplateEarnsAWarning() {
        for (const SourcePointer& example : catalogue()) {
            if (!example->isGenerated()) {
                QCOMPARE(warningsOf(example), "");
            }
        }
        for (const EmbeddedFile& file : embeddedFiles("forms")) {
            const SourcePointer source = sourceFrom(std::string(file.text));
            QCOMPARE(warningsOf(source), "");
            QCOMPARE(source->info().solver.method, "hybrid");
        }
        QCOMPARE(sourceFrom("F = ['x1']")->info().solver.method, "irqn");
    }
};

const bool problemHintsTestAdded = addSuite<ProblemHintsTest>("problem_hints");

}  // namespace vilab::test

#include "problem_hints_test.moc"
