#include "panels/methods_panel.h"

#include <QMenu>
#include <algorithm>
#include <utility>

#include "methods/registry.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "support/words.h"

namespace vilab {

MethodsPanel::MethodsPanel()
    : cardsLayout_(new QVBoxLayout), whenEmpty_(controlWord(tr("Add a method to see it run."))) {
    auto* add = new SmallLink(tr("+ Add"), tr("Add a method to the list"));
    add->setObjectName("Add method");
    add->menu()->setToolTipsVisible(true);
    connect(add->menu(), &QMenu::aboutToShow, this, [this, menu = add->menu()] { fillMenu(*menu); });
    QVBoxLayout* layout = column(this, 0);
    layout->addLayout(row({sectionTitle(tr("Methods")), nullptr, add}));
    layout->addLayout(cardsLayout_);
    layout->addWidget(whenEmpty_);
    cardsLayout_->setSpacing(4);
}

void MethodsPanel::fillMenu(QMenu& menu) {
    const auto offer = [&](const std::string& name, const std::string& tip, const std::function<void()>& action) {
        menu.addAction(qt(name).replace('&', "&&"), this, action)->setToolTip(plainTip(qt(tip)));
    };
    menu.clear();
    bool wasTyped = false;
    for (const MethodPointer& method : registeredMethods()) {
        if (const bool isTyped = method->iteration != nullptr; std::exchange(wasTyped, isTyped) != isTyped) {
            menu.addSeparator();
        }
        offer(method->name, method->description, [this, method] {
            insert(static_cast<int>(entries_.size()), {method}, tr("Add %1").arg(qt(method->name)));
        });
    }
    menu.addSeparator();
    for (const MethodText& typed : usersMethods_ ? usersMethods_() : std::vector<MethodText>()) {
        offer(std::filesystem::path(typed.name).stem(), typed.text, [this, typed] { emit usersMethodWanted(typed); });
    }
    menu.addAction(tr("Type your own…"), this, &MethodsPanel::typingWanted)
        ->setToolTip(tr("Write a method in a few lines, and watch it run"));
}

void MethodsPanel::addCard() {
    const int index = static_cast<int>(cards_.size());
    auto* card = new EntryCard;
    card->setObjectName(QString("Entry %1").arg(index + 1));
    cards_.push_back(card);
    cardsLayout_->addWidget(card);
    connect(card, &EntryCard::edited, this, [this, index](const MethodEntry& entry, const EditStep& step) {
        // A name that was being typed is still applied when its card goes.
        if (index < std::ssize(entries_)) {
            std::vector<MethodEntry> entries = entries_;
            entries[index] = entry;
            emit edited(entries, step);
        }
    });
    connect(card, &EntryCard::gestureEnded, this, &MethodsPanel::gestureEnded);
    connect(card, &EntryCard::editWanted, this, [this, index](bool asCopy) { emit editWanted(index, asCopy); });
    connect(card, &EntryCard::duplicateWanted, this, [this, index] { duplicate(index); });
    connect(card, &EntryCard::removeWanted, this, [this, index] { remove(index); });
    connect(card, &EntryCard::pointedAt, this,
            [this, index](bool inside) { emit pointedAt(inside ? std::optional(index) : std::nullopt); });
}

void MethodsPanel::showMethods(const std::vector<MethodEntry>& entries, const Settings& settings, const Settings& usual,
                               bool anew) {
    if (!anew && entries == entries_ && settings == settings_ && usual == usual_) {
        return;
    }
    const auto differing = static_cast<int>(std::ranges::mismatch(entries, entries_).in1 - entries.begin());
    const bool resized = entries.size() != entries_.size();
    const bool hasOtherOptions =
        !resized && differing < std::ssize(entries) && entries[differing].options != entries_[differing].options;
    entries_ = entries;
    settings_ = settings;
    usual_ = usual;
    while (cards_.size() < entries.size()) {
        addCard();
    }
    const std::vector<Solver> solvers = solversOf(entries, settings, usual);
    for (std::size_t i = 0; i < cards_.size(); ++i) {
        const bool used = i < entries.size();
        if (used) {
            // After an entry has come or gone, a card may stand for another than before.
            cards_[i]->showEntry(entries[i], solvers[i], settings, usual, anew || resized);
        }
        cards_[i]->setEnabled(used);
        cards_[i]->setVisible(used);
    }
    whenEmpty_->setVisible(entries.empty());
    // What an edit or an undo has changed comes into view.
    if (resized) {
        showLines(lines_);
        openOnly(differing);
    } else if (hasOtherOptions) {
        cards_[differing]->setOpen(true);
    }
}

void MethodsPanel::showLines(const std::vector<QPen>& lines) {
    lines_ = lines;
    for (std::size_t i = 0; i < cards_.size(); ++i) {
        cards_[i]->header().showLine(i < lines_.size() ? std::optional(lines_[i]) : std::nullopt);
    }
}

void MethodsPanel::light(std::optional<int> entry) {
    for (int i = 0; i < std::ssize(cards_); ++i) {
        cards_[i]->setLit(entry == i);
    }
}

void MethodsPanel::openOnly(int index) {
    const int nearest = std::min(index, static_cast<int>(entries_.size()) - 1);
    for (int i = 0; i < std::ssize(cards_); ++i) {
        cards_[i]->setOpen(i == nearest);
    }
}

void MethodsPanel::insert(int index, MethodEntry entry, const QString& stepName) {
    std::vector<MethodEntry> entries = entries_;
    entries.insert(entries.begin() + index, std::move(entry));
    emit edited(entries, {stepName});
    if (entries_.size() == entries.size()) {
        openOnly(index);
        scrollIntoView(*cards_[index]);
    }
}

void MethodsPanel::duplicate(int index) {
    const MethodEntry& entry = entries_.at(index);
    insert(index + 1, {.method = entry.method, .options = entry.options, .draft = entry.draft},
           tr("Duplicate %1").arg(cards_[index]->header().name()));
}

void MethodsPanel::remove(int index) {
    std::vector<MethodEntry> entries = entries_;
    entries.erase(entries.begin() + index);
    emit edited(entries, {tr("Remove %1").arg(cards_[index]->header().name())});
}

}  // namespace vilab
