// What the runs on show compare, and what follows from that for the plots.
#pragma once

#include <QStringList>

#include "run/runs_on_show.h"

namespace vilab {

/// The starts and the entries that have runs, by their rows and in order. Pinned runs stand outside the comparison.
struct Compared {
    explicit Compared(const std::vector<Run>& runs);

    /// Whether the question is which entry is best: there are more than two, or two of one method.
    [[nodiscard]] bool ranksEntries() const { return entries.size() > 2 || repeatsMethod; }
    /// Whether the names differ only in the value of one option.
    [[nodiscard]] bool varyOneOption() const;
    /// The view's choice, or else what varies: the entries if they are ranked or there is one start.
    [[nodiscard]] ColourBy colourBy(const ViewSettings& view) const;
    /// The view's choice, or else side by side where both the starts and a few entries vary.
    [[nodiscard]] Arrangement arrangement(const ViewSettings& view) const;
    [[nodiscard]] bool allowsPanels() const { return entries.size() > 1 && entries.size() <= mostPanels; }
    /// An entry's name without the first words that all share: "γ = 0.1" for "IRQN γ = 0.1".
    [[nodiscard]] QString shortName(int entry) const;

    static constexpr std::size_t mostPanels = 6;

    std::vector<int> starts;
    std::vector<int> entries;
    /// One for each of `entries`.
    QStringList names;
    /// Whether two entries differ in their options only.
    bool repeatsMethod = false;
};

/// The last step on the plots' axis. It follows the runs that converge, so that one that goes on and on does not
/// crush them.
int stepHorizon(const std::vector<Run>& runs);

/// How many steps beyond the horizon are played in the time of one, so that they take as long as a dozen.
int strideBeyond(int horizon, int lastK);

}  // namespace vilab
