#include "panels/methods_panel.h"

#include <QEvent>
#include <QHeaderView>
#include <QMenu>
#include <QShortcut>
#include <algorithm>

#include "methods/registry.h"
#include "methods/settings.h"
#include "plots/theme.h"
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

}  // namespace

MethodsPanel::MethodsPanel()
    : model_(new EntriesModel([](int colour) { return swatch(Theme::of(QPalette()).category(colour)); }, this)),
      list_(table(tr("Methods"), model_)),
      duplicate_(
          button(tr("Duplicate"), tr("List this method again, to give it other options"), [this] { duplicate(); })),
      remove_(button("−", tr("Remove this method from the list"), [this] { remove(); })),
      optionsHeading_(paragraph()),
      more_(button(tr("More options"), tr("Show or hide the other options"), [this] { showOptions(false); })),
      optionsLayout_(new QVBoxLayout),
      stopping_(makeStoppingForm()) {
    QToolButton* add = menuButton(tr("Add"), tr("Add a method to the list"));
    add->setObjectName("Add method");
    add->menu()->setToolTipsVisible(true);
    connect(add->menu(), &QMenu::aboutToShow, this, [this, menu = add->menu()] {
        menu->clear();
        for (const MethodPointer& method : registeredMethods()) {
            const auto append = [this, method] {
                insert(model_->rowCount({}), {method}, tr("Add %1").arg(qt(method->name)));
            };
            menu->addAction(qt(method->name).replace('&', "&&"), this, append)
                ->setToolTip(plainTip(qt(method->description)));
        }
    });
    remove_->setObjectName("Remove method");
    list_->horizontalHeader()->hide();
    more_->setCheckable(true);
    more_->setAutoRaise(true);
    more_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    optionsLayout_->setSpacing(1);
    auto* forms = new QWidget;
    QVBoxLayout* formsLayout = column(forms, 0);
    formsLayout->addLayout(row({optionsHeading_, more_}));
    formsLayout->addLayout(optionsLayout_);
    formsLayout->addWidget(heading(tr("When all runs stop")));
    formsLayout->addWidget(stopping_);
    formsLayout->addStretch(1);
    QVBoxLayout* layout = column(this, 6);
    layout->addLayout(row({heading(tr("Methods")), nullptr, add, duplicate_, remove_}));
    layout->addWidget(list_);
    layout->addWidget(scrolled(forms), 1);
    new QShortcut(QKeySequence::Delete, list_, this, &MethodsPanel::remove, Qt::WidgetShortcut);
    connect(model_, &EntriesModel::edited, this, &MethodsPanel::entriesEdited);
    connect(list_->selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this](const QModelIndex& current) {
        if (current.isValid() && std::exchange(chosen_, current.row()) != current.row()) {
            emit gestureEnded();
            showOptions(true);
        }
    });
}

SettingsForm* MethodsPanel::makeStoppingForm() {
    const auto assign = [this](const SettingsForm::Setting& setting, const std::string& value, bool typed) {
        Settings settings = settings_;
        assignSetting(settings, setting.name, value);
        const std::map<std::string, QString> names{{"stop", tr("Change the stopping rule")},
                                                   {"tol", tr("Change the tolerance")},
                                                   {"max_steps", tr("Change the step limit")},
                                                   {"time_limit", tr("Change the time limit")}};
        emit settingsEdited(settings, {names.at(setting.name), typed});
    };
    auto* form = new SettingsForm(
        {{"stop",
          tr("stop on"),
          "",
          tr("Which residual is compared with the tolerance."),
          {{tr("paper's residual"), "paper"}, {tr("natural residual"), "natural"}}},
         {"tol", tr("tolerance"), "(0, ∞)", tr("A run has converged when its residual is below this.")},
         {"max_steps", tr("steps"), "0, 1, …", tr("The most steps that a run may take.")},
         {"time_limit", tr("seconds"), "(0, ∞]", tr("The longest that a run may take.")}},
        assign);
    connect(form, &SettingsForm::typingEnded, this, &MethodsPanel::gestureEnded);
    return form;
}

void MethodsPanel::showMethods(const std::vector<MethodEntry>& entries, const Settings& settings, const Settings& usual,
                               bool anew) {
    // An entry that an undo has changed comes into view.
    const auto differing = std::ranges::mismatch(entries, model_->entries()).in1;
    const int wanted = differing != entries.end() ? static_cast<int>(differing - entries.begin()) : chosen_;
    settings_ = settings;
    usual_ = usual;
    model_->show(entries, solversOf(entries, settings, usual));
    constexpr int mostRowsShown = 5;
    const int rows = std::clamp(model_->rowCount({}), 1, mostRowsShown);
    list_->setFixedHeight(rows * list_->verticalHeader()->defaultSectionSize() + 2 * list_->frameWidth());
    chooseEntry(wanted);
    showOptions(anew);
    stopping_->showValues([&](const std::string& name) { return settingText(settings, name); },
                          [&](const std::string& name) { return settingText(usual, name); }, anew);
}

