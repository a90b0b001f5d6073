#pragma once

#include "model/table_model.h"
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
    void addPlots();
    QTableView* makeTable();
    void followView();
    [[nodiscard]] TableModel::Entries runEntries(int index) const;

    std::shared_ptr<const StartComparison> comparison_;
    TableModel* rows_;
    QComboBox* cost_;
    Field* count_;
    Field* seed_;
    Choice planned_;
    Job reader_;
};

}  // namespace vilab
