#pragma once

#include <QAbstractTableModel>

#include "support/words.h"

namespace vilab {

/// A read-only table whose rows are made on demand.
class TableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    struct Entry {
        QString text;
        /// A number is aligned right, and sorts by this.
        std::optional<double> value{};
        QString tip{};
        QVariant decoration{};
        /// Of the text. Both are the table's own unless set.
        QVariant colour{};
        QVariant font{};
    };

    using Entries = std::vector<Entry>;
    static constexpr int sortRole = Qt::UserRole;

    TableModel(QStringList header, std::function<Entries(int)> makeRow, QObject* parent);

    void setHeader(const QStringList& header);
    /// Aligns each heading as the entry below it.
    void alignHeaderWithRows() { alignsHeader_ = true; }
    /// To be called whenever the rows have changed.
    void refresh(int rows);

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : rows_; }
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(header_.size());
    }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    QStringList header_;
    std::function<Entries(int)> makeRow_;
    int rows_ = 0;
    bool alignsHeader_ = false;
    mutable std::map<int, Entries> cache_;
};

inline TableModel::Entry numberEntry(double value) {
    return {number(value), value};
}

}  // namespace vilab
