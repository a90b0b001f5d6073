#include "window/method_editor.h"

#include <QScopedValueRollback>

#include "language/formula_error.h"
#include "language/iteration.h"
#include "model/typed_edits.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "panels/underline.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {

MethodEditor::MethodEditor(Document& document)
    : document_(document),
      text_(new TextEditor(TextEditor::Language::Method)),
      status_(new EditorStatus("Method", 3)),
      card_(new EntryCard(EntryCard::Links::Options)) {
    setObjectName("Method editor");
    keepKeysForInputs(*this);
    layOut();
    constexpr int millisecondsOfPause = 1000;
    pause_.setSingleShot(true);
    pause_.setInterval(millisecondsOfPause);
    connect(&pause_, &QTimer::timeout, &document, &Document::endGesture);
    connect(text_, &QPlainTextEdit::textChanged, this, [this] {
        if (!isFilling_) {
            edit(text_->text(), true);
        }
    });
    connect(status_, &EditorStatus::sliderWanted, this,
            [this](const QString& name) { edit(withParam(text_->text(), name.toStdString()), false); });
    connect(card_, &EntryCard::edited, this, [this](const MethodEntry& changed, const EditStep& step) {
        if (entry() != nullptr && changed.method == entry()->method) {
            document_.edit(step, [&](Scene& scene) { scene.methods.at(position_) = changed; });
        }
    });
    connect(card_, &EntryCard::gestureEnded, &document, &Document::endGesture);
    connect(&document, &Document::changed, this,
            [this](Document::Change change) { refresh(change == Document::Change::Scene); });
    connect(&document, &Document::stepped, this, [this] { refresh(true); });
}

void MethodEditor::layOut() {
    QFont small = text_->font();
    small.setPointSizeF(smallerFont(font()).pointSizeF());
    text_->setFont(small);
    text_->setMinimumHeight(8 * text_->fontMetrics().lineSpacing());
    QLabel* reminder = paragraph();
    reminder->setFont(smallerFont(font()));
    reminder->setText(
        tr("The lines run once a step. <b>x</b> is the iterate, and <b>k</b> counts the steps. There are <b>F(v)</b>, "
           "<b>P(v)</b>, <b>dot(u,&nbsp;v)</b>, <b>norm(v)</b> and <b>if(a&nbsp;&lt;&nbsp;b,&nbsp;u,&nbsp;v)</b>. "
           "A <b>param</b> gets a slider, and a <b>start</b> line runs once."));
    auto* saveLink =
        new SmallLink(tr("Save as a file…"), tr("With the values of its sliders, for the command line or for others"),
                      [this] { save(); });
    auto* done = new SmallLink(tr("Done"), tr("Back to the set-up. The method stays in the list"), [this] { end(); });
    card_->setObjectName("Edited entry");
    auto* content = new QWidget;
    QVBoxLayout* parts = column(content, 8);
    parts->addLayout(row({sectionTitle(tr("Your method")), nullptr, saveLink, done}));
    parts->addWidget(reminder);
    parts->addWidget(text_, 1);
    parts->addWidget(status_);
    parts->addWidget(card_);
    column(this, 0)->addWidget(scrolled(content));
    setAutoFillBackground(true);
}

QSize MethodEditor::sizeHint() const {
    constexpr int lettersAcross = 52;
    return {lettersAcross * text_->fontMetrics().horizontalAdvance('n'), 600};
}

void MethodEditor::typeNew() {
    begin(addNewTypedMethod(document_));
}

void MethodEditor::editEntry(int entry, bool asCopy) {
    begin(asCopy ? addCopyOfTypedMethod(document_, entry) : document_.scene().methods.at(entry).method->id, entry);
}

void MethodEditor::openText(const MethodText& file) {
    if (!document_.scene().source) {
        emit document_.refused(tr("Finish this problem, or pick another, before you open a method for it."));
        return;
    }
    begin(addTypedMethod(document_, file));
}

void MethodEditor::begin(const std::string& id, int near) {
    id_ = id;
    position_ = near;
    refresh(true);
    if (entry() != nullptr) {
        card_->setOpen(true);
        selectItsRun();
        emit opened();
        text_->setFocus();
        text_->moveCursor(QTextCursor::End);
        text_->goToError();
    }
}

