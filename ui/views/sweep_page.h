#pragma once

#include <QCheckBox>

#include "study/sweep.h"
#include "views/study_page.h"

namespace vilab {

/// The ticked methods from the selected start, as one or two parameters vary.
class SweepPage : public StudyPage {
    Q_OBJECT

public:
    SweepPage(Document& document, LiveRuns& runs);

    [[nodiscard]] TextTable data() const override { return sweep_ ? sweepTable(*sweep_) : TextTable(); }

private:
    struct AxisRow {
        QComboBox* name;
        std::array<QLineEdit*, 3> numbers;
        QCheckBox* logarithmic;
    };

    Work plan() override;
    void clear() override;

    [[nodiscard]] Figure figure(std::size_t index, const Theme& theme) const;
    void showPlots(std::size_t count);
    QLayout* makeRow(std::size_t axis);
    void offerParameters();
    /// The view's sweep, or a first one to look at.
    [[nodiscard]] std::vector<std::string> axisTexts() const;
    void showAxes();
    void takeAxes();

    std::array<AxisRow, 2> rows_{};
    QComboBox* measure_;
    std::size_t plotCount_ = 0;
    std::vector<std::string> planned_;
    Vector plannedStart_;
    Vector sweptStart_;
    std::shared_ptr<const Sweep> sweep_;
};

}  // namespace vilab
