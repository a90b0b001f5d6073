#pragma once

#include <QTableView>
#include <optional>

#include "model/table_model.h"
#include "plots/paper_figures.h"

namespace vilab {

/// A row for each instance of the paper's tables: IRQN beside INM, each with its published figure.
class InstancesTable : public QWidget {
    Q_OBJECT

public:
    InstancesTable();

    /// With a claim chosen, only the instances that bear on it are listed, each with what it says of the claim.
    void showInstances(std::vector<PaperInstance> instances, const PaperChoice& choice, bool solving);
    [[nodiscard]] QSize sizeHint() const override;

signals:
    void chosen(std::optional<int> instance);
    void activated(int instance);

private:
    void changeEvent(QEvent* event) override;
    [[nodiscard]] static QStringList header();
    [[nodiscard]] TableModel::Entries entries(int row) const;
    [[nodiscard]] TableModel::Entry runEntry(const PaperRun& run, const PaperRun& rival, Whose whose) const;
    [[nodiscard]] TableModel::Entry evidenceEntry(Evidence evidence) const;
    void fitToFont();

    std::vector<PaperInstance> instances_;
    PaperChoice choice_;
    bool solving_ = false;
    TableModel* model_;
    QTableView* view_;
};

}  // namespace vilab
