// The small widgets of which the left column is made.
#pragma once

#include <QLabel>
#include <QLayout>
#include <QPainter>
#include <QToolButton>
#include <functional>

namespace vilab {

inline constexpr double sheetRadius = 6;

/// For what stands second: meanings, links and headings.
QFont smallerFont(const QFont& font);
/// The small grey capitals above a part of the column.
QLabel* sectionTitle(const QString& text);
/// A small triangle that points down if `open`, and else to the right.
void drawFoldArrow(QPainter& painter, QPointF centre, bool open, const QColor& colour);
/// The rounded sheet behind a card. A `lit` one has the accent colour.
void drawSheet(QPainter& painter, const QRect& area, const QPalette& palette, bool lit);
/// The tint of a row or a card that is pointed at.
QColor litColour(const QPalette& palette);
/// Scrolls the area that holds `widget` until this part of it, or else all of it, can be seen.
void scrollIntoView(const QWidget& widget, const QRect& part = {});
/// Makes the Tab key follow the layout, whenever its inputs were made. Returns the last of them.
QWidget* tabAlongLayout(QWidget* previous, const QLayout& layout);
/// Lets a slider, a list or a button of the column have the keys that it needs, which would else go to playback.
void keepKeysForInputs(QWidget& column);

/// A word in the accent colour that takes no more room than it needs. With a menu, or if it is checkable, an arrow
/// follows it.
class SmallLink : public QToolButton {
    Q_OBJECT

public:
    /// Without an action it gets a menu.
    SmallLink(const QString& text, const QString& tip, const std::function<void()>& action = {});

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] int arrowWidth() const;
};

/// A symbol with a few grey words after it. Both are plain text, and are cut short where room is lacking.
class SymbolLabel : public QWidget {
    Q_OBJECT

public:
    SymbolLabel(QString symbol, QString words);

    [[nodiscard]] const QString& words() const { return words_; }
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString symbol_;
    QString words_;
};

}  // namespace vilab
