#include "document/view_table.h"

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

/// The words that a file has for the values of a choice.
template <typename Choice>
using Names = std::vector<std::pair<std::string, Choice>>;

Names<Tab> tabNames() {
    return {{"run", Tab::Run}, {"starts", Tab::Starts}, {"paper", Tab::Paper}, {"editor", Tab::Editor}};
}

template <typename Choice>
Choice choiceNamed(const std::string& name, const Names<Choice>& names, std::string_view what) {
    std::vector<std::string> words;
    for (const auto& [word, choice] : names) {
        if (word == name) {
            return choice;
        }
        words.push_back(word);
    }
    throw InputError(fmt::format("{} must be one of {}, but is {}", what, join(words, ", "), inQuotes(name)));
}

/// Calls visit(key, field, names) for each choice.
template <typename View, typename Visit>
void forEachChoice(View& view, const Visit& visit) {
    visit("tab", view.tab, tabNames());
    visit("iterates", view.iterates,
          Names<IteratesMode>{{"plane", IteratesMode::Plane},
                              {"components", IteratesMode::Components},
                              {"profile", IteratesMode::Profile}});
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
    visit("stage", view.stage,
          Names<Stage>{{"point", Stage::Point},
                       {"subproblem", Stage::Subproblem},
                       {"unit_test", Stage::UnitTest},
                       {"hyperplane_test", Stage::HyperplaneTest},
                       {"linesearch", Stage::LineSearch},
                       {"hyperplane", Stage::Hyperplane},
                       {"next", Stage::Next}});
    visit("page", view.startsPage,
          Names<StartsPage>{{"map", StartsPage::Map}, {"sets", StartsPage::Sets}, {"sweep", StartsPage::Sweep}});
    visit("colour", view.colouring,
          Names<Colouring>{{"steps", Colouring::Steps},
                           {"evaluations", Colouring::Evaluations},
                           {"residual", Colouring::Residual},
                           {"unit_share", Colouring::UnitShare},
                           {"solution", Colouring::Solution}});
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
    return choiceNamed(name, tabNames(), "the view");
}

ViewSettings readView(const TomlDocument& document, const toml::table& table, Index n) {
    ViewSettings view;
    std::vector<std::string> keys{"axes", "follow", "range", "map_range", "sweep"};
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
    addRange("range", view.range);
    addRange("map_range", view.mapRange);
    return text;
}

}  // namespace vilab
