#include "plots/run_looks.h"

#include <QObject>
#include <algorithm>

#include "plots/strokes.h"

namespace vilab {
namespace {

int rankIn(const std::vector<int>& rows, int row) {
    return static_cast<int>(std::ranges::find(rows, row) - rows.begin());
}

}  // namespace

RunLooks::RunLooks(const RunsOnShow& shown, const Theme& theme)
    : shown_(shown), theme_(theme), compared_(shown.runs), byStart_(compared_.colourBy(shown.view) == ColourBy::Start) {
    const auto pointedAt = [&](const Run& run) { return shown.pointing.takesIn(run); };
    const bool pointing = std::ranges::any_of(shown.runs, pointedAt);
    const bool staged = shown.stage.has_value();
    const bool midStep = shown.stage.value_or(Stage::Next) != Stage::Next;
    const bool crowded = shown.runs.size() > mostInFullColour;
    for (int i = 0; i < std::ssize(shown.runs); ++i) {
        RunLook& look = looks_.emplace_back(plainLook(shown.runs[i]));
        if (!theme.forExport) {
            look.lit = pointing ? pointedAt(shown.runs[i]) : i == shown.selected && (crowded || staged);
            look.muted = !look.lit && (pointing || crowded || midStep);
        }
        if (!shown.runs[i].history.empty()) {
            order_.push_back(i);
        }
    }
    std::stable_partition(order_.begin(), order_.end(), [&](int i) { return !looks_[i].lit; });
}

RunLook RunLooks::plainLook(const Run& run) const {
    const RunIdentity& identity = run.identity;
    if (run.isPinned()) {
        // After those of the starts or the entries.
        const int colour = byStart_ ? static_cast<int>(shown_.starts.size()) + identity.position : identity.colour;
        const auto taken = static_cast<int>(dashesStarts() ? compared_.starts.size() : compared_.entries.size());
        return {theme_.category(colour), std::clamp(taken, 1, dashCount - 1),
                QObject::tr("pin %1").arg(identity.position + 1)};
    }
    const int entryDash = rankIn(compared_.entries, identity.entry);
    if (byStart_) {
        return {theme_.category(identity.position), entryDash, QString::number(identity.position + 1)};
    }
    constexpr int longestLabel = 18;
    QString label = compared_.shortName(identity.entry).replace(" = ", "=");
    // With a label for each start there is little room, and of a single option the value says enough.
    if (dashesStarts() && compared_.varyOneOption()) {
        label = label.section('=', 1);
    }
    if (label.size() > longestLabel) {
        label = "…" + label.right(longestLabel - 1);
    }
    if (compared_.starts.size() > dashCount) {
        label += QString(" #%1").arg(identity.position + 1);
    }
    return {theme_.category(identity.colour), dashesStarts() ? rankIn(compared_.starts, identity.position) : entryDash,
            label};
}

QColor RunLooks::ofStart(int position) const {
    return byStart_ ? theme_.category(position) : theme_.muted();
}

LegendEntry RunLooks::ofEntry(int entry) const {
    const auto run = std::ranges::find(shown_.runs, entry, [](const Run& each) { return each.identity.entry; });
    if (run == shown_.runs.end()) {
        return {"", theme_.faded(theme_.ink())};
    }
    const RunLook look = plainLook(*run);
    return {.text = run->identity.name,
            .colour = byStart_ ? theme_.ink() : look.colour,
            .dash = dashesStarts() ? 0 : look.dash};
}

std::vector<LegendEntry> RunLooks::legend() const {
    std::vector<LegendEntry> entries;
    entries.reserve(compared_.entries.size());
    for (const int entry : compared_.entries) {
        entries.push_back(ofEntry(entry));
    }
    if (dashesStarts() && compared_.starts.size() <= dashCount) {
        for (const int start : compared_.starts) {
            entries.push_back({.text = QObject::tr("start %1").arg(start + 1),
                               .colour = theme_.muted(),
                               .dash = rankIn(compared_.starts, start)});
        }
    }
    for (int i = 0; i < std::ssize(shown_.runs); ++i) {
        if (shown_.runs[i].isPinned()) {
            entries.push_back({.text = shown_.runs[i].label(), .colour = looks_[i].colour, .dash = looks_[i].dash});
        }
    }
    return entries;
}

}  // namespace vilab
