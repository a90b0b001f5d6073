#include "panels/controls.h"

#include <QHeaderView>
#include <QPainter>
#include <QWheelEvent>

#include "model/words.h"

namespace vilab {
namespace {

/// The wheel scrolls the panel past it, unless the user has chosen this box.
class CalmComboBox final : public QComboBox {
    void wheelEvent(QWheelEvent* event) override { hasFocus() ? QComboBox::wheelEvent(event) : event->ignore(); }
};

}  // namespace

QLabel* heading(const QString& text) {
    auto* label = new QLabel("<b>" + text.toHtmlEscaped() + "</b>");
    label->setTextFormat(Qt::RichText);
    return label;
}

QLabel* paragraph() {
    auto* label = new QLabel;
    label->setTextFormat(Qt::RichText);
    label->setWordWrap(true);
    label->setAlignment(Qt::AlignTop | Qt::AlignLeft);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setMinimumWidth(1);
    return label;
}

QToolButton* button(const QString& text, const QString& tip, const std::function<void()>& action) {
    auto* made = new QToolButton;
    made->setText(text);
    made->setToolTip(tip);
    made->setObjectName(text);
    made->setAccessibleName(tip);
    QObject::connect(made, &QToolButton::clicked, made, action);
    return made;
}

QHBoxLayout* row(std::initializer_list<QWidget*> widgets) {
    auto* layout = new QHBoxLayout;
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(4);
    for (QWidget* widget : widgets) {
        if (widget != nullptr) {
            layout->addWidget(widget);
        } else {
            layout->addStretch(1);
        }
    }
    return layout;
}

QVBoxLayout* column(QWidget* owner, int margin) {
    auto* layout = new QVBoxLayout(owner);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(4);
    return layout;
}

QScrollArea* scrolled(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    return area;
}

QComboBox* choice(const QString& name, const QStringList& items) {
    auto* box = new CalmComboBox;
    box->setFocusPolicy(Qt::StrongFocus);
    box->setObjectName(name);
    box->setAccessibleName(name);
    box->setToolTip(name);
    box->addItems(items);
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    return box;
}

QTableView* table(const QString& name, QAbstractItemModel* model) {
    auto* view = new QTableView;
    view->setObjectName(name);
    view->setAccessibleName(name);
    view->setModel(model);
    view->setSelectionBehavior(QAbstractItemView::SelectRows);
    view->setSelectionMode(QAbstractItemView::SingleSelection);
    view->setTabKeyNavigation(false);
    view->setShowGrid(false);
    view->setWordWrap(false);
    view->setAlternatingRowColors(true);
    view->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    view->verticalHeader()->hide();
    view->verticalHeader()->setMinimumSectionSize(1);
    view->verticalHeader()->setDefaultSectionSize(view->fontMetrics().height() + 4);
    view->horizontalHeader()->setHighlightSections(false);
    view->horizontalHeader()->setStretchLastSection(true);
    view->horizontalHeader()->setResizeContentsPrecision(100);
    return view;
}

QPixmap swatch(const QColor& colour) {
    QPixmap dot(24, 24);
    dot.setDevicePixelRatio(2);
    dot.fill(Qt::transparent);
    QPainter painter(&dot);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawEllipse(1, 1, 10, 10);
    return dot;
}

QWidget* axesChoice(Workspace& workspace) {
    static constexpr Index mostOffered = 1000;
    const std::array boxes{choice(QObject::tr("Horizontal axis"), {}), choice(QObject::tr("Vertical axis"), {})};
    auto* holder = new QWidget;
    holder->setLayout(row({boxes[0], boxes[1]}));
    for (std::size_t axis = 0; axis < 2; ++axis) {
        QComboBox* box = boxes.at(axis);
        QObject::connect(
            &workspace, &Workspace::viewChanged, box, [&workspace, box, axis, shown = ProblemPointer()]() mutable {
                const ProblemPointer& problem = workspace.problem();
                if (problem && (!shown || shown->size() != problem->size() || shown->variables != problem->variables)) {
                    box->clear();
                    for (Index i = 0; i < std::min(problem->size(), mostOffered); ++i) {
                        box->addItem(qt(problem->variableName(i)));
                    }
                    box->setVisible(problem->size() > 2);
                }
                shown = problem;
                box->setCurrentIndex(static_cast<int>(workspace.view().axes.at(axis)));
            });
        QObject::connect(box, &QComboBox::activated, box, [&workspace, axis](int index) {
            workspace.changeView([&](ViewSettings& view) {
                Index& other = view.axes.at(1 - axis);
                other = other == index ? view.axes.at(axis) : other;
                view.axes.at(axis) = index;
                view.range = view.mapRange = std::nullopt;
            });
        });
    }
    return holder;
}

}  // namespace vilab
