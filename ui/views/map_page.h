#pragma once

#include "model/table_model.h"
#include "plots/map_figures.h"
#include "plots/set_layer.h"
#include "views/study_page.h"

namespace vilab {

/// A plane of starts for each ticked method, each cell a real solve.
class MapPage : public StudyPage {
    Q_OBJECT

public:
    MapPage(Document& document, LiveRuns& runs);

    [[nodiscard]] TextTable data() const override { return maps_ ? mapTable(*maps_) : TextTable(); }
    /// Null before the first picture.
    [[nodiscard]] const StartMaps* maps() const { return maps_.get(); }

private:
    Work plan() override;
    void clear() override;
    void changeEvent(QEvent* event) override;

    void addPlot();
    /// Throws InputError if the view names a plane that there is not.
    [[nodiscard]] StartGrid wantedGrid() const;
    [[nodiscard]] bool hasOtherPlane() const;
    void followScene();
    void show(std::shared_ptr<const StartMaps> maps, SetOutlines set = {}, SetShown setShown = SetShown::Whole);
    /// Writes the headline, and shows the maps that have something to say.
    void summarise();
    [[nodiscard]] const CellPicture& picture(std::size_t index, const Theme& theme);
    [[nodiscard]] QString title(std::size_t index, const Theme& theme) const;
    Figure figure(std::size_t index, const Theme& theme);
    [[nodiscard]] TableModel::Entries solutionEntries(int index) const;
    /// The method whose run a map shows in a cell. On the map of the winners that is the cheapest.
    [[nodiscard]] std::size_t methodAt(std::size_t index, Index cell) const;
    void hover(std::size_t index, std::optional<QPointF> point);
    void trace(Index cell);
    void open(std::size_t index, QPointF point);

    std::vector<PlotWidget*> plots_;
    TableModel* solutions_;
    QTableView* table_;
    QWidget* scales_;
    QToolButton* fit_;
    StartGrid planned_;
    /// Whether the last plan was refused for its plane.
    bool lacksPlane_ = false;
    std::shared_ptr<const StartMaps> maps_;
    SetOutlines set_;
    SetShown setShown_ = SetShown::Whole;
    Standings standings_;
    Colouring summarisedFor_ = Colouring::Steps;
    /// The pictures, and what they were coloured for.
    std::vector<CellPicture> pictures_;
    std::pair<ColourScales, bool> colouredFor_;
    std::size_t pointedMap_ = 0;
    std::optional<QPointF> pointer_;
    std::optional<Index> hovered_;
    std::vector<QPolygonF> hoveredPaths_;
    Job tracer_;
};

}  // namespace vilab
