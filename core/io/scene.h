#pragma once

#include "problem/problem_source.h"
#include "study/stages.h"
#include "support/shared_vector.h"

namespace vilab {

enum class Tab { Run, Starts, Paper, Editor };
enum class IteratesMode { Plane, Components, Profile };
enum class SliceThrough { Solution, Start, Iterate };
enum class Abscissa { Steps, Evaluations, Time };
enum class Quantity { Merit, NaturalResidual, Mu, StepLength, Distance };
enum class StartsPage { Map, Sets, Sweep };
enum class Colouring { Steps, Evaluations, Residual, UnitShare, Solution };
enum class Sampling { Inside, Box, Listed, File };

/// What the window shows of a scene.
struct ViewSettings {
    Tab tab = Tab::Run;
    /// Nothing for the one that suits n.
    std::optional<IteratesMode> iterates;
    std::array<Index, 2> axes{0, 1};
    SliceThrough slice = SliceThrough::Solution;
    Abscissa abscissa = Abscissa::Steps;
    Quantity quantity = Quantity::Merit;
    bool follow = false;
    std::optional<PlaneRange> range;
    int selectedRun = 0;
    /// Where playback stands; nothing for the end.
    std::optional<int> step;
    std::optional<Stage> stage;
    StartsPage startsPage = StartsPage::Map;
    Colouring colouring = Colouring::Steps;
    int grid = 128;
    std::optional<PlaneRange> mapRange;
    Sampling sampling = Sampling::Inside;
    int sampleCount = 500;
    int sampleSeed = 1;
    /// As parseSweepAxis reads them.
    std::vector<std::string> sweep;

    bool operator==(const ViewSettings&) const = default;
};

struct Start {
    SharedVector x;
    bool ticked = true;
};

/// Enough to repeat one run.
struct RunRecipe {
    SourcePointer source;
    Instance instance;
    Settings settings;
    SharedVector start;
};

/// A problem with all that the user has set up around it. Workspaces and the pages of lessons hold one.
struct Scene {
    SourcePointer source;
    Instance instance;
    /// Nothing for the problem's own.
    std::optional<std::vector<Start>> starts;
    std::vector<std::string> methods;
    /// For all methods; its own `method` is not used.
    Settings settings;
    std::vector<RunRecipe> pinned;
    /// The set of starts that was read from a file.
    std::vector<Vector> startsFromFile;
    ViewSettings view;
};

/// A problem as it first opens.
Scene sceneFor(SourcePointer source);

/// Throws an InputError that lists the names.
Tab tabNamed(const std::string& name);

/// The vilab-cli line that repeats a run of the problem that the command line knows as `problem`.
std::string commandLineFor(const RunRecipe& recipe, const std::string& problem);

}  // namespace vilab
