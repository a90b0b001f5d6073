#pragma once

#include <QAbstractListModel>

#include "document/scene.h"
#include "model/edit_step.h"
#include "problem/model_parts.h"

namespace vilab {

/// The starts, each a tick and a line of numbers. Text that is no point stays in its row, flagged, to be mended.
class StartsModel : public QAbstractListModel {
    Q_OBJECT

public:
    using QAbstractListModel::QAbstractListModel;

    /// Whether a row holds text that is no point.
    static constexpr int flaggedRole = Qt::UserRole;

    /// `anew` drops the text that was flagged.
    void show(const std::vector<Start>& starts, bool anew);
    /// Of the model whose starts these are; null for any other problem.
    void nameBy(std::shared_ptr<const ModelParts> parts);
    [[nodiscard]] const std::vector<Start>& starts() const { return starts_; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(starts_.size());
    }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

    /// Of the first flagged row; empty if there is none.
    [[nodiscard]] QString firstError() const { return rejected_.empty() ? "" : rejected_.begin()->second.cause; }

signals:
    void edited(const vilab::StartList& starts, const vilab::EditStep& step);
    void errorsChanged();

private:
    struct Rejected {
        QString text;
        QString cause;
    };

    [[nodiscard]] QString wordsFor(const Vector& x) const;
    [[nodiscard]] QString tip() const;

    std::shared_ptr<const ModelParts> parts_;
    std::vector<Start> starts_;
    std::map<int, Rejected> rejected_;
};

}  // namespace vilab
