// All that there is to know about a method. The command line, the forms, the colours and the inspector read this, and
// name no method.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "methods/method.h"
#include "methods/options.h"
#include "methods/stages.h"

namespace vilab {

/// A step that was taken, with the options of its run.
struct TakenStep {
    const StepRecord& record;
    const Options& options;
};

/// Plain text about a step: fixed, or made from its numbers.
class Words {
public:
    Words() = default;
    Words(const char* text) : make_([fixed = std::string(text)](const TakenStep& /*step*/) { return fixed; }) {}
    template <std::invocable<TakenStep> Make>
    Words(Make make) : make_(std::move(make)) {}

    explicit operator bool() const { return static_cast<bool>(make_); }
    [[nodiscard]] std::string about(const TakenStep& step) const { return make_ ? make_(step) : ""; }

private:
    std::function<std::string(const TakenStep&)> make_;
};

using StepPredicate = std::function<bool(const TakenStep&)>;

/// The i-th kind of step, from 0, that StepKind does not list. Its number means something to one method only.
constexpr StepKind ownStepKind(int i) {
    return static_cast<StepKind>(static_cast<int>(stepKindCount) + i);
}

struct StepKindSpec {
    StepKind kind;
    /// For traces and JSON, such as "linesearch".
    std::string id;
    /// For people, such as "line search + hyperplane".
    std::string name;
    /// Why a step was of this kind.
    Words why;
};

/// An inequality that the method checks, and the field of the record that has its two sides.
struct TestSpec {
    Stage stage;
    Comparison StepRecord::*outcome;
    Words name;
    Words formula;
    std::string sign = "≤";
    /// Where two tests share a field, which steps this one belongs to.
    StepPredicate applies{};
};

struct AlgorithmLine {
    Stage stage;
    /// Empty for a line that the options leave out.
    Words text;
    /// What happened there, for when a step is taken apart.
    Words explanation{};
    /// Whether a step carried it out. Without this, it did if it went through the stage.
    StepPredicate used{};
    /// Housekeeping, such as an update of a matrix, which is never marked as the current line.
    bool aside = false;
};

struct Iteration;

struct MethodDescriptor {
    /// Letters, digits, - and _; or, of a user's typed method, the name of its file.
    std::string id;
    std::string name;
    std::string description;
    std::function<std::unique_ptr<Method>(RunState& run)> make{};
    /// describeMethod adds `alpha` and `start` if they are missing, since the driver reads them.
    std::vector<OptionSpec> options{};
    std::vector<StepKindSpec> stepKinds{};
    std::vector<TestSpec> tests{};
    /// What follows the driver's test of the residual.
    std::vector<AlgorithmLine> algorithm{};
    /// The step's own numbers, such as "τ = 0.1".
    Words figures{};
    /// The factor by which a search along z − x shortens the step, if the method has such a search.
    std::function<double(const TakenStep&)> backtrackFactor{};
    /// What to try after a failure, besides the remedy.
    std::string adviceOnStall = "Another start may help.";
    std::string adviceOnDivergence = "There may be no solution.";
    /// The id of the method that is offered when this one fails or is doubted. Empty for none.
    std::string remedy = "hybrid";
    /// The usual values of `options`, which describeMethod fills in.
    Options defaults{};
    /// The text and the lines of a typed method; null for one that is written in C++.
    std::shared_ptr<const Iteration> iteration{};
    /// A run has stalled when its best residual falls by less than this share in a window of steps. At under 1%, one
    /// more digit would take over 200 windows.
    double leastGain = 0.01;

    /// Whether it is typed, and none of those that are built in.
    [[nodiscard]] bool isUsers() const;
    [[nodiscard]] bool hasUsersParam(const std::string& param) const;
    /// Those that this step went through.
    [[nodiscard]] std::vector<Stage> stagesOf(const StepRecord& record) const;
    /// Null if the method has no such option.
    [[nodiscard]] const OptionSpec* findOption(const std::string& optionName) const;
    /// Throws an InputError that suggests the nearest of the method's options.
    [[nodiscard]] const OptionSpec& option(const std::string& optionName) const;
    /// Throws std::logic_error for a kind that the method does not list, rather than call it something else.
    [[nodiscard]] const StepKindSpec& stepKind(StepKind kind) const;
};

/// A typed method's file ends so.
inline constexpr std::string_view methodExtension = ".method";
/// In capitals too.
bool namesMethodFile(std::string_view name);

using MethodPointer = std::shared_ptr<const MethodDescriptor>;

/// Checks a descriptor, and adds what the driver does for every method. Throws std::logic_error that says what it
/// lacks.
MethodPointer describeMethod(MethodDescriptor descriptor);

class TrustedSolutions;

/// As the public solve(), with a method that need not be registered. settings.method is not read.
Result solve(const Problem& problem, const Vector& start, const MethodDescriptor& method, const Settings& settings,
             const Control& control = {}, TrustedSolutions* trusted = nullptr);

}  // namespace vilab
