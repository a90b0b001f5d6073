#include <stop_token>

#include "io/problem_definition.h"
#include "language/compiler.h"
#include "language/formula_operator.h"
#include "language/jacobian_layout.h"
#include "language/parser.h"
#include "language/program.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class StoppedBuildTest : public QObject {
    Q_OBJECT

private:
    /// A problem file whose user presses Stop just after its build has begun.
    class StoppingSource final : public ProblemSource {
    public:
        StoppingSource(const std::string& text, std::stop_source stop)
            : ProblemSource(sourceFrom(text)->info()),
              definition_(readProblemDefinition(text, "test.toml", {})),
              stop_(std::move(stop)) {}

        [[nodiscard]] ProblemText text(const Instance& /*instance*/) const override { return {definition_.text}; }

    private:
        [[nodiscard]] Problem make(const Instance& instance, const Interrupt& interrupt) const override {
            stop_.request_stop();
            return buildProblem(definition_, instance, interrupt);
        }

        ProblemDefinition definition_;
        mutable std::stop_source stop_;
    };

private slots:
    void aStopEndsTheBuildBeforeItsLastStep() {
        // Each has a fault at its very end, which a build that went on would report.
        for (const std::string text :
             {"F = ['x1', 'x2 + oops']", "n = 1000\nF = 'x[i] + x[i/2]'", "M = [[1]]\nq = '1/(i - 1)'",
              "M = [[1]]\nset.constraints = ['x1 <= 1', 'oops']", "variables = ['a', 'a']\nF = 'x[i]'"}) {
            QVERIFY2(errorOf([&] { problemFrom(text); }) != "no error", text.c_str());
            const std::stop_source stop;
            QVERIFY_THROWS_EXCEPTION(Interrupted, (void)StoppingSource(text, stop).build({}, stop.get_token()));
        }
    }

    void everyLongPhaseNoticesAStop() {
        std::stop_source stop;
        const Interrupt interrupt(stop.get_token(), infinity);
        Expressions graph(interrupt);
        const SyntaxTree tree = parseSyntax("x1^2 + sin(x2)");
        const NodeId root = compileFormula(tree, {.n = 2}, graph);
        const Program indexed(graph, {root}, 2);
        const SparseMatrix none(2, 2);
        Vector values(2);
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Interrupted, compileFormula(tree, {.n = 2}, graph));
        QVERIFY_THROWS_EXCEPTION(Interrupted, graph.differentiate(root));
        QVERIFY_THROWS_EXCEPTION(Interrupted, Program(graph, {root}));
        QVERIFY_THROWS_EXCEPTION(Interrupted, indexed.run(Vector::Zero(2), values.data(), interrupt));
        QVERIFY_THROWS_EXCEPTION(Interrupted, JacobianLayout(none, {{0, 0}}, interrupt));
        QVERIFY_THROWS_EXCEPTION(Interrupted, linearForm(graph, root, 2));
        QVERIFY_THROWS_EXCEPTION(Interrupted, makeFormulaConstraint("g", graph, root, 2));
    }

    void aBuiltProblemOutlivesTheStop() {
        std::stop_source stop;
        const Problem problem = sourceFrom("n = 3\nF = 'x[i] + i'")->build({}, stop.get_token());
        stop.request_stop();
        QCOMPARE(valueAt(problem, Vector::Ones(3)), (Vector{{2, 3, 4}}));
    }
};

const bool stoppedBuildTestAdded = addSuite<StoppedBuildTest>("stopped_build");

}  // namespace vilab::test

#include "stopped_build_test.moc"
