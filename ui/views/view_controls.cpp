#include "views/view_controls.h"

#include <algorithm>

#include "support/words.h"

namespace vilab {
namespace {

Index& axisAt(ViewSettings& view, std::size_t place) {
    return place < 2 ? view.axes.at(place) : view.thirdAxis;
}

QComboBox* axisChoice(Document& document, const QString& name, std::size_t place) {
    static constexpr Index mostOffered = 1000;
    QComboBox* box = choice(name, {});
    QObject::connect(
        &document, &Document::viewChanged, box, [&document, box, place, shown = ProblemPointer()]() mutable {
            const ProblemPointer& problem = document.problem();
            if (problem && (!shown || shown->size() != problem->size() || shown->variables != problem->variables)) {
                box->clear();
                for (Index i = 0; i < std::min(problem->size(), mostOffered); ++i) {
                    box->addItem(qt(problem->variableName(i)));
                }
            }
            shown = problem;
            const ViewSettings& view = document.view();
            box->setCurrentIndex(static_cast<int>(place < 2 ? view.axes.at(place) : view.freeThirdAxis()));
        });
    QObject::connect(box, &QComboBox::activated, box, [&document, place](int index) {
        document.changeView([&](ViewSettings& view) {
            // An axis that has this component already takes the one that is given up.
            view.thirdAxis = view.freeThirdAxis();
            for (std::size_t other = 0; other < 3; ++other) {
                if (axisAt(view, other) == index) {
                    axisAt(view, other) = axisAt(view, place);
                }
            }
            axisAt(view, place) = index;
            view.resetRange();
            view.mapRange.reset();
        });
    });
    return box;
}

}  // namespace

void offerChoices(QComboBox& box, const std::vector<std::pair<QString, int>>& items) {
    std::vector<std::pair<QString, int>> present;
    present.reserve(box.count());
    for (int i = 0; i < box.count(); ++i) {
        present.emplace_back(box.itemText(i), box.itemData(i).toInt());
    }
    if (present != items) {
        box.clear();
        for (const auto& [text, value] : items) {
            box.addItem(text, value);
        }
    }
}

QWidget* axesChoice(Document& document) {
    auto* holder = new QWidget;
    holder->setLayout(row({axisChoice(document, QObject::tr("Horizontal axis"), 0),
                           axisChoice(document, QObject::tr("Vertical axis"), 1)}));
    return holder;
}

QWidget* thirdAxisChoice(Document& document) {
    return axisChoice(document, QObject::tr("Third axis"), 2);
}

}  // namespace vilab
