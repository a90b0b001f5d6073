#pragma once

#include <QMenu>
#include <QToolButton>
#include <functional>

#include "panels/field.h"
#include "panels/reading_label.h"
#include "panels/starts_list.h"

namespace vilab {

/// The list of starts with its commands. A long list is folded, so that the methods below it stay within reach.
class StartsPanel : public QWidget {
    Q_OBJECT

public:
    StartsPanel();

    /// `anew` drops text that was flagged.
    void showStarts(std::shared_ptr<const Problem> problem, const std::vector<Start>& starts, bool anew);
    void fold() { unfold_->setChecked(false); }
    [[nodiscard]] StartsList& list() const { return *list_; }

signals:
    void added(const std::vector<vilab::Vector>& points);
    void edited(const vilab::StartList& starts, const vilab::EditStep& step);

private:
    void addCommands(QMenu& menu);
    void showRows();
    /// Unfolds the list if need be.
    void showLastRow();
    void add();
    void addRandom();
    void paste();
    /// The last row if none is selected.
    [[nodiscard]] std::vector<int> selectedRows() const;
    void remove(const std::vector<int>& rows);
    void tick(const std::function<bool(int row)>& wanted, const QString& stepName);

    std::shared_ptr<const Problem> problem_;
    StartsModel* model_;
    StartsList* list_;
    QToolButton* unfold_;
    ReadingLabel* pasted_;
    ErrorLabel* error_;
    std::uint64_t draws_ = 0;
};

}  // namespace vilab
