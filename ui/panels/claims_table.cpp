#include "panels/claims_table.h"

#include <QEvent>
#include <QHeaderView>

#include "model/paper_words.h"
#include "panels/controls.h"
#include "plots/theme.h"

namespace vilab {

ClaimsTable::ClaimsTable()
    : model_(new TableModel(
          {tr("Verdict"), tr("The paper's claim"), tr("Instances here"), tr("In its tables"), tr("Bear in mind")},
          [this](int row) { return entries(row); }, this)),
      view_(table(tr("The paper's claims"), model_)) {
    model_->refresh(allClaims.size());
    model_->alignHeaderWithRows();
    view_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    view_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    view_->setAutoScroll(false);
    view_->viewport()->setCursor(Qt::PointingHandCursor);
    column(this, 0)->addWidget(view_);
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        const QModelIndexList rows = view_->selectionModel()->selectedRows();
        emit chosen(rows.isEmpty() ? std::nullopt : std::optional(allClaims.at(rows.first().row())));
    });
    fitToFont();
}

void ClaimsTable::showInstances(std::vector<PaperInstance> instances) {
    instances_ = std::move(instances);
    model_->refresh(allClaims.size());
}

void ClaimsTable::chooseNone() {
    view_->clearSelection();
}

void ClaimsTable::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange || event->type() == QEvent::PaletteChange) {
        model_->refresh(allClaims.size());
        fitToFont();
    }
}

TableModel::Entries ClaimsTable::entries(int row) const {
    const Theme theme = Theme::of(palette());
    const Claim claim = allClaims.at(row);
    const ClaimWords words = claimWords(claim);
    const Tally ours = tallyOf(claim, instances_, Whose::Ours);
    QColor colour = theme.ink();
    if (ours.verdict() == Verdict::Holds) {
        colour = theme.good();
    } else if (ours.verdict() == Verdict::Fails) {
        colour = theme.error();
    }
    QFont bold = font();
    bold.setBold(true);
    const QString rule = tr("A claim holds if every instance is for it, and in part if at least half are.");
    return {{.text = verdictWords(ours), .tip = rule, .colour = colour, .font = bold},
            {.text = words.statement, .tip = words.rule},
            {.text = tallyWords(ours), .tip = words.rule},
            {.text = tallyWords(tallyOf(claim, instances_, Whose::Published)),
             .tip = tr("The same rule, applied to the published figures.")},
            {.text = words.caveat, .tip = words.caveat + ".\n" + words.rule, .colour = theme.muted()}};
}

/// The widths do not follow the verdicts, so nothing moves as the runs come in.
void ClaimsTable::fitToFont() {
    const QFontMetrics metrics = fontMetrics();
    const int gap = 3 * metrics.height() / 2;
    int statements = 0;
    for (const Claim claim : allClaims) {
        statements = std::max(statements, metrics.horizontalAdvance(claimWords(claim).statement));
    }
    const int counts = metrics.horizontalAdvance(tallyWords({20, 10, 10}));
    view_->setColumnWidth(0, metrics.horizontalAdvance(verdictWords({.against = 1})) + gap);
    view_->setColumnWidth(1, statements + gap);
    view_->setColumnWidth(2, counts + gap / 2);
    view_->setColumnWidth(3, counts + gap / 2);
    const int line = 3 * metrics.height() / 2;
    view_->verticalHeader()->setDefaultSectionSize(line);
    view_->horizontalHeader()->setFixedHeight(line);
    setFixedHeight((static_cast<int>(allClaims.size()) + 1) * line + 2 * view_->frameWidth());
}

}  // namespace vilab
