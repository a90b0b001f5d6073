#pragma once

#include <QCheckBox>

#include "study/sweep.h"
#include "views/study_page.h"

namespace vilab {

/// The ticked methods from the selected start, as one or two parameters vary. Over one, its first plot has the runs
/// that converge and its second those that fail; over two, each method has a heat map.
class SweepPage : public StudyPage {
    Q_OBJECT

public:
    SweepPage(Document& document, LiveRuns& runs);

    [[nodiscard]] TextTable data() const override { return sweep_ ? sweepTable(*sweep_) : TextTable(); }
    /// Null before the first results.
    [[nodiscard]] const Sweep* sweep() const { return sweep_.get(); }

private:
    struct AxisRow {
        QComboBox* name;
        std::array<QLineEdit*, 3> numbers;
        QCheckBox* logarithmic;
        /// Holds all but the name.
        QWidget* range;
    };

    /// A run that has been set up in the scene, whose problem may still be being built.
    struct Opening {
        SceneId scene;
        Instance instance;
        SharedVector start;
        int entry;
    };

    Work plan() override;
    void clear() override;

    [[nodiscard]] Figure figure(std::size_t index, const Theme& theme) const;
    /// The start and the stopping rule of the sweep on show.
    [[nodiscard]] QString conditions() const;
    void addPlot();
    void show(std::shared_ptr<const Sweep> sweep, const Vector& start);
    /// Writes the headline, and shows the plots that have something in them.
    void summarise();
    void hover(std::size_t method, const std::optional<QPointF>& place);
    void open(std::size_t method, Index point);
    void finishOpening();
    QLayout* makeRow(std::size_t axis);
    [[nodiscard]] std::vector<MethodPointer> tickedMethods() const;
    void offerParameters();
    /// The view's sweep, or a first one to look at.
    [[nodiscard]] std::vector<std::string> axisTexts() const;
    void showAxes();
    void takeAxes();

    std::array<AxisRow, 2> rows_{};
    QComboBox* measure_;
    QWidget* scales_;
    std::vector<PlotWidget*> plots_;
    std::vector<MethodPointer> offeredFor_;
    std::vector<std::string> planned_;
    Vector plannedStart_;
    Vector sweptStart_;
    std::shared_ptr<const Sweep> sweep_;
    std::optional<Opening> opening_;
};

}  // namespace vilab
