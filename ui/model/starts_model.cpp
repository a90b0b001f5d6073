#include "model/starts_model.h"

#include <QApplication>
#include <QStyle>

#include "io/number_table.h"
#include "model/words.h"
#include "support/text.h"

namespace vilab {

QString startText(const Vector& x) {
    constexpr Index mostShown = 10;
    if (x.size() > mostShown && (x.array() == x[0]).all()) {
        return QObject::tr("all %1").arg(number(x[0], 4));
    }
    QStringList parts;
    for (Index i = 0; i < std::min(x.size(), mostShown); ++i) {
        parts << number(x[i], 4);
    }
    return parts.join(", ") + (x.size() > mostShown ? ", …" : "");
}

StartsModel::StartsModel(Workspace& workspace, QObject* parent) : QAbstractListModel(parent), workspace_(workspace) {
    connect(&workspace, &Workspace::changed, this, &StartsModel::follow);
}

void StartsModel::follow(Workspace::Change change) {
    const int rows = static_cast<int>(workspace_.starts().size());
    if (rows != rows_ || change == Workspace::Change::Scene) {
        beginResetModel();
        rows_ = rows;
        rejected_.clear();
        endResetModel();
    } else if (rows > 0) {
        emit dataChanged(index(0), index(rows - 1));
    }
    emit errorsChanged();
}

QVariant StartsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid() || index.row() >= std::ssize(workspace_.starts())) {
        return {};
    }
    const Start& start = workspace_.starts()[index.row()];
    const auto rejected = rejected_.find(index.row());
    const bool flagged = rejected != rejected_.end();
    switch (role) {
        case Qt::DisplayRole: return flagged ? rejected->second.text : startText(start.x);
        case Qt::EditRole: return flagged ? rejected->second.text : qt(pointEntry(start.x, ", "));
        case Qt::CheckStateRole: return start.ticked ? Qt::Checked : Qt::Unchecked;
        case Qt::ToolTipRole:
            return plainTip(flagged ? rejected->second.cause
                                    : tr("Double-click to edit. One number fills all components."));
        case Qt::DecorationRole:
            return flagged ? QApplication::style()->standardIcon(QStyle::SP_MessageBoxCritical) : QVariant();
        default: return {};
    }
}

Qt::ItemFlags StartsModel::flags(const QModelIndex& index) const {
    // A line edit holds 32,767 characters, which a longer point would overrun.
    constexpr Index longestEditable = 1000;
    if (!index.isValid() || index.row() >= std::ssize(workspace_.starts())) {
        return {};
    }
    const Vector& x = workspace_.starts()[index.row()].x;
    const bool editable = x.size() <= longestEditable || (x.array() == x[0]).all();
    return QAbstractListModel::flags(index) | Qt::ItemIsUserCheckable |
           (editable ? Qt::ItemIsEditable : Qt::NoItemFlags);
}

bool StartsModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || (role != Qt::EditRole && role != Qt::CheckStateRole)) {
        return false;
    }
    std::vector<Start> starts = workspace_.starts();
    Start& start = starts.at(index.row());
    try {
        if (role == Qt::CheckStateRole) {
            start.ticked = value.toInt() == Qt::Checked;
        } else {
            start.x = parsePoint(value.toString().toStdString(), start.x->size(),
                                 tr("Start %1").arg(index.row() + 1).toStdString());
            rejected_.erase(index.row());
        }
    } catch (const InputError& error) {
        rejected_[index.row()] = {value.toString(), qt(error.what())};
        follow(Workspace::Change::Starts);
        return true;
    }
    workspace_.setStarts(std::move(starts));
    return true;
}

}  // namespace vilab
