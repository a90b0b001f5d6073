// Advice must be true.
#include <string>

#include "methods/registry.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class AdviceTest : public QObject {
    Q_OBJECT

private slots:
    void moreStepsArePromisedOnlyWhereTheyMostlyDo() {
        Random random(1);
        int promised = 0;
        int kept = 0;
        for (int round = 0; round < 200; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(round % 3), 2 + random.below(5), random);
            Settings settings{.method = registeredMethods().at(round % 5)->id, .maxSteps = 20};
            const std::string message = solve(problem, problem.starts[0], settings).message;
            if (const auto at = message.find("more steps may do: about "); at != std::string::npos) {
                ++promised;
                settings.maxSteps += 10 + 3 * std::stoi(message.substr(message.find("about ", at) + 6));
                kept += solve(problem, problem.starts[0], settings).converged() ? 1 : 0;
            }
        }
        QCOMPARE_GT(promised, 20);
        QCOMPARE_GT(10 * kept, 9 * promised);
    }

    void aFlatOrSlowingRunIsPromisedNothing() {
        const Problem capacity = problemFrom(
            "F = ['90000 - x4 - x5', '1752*(x2 - 240) + x4', '1752*(x3 - 440) + x5', 'x1 - x2', 'x1 - x3']\nset.lower "
            "= 0");
        const Problem paper = loadProblem("ex11");
        for (const Result& result : {solve(capacity, capacity.starts[0]),
                                     solve(paper, paper.starts.back(), {.method = "inm", .maxSteps = 100})}) {
            QVERIFY(!result.converged());
            QVERIFY2(result.message.find("more steps") == std::string::npos, result.message.c_str());
            VERIFY_CONTAINS(result.message, "Try the hybrid method.");
        }
        QVERIFY(solve(capacity, capacity.starts[0], {.method = "hybrid"}).solved());
    }

    void everyFailureButThatOfHybridNamesIt() {
        for (const std::string f : {"x1^2 + 1", "-x1^3 - 1", "log(-x1^2 - 1)"}) {
            const Problem problem = problemFrom("F = ['" + f + " - x2^2*1e-30', 'exp(x2)']");
            for (const MethodPointer& method : registeredMethods()) {
                const Result result = solve(problem, problem.starts[0], {.method = method->id, .maxSteps = 5});
                QVERIFY(!result.converged());
                QCOMPARE(result.message.find("hybrid") == std::string::npos, method->id == "hybrid");
            }
        }
    }

    void theOtherSignEarnsAHint() {
        const auto hint = [](const std::string& text) {
            const Problem problem = problemFrom(text);
            return problem.warnings.empty() ? "" : problem.warnings.back();
        };
        VERIFY_CONTAINS(hint("F = ['10 - 2*x1 - x2', '8 - x1 - 2*x2']\nset.lower = 0"), "but −F is:");
        VERIFY_CONTAINS(hint("F = ['1/x1 - 2', '3 - exp(x2)']\nset.lower = 0.1"), "−F seems to be");
        VERIFY_CONTAINS(hint("n = 5000\nF = '1 - x[i]'"), "−F seems to be");
        for (const std::string text : {"F = ['2*x1 + x2', 'x1 + 2*x2']", "F = ['x2', '-x1']", "F = ['1', '2']",
                                       "F = ['-x1', '1e-3*x2']", "F = ['x1 - x1^3']"}) {
            QCOMPARE(hint(text), "");
        }
    }
};

const bool adviceTestAdded = addSuite<AdviceTest>("advice");

}  // namespace vilab::test

#include "advice_test.moc"
