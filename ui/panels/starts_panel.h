#pragma once

#include "model/starts_model.h"
#include "panels/controls.h"
#include "panels/field.h"

namespace vilab {

class StartsPanel : public QWidget {
    Q_OBJECT

public:
    explicit StartsPanel(Workspace& workspace);

private:
    void add();
    void addRandom();
    void paste();
    void remove();
    void reset();

    Workspace& workspace_;
    StartsModel* model_;
    QTableView* table_;
    ErrorLabel* error_;
    std::uint64_t draws_ = 0;
};

}  // namespace vilab
