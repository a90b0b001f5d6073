#pragma once

#include <QAbstractListModel>

#include "methods/entry.h"
#include "model/edit_step.h"

namespace vilab {

/// The method entries, each a tick, a colour and a name that can be edited.
class EntriesModel : public QAbstractListModel {
    Q_OBJECT

public:
    /// `swatchOf` gives the decoration for a solver's colour.
    EntriesModel(std::function<QVariant(int)> swatchOf, QObject* parent);

    /// There is a solver for each entry.
    void show(const std::vector<MethodEntry>& entries, const std::vector<Solver>& solvers);
    [[nodiscard]] const std::vector<MethodEntry>& entries() const { return entries_; }
    [[nodiscard]] const std::vector<Solver>& solvers() const { return solvers_; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(entries_.size());
    }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    void edited(const std::vector<vilab::MethodEntry>& entries, const vilab::EditStep& step);

private:
    std::function<QVariant(int)> swatchOf_;
    std::vector<MethodEntry> entries_;
    std::vector<Solver> solvers_;
};

}  // namespace vilab
