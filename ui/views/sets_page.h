#pragma once

#include <QSortFilterProxyModel>

#include "model/table_model.h"
#include "panels/reading_label.h"
#include "study/start_comparison.h"
#include "views/study_page.h"

namespace vilab {

/// The ticked methods from a set of starts: success, cost, residual bands, a performance profile, and every run.
class SetsPage : public StudyPage {
    Q_OBJECT

public:
    SetsPage(Document& document, LiveRuns& runs);

    [[nodiscard]] TextTable data() const override;
    [[nodiscard]] const StartComparison* comparison() const { return comparison_.get(); }
    void loadStarts(const QString& path);

private:
    /// What the starts depend on, besides the problem.
    using Choice = std::tuple<Sampling, int, int>;

    Work plan() override;
    void clear() override;

    [[nodiscard]] Choice chosen() const;
    QLayout* makeControls();
    void addPlots();
    QTableView* makeTable();
    void show(std::shared_ptr<const StartComparison> comparison);
    /// Writes the headline, and shows the plots that say more than it does.
    void summarise();
    void fillTable();
    void followView();
    /// What was read from a file is told as long as those starts are in use.
    void followReading();
    [[nodiscard]] TableModel::Entries runEntries(int index) const;

    std::shared_ptr<const StartComparison> comparison_;
    /// What the table has. Sorting is slow, so a sorted one waits for the end of the work.
    std::shared_ptr<const StartComparison> listed_;
    TableModel* rows_ = nullptr;
    QSortFilterProxyModel* sorted_ = nullptr;
    PlotWidget* distribution_ = nullptr;
    PlotWidget* bands_ = nullptr;
    PlotWidget* success_ = nullptr;
    PlotWidget* profile_ = nullptr;
    QToolButton* morePlots_;
    bool showsAllPlots_ = false;
    QWidget* sampleControls_ = nullptr;
    QComboBox* cost_;
    Field* count_ = nullptr;
    Field* seed_ = nullptr;
    ReadingLabel* reading_ = nullptr;
    /// The starts that it speaks of.
    std::vector<SharedVector> read_;
    Choice planned_;
    Job reader_;
};

}  // namespace vilab
