#include "panels/starts_list.h"

#include <QHeaderView>
#include <QMouseEvent>
#include <QStyledItemDelegate>
#include <QToolTip>
#include <algorithm>
#include <utility>

#include "panels/column_parts.h"
#include "plots/drawing.h"

namespace vilab {

class StartsList::Delegate final : public QStyledItemDelegate {
public:
    explicit Delegate(StartsList* list) : QStyledItemDelegate(list), list_(list) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        painter->save();
        list_->paintRow(*painter, option, index);
        painter->restore();
    }

    void updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                              const QModelIndex& /*index*/) const override {
        editor->setGeometry(option.rect.adjusted(option.rect.height() + 2, 1, 0, -1));
    }

    // The base class would take a click on the badge for one on its own tick.
    bool editorEvent(QEvent* event, QAbstractItemModel* model, const QStyleOptionViewItem& option,
                     const QModelIndex& index) override {
        return event->type() == QEvent::KeyPress && QStyledItemDelegate::editorEvent(event, model, option, index);
    }

private:
    StartsList* list_;
};

StartsList::StartsList(StartsModel* model) {
    setObjectName("Starts");
    setAccessibleName(tr("Starts"));
    setModel(model);
    setItemDelegate(new Delegate(this));
    setSelectionBehavior(SelectRows);
    setSelectionMode(ExtendedSelection);
    setTabKeyNavigation(false);
    setShowGrid(false);
    setFrameShape(NoFrame);
    setAutoScroll(false);
    setMouseTracking(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    viewport()->setAutoFillBackground(false);
    horizontalHeader()->hide();
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(1);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 10);
}

void StartsList::showColours(const std::vector<QColor>& colours) {
    if (colours != colours_) {
        colours_ = colours;
        viewport()->update();
    }
}

void StartsList::light(std::optional<int> row) {
    if (std::exchange(lit_, row) != row) {
        viewport()->update();
    }
}

void StartsList::showFirst(int count) {
    const int rows = model()->rowCount();
    for (int row = 0; row < rows; ++row) {
        setRowHidden(row, row >= count);
    }
    setFixedHeight(std::min(count, rows) * verticalHeader()->defaultSectionSize());
}

QRect StartsList::tickArea(int row) const {
    // It stands above the ticks of the methods' cards.
    constexpr int inset = 4;
    const QRect line = visualRect(model()->index(row, 0));
    return {line.right() - line.height() - inset + 2, line.top(), line.height(), line.height()};
}

QRect StartsList::crossArea(int row) const {
    const QRect tick = tickArea(row);
    return tick.translated(-tick.width(), 0);
}

void StartsList::paintRow(QPainter& painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const Theme theme = Theme::of(palette());
    const int row = index.row();
    const QRect line = option.rect;
    const bool ticked = index.data(Qt::CheckStateRole) == Qt::Checked;
    const bool selected = option.state.testFlag(QStyle::State_Selected);
    const bool focused = option.state.testFlag(QStyle::State_HasFocus);
    painter.setRenderHint(QPainter::Antialiasing);
    if (selected || focused || lit_ == row || pointed_ == row) {
        painter.setPen(focused ? QPen(palette().color(QPalette::Link)) : QPen(Qt::NoPen));
        painter.setBrush(lit_ == row || pointed_ == row ? litColour(palette()) : withAlpha(theme.muted(), 0.16));
        painter.drawRoundedRect(QRectF(line).adjusted(0.5, 0.5, -0.5, -0.5), sheetRadius, sheetRadius);
    }
    const QColor colour = row < std::ssize(colours_) && colours_[row].isValid() ? colours_[row] : theme.muted();
    const double side = line.height();
    painter.setOpacity(ticked ? 1 : 0.45);
    drawBadge(painter, {line.left() + side / 2, line.top() + side / 2}, side - 5, QString::number(row + 1),
              ticked ? colour : theme.muted(), theme);
    painter.setOpacity(1);

    const QRect cross = crossArea(row);
    const QRect tick = tickArea(row);
    QRect room = line.adjusted(line.height() + 4, 0, 0, 0);
    room.setRight((pointed_ == row ? cross : tick).left());
    const QColor ink = ticked ? palette().color(QPalette::Text) : theme.muted();
    painter.setPen(index.data(StartsModel::flaggedRole).toBool() ? theme.error() : ink);
    painter.drawText(room, Qt::AlignVCenter | Qt::TextSingleLine,
                     fontMetrics().elidedText(index.data().toString(), Qt::ElideRight, room.width()));
    if (pointed_ == row) {
        const QPointF centre = QRectF(cross).center();
        painter.setPen(QPen(theme.muted(), 1.4, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(centre + QPointF(-3.5, -3.5), centre + QPointF(3.5, 3.5));
        painter.drawLine(centre + QPointF(-3.5, 3.5), centre + QPointF(3.5, -3.5));
    }
    QStyleOptionButton box;
    box.palette = palette();
    box.state = (option.state & QStyle::State_Enabled) | (ticked ? QStyle::State_On : QStyle::State_Off);
    const int boxSide = style()->pixelMetric(QStyle::PM_IndicatorWidth);
    box.rect = QStyle::alignedRect(Qt::LeftToRight, Qt::AlignCenter, {boxSide, boxSide}, tick);
    painter.setRenderHint(QPainter::Antialiasing, false);
    style()->drawPrimitive(QStyle::PE_IndicatorCheckBox, &box, &painter, this);
}

void StartsList::pointAt(std::optional<int> row) {
    if (std::exchange(pointed_, row) != row) {
        viewport()->update();
        emit pointedAt(row);
    }
}

bool StartsList::pressAt(QPoint position, bool second) {
    const QModelIndex index = indexAt(position);
    if (!index.isValid()) {
        return false;
    }
    if (tickArea(index.row()).contains(position)) {
        const bool ticked = index.data(Qt::CheckStateRole) == Qt::Checked;
        model()->setData(index, ticked ? Qt::Unchecked : Qt::Checked, Qt::CheckStateRole);
        return true;
    }
    if (!crossArea(index.row()).contains(position)) {
        return false;
    }
    // A double click must not also take the start that has moved up.
    if (!second) {
        emit removeWanted(index.row());
    }
    return true;
}

bool StartsList::viewportEvent(QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::Leave) {
        pointAt(std::nullopt);
    } else if (type == QEvent::MouseMove) {
        const int row = indexAt(static_cast<QMouseEvent*>(event)->pos()).row();
        pointAt(row >= 0 ? std::optional(row) : std::nullopt);
    } else if (type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick) {
        const auto* mouse = static_cast<QMouseEvent*>(event);
        if (isEnabled() && mouse->button() == Qt::LeftButton &&
            pressAt(mouse->pos(), type == QEvent::MouseButtonDblClick)) {
            return true;
        }
    } else if (type == QEvent::ToolTip && pointed_) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const bool onTick = tickArea(*pointed_).contains(help->pos());
        if (onTick || crossArea(*pointed_).contains(help->pos())) {
            const QString tip = onTick ? tr("Run from start %1") : tr("Remove start %1");
            QToolTip::showText(help->globalPos(), tip.arg(*pointed_ + 1), this);
            return true;
        }
    }
    return QTableView::viewportEvent(event);
}

void StartsList::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    if (current.isValid() && hasFocus()) {
        scrollIntoView(*viewport(), visualRect(current));
    }
}

}  // namespace vilab
