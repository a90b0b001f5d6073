#include "panels/stopping_panel.h"

#include <map>

#include "methods/settings.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "support/words.h"

namespace vilab {

StoppingPanel::StoppingPanel()
    : line_(new SmallLink("", tr("Show or hide the stopping rule and the limits"), [] {})),
      form_(new SettingsForm(
          {{"stop",
            tr("stop on"),
            "",
            "",
            tr("Which residual is compared with the tolerance: the paper's, α‖x − P(x − F(x)/α)‖, or the natural one, "
               "‖x − P(x − F(x))‖."),
            {{tr("paper's residual"), "paper"}, {tr("natural residual"), "natural"}}},
           {"tol", tr("tolerance"), "", "(0, ∞)", tr("A run has converged when that residual is below this.")},
           {"max_steps", tr("step limit"), "", "0, 1, …", tr("The most steps that a run may take.")},
           {"time_limit", tr("time limit"), tr("seconds"), "(0, ∞]", tr("The longest that a run may take.")}},
          [this](const auto& setting, const std::string& value, bool continues) {
              assign(setting, value, continues);
          })) {
    line_->setObjectName("Stopping rule");
    line_->setCheckable(true);
    line_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    QVBoxLayout* layout = column(this, 0);
    layout->addWidget(line_);
    layout->addWidget(form_);
    form_->layout()->setContentsMargins(4, 0, 0, 0);
    form_->hide();
    connect(line_, &QToolButton::toggled, this, [this](bool open) {
        form_->setVisible(open);
        scrollIntoView(*this);
    });
    connect(form_, &SettingsForm::gestureEnded, this, &StoppingPanel::gestureEnded);
}

void StoppingPanel::showSettings(const Settings& settings, const Settings& usual, bool anew) {
    settings_ = settings;
    const QString rule =
        settings.stop == StopRule::Paper ? tr("Stop at paper's residual %1") : tr("Stop at natural residual %1");
    line_->setText(rule.arg(number(settings.tolerance)));
    form_->showValues([&](const std::string& name) { return settingText(settings, name); },
                      [&](const std::string& name) { return settingText(usual, name); }, anew);
}

void StoppingPanel::assign(const SettingsForm::Setting& setting, const std::string& value, bool continues) {
    Settings settings = settings_;
    assignSetting(settings, setting.name, value);
    const std::map<std::string, QString> stepNames{{"stop", tr("Change the stopping rule")},
                                                   {"tol", tr("Change the tolerance")},
                                                   {"max_steps", tr("Change the step limit")},
                                                   {"time_limit", tr("Change the time limit")}};
    emit edited(settings, {stepNames.at(setting.name), continues});
}

}  // namespace vilab
