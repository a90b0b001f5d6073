#include "model/table_model.h"

#include <cmath>

namespace vilab {

TableModel::TableModel(QStringList header, std::function<Entries(int)> makeRow, QObject* parent)
    : QAbstractTableModel(parent), header_(std::move(header)), makeRow_(std::move(makeRow)) {}

void TableModel::setHeader(const QStringList& header) {
    if (header != header_) {
        beginResetModel();
        header_ = header;
        cache_.clear();
        endResetModel();
    }
}

void TableModel::refresh(int rows) {
    cache_.clear();
    if (rows != rows_) {
        beginResetModel();
        rows_ = rows;
        endResetModel();
    } else if (rows > 0) {
        emit dataChanged(index(0, 0), index(rows - 1, columnCount({}) - 1));
    }
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    if (!cache_.contains(index.row())) {
        constexpr std::size_t mostCached = 500;
        if (cache_.size() > mostCached) {
            cache_.clear();
        }
        (cache_[index.row()] = makeRow_(index.row())).resize(header_.size());
    }
    const Entry& entry = cache_[index.row()][index.column()];
    switch (role) {
        case Qt::DisplayRole: return entry.text;
        case Qt::ToolTipRole: return plainTip(entry.tip);
        case Qt::DecorationRole: return entry.decoration;
        case Qt::ForegroundRole: return entry.colour;
        case Qt::FontRole: return entry.font;
        case Qt::TextAlignmentRole:
            return static_cast<int>(Qt::AlignVCenter | (entry.value ? Qt::AlignRight : Qt::AlignLeft));
        case sortRole:
            return entry.value ? QVariant(std::isnan(*entry.value) ? infinity : *entry.value) : QVariant(entry.text);
        default: return {};
    }
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Horizontal && role == Qt::TextAlignmentRole && alignsHeader_) {
        return data(index(0, section), role);
    }
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? header_.value(section) : QVariant();
}

}  // namespace vilab
