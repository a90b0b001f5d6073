#pragma once

#include <QLabel>
#include <QTabBar>
#include <QTableView>

#include "model/table_model.h"
#include "run/point_on_show.h"

namespace vilab {

/// The selected run of a model at the cursor, by name: a table for each block of variables and each let.
class ResultsPanel : public QWidget {
    Q_OBJECT

public:
    explicit ResultsPanel(std::function<RunsOnShow()> onShow);

    /// Does nothing while the panel is hidden; it catches up when it is shown.
    void refresh();

signals:
    void saveWanted();
    /// To show all the columns of another table.
    void widthWanted(int width);

protected:
    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void showTabs(const BlockGroup& drawn);
    void showTable();
    void fitColumns();
    /// The selected rows, or else all, with tabs between the columns and every digit of the numbers.
    void copy() const;
    [[nodiscard]] const BlockGroup& group() const { return groups_[tabs_->currentIndex()]; }
    [[nodiscard]] Row rowOf(Index element) const;

    std::function<RunsOnShow()> onShow_;
    /// The table reads these while it paints, when the runs may have moved on.
    std::shared_ptr<const Problem> problem_;
    ModelPointPointer point_;
    std::vector<BlockGroup> groups_;
    /// The table goes to the block in the picture whenever that changes.
    std::string drawn_;
    QStringList header_;
    QLabel* caption_;
    QTabBar* tabs_;
    TableModel* model_;
    QTableView* view_;
    QWidget* links_;
};

}  // namespace vilab
