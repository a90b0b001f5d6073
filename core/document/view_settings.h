#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "methods/stages.h"
#include "problem/problem_source.h"

namespace vilab {

enum class Tab { Run, Starts, Paper, Editor };
enum class SliceThrough { Solution, Start, Iterate };
enum class Abscissa { Steps, Evaluations, Time };
enum class Quantity { Merit, NaturalResidual, Mu, StepLength, Distance };
enum class ColourBy { Start, Method };
enum class Arrangement { Together, SideBySide };
enum class ColourScales { Shared, Separate };
enum class StartsPage { Map, Sets, Sweep };
enum class Colouring { Steps, Evaluations, Residual, UnitShare, Solution };
enum class MapPlane { Axes, Starts, Set };
enum class Sampling { Inside, Box, Listed, File };

/// What the window shows of a scene.
struct ViewSettings {
    Tab tab = Tab::Run;
    /// Nothing for the one that suits the problem.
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
    /// In space. If it is one of `axes`, the first other one serves.
    Index thirdAxis = 2;
    /// From where space is seen, in degrees: round the vertical axis, and above the horizon.
    std::array<double, 2> turn{-125, 22};
    /// The three principal directions in which `range` was chosen, on the kept components. Empty if they follow the
    /// runs.
    std::vector<std::vector<double>> directions{};
    /// Nothing for the set's own plane if it has equalities, and else the axes.
    std::optional<MapPlane> mapPlane{};
    /// The rows of the starts that the map goes through, and which of the set's own planes it covers.
    std::array<Index, 3> mapStarts{0, 1, 2};
    int mapPart = 0;
    /// Whether each path has the path of its running average beside it.
    bool average = false;
    /// The block of a model that is drawn in its own shape. Empty for the one that suits the model.
    std::string block{};
    /// The named results that a sweep plots: variables, lets, or whole blocks of them. Empty if it plots none.
    std::vector<std::string> sweepResults{};

    [[nodiscard]] Index freeThirdAxis() const {
        Index third = thirdAxis;
        for (Index other = 0; third == axes[0] || third == axes[1]; ++other) {
            third = other;
        }
        return third;
    }

    void resetRange() {
        range.reset();
        directions.clear();
    }

    /// Forgets what was chosen for a problem of another size.
    void resetPlane() {
        axes = {0, 1};
        thirdAxis = 2;
        resetRange();
        mapRange.reset();
    }

    bool operator==(const ViewSettings&) const = default;
};

/// Throws an InputError that lists the names.
Tab tabNamed(const std::string& name);

}  // namespace vilab
