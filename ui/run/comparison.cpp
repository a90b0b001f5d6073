#include "run/comparison.h"

#include <algorithm>
#include <set>

namespace vilab {

Compared::Compared(const std::vector<Run>& runs) {
    std::set<int> positions;
    std::set<const MethodDescriptor*> methods;
    for (const Run& run : runs) {
        if (run.isPinned()) {
            continue;
        }
        positions.insert(run.identity.position);
        if (std::ranges::count(entries, run.identity.entry) == 0) {
            entries.push_back(run.identity.entry);
            names << run.identity.name;
            methods.insert(&run.method());
        }
    }
    starts.assign(positions.begin(), positions.end());
    repeatsMethod = methods.size() < entries.size();
}

bool Compared::varyOneOption() const {
    return repeatsMethod && std::ranges::all_of(names, [&](const QString& name) {
               return name.count('=') == 1 && name.section('=', 0, 0) == names.first().section('=', 0, 0);
           });
}

ColourBy Compared::colourBy(const ViewSettings& view) const {
    const bool entriesMatter = starts.size() <= 1 || ranksEntries();
    return view.colourBy.value_or(entriesMatter ? ColourBy::Method : ColourBy::Start);
}

Arrangement Compared::arrangement(const ViewSettings& view) const {
    if (!allowsPanels()) {
        return Arrangement::Together;
    }
    constexpr std::size_t mostUnasked = 4;
    return view.arrangement.value_or(starts.size() > 1 && entries.size() <= mostUnasked ? Arrangement::SideBySide
                                                                                        : Arrangement::Together);
}

QString Compared::shortName(int entry) const {
    const QString name = names.value(std::ranges::find(entries, entry) - entries.begin());
    const QString first = name.section(' ', 0, 0) + ' ';
    const bool shared =
        names.size() > 1 && std::ranges::all_of(names, [&](const QString& other) { return other.startsWith(first); });
    return shared && name.contains('=') && !name.mid(first.size()).startsWith('=') ? name.mid(first.size()) : name;
}

int stepHorizon(const std::vector<Run>& runs) {
    int longest = 0;
    std::vector<int> converged;
    for (const Run& run : runs) {
        longest = std::max(longest, run.history.lastK());
        if (run.converged()) {
            converged.push_back(run.history.lastK());
        }
    }
    if (converged.empty()) {
        return longest;
    }
    // A run that converges at last counts as going on, if half of those that converge are ten times as fast.
    constexpr int crushingRatio = 10;
    constexpr int fewestShown = 10;
    std::ranges::sort(converged);
    std::size_t last = (converged.size() - 1) / 2;
    while (last + 1 < converged.size() &&
           converged[last + 1] / crushingRatio < std::max(converged[last], fewestShown)) {
        ++last;
    }
    // The room after the last end shows that the others go on. It is not worth cutting off less than as much again.
    const int followed = std::max(converged[last], fewestShown);
    const int room = followed / 3;
    return longest - followed <= 2 * room ? longest : followed + room;
}

int strideBeyond(int horizon, int lastK) {
    constexpr int dozen = 12;
    return std::max(1, (lastK - horizon) / dozen);
}

}  // namespace vilab
