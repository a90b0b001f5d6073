#pragma once

#include <QTableView>
#include <optional>

#include "model/starts_model.h"

namespace vilab {

/// The rows of the starts: a numbered badge, the point and a tick. The row under the pointer offers to be removed.
/// It is as high as its rows, and leaves scrolling to the column.
class StartsList : public QTableView {
    Q_OBJECT

public:
    explicit StartsList(StartsModel* model);

    /// By the starts' places. Those beyond get a grey badge.
    void showColours(const std::vector<QColor>& colours);
    void light(std::optional<int> row);
    /// Hides the rows after these.
    void showFirst(int count);

    /// Where a row's tick and its cross are, in the viewport.
    [[nodiscard]] QRect tickArea(int row) const;
    [[nodiscard]] QRect crossArea(int row) const;

signals:
    void pointedAt(std::optional<int> row);
    void removeWanted(int row);

protected:
    bool viewportEvent(QEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;

private:
    class Delegate;

    void paintRow(QPainter& painter, const QStyleOptionViewItem& option, const QModelIndex& index) const;
    void pointAt(std::optional<int> row);
    /// Says whether the press was on a tick or a cross.
    bool pressAt(QPoint position, bool second);

    std::vector<QColor> colours_;
    std::optional<int> lit_;
    std::optional<int> pointed_;
};

}  // namespace vilab
