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

void StartsModel::nameBy(std::shared_ptr<const ModelParts> parts) {
    if (std::exchange(parts_, std::move(parts)) != parts_ && !starts_.empty()) {
        emit dataChanged(index(0), index(rowCount({}) - 1), {Qt::DisplayRole});
    }
}

// A long row of numbers says nothing, so each block of a model has its value, or else its least and its greatest.
QString StartsModel::wordsFor(const Vector& x) const {
    constexpr Index mostListed = 5;
    if (!parts_ || x.size() <= mostListed || std::ssize(parts_->blocks) >= x.size()) {
        return startText(x);
    }
    if ((x.array() == x[0]).all()) {
        return tr("all %1").arg(number(x[0], 4));
    }
    QStringList blocks;
    for (const Block& block : parts_->blocks) {
        if (block.isVariable && block.size > 0 && block.first + block.size <= x.size()) {
            const QString least = number(x.segment(block.first, block.size).minCoeff());
            const QString greatest = number(x.segment(block.first, block.size).maxCoeff());
            blocks << (least == greatest ? tr("%1 = %2").arg(qt(block.name), least)
                                         : tr("%1 from %2 to %3").arg(qt(block.name), least, greatest));
        }
    }
    return blocks.join(", ");
}

QString StartsModel::tip() const {
    constexpr qsizetype mostNamed = 12;
    QString text = tr("Double-click to edit. One number fills all components.");
    if (!parts_) {
        return text;
    }
    QStringList names;
    for (const Block& block : parts_->blocks) {
        if (block.isVariable && names.size() <= mostNamed) {
            const QString size = block.axes.empty() ? "" : QString(" (%1)").arg(block.size);
            names << (names.size() < mostNamed ? qt(block.name) + size : "…");
        }
    }
    return text + "\n" +
           tr("Their order is %1. A line such as start x = 1 in the model sets them by name.").arg(names.join(", "));
}

QVariant StartsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid() || index.row() >= std::ssize(starts_)) {
        return {};
    }
    const Start& start = starts_[index.row()];
    const auto rejected = rejected_.find(index.row());
    const bool flagged = rejected != rejected_.end();
    switch (role) {
        case Qt::DisplayRole: return flagged ? rejected->second.text : wordsFor(start.x);
        case Qt::EditRole: return flagged ? rejected->second.text : qt(pointEntry(start.x, ", "));
        case Qt::CheckStateRole: return start.ticked ? Qt::Checked : Qt::Unchecked;
        case Qt::ToolTipRole: return plainTip(flagged ? rejected->second.cause : tip());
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
