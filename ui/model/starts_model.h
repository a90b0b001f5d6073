#pragma once

#include <QAbstractListModel>

#include "model/workspace.h"

namespace vilab {

/// The starts, each a tick and a line of numbers. Text that is no point stays in its row, flagged, to be mended.
class StartsModel : public QAbstractListModel {
    Q_OBJECT

public:
    StartsModel(Workspace& workspace, QObject* parent);

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : rows_; }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

    /// Of the first flagged row; empty if there is none.
    [[nodiscard]] QString firstError() const { return rejected_.empty() ? "" : rejected_.begin()->second.cause; }

signals:
    void errorsChanged();

private:
    void follow(Workspace::Change change);

    struct Rejected {
        QString text;
        QString cause;
    };

    Workspace& workspace_;
    int rows_ = 0;
    std::map<int, Rejected> rejected_;
};

/// "25, 0, 0" to a few digits, or "all 1" for a long constant vector.
QString startText(const Vector& x);

}  // namespace vilab
