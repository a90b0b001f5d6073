#include "examples/catalogue.h"
#include "methods/registry.h"
#include "support/problems.h"
#include "support/suite.h"

namespace {
thread_local long allocations = 0;
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool countsAllocations = false;
#else
constexpr bool countsAllocations = true;

// NOLINTBEGIN: Eigen calls malloc itself, so counting operator new would not do.
extern "C" void* __libc_malloc(std::size_t size);

extern "C" void* malloc(std::size_t size) noexcept {
    ++allocations;
    return __libc_malloc(size);
}
// NOLINTEND
#endif

namespace vilab::test {

class AllocationTest : public QObject {
    Q_OBJECT

private slots:
    void aStepOfASmallProblemAllocatesNothing() {
        if (!countsAllocations) {
            QSKIP("the sanitizers own malloc");
        }
        for (const std::string id : {"ex7", "ex11", "ex12", "swirl", "disc", "friction"}) {
            const Problem problem = loadProblem(id);
            for (const MethodPointer& method : registeredMethods()) {
                // A fixed step that is too long sends x so far off that projecting it takes the fallbacks.
                const Settings settings{
                    .method = method->id, .maxSteps = 40, .options = {{"tau", method->iteration ? "0.001" : "0.1"}}};
                // The first run grows the thread's buffers for formulas, and a first step sets up the run's own.
                solve(problem, problem.starts.back(), settings);
                long afterFirstStep = 0;
                long atLastStep = 0;
                const auto observer = [&](const StepView& view) {
                    afterFirstStep = view.record.k <= 1 ? allocations : afterFirstStep;
                    atLastStep = allocations;
                };
                const long before = allocations;
                solve(problem, problem.starts.back(), settings, {observer});
                QVERIFY(afterFirstStep > before);
                QVERIFY2(atLastStep == afterFirstStep, (id + " " + method->id).c_str());
            }
        }
    }
};

const bool allocationTestAdded = addSuite<AllocationTest>("allocation");

}  // namespace vilab::test

#include "allocation_test.moc"
