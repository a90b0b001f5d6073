#include "document/view_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/settings_table.h"
#include "io/toml_writing.h"
#include "study/history.h"
#include "study/start_map.h"
#include "study/start_samples.h"
#include "support/limits.h"
#include "support/named_choice.h"

namespace vilab {
namespace {

Names<Tab> tabNames() {
    return {{"run", Tab::Run}, {"starts", Tab::Starts}, {"paper", Tab::Paper}, {"editor", Tab::Editor}};
}

Names<Stage> stageNames() {
    Names<Stage> names{{"point", Stage::Point},
                       {"subproblem", Stage::Subproblem},
                       {"unit_test", Stage::UnitTest},
                       {"hyperplane_test", Stage::HyperplaneTest},
                       {"linesearch", Stage::LineSearch},
                       {"hyperplane", Stage::Hyperplane},
                       {"next", Stage::Next}};
    for (int line = 0; line < limits::methodLines; ++line) {
        names.emplace_back(fmt::format("line{}", line + 1), lineStage(line));
    }
    return names;
}

/// Calls visit(key, field, names) for each choice.
template <typename View, typename Visit>
void forEachChoice(View& view, const Visit& visit) {
    visit("tab", view.tab, tabNames());
    visit("iterates", view.iterates, iteratesModeNames());
    visit(
        "slice", view.slice,
        Names<SliceThrough>{
            {"solution", SliceThrough::Solution}, {"start", SliceThrough::Start}, {"iterate", SliceThrough::Iterate}});
    visit(
        "against", view.abscissa,
        Names<Abscissa>{{"steps", Abscissa::Steps}, {"evaluations", Abscissa::Evaluations}, {"time", Abscissa::Time}});
    visit("quantity", view.quantity,
          Names<Quantity>{{"merit", Quantity::Merit},
                          {"natural_residual", Quantity::NaturalResidual},
                          {"mu", Quantity::Mu},
                          {"step_length", Quantity::StepLength},
                          {"distance", Quantity::Distance}});
    visit("colour_by", view.colourBy, Names<ColourBy>{{"start", ColourBy::Start}, {"method", ColourBy::Method}});
    visit("methods", view.arrangement,
          Names<Arrangement>{{"together", Arrangement::Together}, {"side_by_side", Arrangement::SideBySide}});
    visit("scales", view.scales,
          Names<ColourScales>{{"shared", ColourScales::Shared}, {"separate", ColourScales::Separate}});
    visit("stage", view.stage, stageNames());
    visit("page", view.startsPage,
          Names<StartsPage>{{"map", StartsPage::Map}, {"sets", StartsPage::Sets}, {"sweep", StartsPage::Sweep}});
    visit("colour", view.colouring,
          Names<Colouring>{{"steps", Colouring::Steps},
                           {"evaluations", Colouring::Evaluations},
                           {"residual", Colouring::Residual},
                           {"unit_share", Colouring::UnitShare},
                           {"solution", Colouring::Solution}});
    visit("map_plane", view.mapPlane,
          Names<MapPlane>{{"axes", MapPlane::Axes}, {"starts", MapPlane::Starts}, {"set", MapPlane::Set}});
    visit("sampling", view.sampling,
          Names<Sampling>{{"inside", Sampling::Inside},
                          {"box", Sampling::Box},
                          {"listed", Sampling::Listed},
                          {"file", Sampling::File}});
}

/// Calls visit(key, field, least, most) for each whole number.
template <typename View, typename Visit>
void forEachCount(View& view, const Visit& visit) {
    visit("run", view.selectedRun, 0, 1'000'000);
    visit("step", view.step, 0, limits::steps);
    visit("grid", view.grid, 1, largestMapSide);
    visit("map_part", view.mapPart, 0, 1000);
    visit("samples", view.sampleCount, 1, mostSampledStarts);
    visit("sample_seed", view.sampleSeed, 0, limits::steps);
}

/// A field as an optional, whether or not it is one.
template <typename Value>
std::optional<Value> asOptional(const Value& value) {
    return value;
}

template <typename Value>
std::optional<Value> asOptional(const std::optional<Value>& value) {
    return value;
}

/// Different numbers from 1 to `most`, which become positions from 0.
template <std::size_t Count>
void readPositions(const TomlDocument& document, const toml::table& table, const char* key, const char* what,
                   Index most, std::array<Index, Count>& positions) {
    const auto items = TomlDocument::items(table, key);
    if (items.empty()) {
        return;
    }
    std::set<Index> seen;
    for (std::size_t i = 0; i < std::min(items.size(), Count); ++i) {
        positions.at(i) = document.integer(*items[i], fmt::format("each of {}", key), 1, most) - 1;
        seen.insert(positions.at(i));
    }
    if (items.size() != Count || seen.size() != Count) {
        document.fail(fmt::format("{} must be {}", key, what), *items.front());
    }
}

std::array<double, 2> readTurn(const TomlDocument& document, const toml::node& node) {
    const Vector angles = document.numbers(node, "turn").reshaped();
    if (angles.size() != 2 || !angles.allFinite() || std::abs(angles[1]) > 90) {
        document.fail("turn must be two angles in degrees, the second from -90 to 90", node);
    }
    return {angles[0], angles[1]};
}

std::vector<std::vector<double>> readDirections(const TomlDocument& document, const toml::node& node, Index n) {
    // Directions that are typed to four digits pass.
    constexpr double allowedError = 1e-3;
    const Matrix rows = document.numbers(node, "directions");
    const Index size = n > 0 ? std::min(n, mostKeptComponents) : rows.cols();
    if (rows.rows() != 3 || rows.cols() != size || !rows.allFinite() ||
        !(rows * rows.transpose()).isIdentity(allowedError)) {
        document.fail(fmt::format("directions must be three orthogonal vectors of length 1, with {} components", size),
                      node);
    }
    std::vector<std::vector<double>> directions;
    for (const auto& row : rows.rowwise()) {
        directions.emplace_back(row.begin(), row.end());
    }
    return directions;
}

}  // namespace

void keepViewOfEarlierFormat(Scene& scene) {
    constexpr Index largestSlicedUnasked = 10;
    constexpr Index largestSliced = 50;
    ViewSettings& view = scene.view;
    const Index n = scene.size();
    if (n <= 2) {
        return;
    }
    if (!view.iterates || view.iterates == IteratesMode::Plane) {
        view.iterates =
            n <= (view.iterates ? largestSliced : largestSlicedUnasked) ? IteratesMode::Plane : IteratesMode::Profile;
    }
    view.mapPlane = view.mapPlane.value_or(MapPlane::Axes);
    if (!view.mapRange && view.mapPlane == MapPlane::Axes && view.axes == ViewSettings().axes) {
        view.mapRange = scene.source->info().range;
    }
}

Tab tabNamed(const std::string& name) {
    return choiceNamed(name, tabNames(), "the view");
}

ViewSettings readView(const TomlDocument& document, const toml::table& table, Index n) {
    ViewSettings view;
    std::vector<std::string> keys{"axes", "follow",     "range",      "map_range", "sweep", "third_axis",
                                  "turn", "directions", "map_starts", "average",   "block", "sweep_results"};
    forEachChoice(view, [&](const char* key, auto& field, const auto& names) {
        keys.emplace_back(key);
        if (const toml::node* node = table.get(key)) {
            const std::string name = document.string(*node, key);
            document.at(*node, [&] { field = choiceNamed(name, names, key); });
        }
    });
    forEachCount(view, [&](const char* key, auto& field, Index least, Index most) {
        keys.emplace_back(key);
        if (const toml::node* node = table.get(key)) {
            field = static_cast<int>(document.integer(*node, key, least, most));
        }
    });
    document.requireKeys(table, keys);
    readPositions(document, table, "axes", "two different components", std::max<Index>(n, 2), view.axes);
    readPositions(document, table, "map_starts", "three different starts", mostListedStarts, view.mapStarts);
    if (const toml::node* axis = table.get("third_axis")) {
        view.thirdAxis = document.integer(*axis, "third_axis", 1, std::max<Index>(n, 3)) - 1;
    }
    if (const toml::node* turn = table.get("turn")) {
        view.turn = readTurn(document, *turn);
    }
    if (const toml::node* directions = table.get("directions")) {
        view.directions = readDirections(document, *directions, n);
    }
    view.follow = table.contains("follow") && document.boolean(*table.get("follow"), "follow");
    view.average = table.contains("average") && document.boolean(*table.get("average"), "average");
    view.range = readRange(document, table, "range");
    view.mapRange = readRange(document, table, "map_range");
    for (const toml::node* item : TomlDocument::items(table, "sweep")) {
        view.sweep.push_back(document.string(*item, "sweep"));
    }
    for (const toml::node* item : TomlDocument::items(table, "sweep_results")) {
        view.sweepResults.push_back(document.string(*item, "sweep_results"));
    }
    if (const toml::node* block = table.get("block")) {
        view.block = document.string(*block, "block");
    }
    return view;
}

std::string writeView(const ViewSettings& view) {
    std::string text = fmt::format("axes = [{}, {}]\nfollow = {}\nsweep = {}\n", view.axes[0] + 1, view.axes[1] + 1,
                                   view.follow, tomlStrings(view.sweep));
    forEachChoice(view, [&](const char* key, const auto& field, const auto& names) {
        for (const auto& [word, choice] : names) {
            if (field == choice) {
                text += fmt::format("{} = \"{}\"\n", key, word);
            }
        }
    });
    forEachCount(view, [&](const char* key, const auto& field, Index /*least*/, Index /*most*/) {
        if (const auto count = asOptional(field)) {
            text += fmt::format("{} = {}\n", key, *count);
        }
    });
    const auto addRange = [&](const char* key, const std::optional<PlaneRange>& range) {
        if (range) {
            text += fmt::format("{} = {}\n", key, tomlList(Eigen::Vector4d(range->data())));
        }
    };
    text += view.average ? "average = true\n" : "";
    if (!view.block.empty()) {
        text += fmt::format("block = {}\n", tomlString(view.block));
    }
    if (!view.sweepResults.empty()) {
        text += fmt::format("sweep_results = {}\n", tomlStrings(view.sweepResults));
    }
    addRange("range", view.range);
    addRange("map_range", view.mapRange);
    text += fmt::format("third_axis = {}\nturn = {}\nmap_starts = [{}, {}, {}]\n", view.thirdAxis + 1,
                        tomlList(Eigen::Vector2d(view.turn.data())), view.mapStarts[0] + 1, view.mapStarts[1] + 1,
                        view.mapStarts[2] + 1);
    if (!view.directions.empty()) {
        text += "directions = [\n";
        for (const std::vector<double>& direction : view.directions) {
            text += "  " + tomlList(Vector::Map(direction.data(), std::ssize(direction))) + ",\n";
        }
        text += "]\n";
    }
    return text;
}

}  // namespace vilab
