#include <bit>

#include "io/problem_file.h"
#include "io/toml_writing.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class ProblemFileTest : public QObject {
    Q_OBJECT

private slots:
    void theSampleOfFormat1Opens() {
        const SourcePointer source = readProblemFile(VILAB_SOURCE_DIR "/tests/data/format-1/problem.toml");
        const Problem problem = source->build();
        QCOMPARE(source->info().name, "Three plants");
        QCOMPARE(source->info().solver,
                 (Settings{"hybrid", StopRule::Natural, 1e-10, 50, infinity, {{"gamma", "0.25"}}}));
        QCOMPARE(problem.variables, (std::vector<std::string>{"a", "b", "c"}));
        QCOMPARE(problem.starts.size(), 2U);
        QCOMPARE(valueAt(problem, Vector{{1, 2, 3}}), (Vector{{-5, -4.5, 25}}));
        QCOMPARE(valueAt(source->build({.parameters = {{"price", 0}}}), Vector::Zero(3)), (Vector{{0, -0.5, -5}}));
        VERIFY_AT_MOST((solve(problem, problem.starts[0], source->info().solver).x - problem.solutions.at(0)).norm(),
                       1e-9);
    }

    void sizesAndStartsFollowTheRules() {
        QCOMPARE(problemFrom("F = ['x1', 'x2']\nstarts = [1, 2]").starts, std::vector{(Vector{{1, 2}})});
        QCOMPARE(problemFrom("F = ['x1', 'x2']\nstarts = 7").starts, std::vector{(Vector{{7, 7}})});
        QCOMPARE(problemFrom("F = ['x1', 'x2']\nstarts = [[1], [2]]").starts.size(), 2U);
        QCOMPARE(problemFrom("M = '[1 2; 3 4]'\n[set]\nlower = 'i^2'").starts, std::vector{(Vector{{1, 4}})});
        const SourcePointer indexed = sourceFrom("n = 5\nF = 'x[i-1] + 10x[i+1] + i'");
        QCOMPARE(valueAt(indexed->build({.n = 3}), Vector::Ones(3)), (Vector{{11, 13, 4}}));
        VERIFY_CONTAINS(errorOf([] { std::ignore = sourceFrom("F = ['x1']")->build({.n = 3}); }), "n is fixed at 1");
        QVERIFY(problemFrom("F = ['x1', 'x2']\n[set]\nconstraints = ['0 <= 2x1 <= 1', 'x2 ≥ 3']").set.isBox());
    }

    void aListedSolutionMayBeRoundedButNotWrong() {
        const auto kept = [](const std::string& f) {
            return problemFrom("solutions = [[0.33, 0.67]]\nF = " + f).solutions.size();
        };
        QCOMPARE(kept("['3x1 - 1', '3x2 - 2']"), 1U);
        QCOMPARE(kept("['1e6*(x1 - x2 + 1/3)', 'x1 + x2 - 1']"), 1U);
        QCOMPARE(kept("['3x1 - 2', '3x2 - 2']"), 0U);
        QCOMPARE(kept("['3x1 - 1', '3x2 - 2']\n[set]\nlower = 0.5"), 0U);
    }

    void aSparseFileStaysSparse() {
        const Folder folder;
        folder.write("m.mtx",
                     "%%MatrixMarket matrix coordinate real symmetric\n1000000 1000000 2\n1 1 2\n900000 7 1\n");
        Jacobian jacobian;
        readProblemFile(folder.write("p.toml", "M = 'm.mtx'"))
            ->build()
            .f->differentiate(Vector::Zero(1'000'000), jacobian);
        QCOMPARE(std::get<SparseMatrix>(jacobian.matrix).nonZeros(), 3);
    }

    void badInputIsRefusedAtItsPlace() {
        const std::string two = "F = ['x1', 'x2']\n";
        const std::string set = two + "[set]\n";
        const std::vector<std::array<std::string, 3>> cases{
            {{"", "1:1", "needs F or M"},
             {"F = [", "1:6", "array"},
             {"format = 2", "1:10", "newer VI Lab"},
             {set + "uper = 1", "3:1", "did you mean 'upper'"},
             {two + "lower = 0", "2:9", "belongs under [set]"},
             {set + "starts = 1", "3:10", "top of the file"},
             {set + "lower = [0, 0]\nupper = [-1, 3]", "3:9", "lower bound 0 and the upper bound -1"},
             {set + "lower = [0, 0, 0]", "3:9", "3 numbers, but n is 2"},
             {set + "lower = 0\nconstraints = ['x1 + x2 <= -1']", "4:17", "empty"},
             {set + "constraints = ['x1 >= 1', 'x1 <= 0']", "3:28", "empty"},
             {set + "constraints = ['x1^2 + x2^2 <= 1', '(x1 - 3)^2 + x2^2 <= 1']", "3:17", "empty"},
             {set + "constraints = ['x1^2 + 1 <= 0']", "3:17", "empty"},
             {set + "constraints = ['x1^2 + x2^2 = 1']", "3:17", "non-linear"},
             {set + "constraints = ['x1^2 + x2^2 >= 1']", "3:17", "not convex"},
             {set + "constraints = ['x1^2 - 1e-11x2^2 <= 1']", "3:17", "not convex"},
             {set + "constraints = ['sqrt(x1^2) >= 1']", "3:17", "not convex"},
             {set + "constraints = ['abs(x1) <= 1']", "3:17", "not smooth"},
             {set + "constraints = ['x1 < 1']", "3:20", "write <="},
             {set + "A = [[1, 1]]", "3:5", "together"},
             {"M = [[1, 0, 0], [0, 1, 0]]\nq = [1, 2, 3]", "1:5", "2 rows"},
             {"M = [[1, 2], [3]]", "1:14", "rows of M differ"},
             {"M = [[nan]]", "1:7", "needs a number"},
             {"M = [[inf]]", "1:5", "not finite"},
             {"M = 'absent.mtx'", "1:5", "absent.mtx"},
             {two + "starts = [[1, 2, 3]]", "2:10", "3 components"},
             {"n = 1e9\nF = 'x[i]'", "1:5", "from 1 to 10000000"},
             {"F = 'x[i]'", "1:5", "n = 100"},
             {two + "variables = ['a', 'a']", "2:20", "twice"},
             {two + "variables = ['a', 'sin']", "2:20", "function"},
             {two + "[parameters]\np = { value = 5, max = 1 }", "3:5", "min <= value <= max"},
             {two + "[solver]\ngamma = 2", "3:9", "(0, 1)"},
             {"F = [“x1”]", "1:6", "curly"},
             {"F = \"\"\"\nx1 +\n  y\"\"\"", "3:3", "unknown name 'y'"}}};
        for (const auto& [text, place, cause] : cases) {
            const std::string message = errorOf([&text = text] { problemFrom(text); });
            VERIFY_CONTAINS(message, "test.toml:" + place + ": ");
            VERIFY_CONTAINS(message, cause);
        }
    }

    void aFilePastTheLimitIsRefusedUnread() {
        const Folder folder;
        const std::string path = folder.write("huge.toml", "");
        std::filesystem::resize_file(path, 5'000'000'000);
        VERIFY_CONTAINS(errorOf([&] { readProblemFile(path); }), "5 GB; the limit is 32 MB");
    }

    void writingAndReadingChangesNoNumber() {
        std::mt19937_64 bits(1);
        Vector values = Vector::NullaryExpr(3000, [&] { return std::bit_cast<double>(bits()); });
        values = values.array().isFinite().select(values, 0.1);
        values.head(6) << 5e-324, 1.7976931348623157e308, 9007199254740994, 1e16, 123456789012345680000.0, 1.0 / 3;
        QVERIFY(problemFrom("F = 'x[i]'\nstarts = " + tomlList(values)).starts.at(0) == values);
    }

    void editingOneKeyLeavesTheRestOfTheText() {
        const std::string text = "# mine\nname = \"é\" # why\nF = [\n  \"x1\",\n]\n\n[set] # C\nlower = 0\n";
        QCOMPARE(withTomlValue(text, "", "name", "'b'"),
                 "# mine\nname = 'b' # why\nF = [\n  \"x1\",\n]\n\n[set] # C\nlower = 0\n");
        QCOMPARE(withTomlValue(text, "", "F", ""), "# mine\nname = \"é\" # why\n\n[set] # C\nlower = 0\n");
        QCOMPARE(withTomlValue(text, "", "n", "1"),
                 "# mine\nname = \"é\" # why\nF = [\n  \"x1\",\n]\nn = 1\n\n[set] # C\nlower = 0\n");
        QCOMPARE(withTomlValue(text, "set", "upper", "1"), text + "upper = 1\n");
        QCOMPARE(withTomlValue(text, "solver", "tol", "1"), text + "\n[solver]\ntol = 1\n");
        QCOMPARE(tomlKeyAt(text, 4), "F");
        QCOMPARE(tomlKeyAt(text, 8), "set.lower");
    }
};

const bool problemFileTestAdded = addSuite<ProblemFileTest>("problem_file");

}  // namespace vilab::test

#include "problem_file_test.moc"
