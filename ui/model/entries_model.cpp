#include "model/entries_model.h"

#include "support/words.h"

namespace vilab {

EntriesModel::EntriesModel(std::function<QVariant(int)> swatchOf, QObject* parent)
    : QAbstractListModel(parent), swatchOf_(std::move(swatchOf)) {}

void EntriesModel::show(const std::vector<MethodEntry>& entries, const std::vector<Solver>& solvers) {
    const bool resized = entries.size() != entries_.size();
    if (resized) {
        beginResetModel();
    }
    entries_ = entries;
    solvers_ = solvers;
    if (resized) {
        endResetModel();
    } else if (!entries.empty()) {
        emit dataChanged(index(0), index(rowCount({}) - 1));
    }
}

QVariant EntriesModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Solver& solver = solvers_.at(index.row());
    switch (role) {
        case Qt::DisplayRole:
        case Qt::EditRole: return qt(solver.name);
        case Qt::CheckStateRole: return entries_.at(index.row()).ticked ? Qt::Checked : Qt::Unchecked;
        case Qt::DecorationRole: return swatchOf_(solver.colour);
        case Qt::ToolTipRole:
            return plainTip(
                qt(solver.spelling + "\n" + solver.method->description + "\n") +
                tr("Double-click to rename it. An empty name gives back the one that says how it differs."));
        default: return {};
    }
}

Qt::ItemFlags EntriesModel::flags(const QModelIndex& index) const {
    return index.isValid() ? QAbstractListModel::flags(index) | Qt::ItemIsUserCheckable | Qt::ItemIsEditable
                           : Qt::NoItemFlags;
}

bool EntriesModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || (role != Qt::EditRole && role != Qt::CheckStateRole)) {
        return false;
    }
    std::vector<MethodEntry> entries = entries_;
    MethodEntry& entry = entries.at(index.row());
    const QString name = qt(solvers_.at(index.row()).name);
    if (role == Qt::CheckStateRole) {
        entry.ticked = value.toInt() == Qt::Checked;
        emit edited(entries, {(entry.ticked ? tr("Tick %1") : tr("Untick %1")).arg(name)});
    } else if (value.toString() != name) {
        entry.name = value.toString().simplified().toStdString();
        emit edited(entries, {tr("Rename %1").arg(name)});
    }
    return true;
}

}  // namespace vilab