// So that the stages and the inspector are about this method. The runs go by entry, and then by start.
void MethodEditor::selectItsRun() {
    const std::vector<MethodEntry>& entries = document_.scene().methods;
    const auto before = std::count_if(entries.begin(), entries.begin() + position_, std::mem_fn(&MethodEntry::ticked)) *
                        std::ranges::count_if(document_.starts(), &Start::ticked);
    if (entries[position_].ticked) {
        document_.changeView([&](ViewSettings& view) { view.selectedRun = static_cast<int>(before); });
    }
}

void MethodEditor::end() {
    id_.clear();
    position_ = -1;
    emit closed();
}

const MethodEntry* MethodEditor::entry() const {
    const std::vector<MethodEntry>& entries = document_.scene().methods;
    const bool isThere = position_ >= 0 && position_ < std::ssize(entries) && entries[position_].method->id == id_;
    return isThere ? &entries[position_] : nullptr;
}

void MethodEditor::refresh(bool anew) {
    if (id_.empty()) {
        return;
    }
    const Scene& scene = document_.scene();
    for (int other = 0; entry() == nullptr && other < std::ssize(scene.methods); ++other) {
        position_ = other;
    }
    const MethodEntry* shown = entry();
    if (shown == nullptr) {
        end();
        return;
    }
    if (const std::string& text = typedTextOf(*shown); text != text_->text()) {
        const QScopedValueRollback filling(isFilling_, true);
        replaceWhatDiffers(*text_, qt(text));
    }
    const Settings usual = scene.usualSettings();
    card_->showEntry(*shown, solversOf(scene.methods, scene.settings, usual)[position_], scene.settings, usual, anew);
    showFault(*shown);
}

QString MethodEditor::stateWords(const MethodEntry& shown) const {
    QString words =
        shown.ticked ? tr("No errors. The runs follow as you type.") : tr("No errors. Tick it to see it run.");
    if (const auto entries = std::ranges::count(document_.scene().methods, shown.method, &MethodEntry::method);
        entries > 1) {
        words += tr(" %1 entries share these lines.").arg(entries);
    }
    if (document_.isBorrowed()) {
        words += tr(" Save before you quit: once you leave this page, the method is only under Methods → Add.");
    }
    return words;
}

void MethodEditor::showFault(const MethodEntry& shown) {
    const std::string& text = typedTextOf(shown);
    try {
        // Only a draft has a fault, and this is called at every move of a slider or a start.
        if (shown.draft) {
            readIteration(text);
        }
        underlineError(*text_, std::nullopt);
        status_->showState(stateWords(shown));
    } catch (const FormulaError& error) {
        const int line = placeAfter({"", 1, 1}, std::string_view(text).substr(0, error.span().begin)).line;
        const auto* unknown = dynamic_cast<const UnknownNameError*>(&error);
        underlineError(*text_, error.span());
        status_->showError(tr("Line %1: %2").arg(QString::number(line), qt(error.what())) +
                               (shown.ticked ? tr("\nThe last good version runs.") : ""),
                           "");
        status_->offer(unknown != nullptr ? qt(unknown->name()) : "", false);
    }
}

void MethodEditor::edit(const std::string& text, bool continues) {
    if (const MethodEntry* shown = entry(); shown != nullptr && text != typedTextOf(*shown)) {
        editTypedMethod(document_, id_, text, {tr("Edit %1").arg(qt(shown->method->name)), continues});
        pause_.start();
    }
}

void MethodEditor::save() {
    if (entry() == nullptr) {
        return;
    }
    const MethodEntry shown = *entry();
    const std::string text = withValuesOfSliders(shown);
    // The file and the editor then agree, so that a copied command can name the file.
    edit(text, false);
    const QString name = qt(shown.name.empty() ? shown.method->name : shown.name).replace('/', '-');
    emit saveWanted(name + qt(std::string(methodExtension)), text);
}

void MethodEditor::showLines(const std::vector<QPen>& lines) {
    if (position_ >= 0 && position_ < std::ssize(lines)) {
        card_->header().showLine(lines[position_]);
    }
}

}  // namespace vilab
