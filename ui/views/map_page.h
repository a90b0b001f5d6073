#pragma once

#include "model/table_model.h"
#include "plots/study_figures.h"
#include "study/plane.h"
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
    [[nodiscard]] StartGrid wantedGrid() const;
    void followScene();
    void show(std::shared_ptr<const StartMaps> maps, Polygon set);
    Figure figure(std::size_t index, const Theme& theme);
    [[nodiscard]] TableModel::Entries solutionEntries(int index) const;
    void hover(std::optional<QPointF> point);
    void open(std::size_t index, QPointF point);

    std::vector<PlotWidget*> plots_;
    TableModel* solutions_;
    QTableView* table_;
    QLabel* readout_;
    StartGrid planned_;
    std::shared_ptr<const StartMaps> maps_;
    Polygon set_;
    /// The pictures, and what they were coloured for.
    std::vector<ColouredCells> pictures_;
    std::pair<Colouring, bool> colouredFor_;
    std::optional<QPointF> pointer_;
    std::optional<Index> hovered_;
    std::vector<QPolygonF> hoveredPaths_;
    Job tracer_;
};

}  // namespace vilab
