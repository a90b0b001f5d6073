#pragma once

#include "model/starts_model.h"
#include "panels/controls.h"
#include "panels/field.h"

namespace vilab {

class StartsPanel : public QWidget {
    Q_OBJECT

public:
    StartsPanel();

    /// `anew` drops text that was flagged.
    void showStarts(std::shared_ptr<const Problem> problem, const std::vector<Start>& starts, bool anew);

signals:
    void added(const std::vector<vilab::Vector>& points);
    void edited(const vilab::StartList& starts, const vilab::EditStep& step);

private:
    void add();
    void addRandom();
    void paste();
    void remove();

    std::shared_ptr<const Problem> problem_;
    StartsModel* model_;
    QTableView* table_;
    ErrorLabel* error_;
    std::uint64_t draws_ = 0;
};

}  // namespace vilab
