#pragma once

#include "plots/theme.h"
#include "run/comparison.h"

namespace vilab {

/// How one run is drawn, in every plot and list.
struct RunLook {
    QColor colour;
    int dash = 0;
    /// What colour says of it, in a word, so that it is told apart in grey too.
    QString endLabel{};
    /// A lit run stands out, and the others are then muted. A file has neither.
    bool lit = false;
    bool muted = false;
};

/// Colour goes to what is compared, starts or entries, and dashes to the other.
class RunLooks {
public:
    /// With more runs than this, all but the selected one are muted.
    static constexpr std::size_t mostInFullColour = 12;

    RunLooks(const RunsOnShow& shown, const Theme& theme);

    [[nodiscard]] const RunLook& operator[](int run) const { return looks_.at(run); }
    [[nodiscard]] const Compared& compared() const { return compared_; }
    /// The colour of a start's badge, by its row. It is neutral where colour means entries.
    [[nodiscard]] QColor ofStart(int position) const;
    /// What the runs of an entry have in common, by its row.
    [[nodiscard]] LegendEntry ofEntry(int entry) const;
    /// The indices of the runs with something to draw, the lit ones last so that they lie on top.
    [[nodiscard]] const std::vector<int>& drawingOrder() const { return order_; }
    /// What the colours and the dashes mean, but for the colours of starts, which their numbers explain.
    [[nodiscard]] std::vector<LegendEntry> legend() const;

private:
    [[nodiscard]] RunLook plainLook(const Run& run) const;
    [[nodiscard]] bool dashesStarts() const { return !byStart_ && compared_.starts.size() > 1; }

    const RunsOnShow& shown_;
    Theme theme_;
    Compared compared_;
    bool byStart_;
    std::vector<RunLook> looks_;
    std::vector<int> order_;
};

}  // namespace vilab
