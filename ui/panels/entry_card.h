#pragma once

#include <QCheckBox>

#include "methods/entry.h"
#include "model/edit_step.h"
#include "panels/entry_header.h"
#include "panels/settings_form.h"

namespace vilab {

/// One method entry. Open, it shows the method's main options as sliders, and the others on demand. All of it derives
/// from the descriptor.
class EntryCard : public QWidget {
    Q_OBJECT

public:
    /// Beside the editor of a typed method, the card has its options only.
    enum class Links { All, Options };

    explicit EntryCard(Links links = Links::All);

    /// `shared` are the settings of all entries, and `usual` the problem's own. `anew` drops what is being typed.
    void showEntry(const MethodEntry& entry, const Solver& solver, const Settings& shared, const Settings& usual,
                   bool anew);
    void setOpen(bool open) { header_->setChecked(open); }
    void setLit(bool lit);
    [[nodiscard]] EntryHeader& header() const { return *header_; }

signals:
    void edited(const vilab::MethodEntry& entry, const vilab::EditStep& step);
    void gestureEnded();
    void editWanted(bool asCopy);
    void duplicateWanted();
    void removeWanted();
    void pointedAt(bool inside);

protected:
    void paintEvent(QPaintEvent* event) override;
    void enterEvent(QEnterEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    void makeBody(Links shown);
    /// Only an open card has forms, so that a closed one costs nothing while a slider is dragged.
    void makeForms(const MethodPointer& method);
    void showOptions(bool anew);
    void assignOption(const SettingsForm::Setting& option, const std::string& value, bool continues);
    void tick(bool ticked);
    void rename(const std::string& name);
    void beginRenaming();

    MethodEntry entry_;
    Solver solver_;
    Settings shared_;
    Settings usual_;
    bool lit_ = false;
    bool offersEdit_ = true;

    EntryHeader* header_;
    QCheckBox* tick_;
    QWidget* body_;
    QWidget* folded_;
    QToolButton* more_;
    QToolButton* edit_ = nullptr;
    QToolButton* editCopy_ = nullptr;
    Field* name_;
    /// Whose options the forms hold; null while there are none.
    MethodPointer formMethod_;
    SettingsForm* mainForm_ = nullptr;
    SettingsForm* foldedForm_ = nullptr;
};

}  // namespace vilab
