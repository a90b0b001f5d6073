#include "model/starts_model.h"

#include <utility>

#include "io/number_table.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {

void StartsModel::show(const std::vector<Start>& starts, bool anew) {
    if (starts.size() != starts_.size() || anew) {
        beginResetModel();
        starts_ = starts;
        rejected_.clear();
        endResetModel();
        emit errorsChanged();
        return;
    }
    for (int row = 0; row < std::ssize(starts); ++row) {
        if (std::exchange(starts_[row], starts[row]) != starts[row]) {
            emit dataChanged(index(row), index(row));
        }
    }
}

QVariant StartsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid() || index.row() >= std::ssize(starts_)) {
        return {};
    }
    const Start& start = starts_[index.row()];
    const auto rejected = rejected_.find(index.row());
    const bool flagged = rejected != rejected_.end();
    switch (role) {
        case Qt::DisplayRole: return flagged ? rejected->second.text : startText(start.x);
        case Qt::EditRole: return flagged ? rejected->second.text : qt(pointEntry(start.x, ", "));
        case Qt::CheckStateRole: return start.ticked ? Qt::Checked : Qt::Unchecked;
        case Qt::ToolTipRole:
            return plainTip(flagged ? rejected->second.cause
                                    : tr("Double-click to edit. One number fills all components."));
        case flaggedRole: return flagged;
        default: return {};
    }
}

Qt::ItemFlags StartsModel::flags(const QModelIndex& index) const {
    // A line edit holds 32,767 characters, which a longer point would overrun.
    constexpr Index longestEditable = 1000;
    if (!index.isValid() || index.row() >= std::ssize(starts_)) {
        return {};
    }
    const Vector& x = starts_[index.row()].x;
    const bool editable = x.size() <= longestEditable || (x.array() == x[0]).all();
    return QAbstractListModel::flags(index) | Qt::ItemIsUserCheckable |
           (editable ? Qt::ItemIsEditable : Qt::NoItemFlags);
}

bool StartsModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || (role != Qt::EditRole && role != Qt::CheckStateRole)) {
        return false;
    }
    std::vector<Start> starts = starts_;
    Start& start = starts.at(index.row());
    QString name = tr("Edit start %1");
    try {
        if (role == Qt::CheckStateRole) {
            start.ticked = value.toInt() == Qt::Checked;
            name = start.ticked ? tr("Tick start %1") : tr("Untick start %1");
        } else {
            start.x = parsePoint(value.toString().toStdString(), start.x->size(),
                                 tr("Start %1").arg(index.row() + 1).toStdString());
            rejected_.erase(index.row());
        }
        emit edited(starts, {name.arg(index.row() + 1)});
    } catch (const InputError& error) {
        rejected_[index.row()] = {value.toString(), qt(error.what())};
    }
    emit dataChanged(index, index);
    emit errorsChanged();
    return true;
}

}  // namespace vilab
