#include "io/view_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/settings_table.h"
#include "io/toml_writing.h"
#include "study/start_map.h"
#include "study/start_samples.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

using Names = std::vector<std::string>;

Names tabNames() {
    return {"run", "starts", "paper", "editor"};
}

int positionOf(const std::string& name, const Names& names, std::string_view what) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
        throw InputError(fmt::format("{} must be one of {}, but is {}", what, join(names, ", "), inQuotes(name)));
    }
    return static_cast<int>(found - names.begin());
}

/// Calls visit(key, field, names) for each choice; the names are in the order of the enumerators.
template <typename View, typename Visit>
void forEachChoice(View& view, const Visit& visit) {
    visit("tab", view.tab, tabNames());
    visit("iterates", view.iterates, Names{"plane", "components", "profile"});
    visit("slice", view.slice, Names{"solution", "start", "iterate"});
    visit("against", view.abscissa, Names{"steps", "evaluations", "time"});
    visit("quantity", view.quantity, Names{"merit", "natural_residual", "mu", "step_length", "distance"});
    visit("stage", view.stage,
          Names{"point", "subproblem", "unit_test", "hyperplane_test", "linesearch", "hyperplane", "next"});
    visit("page", view.startsPage, Names{"map", "sets", "sweep"});
    visit("colour", view.colouring, Names{"steps", "evaluations", "residual", "unit_share", "solution"});
    visit("sampling", view.sampling, Names{"inside", "box", "listed", "file"});
}

/// Calls visit(key, field, least, most) for each whole number.
template <typename View, typename Visit>
void forEachCount(View& view, const Visit& visit) {
    visit("run", view.selectedRun, 0, 1'000'000);
    visit("step", view.step, 0, limits::steps);
    visit("grid", view.grid, 1, largestMapSide);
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

}  // namespace

Tab tabNamed(const std::string& name) {
    return static_cast<Tab>(positionOf(name, tabNames(), "the view"));
}

ViewSettings readView(const TomlDocument& document, const toml::table& table, Index n) {
    ViewSettings view;
    Names keys{"axes", "follow", "range", "map_range", "sweep"};
    forEachChoice(view, [&](const char* key, auto& field, const Names& names) {
        using Choice = typename decltype(asOptional(field))::value_type;
        keys.emplace_back(key);
        if (const toml::node* node = table.get(key)) {
            const std::string name = document.string(*node, key);
            document.at(*node, [&] { field = static_cast<Choice>(positionOf(name, names, key)); });
        }
    });
    forEachCount(view, [&](const char* key, auto& field, Index least, Index most) {
        keys.emplace_back(key);
        if (const toml::node* node = table.get(key)) {
            field = static_cast<int>(document.integer(*node, key, least, most));
        }
    });
    document.requireKeys(table, keys);
    if (const auto axes = TomlDocument::items(table, "axes"); !axes.empty()) {
        view.axes = {document.integer(*axes.front(), "an axis", 1, std::max<Index>(n, 2)) - 1,
                     document.integer(*axes.back(), "an axis", 1, std::max<Index>(n, 2)) - 1};
        if (axes.size() != 2 || view.axes[0] == view.axes[1]) {
            document.fail("axes must be two different components", *axes.front());
        }
    }
    view.follow = table.contains("follow") && document.boolean(*table.get("follow"), "follow");
    view.range = readRange(document, table, "range");
    view.mapRange = readRange(document, table, "map_range");
    for (const toml::node* item : TomlDocument::items(table, "sweep")) {
        view.sweep.push_back(document.string(*item, "sweep"));
    }
    return view;
}

std::string writeView(const ViewSettings& view) {
    std::string text = fmt::format("axes = [{}, {}]\nfollow = {}\nsweep = {}\n", view.axes[0] + 1, view.axes[1] + 1,
                                   view.follow, tomlStrings(view.sweep));
    forEachChoice(view, [&](const char* key, const auto& field, const Names& names) {
        if (const auto choice = asOptional(field)) {
            text += fmt::format("{} = \"{}\"\n", key, names.at(static_cast<std::size_t>(*choice)));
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
    addRange("range", view.range);
    addRange("map_range", view.mapRange);
    return text;
}

}  // namespace vilab
