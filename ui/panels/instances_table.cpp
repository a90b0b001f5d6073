#include "panels/instances_table.h"

#include <QEvent>
#include <QHeaderView>
#include <QScrollBar>
#include <algorithm>

#include "panels/controls.h"

namespace vilab {
namespace {

enum InstanceColumn { NameOfInstance, OurIrqn, PublishedIrqn, OurInm, PublishedInm, EvidenceForClaim, NoteOnInstance };

QString paperFigureText(const RunFigures& figures, PaperMeasure measure) {
    if (measure == PaperMeasure::Residual) {
        return (figures.converged ? "" : "✗ ") + number(figures.residual, 2);
    }
    // The steps and the time of a failure are no achievement, and beside those of a success they would read as one.
    if (!figures.converged) {
        return QObject::tr("✗ fails");
    }
    return measure == PaperMeasure::Steps ? QString::number(figures.steps) : duration(figures.seconds);
}

bool beatsRival(const RunFigures& own, const RunFigures& rival, PaperMeasure measure) {
    if (!own.converged || !rival.converged) {
        return own.converged;
    }
    switch (measure) {
        case PaperMeasure::Steps: return own.steps < rival.steps;
        case PaperMeasure::Time: return sameTimeFactor * own.seconds < rival.seconds;
        // Any residual below the tolerance is as good as another.
        default: return false;
    }
}

}  // namespace

InstancesTable::InstancesTable()
    : model_(new TableModel(
          header(), [this](int row) { return entries(row); }, this)),
      view_(table(tr("The paper's tables"), model_)) {
    model_->alignHeaderWithRows();
    column(this, 0)->addWidget(view_);
    connect(view_, &QTableView::activated, this, [this](const QModelIndex& index) { emit activated(index.row()); });
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        const QModelIndexList rows = view_->selectionModel()->selectedRows();
        emit chosen(rows.isEmpty() ? std::nullopt : std::optional(rows.first().row()));
    });
}

void InstancesTable::showInstances(std::vector<PaperInstance> instances, const PaperChoice& choice, bool solving) {
    const bool isFirst = instances_.empty();
    instances_ = std::move(instances);
    choice_ = choice;
    solving_ = solving;
    model_->refresh(static_cast<int>(instances_.size()));
    view_->setColumnHidden(EvidenceForClaim, !choice.claim);
    view_->setColumnHidden(NoteOnInstance, choice.claim.has_value());
    if (isFirst) {
        fitToFont();
    }
    for (int row = 0; row < std::ssize(instances_); ++row) {
        view_->setRowHidden(
            row, choice.claim && evidenceOf(*choice.claim, instances_[row], Whose::Ours) == Evidence::Irrelevant);
    }
}

QSize InstancesTable::sizeHint() const {
    int width = view_->verticalScrollBar()->sizeHint().width() + 2 * view_->frameWidth();
    for (int position = NameOfInstance; position <= PublishedInm; ++position) {
        width += view_->columnWidth(position);
    }
    constexpr int digitsOfLongestNote = 17;
    return {width + digitsOfLongestNote * fontMetrics().horizontalAdvance('0'), view_->sizeHint().height()};
}

void InstancesTable::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange || event->type() == QEvent::PaletteChange) {
        model_->refresh(static_cast<int>(instances_.size()));
    }
    if (event->type() == QEvent::FontChange) {
        fitToFont();
    }
}

QStringList InstancesTable::header() {
    return {tr("Instance"), "IRQN", tr("in paper"), "INM", tr("in paper"), "  " + tr("The claim"), "  " + tr("Note")};
}

TableModel::Entries InstancesTable::entries(int row) const {
    const PaperInstance& instance = instances_.at(row);
    const InstanceNote note = noteOn(instance);
    return {{.text = instanceWords(instance.irqn), .tip = tr("Double-click to watch both methods on it.")},
            runEntry(instance.irqn, instance.inm, Whose::Ours),
            runEntry(instance.irqn, instance.inm, Whose::Published),
            runEntry(instance.inm, instance.irqn, Whose::Ours),
            runEntry(instance.inm, instance.irqn, Whose::Published),
            evidenceEntry(choice_.claim ? evidenceOf(*choice_.claim, instance, Whose::Ours) : Evidence::Irrelevant),
            {.text = "  " + note.brief, .tip = note.whole, .colour = Theme::of(palette()).muted()}};
}

TableModel::Entry InstancesTable::runEntry(const PaperRun& run, const PaperRun& rival, Whose whose) const {
    const Theme theme = Theme::of(palette());
    const auto figures = run.figures(whose);
    if (!figures) {
        return {.text = solving_ ? tr("solving…") : tr("not run"), .value = notANumber, .colour = theme.muted()};
    }
    TableModel::Entry entry{paperFigureText(*figures, choice_.measure), valueOf(*figures, choice_.measure),
                            paperRunWords(run)};
    if (!figures->converged) {
        entry.colour = theme.error();
    } else if (whose == Whose::Published) {
        entry.colour = theme.muted();
    } else if (const auto other = rival.figures(whose); other && beatsRival(*figures, *other, choice_.measure)) {
        QFont bold = font();
        bold.setBold(true);
        entry.font = bold;
    }
    return entry;
}

TableModel::Entry InstancesTable::evidenceEntry(Evidence evidence) const {
    const Theme theme = Theme::of(palette());
    switch (evidence) {
        case Evidence::For: return {.text = "  " + tr("✓ for"), .colour = theme.good()};
        case Evidence::Tie: return {.text = "  " + tr("= tie")};
        case Evidence::Against: return {.text = "  " + tr("✗ against"), .colour = theme.error()};
        default: return {};
    }
}

void InstancesTable::fitToFont() {
    const QFontMetrics metrics = fontMetrics();
    const int gap = 2 * metrics.height() / 3;
    int names = 0;
    for (const PaperInstance& instance : instances_) {
        names = std::max(names, metrics.horizontalAdvance(instanceWords(instance.irqn)));
    }
    view_->setColumnWidth(NameOfInstance, names + gap);
    constexpr RunFigures widestOfOurs{.converged = false, .steps = 0, .seconds = 0, .residual = 8.8e-8};
    constexpr RunFigures widestPublished{.converged = true, .steps = 0, .seconds = 0, .residual = 8.8e-18};
    for (const int position : {OurIrqn, PublishedIrqn, OurInm, PublishedInm}) {
        const RunFigures& widest = position == OurIrqn || position == OurInm ? widestOfOurs : widestPublished;
        view_->setColumnWidth(position,
                              metrics.horizontalAdvance(paperFigureText(widest, PaperMeasure::Residual)) + gap);
    }
    view_->verticalHeader()->setDefaultSectionSize(metrics.height() + 4);
}

}  // namespace vilab
