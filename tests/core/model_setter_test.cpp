// Models as mathematics, and what is told of their text while it is half typed.
#include "language/model_setter.h"

#include <algorithm>

#include "language/model_page.h"
#include "support/embedded_files.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ModelSetterTest : public QObject {
    Q_OBJECT

private:
    /// The last statement, with the names that those before it declare.
    static Math last(const std::string& model) {
        const std::vector<std::string> statements = textsOf(statementsSoFar(model));
        return typesetInModel(statements.back(), namesDeclaredIn(statements));
    }

    static const Math* firstOfKind(const Math& math, Math::Kind kind) {
        const Math* found = math.kind == kind ? &math : nullptr;
        for (auto part = math.parts.begin(); found == nullptr && part != math.parts.end(); ++part) {
            found = firstOfKind(*part, kind);
        }
        return found;
    }

    /// The layout relies on it.
    static bool hasOnlyFullGrids(const Math& math) {
        const auto isAsLongAsFirst = [&](const Math& row) {
            return !row.parts.empty() && row.parts.size() == math.parts[0].parts.size();
        };
        return (math.kind != Math::Kind::Grid || std::ranges::all_of(math.parts, isAsLongAsFirst)) &&
               std::ranges::all_of(math.parts, hasOnlyFullGrids);
    }

