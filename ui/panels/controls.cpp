#include "panels/controls.h"

#include <QHeaderView>
#include <QMenu>
#include <QPainter>
#include <QWheelEvent>

namespace vilab {
namespace {

/// The wheel scrolls the panel past it, unless the user has chosen this box.
class CalmComboBox final : public QComboBox {
public:
    /// Without a frame it reads as a word in a sentence, and is only as wide as that word.
    [[nodiscard]] QSize sizeHint() const override {
        constexpr int roomForArrow = 21;
        const QSize usual = QComboBox::sizeHint();
        return hasFrame() ? usual
                          : QSize(fontMetrics().horizontalAdvance(currentText()) + roomForArrow, usual.height());
    }

    [[nodiscard]] QSize minimumSizeHint() const override {
        return hasFrame() ? QComboBox::minimumSizeHint() : sizeHint();
    }

    void showPopup() override {
        constexpr int roomForMark = 36;
        view()->setMinimumWidth(hasFrame() ? 0 : view()->sizeHintForColumn(0) + roomForMark);
        QComboBox::showPopup();
    }

protected:
    void wheelEvent(QWheelEvent* event) override { hasFocus() ? QComboBox::wheelEvent(event) : event->ignore(); }
};

class UndoKeyFilter final : public QObject {
public:
    UndoKeyFilter(QObject* parent, UnappliedText unapplied) : QObject(parent), unapplied_(std::move(unapplied)) {}

    bool eventFilter(QObject* /*input*/, QEvent* event) override {
        if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress) {
            return false;
        }
        const auto* key = static_cast<QKeyEvent*>(event);
        if (!key->matches(QKeySequence::Undo) && !key->matches(QKeySequence::Redo)) {
            return false;
        }
        // A key whose override is not accepted goes to the window's shortcut.
        const bool drops = key->matches(QKeySequence::Undo) && unapplied_.exists && unapplied_.exists();
        event->setAccepted(drops);
        if (drops && event->type() == QEvent::KeyPress) {
            unapplied_.drop();
        }
        return true;
    }

private:
    UnappliedText unapplied_;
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

QToolButton* linkButton(const QString& text, const QString& tip, const std::function<void()>& action) {
    QToolButton* made = button(text, tip, action);
    made->setAutoRaise(true);
    made->setForegroundRole(QPalette::Link);
    made->setCursor(Qt::PointingHandCursor);
    return made;
}

QLabel* controlWord(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

QWidget* worded(const QString& word, QWidget* control) {
    auto* holder = new QWidget;
    holder->setLayout(row({controlWord(word), control}));
    holder->layout()->setSpacing(1);
    for (QComboBox* box : holder->findChildren<QComboBox*>()) {
        box->setFrame(false);
        QObject::connect(box, &QComboBox::currentIndexChanged, box, &QWidget::updateGeometry);
    }
    return holder;
}

QToolButton* menuButton(const QString& text, const QString& tip) {
    QToolButton* made = button(text, tip, [] {});
    made->setMenu(new QMenu(made));
    made->setPopupMode(QToolButton::InstantPopup);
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

void replaceWhatDiffers(QPlainTextEdit& edit, const QString& text) {
    const QString old = edit.document()->toRawText().replace(QChar::ParagraphSeparator, '\n');
    if (old == text) {
        return;
    }
    const auto same = std::mismatch(old.begin(), old.end(), text.begin(), text.end()).first - old.begin();
    const auto sameAtEnd =
        std::mismatch(old.rbegin(), old.rend() - same, text.rbegin(), text.rend() - same).first - old.rbegin();
    QTextCursor cursor(edit.document());
    cursor.setPosition(static_cast<int>(same));
    cursor.setPosition(static_cast<int>(old.size() - sameAtEnd), QTextCursor::KeepAnchor);
    cursor.beginEditBlock();
    cursor.insertText(text.mid(same, text.size() - sameAtEnd - same));
    cursor.endEditBlock();
}

void leaveUndoToWindow(QWidget& input, UnappliedText unapplied) {
    input.installEventFilter(new UndoKeyFilter(&input, std::move(unapplied)));
}

}  // namespace vilab
