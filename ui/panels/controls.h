// Small widgets that several panels make in the same way.
#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPlainTextEdit>
#include <QScrollArea>
#include <QTableView>
#include <QToolButton>
#include <functional>

namespace vilab {

QLabel* heading(const QString& text);
/// Wrapped and selectable rich text that never widens its panel.
QLabel* paragraph();
QToolButton* button(const QString& text, const QString& tip, const std::function<void()>& action);
/// A flat button in the accent colour, for what unfolds or adds something.
QToolButton* linkButton(const QString& text, const QString& tip, const std::function<void()>& action);
/// The quiet word that stands before a control.
QLabel* controlWord(const QString& text);
/// A holder with a word and its control, which becomes the control's parent. Drop-downs in it lose their frames.
QWidget* worded(const QString& word, QWidget* control);
/// A button that opens its menu.
QToolButton* menuButton(const QString& text, const QString& tip);
/// A null widget stands for a stretch.
QHBoxLayout* row(std::initializer_list<QWidget*> widgets);
QVBoxLayout* column(QWidget* owner, int margin);
/// Scrolls vertically only.
QScrollArea* scrolled(QWidget* content);
QComboBox* choice(const QString& name, const QStringList& items);
/// Compact rows, selected whole.
QTableView* table(const QString& name, QAbstractItemModel* model);
QPixmap swatch(const QColor& colour);

/// Leaves the rest of the text alone, so that the cursor and the scroll bar stay.
void replaceWhatDiffers(QPlainTextEdit& edit, const QString& text);

/// Whether an input holds text that the document does not, and how to drop that.
struct UnappliedText {
    std::function<bool()> exists;
    std::function<void()> drop;
};

/// Text inputs keep Undo and Redo for themselves. This one leaves those keys to the window's one stack, except that
/// Undo first drops unapplied text.
void leaveUndoToWindow(QWidget& input, UnappliedText unapplied = {});

}  // namespace vilab