private slots:
    void statementsReadAsMathematics() {
        const std::string head = "set S = {north, south}\nset T = 1..3\nparam power[S] = [1, 2]\n";
        for (const auto& [typed, shown] : std::vector<std::pair<std::string, std::string>>{
                 {"set U = 0..n + 1", "U = {0, …, n + 1}"},
                 {"set U = {(i, j) for i in T, j in T if i < j}", "U = {(i, j) : i ∈ T, j ∈ T if i < j}"},
                 {"param a = 14 in [0, 30]", "a = 14 ∈ [0, 30]"},
                 {"param c[S, T] = \"cost.csv\"", "c = “cost.csv”"},
                 {"var x, y", "x, y ∈ ℝ"},
                 {"var x >= 0, y", "x ≥ 0, y ∈ ℝ"},
                 {"var q[S, T] >= 0, <= 1", "q ∈ ℝ^(S×T), 0 ≤ q ≤ 1"},
                 {"var x, y >= 0, 2 >= z", "x, y ≥ 0, z ≤ 2"},
                 {"var x, 0 <= y <= 1", "x, y ∈ [0, 1]"},
                 {"var q[i in S] <= power[i]", "q_i ≤ power_i for i ∈ S"},
                 {"x[t] perp x[t-1] >= 2  for t in T if t != 1", "x_t ⟂ x_(t − 1) ≥ 2 for t ∈ T if t ≠ 1"},
                 {"x minimizes x*y", "min_x  xy"},
                 {"x[north] maximizes -x[north]^2", "max_(x_north)  −x_north^2"},
                 {"sum(x[i] for i in 1..n) <= inf", "∑_(i = 1)^n x_i ≤ ∞"},
                 {"norm(x) <= 1", "‖x‖ ≤ 1"},
                 {"start 2: x = 1", "start 2: x = 1"}}) {
            QCOMPARE(linearText(last(head + typed)), shown);
        }
    }

    void aSumReachesNoFurtherThanItIsWritten() {
        QCOMPARE(linearText(last("sum(x[i] + 1 for i in S) + 1")), "∑_(i ∈ S) (x_i + 1) + 1");
        QCOMPARE(linearText(last("sum(x[i] for i in S) * y")), "(∑_(i ∈ S) x_i) y");
        QCOMPARE(linearText(last("prod(x[i] for i in S)^2")), "(∏_(i ∈ S) x_i)^2");
        QVERIFY(firstOfKind(last("sum(x[i] for i in S)"), Math::Kind::Limits) != nullptr);
    }

    void membersStandUprightAndIndicesDoNot() {
        const Math shown = last("set S = {a, b}\nx[a, i]");
        const std::vector<Math>& indices = firstOfKind(shown, Math::Kind::Scripts)->parts[1].parts;
        QVERIFY(indices.front().kind == Math::Kind::Upright && indices.back().kind == Math::Kind::Italic);
    }

    void casesStandBehindABrace() {
        const Math shown = last("let e[t] = if(t = 1, a, if(t = n, b, 0))  for t in T");
        QCOMPARE(linearText(*firstOfKind(shown, Math::Kind::Fenced)), "{a, if t = 1; b, if t = n; 0, otherwise");
        QCOMPARE(firstOfKind(last("if(t = 1, a, b) + 1"), Math::Kind::Fenced)->closing, "}");
    }

    void longDataAreCutShort() {
        const std::string row = "[" + join(std::vector<std::string>(40, "1.5"), ", ") + "]";
        QCOMPARE(linearText(last("param c = " + row)), "c = [1.5, 1.5, 1.5, 1.5, 1.5, 1.5, …]");
        const Math shown = last("param c = [" + join(std::vector(4000, row), ",\n") + "]");
        const std::vector<Math>& rows = firstOfKind(shown, Math::Kind::Grid)->parts;
        QVERIFY(rows.size() == 5 && rows[0].parts.back().text == "⋯" && rows[4].parts[0].text == "⋮");
    }

    void aBracketThatIsStillOpenSwallowsNoOtherStatement() {
        const std::vector<TextLine> lines = statementsSoFar("var x, y\nx perp sin(x +  # so far\n\ny perp (y\nx <= 1");
        QCOMPARE(textsOf(lines), (std::vector<std::string>{"var x, y", "x perp sin(x +", "y perp (y", "x <= 1"}));
        QVERIFY(lines[3].number == 5 && lines[3].offset == 45);
        QCOMPARE(linearText(typesetInModel(lines[1].text, {})), "x ⟂ sin(x + □");
    }

    void namesAreKnownByTheirKinds() {
        using enum OutlinedName::Kind;
        const std::string model =
            "param top = 2 in [0, 3]\nset R = {(a, b)}\nvar 0 <= x <= top, top >= y, f[R] >= 0\nlet e[i] = \nset = 1";
        QCOMPARE(namesDeclaredIn(textsOf(statementsSoFar(model))), (OutlinedNames{{"top", {Param}},
                                                                                  {"R", {Set}},
                                                                                  {"a", {Member}},
                                                                                  {"b", {Member}},
                                                                                  {"x", {Var}},
                                                                                  {"y", {Var}},
                                                                                  {"f", {Var, "[R]"}},
                                                                                  {"e", {Let, "[i]"}}}));
        QCOMPARE(filesNamedIn("set A = \"a#.csv\" # \"b\"\nparam c[A] = \"c.csv\"\nx[\"d\"] perp ("),
                 (std::vector<std::string>{"a#.csv", "c.csv"}));
    }

    void theGistKeepsTheConditionsAndSaysWhenThereIsMore() {
        std::vector<std::string> statements{"param a = 1", "var x", "x perp x - a", "start x = 2"};
        QCOMPARE(linearText(typesetGistOfModel(statements)), "x ∈ ℝ\nx ⟂ x − a");
        statements.insert(statements.begin() + 2, 30, "let e = 2x");
        QVERIFY(linearText(typesetGistOfModel(statements)).ends_with("e := 2x\nx ⟂ x − a\n…"));
    }

    void theDerivedFNamesItsRowsAndCountsTheRest() {
        const auto axis = std::make_shared<const BlockAxis>(BlockAxis{"S", {"san-diego", "b", "c"}});
        const ModelParts parts{.blocks = {{"p"}, {"q", true, 1, 3, {axis}}},
                               .derived = {{0, "2*p"}, {1, "q[b] + q[c] + … - 1"}}};
        QCOMPARE(linearText(typesetDerivedF(parts, {})),
                 "F[p] = 2p\nF[q_san-diego] = q_b + q_c + … − 1\n… and 2 more rows of q");
    }

    void everyBeginningAndMutationOfAModelCanBeSet() {
        const std::vector<std::string> pieces{"(",    ")",     "[",    "]",     "[[", "{",      "}",  ",",
                                              "\"",   " for ", " in ", "if(",   "..", " perp ", "\n", "var ",
                                              "sum(", "≤",     "\\",   " not ", "<=", ""};
        Random random(1);
        for (const EmbeddedFile& file : embeddedFiles("templates")) {
            for (int trial = 0; trial < 150; ++trial) {
                std::string text(file.text.substr(file.text.find('\n')));
                text.resize(trial % 2 == 0 ? random.below(std::ssize(text)) + 1 : text.size());
                for (int change = 0; change < trial % 4; ++change) {
                    text.replace(random.below(std::ssize(text) + 1), random.below(3),
                                 pieces[random.below(std::ssize(pieces))]);
                }
                const std::vector<std::string> statements = textsOf(statementsSoFar(text));
                const Math shown = typesetModel(statements);
                std::size_t count = 0;
                for (const Math& line : shown.parts) {
                    count += line.parts.size();
                }
                QVERIFY2(count == statements.size() && hasOnlyFullGrids(shown), text.c_str());
            }
        }
    }
};

const bool modelSetterTestAdded = addSuite<ModelSetterTest>("model_setter");

}  // namespace vilab::test

#include "model_setter_test.moc"
