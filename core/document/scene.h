#pragma once

#include "document/view_settings.h"
#include "methods/entry.h"
#include "problem/problem_source.h"
#include "support/shared.h"

namespace vilab {

struct Start {
    SharedVector x;
    bool ticked = true;

    bool operator==(const Start&) const = default;
};

/// Nothing for the problem's own.
using StartList = std::optional<std::vector<Start>>;

/// The Run view keeps a curve for each start; more belong in the Starts view.
inline constexpr std::size_t mostListedStarts = 100;

/// Enough to repeat one run.
struct RunRecipe {
    SourcePointer source;
    Instance instance;
    MethodPointer method;
    Settings settings;
    SharedVector start;

    bool operator==(const RunRecipe&) const = default;
};

/// A problem's text that has not become its source, because it has an error or is still being read.
struct Draft {
    ProblemText text;
    /// The instance and the starts that its scene had when the text was last brought up to date with them.
    Instance instance{};
    StartList starts{};

    bool operator==(const Draft&) const = default;
};

/// All that an edit can change of a scene.
struct SceneSetup {
    /// The last good version. It is null while one of the user's problems has had none.
    SourcePointer source;
    Instance instance{};
    StartList starts{};
    std::vector<MethodEntry> methods{};
    /// The stopping rule and the limits, and the options that an entry has unless it says otherwise.
    Settings settings{};
    std::vector<RunRecipe> pinned{};
    /// The set of starts that was read from a file.
    std::vector<SharedVector> startsFromFile{};
    std::optional<Draft> draft{};
    /// What is typed in the fields of the editor's form and cannot be written to the text, by their keys.
    std::map<std::string, std::string> unwritten{};

    bool operator==(const SceneSetup&) const = default;
};

/// A problem with all that the user has set up around it. Workspaces and the pages of lessons hold these.
struct Scene : SceneSetup {
    ViewSettings view{};

    [[nodiscard]] const SceneSetup& setup() const { return *this; }
    /// Whether it is one of the user's problems. A copy of an example is, even before it has a source of its own.
    [[nodiscard]] bool isOwn() const { return draft || (source && !source->isExample()); }
    /// 0 while it has no source.
    [[nodiscard]] Index size() const;
    /// The problem's own.
    [[nodiscard]] Settings usualSettings() const;
    [[nodiscard]] std::vector<Solver> tickedSolvers() const;
    /// With another n, the starts and the plane are the problem's own again.
    void setInstance(const Instance& wanted);

    bool operator==(const Scene&) const = default;
};

/// A problem as it first opens.
Scene sceneFor(SourcePointer source);

/// The first mostListedStarts of the points, ticked.
std::vector<Start> listedStarts(const std::vector<Vector>& points);

}  // namespace vilab
