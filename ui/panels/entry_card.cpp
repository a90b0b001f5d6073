#include "panels/entry_card.h"

#include <utility>

#include "methods/settings.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "support/words.h"

namespace vilab {
namespace {

/// The values of a method's options under these settings.
SettingsForm::Values optionValues(const MethodPointer& method, const Settings& settings) {
    return [method, options = resolveOptions(*method, settings)](const std::string& name) {
        const OptionSpec& spec = method->option(name);
        return spec.text(spec.valueIn(options));
    };
}

std::vector<SettingsForm::Setting> optionRows(const MethodDescriptor& method, bool prominent) {
    std::vector<SettingsForm::Setting> rows;
    for (const OptionSpec& spec : method.options) {
        if (spec.prominent != prominent) {
            continue;
        }
        SettingsForm::Setting setting{spec.name, qt(spec.symbol), qt(spec.gist), qt(spec.range()), qt(spec.meaning)};
        if (const auto* both = std::get_if<SwitchOption>(&spec.kind)) {
            setting.choices = {{qt(both->off), qt(both->off)}, {qt(both->on), qt(both->on)}};
        } else {
            setting.gist = qt(spec.gist.empty() ? spec.meaning : spec.gist);
            if (prominent) {
                setting.scale = SliderScale::of(std::get<NumberOption>(spec.kind), spec.usual);
            }
        }
        rows.push_back(std::move(setting));
    }
    return rows;
}

}  // namespace

EntryCard::EntryCard(Links links)
    : header_(new EntryHeader),
      tick_(new QCheckBox),
      body_(new QWidget),
      folded_(new QWidget),
      more_(new SmallLink(tr("More options"), tr("Show or hide the other options, and the entry's name"), [] {})),
      name_(new Field(
          tr("Name of the entry"), [this](const std::string& name) { rename(name); }, true)) {
    tick_->setToolTip(tr("Run this entry"));
    tick_->setAccessibleName(tick_->toolTip());
    tick_->setFocusPolicy(Qt::TabFocus);
    makeBody(links);
    QVBoxLayout* layout = column(this, 0);
    layout->setContentsMargins(8, 2, 8, 2);
    layout->setSpacing(0);
    QHBoxLayout* top = row({header_, tick_});
    top->setStretch(0, 1);
    layout->addLayout(top);
    layout->addWidget(body_);
    body_->hide();

    connect(tick_, &QCheckBox::clicked, this, &EntryCard::tick);
    connect(header_, &EntryHeader::renameWanted, this, &EntryCard::beginRenaming);
    connect(header_, &EntryHeader::removeWanted, this, &EntryCard::removeWanted);
    connect(header_, &EntryHeader::toggled, this, [this](bool open) {
        emit gestureEnded();
        body_->setVisible(open);
        showOptions(true);
    });
}

void EntryCard::makeBody(Links shown) {
    name_->shareUndo();
    name_->setPlaceholderText(tr("by how it differs"));
    name_->setToolTip(tr("Without a name of its own, an entry is called by how it differs."));
    column(folded_, 0)->addLayout(row({new QLabel(tr("name")), name_}));
    folded_->hide();
    more_->setCheckable(true);
    connect(more_, &QToolButton::toggled, folded_, &QWidget::setVisible);
    auto* duplicate = new SmallLink(tr("Duplicate"), tr("List this method again, to compare other options"),
                                    [this] { emit duplicateWanted(); });
    auto* remove = new SmallLink(tr("Remove"), tr("Remove this entry from the list"), [this] { emit removeWanted(); });
    remove->setObjectName("Remove method");
    QHBoxLayout* links = row({more_, nullptr, duplicate, remove});
    links->setSpacing(0);
    QVBoxLayout* layout = column(body_, 0);
    layout->setContentsMargins(0, 0, 0, 4);
    layout->setSpacing(2);
    edit_ = new SmallLink(tr("Edit the lines"), tr("Change the lines of this method, in all of its entries"),
                          [this] { emit editWanted(false); });
    editCopy_ = new SmallLink(tr("Edit a copy"), tr("List a copy of this method, and change the lines of that"),
                              [this] { emit editWanted(true); });
    layout->addLayout(row({edit_, editCopy_, nullptr}));
    layout->addLayout(links);
    offersEdit_ = shown == Links::All;
    duplicate->setVisible(shown == Links::All);
    remove->setVisible(shown == Links::All);
    layout->addWidget(folded_);
}

void EntryCard::showEntry(const MethodEntry& entry, const Solver& solver, const Settings& shared, const Settings& usual,
                          bool anew) {
    header_->showName(qt(solver.name), entry.ticked);
    tick_->setChecked(entry.ticked);
    solver_ = solver;
    if (!anew && entry == entry_ && shared == shared_ && usual == usual_) {
        return;
    }
    if (anew || entry.name != entry_.name) {
        name_->resetTo(qt(entry.name));
    }
    header_->setToolTip(plainTip(qt(solver.spelling + "\n" + entry.method->description)));
    edit_->setVisible(offersEdit_ && entry.method->isUsers());
    editCopy_->setVisible(offersEdit_ && entry.method->iteration);
    entry_ = entry;
    shared_ = shared;
    usual_ = usual;
    showOptions(anew);
}

void EntryCard::makeForms(const MethodPointer& method) {
    delete std::exchange(mainForm_, nullptr);
    delete std::exchange(foldedForm_, nullptr);
    if (!method) {
        return;
    }
    const auto addForm = [&](QWidget& holder, bool prominent) {
        auto* form = new SettingsForm(optionRows(*method, prominent),
                                      [this](const auto& option, const std::string& value, bool continues) {
                                          assignOption(option, value, continues);
                                      });
        connect(form, &SettingsForm::gestureEnded, this, &EntryCard::gestureEnded);
        static_cast<QBoxLayout*>(holder.layout())->insertWidget(0, form);
        form->show();
        return form;
    };
    mainForm_ = addForm(*body_, true);
    foldedForm_ = addForm(*folded_, false);
}

void EntryCard::showOptions(bool anew) {
    const MethodPointer method = header_->isChecked() ? entry_.method : nullptr;
    if (std::exchange(formMethod_, method) != method) {
        makeForms(method);
    }
    if (method) {
        const SettingsForm::Values values = optionValues(method, solver_.settings);
        const SettingsForm::Values usual = optionValues(method, sharedSettingsFor(*method, usual_));
        mainForm_->showValues(values, usual, anew);
        foldedForm_->showValues(values, usual, anew);
    }
}

void EntryCard::assignOption(const SettingsForm::Setting& option, const std::string& value, bool continues) {
    MethodEntry entry = entry_;
    const OptionSpec& spec = entry.method->option(option.name);
    const std::string plain = spec.text(spec.parse(value));
    // A value that the entry would have anyway is left out, so that it is not saved or copied as the user's choice.
    if (plain == optionValues(entry.method, sharedSettingsFor(*entry.method, shared_))(option.name)) {
        entry.clearOption(option.name);
    } else {
        entry.setOption(option.name, plain);
    }
    emit edited(entry, {tr("Change %1 of %2").arg(option.symbol, qt(entry.method->name)), continues});
}

void EntryCard::tick(bool ticked) {
    MethodEntry entry = entry_;
    entry.ticked = ticked;
    emit edited(entry, {(ticked ? tr("Tick %1") : tr("Untick %1")).arg(qt(solver_.name))});
    // The edit may have been refused.
    tick_->setChecked(entry_.ticked);
}

void EntryCard::rename(const std::string& name) {
    MethodEntry entry = entry_;
    entry.name = qt(name).simplified().toStdString();
    if (entry != entry_) {
        emit edited(entry, {tr("Rename %1").arg(qt(solver_.name))});
    }
}

void EntryCard::beginRenaming() {
    setOpen(true);
    more_->setChecked(true);
    name_->setFocus();
    name_->selectAll();
    scrollIntoView(*name_);
}

void EntryCard::setLit(bool lit) {
    if (std::exchange(lit_, lit) != lit) {
        update();
    }
}

void EntryCard::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    drawSheet(painter, rect(), palette(), lit_);
    if (lit_) {
        painter.setClipRect(0, 0, width(), body_->isHidden() ? height() : header_->geometry().bottom());
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(litColour(palette()));
        painter.drawRoundedRect(rect(), sheetRadius, sheetRadius);
    }
}

void EntryCard::enterEvent(QEnterEvent* /*event*/) {
    emit pointedAt(true);
}

void EntryCard::leaveEvent(QEvent* /*event*/) {
    emit pointedAt(false);
}

}  // namespace vilab
