// Settings in, a record for each step, a result out.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "vilab/problem.h"

namespace vilab {

/// Which residual is compared with the tolerance: α‖x − P(x − F(x)/α)‖ or ‖x − P(x − F(x))‖.
enum class StopRule { Paper, Natural };

struct Settings {
    /// irqn, inm, hybrid, extragradient, projection, broyden, popov, tseng, optimistic, anchored or golden.
    std::string method = "irqn";
    StopRule stop = StopRule::Natural;
    double tolerance = 1e-6;
    int maxSteps = 1000;
    /// In seconds.
    double timeLimit = infinity;
    /// The method's options by name, such as {"gamma", "0.9"}. Those of other methods are checked and ignored.
    std::map<std::string, std::string> options{};

    bool operator==(const Settings&) const = default;
};

enum class Status { Converged, StepLimit, TimeLimit, Cancelled, Stalled, Diverged, NotFinite, NoSolution };

/// A method may also have kinds of its own, which are numbered from stepKindCount on. The first five have none.
enum class StepKind {
    Start,
    Unit,
    Hyperplane,
    LineSearch,
    Restore,
    Damped,
    Descent,
    Restart,
    Extragradient,
    Projection
};
inline constexpr std::size_t stepKindCount = 10;

/// "converged", "step_limit", …
std::string_view idOf(Status status);
/// "unit", "hyperplane", …, or "own" for a kind that StepKind does not list.
std::string_view idOf(StepKind kind);

/// The two sides of one of a method's inequalities.
struct Comparison {
    double left = notANumber;
    double right = notANumber;
    bool made = false;
    bool passed = false;
};

/// Iterate k, and the step that led to it.
struct StepRecord {
    int k = 0;
    StepKind kind = StepKind::Start;
    double residual = notANumber;
    double naturalResidual = notANumber;
    double merit = notANumber;
    double stepLength = notANumber;
    /// The regularisation of the subproblem, extraShift included.
    double mu = notANumber;
    /// What was added to μ because the subproblem could not be solved without.
    double extraShift = 0;
    /// τ of the projection methods; βᵐ of a line search; the fraction of a damped step.
    double stepSize = notANumber;
    Comparison errorNormTest;     ///< ‖e‖ <= ρμ‖z − x‖
    Comparison errorProductTest;  ///< <e, φ(z) + z − x> <= ρμ‖z − x‖²
    Comparison unitTest;          ///< f(z) <= γ f(x), or the same for the best squared natural residual
    Comparison hyperplaneTest;    ///< ‖v + μ(y − x)‖ <= ημ‖y − x‖
    Comparison lineSearchTest;  ///< <F(y), x − z> >= λ(1 − ρ)μ‖z − x‖²; τ‖F(y) − F(x)‖ <= ν‖y − x‖ in extragradient
    Comparison curvatureTest;  ///< tᵀs/sᵀs >= hμʳ
    int backtracks = 0;
    int innerIterations = 0;
    bool matrixUpdated = false;
    std::int64_t fEvaluations = 0;
    std::int64_t jacobianEvaluations = 0;
    double seconds = 0;
    /// Whether the step was computed in other units than the problem's. μ and the tests are then in those.
    bool rescaled = false;
};

/// What one line of a typed method has computed.
struct LineValue {
    /// The number, or the norm of the vector.
    double number = notANumber;
    /// Empty for a number.
    Vector vector{};
};

/// What an observer sees. It is valid during the call only, and a vector that the step did not use is null.
struct StepView {
    const StepRecord& record;
    const Vector& x;
    const Vector* z = nullptr;
    const Vector* y = nullptr;
    const Vector* v = nullptr;
    const Vector* xHat = nullptr;
    /// B as the subproblem used it, without μ. Given for n <= 10.
    const Matrix* b = nullptr;
    /// Of a typed method: one for each line, those that start it first.
    const std::vector<LineValue>* lines = nullptr;
};

struct Control {
    /// Called for the start and after each step. Time spent in it is not charged to the run.
    std::function<void(const StepView&)> observer{};
    std::stop_token stop{};
};

struct Result {
    Status status = Status::Cancelled;
    std::string message;
    std::vector<std::string> warnings;
    Vector x;
    Vector f;
    int steps = 0;
    std::array<int, stepKindCount> stepCounts{};
    double residual = notANumber;
    double naturalResidual = notANumber;
    double merit = notANumber;
    std::int64_t fEvaluations = 0;
    std::int64_t jacobianEvaluations = 0;
    double seconds = 0;
    /// Of the kinds that StepKind does not list.
    std::map<StepKind, int> ownStepCounts{};
    /// Of a converged run: an estimate of the distance from x to a solution, or NaN. Its evaluations are not counted.
    double errorEstimate = notANumber;
    /// Why a converged x may be far from any solution. Empty if nothing says so.
    std::string doubt{};

    [[nodiscard]] bool converged() const { return status == Status::Converged; }
    /// Converged, and not doubted.
    [[nodiscard]] bool solved() const { return converged() && doubt.empty(); }
    [[nodiscard]] int count(StepKind kind) const {
        if (const auto position = static_cast<std::size_t>(kind); position < stepKindCount) {
            return stepCounts.at(position);
        }
        return ownStepCounts.contains(kind) ? ownStepCounts.at(kind) : 0;
    }
};

/// Throws InputError for bad settings or a bad start. A method that fails says so in the result.
Result solve(const Problem& problem, const Vector& start, const Settings& settings = {}, const Control& control = {});

}  // namespace vilab
