#pragma once

#include <QToolButton>

#include "model/edit_step.h"
#include "panels/settings_form.h"
#include "vilab/solve.h"

namespace vilab {

/// A line that says when runs stop, and unfolds into the rule and the limits.
class StoppingPanel : public QWidget {
    Q_OBJECT

public:
    StoppingPanel();

    /// `usual` are the problem's own. `anew` drops what is being typed.
    void showSettings(const Settings& settings, const Settings& usual, bool anew);

signals:
    void edited(const vilab::Settings& settings, const vilab::EditStep& step);
    void gestureEnded();

private:
    void assign(const SettingsForm::Setting& setting, const std::string& value, bool continues);

    QToolButton* line_;
    SettingsForm* form_;
    Settings settings_;
};

}  // namespace vilab
