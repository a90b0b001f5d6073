#include "panels/methods_panel.h"

#include <QEvent>
#include <algorithm>

#include "methods/method.h"
#include "model/words.h"
#include "plots/theme.h"
#include "support/text.h"

namespace vilab {

MethodsPanel::MethodsPanel(Workspace& workspace) : workspace_(workspace) {
    QVBoxLayout* layout = column(this, 6);
    layout->addWidget(heading(tr("Methods")));
    const std::array lines{row({}), row({})};
    for (const MethodSpec& spec : methodSpecs()) {
        QCheckBox* tick = ticks_.emplace_back(new QCheckBox(qt(spec.name)));
        tick->setObjectName(qt(spec.name));
        tick->setToolTip(plainTip(qt(spec.description)));
        tick->setIconSize({11, 11});
        lines.at(ticks_.size() <= 3 ? 0 : 1)->addWidget(tick);
        connect(tick, &QCheckBox::clicked, this, &MethodsPanel::tickMethods);
    }
    layout->addLayout(lines[0]);
    layout->addLayout(lines[1]);
    auto* form = new QWidget;
    grid_ = new QGridLayout(form);
    grid_->setContentsMargins(0, 0, 2, 0);
    grid_->setVerticalSpacing(1);
    grid_->setColumnStretch(1, 1);
    layout->addWidget(scrolled(form), 1);
    addRow("stop", tr("stop on"), "", tr("Which residual is compared with the tolerance."), {},
           {{tr("paper's residual"), "paper"}, {tr("natural residual"), "natural"}});
    addRow("tol", tr("tolerance"), "(0, ∞)", tr("A run has converged when its residual is below this."), {}, {});
    addRow("max_steps", tr("steps"), "0, 1, …", tr("The most steps that a run may take."), {}, {});
    for (const OptionSpec& spec : optionSpecs()) {
        std::vector<std::pair<QString, QString>> choices;
        if (const auto* both = std::get_if<SwitchOption>(&spec.kind)) {
            choices = {{tr("method's own"), ""}, {qt(both->off), qt(both->off)}, {qt(both->on), qt(both->on)}};
        }
        addRow(spec.name, qt(spec.symbol), qt(spec.range()), qt(spec.help), spec.methods, choices);
    }
    addRow("time_limit", tr("seconds"), "(0, ∞]", tr("The longest that a run may take."), {}, {});
    grid_->setRowStretch(grid_->rowCount(), 1);
    colourTicks();
    connect(&workspace, &Workspace::changed, this, [this](Workspace::Change change) {
        if (change != Workspace::Change::Starts) {
            showSettings(change == Workspace::Change::Scene);
        }
    });
}

void MethodsPanel::addRow(const std::string& name, const QString& symbol, const QString& range, const QString& help,
                          std::vector<std::string> methods, const std::vector<std::pair<QString, QString>>& choices) {
    const int line = grid_->rowCount();
    SettingRow added{name, std::move(methods), nullptr, nullptr, nullptr, {new QLabel(symbol)}};
    grid_->addWidget(added.widgets[0], line, 0);
    if (choices.empty()) {
        added.field =
            new Field(qt(name), [this, name](const std::string& text) { assign(name, std::string(trim(text))); });
        added.field->setMinimumWidth(40);
        auto* rangeLabel = new QLabel(range);
        rangeLabel->setForegroundRole(QPalette::PlaceholderText);
        added.widgets.insert(added.widgets.end(), {added.field, rangeLabel});
        grid_->addWidget(added.field, line, 1);
        grid_->addWidget(rangeLabel, line, 2);
        grid_->addWidget(added.field->errorLabel(), line + 1, 0, 1, 4);
    } else {
        QComboBox* box = added.box = choice(qt(name), {});
        for (const auto& [text, value] : choices) {
            box->addItem(text, value);
        }
        connect(box, &QComboBox::activated, this,
                [this, box, name] { assign(name, box->currentData().toString().toStdString()); });
        added.widgets.push_back(box);
        grid_->addWidget(box, line, 1, 1, 2);
    }
    for (QWidget* widget : added.widgets) {
        widget->setToolTip(plainTip(qt(name) + ": " + help));
    }
    added.reset = button("↺", tr("Reset %1").arg(qt(name)), [this, index = rows_.size()] { resetRow(index); });
    added.reset->setObjectName(added.reset->toolTip());
    added.reset->setAutoRaise(true);
    added.widgets.push_back(added.reset);
    grid_->addWidget(added.reset, line, 3);
    rows_.push_back(std::move(added));
}

void MethodsPanel::assign(const std::string& name, const std::string& value) {
    Settings settings = workspace_.scene().settings;
    settings.options.erase(name);
    // An option at its default is left out, so that it is not saved or copied as the user's choice.
    if (value != settingText(settings, name)) {
        assignSetting(settings, name, value);
    }
    workspace_.setSettings(std::move(settings));
}

void MethodsPanel::resetRow(std::size_t index) {
    const SettingRow& reset = rows_[index];
    const std::string usual = settingText(workspace_.scene().source->info().solver, reset.name);
    if (reset.field != nullptr) {
        reset.field->resetTo(qt(usual));
    }
    assign(reset.name, usual);
}

void MethodsPanel::tickMethods() {
    std::vector<std::string> methods;
    for (std::size_t i = 0; i < ticks_.size(); ++i) {
        if (ticks_[i]->isChecked()) {
            methods.push_back(methodSpecs()[i].id);
        }
    }
    workspace_.setMethods(std::move(methods));
}

void MethodsPanel::showSettings(bool anew) {
    const Scene& scene = workspace_.scene();
    for (std::size_t i = 0; i < ticks_.size(); ++i) {
        ticks_[i]->setChecked(std::ranges::count(scene.methods, methodSpecs()[i].id) > 0);
    }
    for (const SettingRow& shown : rows_) {
        const QString text = qt(settingText(scene.settings, shown.name));
        const bool read =
            shown.methods.empty() || std::ranges::find_first_of(shown.methods, scene.methods) != shown.methods.end();
        if (shown.box != nullptr) {
            shown.box->setCurrentIndex(shown.box->findData(text));
        } else if (anew || !read) {
            shown.field->resetTo(text);
        } else {
            shown.field->showValue(text);
        }
        for (QWidget* widget : shown.widgets) {
            widget->setVisible(read);
        }
    }
}

void MethodsPanel::colourTicks() {
    for (std::size_t i = 0; i < ticks_.size(); ++i) {
        ticks_[i]->setIcon(swatch(Theme::of(palette()).method(methodSpecs()[i].id)));
    }
}

void MethodsPanel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        colourTicks();
    }
}

}  // namespace vilab
