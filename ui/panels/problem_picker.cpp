#include "panels/problem_picker.h"

#include <QStandardItemModel>
#include <algorithm>

#include "examples/catalogue.h"
#include "support/words.h"

namespace vilab {
namespace {

std::vector<ProblemPicker::Item> examplesIn(const std::string& group) {
    std::vector<ProblemPicker::Item> items;
    for (const SourcePointer& source : catalogue()) {
        if (source->info().group == group) {
            items.push_back({qt(source->info().name), 0, source});
        }
    }
    return items;
}

}  // namespace

ProblemPicker::ProblemPicker()
    : box_(choice(tr("Problem"), {})),
      commands_(menuButton(tr("More"), tr("Add, duplicate, rename or remove a problem"))) {
    box_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    box_->setMaxVisibleItems(34);
    QVBoxLayout* layout = column(this, 0);
    layout->addLayout(
        row({heading(tr("Problem")), nullptr,
             button(tr("Edit"), tr("Edit this problem, or a copy of an example"), [this] { emit editWanted(); }),
             commands_}));
    layout->addWidget(box_);
    setFocusProxy(box_);
    connect(box_, &QComboBox::activated, this, [this](int index) {
        if (const Item item = items_.at(index); item.id != 0 || item.example) {
            emit picked(item);
        }
    });
}

void ProblemPicker::addGroup(const QString& title, const std::vector<Item>& items) {
    if (items.empty()) {
        return;
    }
    box_->addItem(title);
    static_cast<QStandardItemModel*>(box_->model())->item(box_->count() - 1)->setEnabled(false);
    items_.emplace_back();
    constexpr int longestTitle = 80;
    for (const Item& item : items) {
        box_->addItem("  " + item.title.simplified().left(longestTitle));
        items_.push_back(item);
    }
}

void ProblemPicker::showProblems(const std::vector<Item>& own, const Item& shown) {
    // A problem that is neither is listed only while it is on show.
    std::vector<Item> listed = own;
    const bool isGuest = !shown.example && std::ranges::count(own, shown) == 0;
    if (isGuest) {
        listed.push_back(shown);
    }
    if (std::exchange(listed_, listed) != listed || items_.empty()) {
        box_->clear();
        items_.clear();
        if (isGuest) {
            addGroup(tr("The lesson's problem"), {shown});
        }
        addGroup(tr("Your problems"), own);
        addGroup(tr("The paper's examples"), examplesIn("paper"));
        addGroup(tr("Gallery"), examplesIn("gallery"));
        box_->view()->setMinimumWidth(box_->view()->sizeHintForColumn(0) + 24);
    }
    box_->setCurrentIndex(static_cast<int>(std::ranges::find(items_, shown) - items_.begin()));
}

}  // namespace vilab
