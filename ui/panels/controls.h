// Small widgets that several panels make in the same way.
#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QScrollArea>
#include <QTableView>
#include <QToolButton>

#include "model/workspace.h"

namespace vilab {

QLabel* heading(const QString& text);
/// Wrapped and selectable rich text that never widens its panel.
QLabel* paragraph();
QToolButton* button(const QString& text, const QString& tip, const std::function<void()>& action);
/// A null widget stands for a stretch.
QHBoxLayout* row(std::initializer_list<QWidget*> widgets);
QVBoxLayout* column(QWidget* owner, int margin);
/// Scrolls vertically only.
QScrollArea* scrolled(QWidget* content);
QComboBox* choice(const QString& name, const QStringList& items);
/// Compact rows, selected whole.
QTableView* table(const QString& name, QAbstractItemModel* model);
QPixmap swatch(const QColor& colour);

/// A choice that shows and sets a field of the view, whose enumerators are in the order of the items.
template <typename Choice>
QComboBox* viewChoice(Workspace& workspace, const QString& name, const QStringList& items,
                      Choice ViewSettings::*field) {
    QComboBox* box = choice(name, items);
    QObject::connect(&workspace, &Workspace::viewChanged, box,
                     [&workspace, box, field] { box->setCurrentIndex(static_cast<int>(workspace.view().*field)); });
    QObject::connect(box, &QComboBox::activated, box, [&workspace, field](int index) {
        workspace.changeView([&](ViewSettings& view) { view.*field = static_cast<Choice>(index); });
    });
    return box;
}

/// The choice of the two plotted coordinates. It hides itself where there is none to make.
QWidget* axesChoice(Workspace& workspace);

}  // namespace vilab
