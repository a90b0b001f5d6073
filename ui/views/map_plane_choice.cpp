#include "views/map_plane_choice.h"

#include "plots/map_plane.h"
#include "support/words.h"
#include "views/view_controls.h"

namespace vilab {
namespace {

/// The items for the set's own planes follow the two others, and their data count on from that of the first.
constexpr int firstOfSet = static_cast<int>(MapPlane::Set);

QString planeOfSetName(const RunsOnShow& shown, const Frame& frame) {
    const Index dimension = shown.outlook.flat(shown).dimension();
    if (dimension == 2 || frame.components.size() > 3) {
        return dimension == 2 ? QObject::tr("plane of C") : QObject::tr("within C's equalities");
    }
    QStringList names;
    for (const Index i : frame.components) {
        names << qt(shown.problem->variableName(i));
    }
    return QObject::tr("simplex of %1").arg(names.join(", "));
}

}  // namespace

MapPlaneChoice::MapPlaneChoice(Document& document, const LiveRuns& runs)
    : runs_(runs),
      plane_(choice(tr("The plane of the map"), {})),
      axes_(axesChoice(document)),
      starts_{choice(tr("First start of the plane"), {}), choice(tr("Second start of the plane"), {}),
              choice(tr("Third start of the plane"), {})} {
    setLayout(row({plane_, axes_, starts_[0], starts_[1], starts_[2]}));
    connect(plane_, &QComboBox::activated, this, [this, &document] {
        const int chosen = plane_->currentData().toInt();
        document.changeView([&](ViewSettings& view) {
            view.mapPlane = static_cast<MapPlane>(std::min(chosen, firstOfSet));
            view.mapPart = std::max(0, chosen - firstOfSet);
            view.mapRange.reset();
        });
    });
    for (std::size_t place = 0; place < starts_.size(); ++place) {
        connect(starts_.at(place), &QComboBox::activated, this, [&document, place](int row) {
            document.changeView([&](ViewSettings& view) {
                // A start that is chosen already changes places with this one.
                std::ranges::replace(view.mapStarts, Index{row}, Index{view.mapStarts.at(place)});
                view.mapStarts.at(place) = row;
                view.mapRange.reset();
            });
        });
    }
    connect(&document, &Document::viewChanged, this, &MapPlaneChoice::refresh);
    connect(&document, &Document::changed, this, &MapPlaneChoice::refresh);
}

void MapPlaneChoice::refresh() {
    const RunsOnShow shown = runs_.onShow();
    const bool hasChoice = shown.problem && shown.problem->size() > 2;
    parentWidget()->setVisible(hasChoice);
    if (!hasChoice) {
        return;
    }
    std::vector<std::pair<QString, int>> planes{{tr("two coordinates"), static_cast<int>(MapPlane::Axes)},
                                                {tr("three starts"), static_cast<int>(MapPlane::Starts)}};
    for (const Frame& frame : mapPlanesOfSet(shown)) {
        planes.emplace_back(planeOfSetName(shown, frame), static_cast<int>(planes.size()));
    }
    offerChoices(*plane_, planes);
    const MapPlane plane = mapPlaneOf(shown);
    const int part = plane == MapPlane::Set ? shown.view.mapPart : 0;
    plane_->setCurrentIndex(std::min(static_cast<int>(plane) + part, plane_->count() - 1));
    axes_->setVisible(plane == MapPlane::Axes);
    std::vector<std::pair<QString, int>> numbers;
    numbers.reserve(shown.starts.size());
    for (int row = 0; row < std::ssize(shown.starts); ++row) {
        numbers.emplace_back(QString::number(row + 1), row);
    }
    for (std::size_t place = 0; place < starts_.size(); ++place) {
        offerChoices(*starts_.at(place), numbers);
        showChoice(*starts_.at(place), shown.view.mapStarts.at(place));
        starts_.at(place)->setVisible(plane == MapPlane::Starts);
    }
}

}  // namespace vilab
