// Controls that show and set a part of the document's view.
#pragma once

#include <QTabWidget>

#include "model/document.h"
#include "panels/controls.h"

namespace vilab {

/// A drop-down whose items' data are the choices.
template <typename Choice>
QComboBox* choiceAmong(const QString& name, const std::vector<std::pair<QString, Choice>>& items) {
    QComboBox* box = choice(name, {});
    for (const auto& [text, value] : items) {
        box->addItem(text, static_cast<int>(value));
    }
    return box;
}

/// Replaces the items and their data, unless they are these already: an open list stays open.
void offerChoices(QComboBox& box, const std::vector<std::pair<QString, int>>& items);

template <typename Choice>
Choice chosenIn(const QComboBox& box) {
    return static_cast<Choice>(box.currentData().toInt());
}

template <typename Choice>
void showChoice(QComboBox& box, Choice value) {
    box.setCurrentIndex(box.findData(static_cast<int>(value)));
}

template <typename Choice>
QComboBox* viewChoice(Document& document, const QString& name, Choice ViewSettings::*field,
                      const std::vector<std::pair<QString, Choice>>& items) {
    QComboBox* box = choiceAmong(name, items);
    QObject::connect(&document, &Document::viewChanged, box,
                     [&document, box, field] { showChoice(*box, document.view().*field); });
    QObject::connect(box, &QComboBox::activated, box, [&document, box, field] {
        document.changeView([&](ViewSettings& view) { view.*field = chosenIn<Choice>(*box); });
    });
    return box;
}

/// Keeps the current tab and a field of the view in step. Each page says which value it stands for.
template <typename Choice>
void bindTabs(Document& document, QTabWidget& tabs, Choice ViewSettings::*field,
              const std::vector<std::tuple<Choice, QString, QWidget*>>& pages) {
    for (const auto& [value, title, page] : pages) {
        tabs.addTab(page, title);
    }
    QObject::connect(&tabs, &QTabWidget::currentChanged, &tabs, [&document, &tabs, field, pages] {
        for (const auto& page : pages) {
            if (std::get<QWidget*>(page) == tabs.currentWidget()) {
                document.changeView([&](ViewSettings& view) { view.*field = std::get<Choice>(page); });
            }
        }
    });
    QObject::connect(&document, &Document::viewChanged, &tabs, [&document, &tabs, field, pages] {
        for (const auto& [value, title, page] : pages) {
            if (value == document.view().*field) {
                tabs.setCurrentWidget(page);
            }
        }
    });
}

/// The choice of the two plotted coordinates.
QWidget* axesChoice(Document& document);
/// That of the third one, in space.
QWidget* thirdAxisChoice(Document& document);

}  // namespace vilab
