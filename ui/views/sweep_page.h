#pragma once

#include "model/table_model.h"
#include "study/sweep.h"
#include "views/study_page.h"
#include "views/sweep_controls.h"

namespace vilab {

/// The ticked methods from the selected start, as one or two parameters vary. Over one, its first plot has the runs
/// that converge and its second those that fail; over two, each method has a heat map. Or it follows the
/// problem's named results, with a plot for each block.
class SweepPage : public StudyPage {
    Q_OBJECT

public:
    SweepPage(Document& document, LiveRuns& runs);

    [[nodiscard]] TextTable data() const override { return sweep_ ? sweepTable(*sweep_) : TextTable(); }
    /// Null before the first results.
    [[nodiscard]] const Sweep* sweep() const { return sweep_.get(); }

private:
    /// A run that has been set up in the scene, whose problem may still be being built.
    struct Opening {
        SceneId scene;
        Instance instance;
        SharedVector start;
        int entry;
    };

    Work plan() override;
    void clear() override;

    [[nodiscard]] bool showsResults() const { return sweep_ && sweep_->followsResults(); }
    /// Of the plots that the sweep on show can fill.
    [[nodiscard]] std::size_t plotCount() const;
    [[nodiscard]] Figure figure(std::size_t index, const Theme& theme) const;
    /// The start and the stopping rule of the sweep on show.
    [[nodiscard]] QString conditions() const;
    void addPlot();
    void show(std::shared_ptr<const Sweep> sweep, const Vector& start);
    /// Writes the headline, and shows the plots that have something in them.
    void summarise();
    void hover(std::size_t plot, const std::optional<QPointF>& place);
    void open(std::size_t method, Index point);
    void finishOpening();
    QTableView* makeTable();
    [[nodiscard]] TableModel::Entries entriesAt(int point) const;
    void fillTable();

    SweepControls* controls_;
    std::vector<PlotWidget*> plots_;
    TableModel* rows_ = nullptr;
    QTableView* table_ = nullptr;
    QToolButton* tableLink_ = nullptr;
    std::vector<std::string> plannedAxes_;
    std::vector<std::string> plannedResults_;
    Vector plannedStart_;
    Vector sweptStart_;
    std::shared_ptr<const Sweep> sweep_;
    /// Of that sweep: the columns that get a heat map.
    std::vector<Index> mapped_;
    std::optional<Opening> opening_;
};

}  // namespace vilab
