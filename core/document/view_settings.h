#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "methods/stages.h"
#include "problem/problem_source.h"

namespace vilab {

enum class Tab { Run, Starts, Paper, Editor };
enum class IteratesMode { Plane, Components, Profile };
enum class SliceThrough { Solution, Start, Iterate };
enum class Abscissa { Steps, Evaluations, Time };
enum class Quantity { Merit, NaturalResidual, Mu, StepLength, Distance };
enum class ColourBy { Start, Method };
enum class Arrangement { Together, SideBySide };
enum class ColourScales { Shared, Separate };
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
    /// Nothing for what suits the runs that there are.
    std::optional<ColourBy> colourBy;
    std::optional<Arrangement> arrangement;
    bool follow = false;
    std::optional<PlaneRange> range;
    int selectedRun = 0;
    /// Where playback stands; nothing for the end.
    std::optional<int> step;
    std::optional<Stage> stage;
    StartsPage startsPage = StartsPage::Map;
    Colouring colouring = Colouring::Steps;
    /// Nothing for one scale that all maps share.
    std::optional<ColourScales> scales;
    int grid = 128;
    std::optional<PlaneRange> mapRange;
    Sampling sampling = Sampling::Inside;
    int sampleCount = 500;
    int sampleSeed = 1;
    /// As parseSweepAxis reads them.
    std::vector<std::string> sweep;

    /// Forgets what was chosen for a problem of another size.
    void resetPlane() {
        axes = {0, 1};
        range = mapRange = std::nullopt;
    }

    bool operator==(const ViewSettings&) const = default;
};

/// Throws an InputError that lists the names.
Tab tabNamed(const std::string& name);

}  // namespace vilab
