#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ModelErrorsTest : public QObject {
    Q_OBJECT

private:
    using Cases = std::vector<std::pair<std::string, std::string>>;

    static void verifyErrors(const Cases& cases) {
        for (const auto& one : cases) {
            VERIFY_CONTAINS(errorOf([&] { return modelSource(one.first)->build(); }), "test.vi:" + one.second);
        }
    }

    static std::string warningsOf(const std::string& text) {
        const SourcePointer source = modelSource(text);
        return join(source->info().warnings, "\n") + join(source->build().warnings, "\n");
    }

private slots:
    void eachVariableNeedsOneCondition() {
        verifyErrors(
            {{"var x, y\nx perp x", "1:8: y has no condition"},
             {"set S = {a, b}\nvar q[S, 1..2]\nq[s, 1] perp 1 for s in S", "2:5: q[a, 2] has no condition"},
             {"var x[1..3]\nx perp x\n  x[2] minimizes x[2]^2", "3:3: x[2] has two conditions, here and on line 2"},
             {"var x\nx perp x - i for i in 1..2", "2:1: x gets two conditions from this line (for i = 2)"},
             {"var x\nlet y = x^2\ny perp x", "3:1: 'y' is no variable"},
             {"var x[1..2], y\ny perp x", "2:8: x needs 1 index here"},
             {"param a = 1", "1:1: the model has no variables"},
             {"var x[1..0]", "1:5: the sets of all variables are empty"}});
    }

    void anIndexOutsideItsSetNamesBoth() {
        verifyErrors(
            {{"set T = 1..3\nvar x[T]\nx[t] perp x[t+1] for t in T",
              "3:13: there is no x[4]: 4 is not in T = 1..3 (for t = 3)"},
             {"set A = {(a, b)}\nvar f[A]\nf[i, j] perp f[j, i] for (i, j) in A",
              "3:16: there is no f[b, a]: (b, a) is not in A"},
             {"var x[i] for i in 1..3 if i != 2\nx perp x[2]", "2:8: there is no x[2]: line 1 leaves it out"},
             {"var x[1..2]\nx perp x[x[1]]", "2:10: an index cannot depend on a variable"},
             {"set S = {a, b}\nvar x[S]\nx[i] perp x[i+1] for i in S", "3:13: 'a' is a member's name, and no number"},
             {"var x[1..2]\nx[i] perp 1", "2:3: unknown name 'i'; an index needs its set"},
             {"var x[1..2], y[1..3]\nx perp y\ny perp y", "2:8: y has 3 elements and x has 2"},
             {"var x[1..5/2]", "1:10: the ends of 1..5/2 must be whole numbers"}});
    }

    void dataOfTheWrongShapeAreRefused() {
        const std::string sets = "set S = {a, b}\nset T = 1..3\n";
        const std::string rest = "\nvar x\nx perp x";
        verifyErrors(
            {{sets + "param c[S] = [1, 2, 3]" + rest, "3:14: c has 3 numbers, but S has 2 members"},
             {sets + "param c[S, T] = [[1, 2], [3, 4], [5, 6]]" + rest, "3:17: c has 3 rows, but S has 2"},
             {sets + "param c[S, T] = [[1, 2, 3], [4, 5]]" + rest, "3:29: the row of c that begins with c[b, 1] has 2"},
             {sets + "param c[S, T] = [1, 2, 3, 4, 5, 6]" + rest, "3:17: c runs over 2 sets"},
             {sets + "param c[S] = [[1], [2]]" + rest, "3:15: c runs over 1 set"},
             {"param c[1..0] = [1]" + rest, "1:17: c has 1 number"},
             {"param c = [1, 2]" + rest, "1:11: a list or a file needs the sets"},
             {"param c = 1,5" + rest, "1:12: unexpected ','; write decimals with a point"},
             {"set S = {a, b, a}" + rest, "1:16: a is listed twice"},
             {"param c[i] = log(1 - i) for i in 1..2" + rest, "1:14: c is undefined (for i = 2)"},
             {"var y\nparam c = 2y", "2:11: c cannot depend on a variable"},
             {"param a = 3 in [0, 2]" + rest, "1:16: the slider of a needs"}});
    }

    void constraintsAreJudgedAtTheirLines() {
        const std::string head = "var x[1..2]\nx perp x\n";
        verifyErrors({{head + "x >= 1\nx[2] <= 0", "4:1: the bounds of x[2] cross"},
                      {head + "x[1] > 0", "3:6: '>' belongs in conditions"},
                      {head + "x[1] >= 5\n  x[i]^2 = 1 for i in 1..2",
                       "4:3: the equality 'x[i]^2 = 1 (for i = 1)' is non-linear"},
                      {head + "sum(x) >= 1\nsum(x) <= 0", "3:1: the feasible set is empty"},
                      {head + "sum(x[i] for i in 1..2 if i > 2) = 1", "3:1: this constraint has no variable"},
                      {head + "x[i] >= 0 for i in 1..2 if x[i] > 0", "3:28: the condition of a 'for' cannot depend"}});
    }

    void habitsOfOtherLanguagesGetAdvice() {
        verifyErrors({{"variables x", "1:1: 'variables' is no keyword; did you mean 'var'?"},
                      {"var x\nminimize x^2", "2:1: write 'x minimizes FORMULA'"},
                      {"var 0 <= x, y <= 1", "1:11: the bound before this comma"},
                      {"var x, y\n0 <= x, y <= 1", "2:7: the bound before this comma"},
                      {"var x = 1", "1:7: var takes bounds only"},
                      {"param n = 2\nvar x[n]", "2:7: 'n' is no set; write 1..n"},
                      {"var x[1:3]", "1:8: unexpected ':'; a range is written 1..n"},
                      {"var x\nx perp x - b\nparam b = 2", "2:12: 'b' is used before line 3 has declared it"},
                      {"let s[t] = s[t-1] for t in 1..3", "1:12: 's' is used on the line that declares it"},
                      {"var x\nx perp x\n + 1", "3:2: if this goes on from the line above"},
                      {"var x\nx perp (x + 1\nstart x = 1", "2:8: this bracket is never closed"}});
    }

    /// Each would take minutes or gigabytes if it were begun.
    void whatIsTooLargeIsRefusedUnbuilt() {
        verifyErrors({{"var x[1..2e7]", "1:5: with x the model has 20000000 variables; the limit is 10000000"},
                      {"set S = 1..1e5\nvar x[S]\nx[i] perp sum(x[j]/(i + j) for j in S) for i in S",
                       "3:1: written out as far as this line, the model has at least"},
                      {"set S = 1..1e6\nparam c[i, j] = i*j for i in S, j in S\nvar x", "2:1: written out"},
                      {"set S = 1..1e6\nset A = {(i, j) for i in S, j in S if i = j + 1}\nvar x[A]",
                       "2:1: as far as this line, the model's loops have at least"}});
    }

    void whatIsHardlyMeantIsWarnedOf() {
        VERIFY_CONTAINS(warningsOf("param a = 1\nvar x\nx perp x"), "test.vi:1:7: the parameter 'a' is never used");
        VERIFY_CONTAINS(warningsOf("var x[1..2]\nx[i] perp x[i]/(i - 2) for i in 1..2"),
                        "2:11: this divides by zero (for i = 2)");
        VERIFY_CONTAINS(warningsOf("var x\nx perp x >= 1"), "2:8: x has no lower bound");
        VERIFY_CONTAINS(warningsOf("var x, y\nx minimizes y^2\ny perp y"), "2:13: this objective does not depend on x");
        VERIFY_CONTAINS(warningsOf("set S = {a}\nset T = {b}\nvar x[T]\nx[t] perp if(t = a, 1, 2) for t in T"),
                        "4:18: a is not in T");
        QCOMPARE(warningsOf("var x >= 0, y\nx perp x >= 1\ny perp y = x\nif(1 > 2, 1/0, 1) <= 2"), "");
    }
};

const bool modelErrorsTestAdded = addSuite<ModelErrorsTest>("model_errors");

}  // namespace vilab::test

#include "model_errors_test.moc"
