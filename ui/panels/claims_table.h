#pragma once

#include <QTableView>
#include <optional>

#include "model/table_model.h"
#include "study/paper_claims.h"

namespace vilab {

/// The paper's claims, each with its verdict and the counts behind it. It is as tall as its rows.
class ClaimsTable : public QWidget {
    Q_OBJECT

public:
    ClaimsTable();

    void showInstances(std::vector<PaperInstance> instances);
    void chooseNone();

signals:
    void chosen(std::optional<vilab::Claim> claim);

private:
    void changeEvent(QEvent* event) override;
    [[nodiscard]] TableModel::Entries entries(int row) const;
    void fitToFont();

    std::vector<PaperInstance> instances_;
    TableModel* model_;
    QTableView* view_;
};

}  // namespace vilab
