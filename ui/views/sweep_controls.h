#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QLineEdit>
#include <array>
#include <string>
#include <vector>

#include "model/document.h"
#include "study/outcome.h"

namespace vilab {

/// What a sweep varies, and what it shows. It edits the document's view, and stands in for what the user has not
/// chosen.
class SweepControls : public QGridLayout {
    Q_OBJECT

public:
    explicit SweepControls(Document& document);

    /// The view's sweep, or a first one to look at.
    [[nodiscard]] std::vector<std::string> axisTexts() const;
    /// The results to follow. With none, the sweep shows its measure of the runs.
    [[nodiscard]] std::vector<std::string> resultNames() const;
    [[nodiscard]] Measure measure() const { return measure_; }
    void offerScales(bool offered) { scales_->setVisible(offered); }

signals:
    void measureChosen();

private:
    struct AxisRow {
        QComboBox* name;
        std::array<QLineEdit*, 3> numbers;
        QCheckBox* logarithmic;
        /// Holds all but the name.
        QWidget* range;
    };

    QLayout* makeRow(std::size_t axis);
    [[nodiscard]] std::vector<MethodPointer> tickedMethods() const;
    /// The problem's first, with those that have a slider before the others, and then counts last. Null if it has none.
    [[nodiscard]] const Parameter* firstParameter() const;
    [[nodiscard]] bool variesProblem(const std::vector<std::string>& axes) const;
    void offerParameters();
    void offerResults();
    void showAxes();
    void showResults();
    void takeAxes();
    void chooseAxis(std::size_t axis);
    void chooseWhatIsShown();
    void takeResults();
    void setSweep(const std::vector<std::string>& axes, const std::vector<std::string>& results);

    Document& document_;
    std::array<AxisRow, 2> rows_{};
    QComboBox* shown_;
    QComboBox* results_;
    QWidget* resultsHolder_;
    QWidget* scales_;
    Measure measure_ = Measure::Steps;
    std::vector<MethodPointer> offeredFor_;
    /// What the two rows and the list of results were last given, so that other changes of the view leave typing alone.
    std::vector<std::string> shownAxes_;
    std::vector<std::string> shownResults_;
};

}  // namespace vilab
