#pragma once

#include "model/entries_model.h"
#include "panels/settings_form.h"

namespace vilab {

/// The method entries, the options of the chosen one, and when runs stop. All of it derives from the descriptors.
class MethodsPanel : public QWidget {
    Q_OBJECT

public:
    MethodsPanel();

    /// `usual` are the problem's own settings. `anew` drops what is being typed.
    void showMethods(const std::vector<MethodEntry>& entries, const Settings& settings, const Settings& usual,
                     bool anew);
    void chooseEntry(int index);

signals:
    void entriesEdited(const std::vector<vilab::MethodEntry>& entries, const vilab::EditStep& step);
    void settingsEdited(const vilab::Settings& settings, const vilab::EditStep& step);
    void gestureEnded();

protected:
    void changeEvent(QEvent* event) override;

private:
    SettingsForm* makeStoppingForm();
    void makeOptionForms();
    void showOptions(bool anew);
    void assignOption(const SettingsForm::Setting& option, const std::string& value, bool typed);
    void insert(int index, MethodEntry entry, const QString& stepName);
    void duplicate();
    void remove();

    EntriesModel* model_;
    QTableView* list_;
    QToolButton* duplicate_;
    QToolButton* remove_;
    QLabel* optionsHeading_;
    QToolButton* more_;
    QVBoxLayout* optionsLayout_;
    /// The prominent options of `formMethod_`, and the rest.
    std::array<SettingsForm*, 2> optionForms_{};
    MethodPointer formMethod_;
    SettingsForm* stopping_;
    Settings settings_;
    Settings usual_;
    /// −1 while there are no entries.
    int chosen_ = -1;
};

}  // namespace vilab
