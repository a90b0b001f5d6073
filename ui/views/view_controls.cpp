#include "views/view_controls.h"

#include "support/words.h"

namespace vilab {

QWidget* axesChoice(Document& document) {
    static constexpr Index mostOffered = 1000;
    const std::array boxes{choice(QObject::tr("Horizontal axis"), {}), choice(QObject::tr("Vertical axis"), {})};
    auto* holder = new QWidget;
    holder->setLayout(row({boxes[0], boxes[1]}));
    for (std::size_t axis = 0; axis < 2; ++axis) {
        QComboBox* box = boxes.at(axis);
        QObject::connect(
            &document, &Document::viewChanged, box, [&document, box, axis, shown = ProblemPointer()]() mutable {
                const ProblemPointer& problem = document.problem();
                if (problem && (!shown || shown->size() != problem->size() || shown->variables != problem->variables)) {
                    box->clear();
                    for (Index i = 0; i < std::min(problem->size(), mostOffered); ++i) {
                        box->addItem(qt(problem->variableName(i)));
                    }
                    box->setVisible(problem->size() > 2);
                }
                shown = problem;
                box->setCurrentIndex(static_cast<int>(document.view().axes.at(axis)));
            });
        QObject::connect(box, &QComboBox::activated, box, [&document, axis](int index) {
            document.changeView([&](ViewSettings& view) {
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