void MethodsPanel::chooseEntry(int index) {
    const int count = model_->rowCount({});
    if (count == 0) {
        chosen_ = -1;
    } else {
        list_->setCurrentIndex(model_->index(std::clamp(index, 0, count - 1)));
    }
}

void MethodsPanel::makeOptionForms() {
    for (const bool prominent : {true, false}) {
        std::vector<SettingsForm::Setting> options;
        for (const OptionSpec& spec : formMethod_ ? formMethod_->options : std::vector<OptionSpec>()) {
            if (spec.prominent != prominent) {
                continue;
            }
            options.push_back({spec.name, qt(spec.symbol), qt(spec.range()), qt(spec.meaning)});
            if (const auto* both = std::get_if<SwitchOption>(&spec.kind)) {
                options.back().choices = {{qt(both->off), qt(both->off)}, {qt(both->on), qt(both->on)}};
            }
        }
        SettingsForm*& form = optionForms_.at(prominent ? 0 : 1);
        delete form;
        form = new SettingsForm(options, [this](const auto& option, const std::string& value, bool typed) {
            assignOption(option, value, typed);
        });
        connect(form, &SettingsForm::typingEnded, this, &MethodsPanel::gestureEnded);
        optionsLayout_->addWidget(form);
        form->show();
    }
    QWidget* previous = more_;
    for (const SettingsForm* form : optionForms_) {
        previous = followInTabOrder(previous, *form);
    }
}

void MethodsPanel::showOptions(bool anew) {
    const Solver* solver = chosen_ >= 0 ? &model_->solvers().at(chosen_) : nullptr;
    const MethodPointer method = solver != nullptr ? solver->method : nullptr;
    if (std::exchange(formMethod_, method) != method) {
        makeOptionForms();
    }
    duplicate_->setEnabled(solver != nullptr);
    remove_->setEnabled(solver != nullptr);
    more_->setVisible(solver != nullptr);
    more_->setArrowType(more_->isChecked() ? Qt::DownArrow : Qt::RightArrow);
    if (solver == nullptr) {
        optionsHeading_->setText(tr("Add a method to see it run."));
        return;
    }
    optionsHeading_->setText("<b>" + html(solver->name) + "</b>");
    optionForms_[1]->setVisible(more_->isChecked());
    for (SettingsForm* form : optionForms_) {
        form->showValues(optionValues(method, solver->settings), optionValues(method, usual_), anew);
    }
}

void MethodsPanel::assignOption(const SettingsForm::Setting& option, const std::string& value, bool typed) {
    std::vector<MethodEntry> entries = model_->entries();
    MethodEntry& entry = entries.at(chosen_);
    const OptionSpec& spec = entry.method->option(option.name);
    const std::string plain = spec.text(spec.parse(value));
    // A value that the entry would have anyway is left out, so that it is not saved or copied as the user's choice.
    if (plain == optionValues(entry.method, settings_)(option.name)) {
        entry.clearOption(option.name);
    } else {
        entry.setOption(option.name, plain);
    }
    emit entriesEdited(entries, {tr("Change %1 of %2").arg(option.symbol, qt(entry.method->name)), typed});
}

void MethodsPanel::insert(int index, MethodEntry entry, const QString& stepName) {
    std::vector<MethodEntry> entries = model_->entries();
    entries.insert(entries.begin() + index, std::move(entry));
    emit entriesEdited(entries, {stepName});
    chooseEntry(index);
}

void MethodsPanel::duplicate() {
    const MethodEntry& entry = model_->entries().at(chosen_);
    insert(chosen_ + 1, {entry.method, entry.options}, tr("Duplicate %1").arg(qt(model_->solvers().at(chosen_).name)));
}

void MethodsPanel::remove() {
    if (chosen_ >= 0) {
        std::vector<MethodEntry> entries = model_->entries();
        entries.erase(entries.begin() + chosen_);
        emit entriesEdited(entries, {tr("Remove %1").arg(qt(model_->solvers().at(chosen_).name))});
    }
}

void MethodsPanel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        list_->viewport()->update();
    }
}

}  // namespace vilab
