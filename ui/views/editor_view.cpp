#include "views/editor_view.h"

#include <QRegularExpression>
#include <QSplitter>
#include <algorithm>
#include <array>
#include <utility>

#include "document/scene_text.h"
#include "io/toml_writing.h"
#include "language/model_page.h"
#include "model/declarations.h"
#include "model/edits.h"
#include "model/model_diagnosis.h"
#include "panels/controls.h"
#include "panels/templates_button.h"
#include "panels/underline.h"
#include "plots/run_figures.h"
#include "support/text.h"
#include "support/words.h"
#include "views/editor_words.h"

namespace vilab {
namespace {

constexpr std::size_t longestEditable = 1'000'000;

/// The form knows the keys of F and C in problem files only.
bool hasForm(const ProblemText& text) {
    return text.notation == ProblemText().notation && !holdsModel(text);
}

bool looksLikeProblemFile(const std::string& model) {
    static const QRegularExpression key(R"(^\s*(F|M|model)\s*=\s*["'\[])", QRegularExpression::MultilineOption);
    return qt(model).contains(key);
}

}  // namespace

EditorView::EditorView(Document& document, LiveRuns& runs)
    : RunsView(document, runs, false),
      model_(new ModelEditor),
      form_(new ProblemForm),
      text_(new TextEditor),
      tabs_(new QTabWidget),
      status_(new EditorStatus),
      preview_(new ProblemPreview),
      derived_(new DerivedView) {
    board().addPlot(
        tr("Preview of the residual"), [&runs](const Theme& theme) { return residualFigure(runs.onShow(), theme); }, 1,
        0);
    board().grid().setRowStretch(0, 2);
    board().grid().setRowStretch(1, 1);
    layOut();
    connectInputs();
    connect(&runs, &LiveRuns::changed, this, [this, &document] {
        if (const Scene& scene = document.scene();
            isVisible() && scene.source && !scene.draft && scene.unwritten.empty()) {
            status_->showState(goodState());
        }
    });
    connect(&document, &Document::changed, this, &EditorView::showText);
    connect(&document, &Document::buildingChanged, this, &EditorView::showState);
    connect(&document, &Document::draftErrorChanged, this, [this, &document] {
        const std::optional<Draft>& draft = document.scene().draft;
        if (document.draftError() && draft && !draft->text.path.empty() && !draft->text.edited) {
            showErrorOfFile();
        } else {
            showState();
        }
    });
}

void EditorView::layOut() {
    tabs_->setAccessibleName(tr("Model, form or text"));
    tabs_->addTab(model_, tr("Model"));
    tabs_->addTab(scrolled(form_), tr("Form"));
    tabs_->addTab(text_, tr("Text"));
    tabs_->setCornerWidget(makeTemplatesButton([this](const ProblemText& text) { begin(text); }));
    showTabs(Tabs::FormAndText);
    const auto splitter = [](const char* name, Qt::Orientation way, QWidget* first, QWidget* second, int percent) {
        auto* made = new QSplitter(way);
        made->setObjectName(name);
        made->addWidget(first);
        made->addWidget(second);
        made->setSizes({100 * percent, 100 * (100 - percent)});
        return made;
    };
    auto* left = new QWidget;
    QVBoxLayout* layout = column(left, 3);
    layout->addWidget(status_);
    layout->addWidget(splitter("Model and derived F", Qt::Vertical, tabs_, derived_, 62), 1);
    QSplitter* right = splitter("Typeset problem and plots", Qt::Vertical, preview_, &board(), 31);
    column(this, 0)->addWidget(splitter("Editor and preview", Qt::Horizontal, left, right, 52));
}

void EditorView::connectInputs() {
    constexpr int pauseInMilliseconds = 1000;
    pause_.setSingleShot(true);
    pause_.setInterval(pauseInMilliseconds);
    connect(&pause_, &QTimer::timeout, &document(), &Document::endGesture);
    connect(model_, &QPlainTextEdit::textChanged, this, [this] {
        if (shown_ && held_) {
            edit(held_->replacedIn(shown_->content, model_->text()), {}, tr("Edit the model"));
        }
    });
    connect(model_, &QPlainTextEdit::cursorPositionChanged, this, [this] {
        preview_->scrollTo(model_->textCursor().blockNumber() / std::max(1.0, model_->blockCount() - 1.0));
    });
    // Queued, since each key closes the list before it opens it again.
    connect(model_, &ModelEditor::completionEnded, this, &EditorView::showState, Qt::QueuedConnection);
    connect(text_, &QPlainTextEdit::textChanged, this, [this] { edit(text_->text(), {}, tr("Edit the text")); });
    connect(form_, &ProblemForm::edited, this,
            [this](const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& label) {
                edit(content, unwritten, tr("Edit %1").arg(label));
            });
    connect(form_, &ProblemForm::filled, this, &EditorView::showState);
    connect(status_, &EditorStatus::variableWanted, this, [this](const QString& name) { declare(name, true); });
    connect(status_, &EditorStatus::sliderWanted, this, [this](const QString& name) { declare(name, false); });
    connect(status_, &EditorStatus::removalWanted, this, [this](const QString& key) {
        mend([&](const std::string& content) { return withTomlValue(content, "", key.toStdString(), ""); },
             tr("Remove the %1").arg(key));
    });
    connect(tabs_, &QTabWidget::currentChanged, this, &EditorView::showState);
    connect(derived_, &DerivedView::helpWanted, this, &EditorView::helpWanted);
}

void EditorView::begin(const ProblemText& text) {
    newProblem(document(), text);
    if (tabs_->currentWidget() == model_) {
        model_->moveCursor(QTextCursor::End);
    }
    const bool isOnForm = tabs_->currentWidget() != model_ && tabs_->currentWidget() != text_;
    (isOnForm ? form_ : tabs_->currentWidget())->setFocus();
}

void EditorView::showEvent(QShowEvent* /*event*/) {
    showText();
}

void EditorView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        showState();
    }
    RunsView::changeEvent(event);
}

void EditorView::declare(const QString& name, bool asVariable) {
    const Diagnosis diagnosis = diagnoseDraft();
    const auto declared = [&](const std::string& content) {
        if (!held_) {
            return (asVariable ? withVariable : withSlider)(content, name.toStdString());
        }
        // The offer may be of an earlier text, in which the name stood elsewhere.
        const std::string& model = held_->model.text;
        if (namesDeclaredIn(textsOf(statementsSoFar(model))).contains(name.toStdString())) {
            return content;
        }
        const std::size_t use = diagnosis.inModel.value_or(Span()).begin;
        return held_->replacedIn(content,
                                 (asVariable ? modelWithVariable : modelWithSlider)(model, name.toStdString(), use));
    };
    mend(declared, (asVariable ? tr("Make %1 a variable") : tr("Add a slider for %1")).arg(name));
}

void EditorView::mend(const std::function<std::string(const std::string&)>& changed, const QString& stepName) {
    if (!shown_) {
        return;
    }
    try {
        editText(document(), changed(shown_->content), document().scene().unwritten, {stepName});
    } catch (const InputError& error) {
        emit failed(qt(error.cause()));
    }
}

void EditorView::edit(const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& stepName) {
    if (shown_) {
        editText(document(), content, unwritten, {stepName, true});
        pause_.start();
        // If the document has not taken the edit, the widgets go back to what it holds.
        showText();
    }
}

void EditorView::showTabs(Tabs tabs) {
    const bool isAnotherScene = std::exchange(sceneShown_, document().shownId()) != document().shownId();
    if (isAnotherScene) {
        preview_->scrollTo(0);
    }
    if (std::exchange(tabsShown_, tabs) == tabs) {
        return;
    }
    // Typing in the text can give it a model or take that away, and must not be disturbed.
    const bool staysOnText = !isAnotherScene && tabs_->currentWidget() == text_ && tabs != Tabs::Model;
    const QSignalBlocker quiet(tabs_);
    const std::array visible{tabs != Tabs::FormAndText, tabs == Tabs::FormAndText, tabs != Tabs::Model};
    const int current = staysOnText ? 2 : (visible[0] ? 0 : 1);
    tabs_->setTabVisible(current, true);
    tabs_->setCurrentIndex(current);
    for (int tab = 0; tab < std::ssize(visible); ++tab) {
        tabs_->setTabVisible(tab, visible.at(tab));
    }
    derived_->setHidden(tabs == Tabs::FormAndText);
}

// Writing out a large example takes time, so it waits until the editor is seen.
void EditorView::showText() {
    if (!isVisible() || document().shownId() == 0) {
        return;
    }
    const Scene& scene = document().scene();
    const Problem* problem = document().problem().get();
    whyNotShown_ = tr("This problem is too long to edit here. It is solved all the same.");
    try {
        shown_ = textOnShow(scene, problem).text;
    } catch (const InputError& error) {
        shown_.reset();
        whyNotShown_ = tr("It cannot be edited: %1.").arg(qt(error.cause()));
    }
    if (shown_ && shown_->content->size() > longestEditable) {
        shown_.reset();
    }
    held_ = shown_ ? HeldModel::of(*shown_) : std::nullopt;
    const bool isModel = shown_ && holdsModel(*shown_);
    showTabs(!isModel ? Tabs::FormAndText : (shown_->notation == notationOfModels ? Tabs::Model : Tabs::ModelAndText));
    if (held_) {
        preview_->showModel(held_->model.text);
    } else {
        preview_->showScene(scene, problem);
    }
    model_->showModel(
        held_ ? held_->model.text : "# " + tr("Mend the file in the Text tab first.").toStdString(),
        problem != nullptr && problem->model ? namedMembersOf(*problem->model) : std::vector<std::string>());
    model_->setReadOnly(!held_);
    const QSignalBlocker quiet(text_);
    replaceWhatDiffers(*text_, shown_ ? qt(*shown_->content) : "# " + whyNotShown_);
    text_->setReadOnly(!shown_);
    if (shown_ && hasForm(*shown_)) {
        form_->showText(shown_->content, scene.unwritten);
    } else {
        form_->showNothing();
        if (!isModel) {
            tabs_->setCurrentWidget(text_);
        }
    }
    showState();
}

void EditorView::showErrorOfFile() {
    document().changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
    const bool isInModel = tabsShown_ == Tabs::Model || diagnoseDraft().inModel;
    TextEditor* editor = isInModel ? model_ : text_;
    tabs_->setCurrentWidget(editor);
    showState();
    editor->goToError();
}

Diagnosis EditorView::diagnoseDraft() const {
    const std::optional<InputError>& error = document().draftError();
    if (!error || !shown_ || error->place().file != shown_->path || error->place().line == 0) {
        return {};
    }
    return held_ ? diagnoseModel(shown_->content, *held_, *error) : diagnose(shown_->content, *error);
}

QString EditorView::placeWords(const Place& place) const {
    Place shown = place;
    if (shown_ && tabsShown_ == Tabs::ModelAndText && tabs_->currentWidget() == model_) {
        const std::optional<std::size_t> offset = held_ ? held_->offsetAt(shown_->content, place) : std::nullopt;
        if (!offset) {
            return tr("Line %1 of the Text tab").arg(place.line);
        }
        shown = placeAfter({"", 1, 1}, std::string_view(held_->model.text).substr(0, *offset));
    }
    return tr("Line %1, column %2").arg(shown.line).arg(shown.column);
}

QString EditorView::markError(const Diagnosis& diagnosis) {
    underlineError(*model_, diagnosis.inModel);
    underlineError(*text_, diagnosis.inText);
    const QString field = form_->showError(held_ ? Diagnosis() : diagnosis);
    const std::optional<InputError>& error = document().draftError();
    if (!error || diagnosis.lacksF) {
        return "";
    }
    if (tabsShown_ == Tabs::Model && shown_ && looksLikeProblemFile(shown_->content)) {
        return tr(
            "This is the text of a problem file, and no model. Choose File → New problem file, and paste it in "
            "the Text tab.");
    }
    QString cause = qt(error->cause());
    if (!diagnosis.unknownName.empty()) {
        // The offers say more than a list of all the names that there are.
        cause = cause.section("; the choices are", 0, 0);
    }
    if (!field.isEmpty() && tabs_->currentWidget() != text_) {
        return field + ": " + cause;
    }
    if (diagnosis.inText) {
        return placeWords(error->place()) + ": " + cause;
    }
    const bool isInDataFile = !shown_ || error->place().file != shown_->path;
    return isInDataFile ? qt(error->what()) : cause;
}

QString EditorView::goodState() const {
    if (!shown_) {
        return whyNotShown_;
    }
    const auto inWords = [this](const Place& place) { return placeWords(place); };
    if (QString warnings = warningLines(document(), runs().onShow(), shown_->path, inWords); !warnings.isEmpty()) {
        return warnings;
    }
    if (QString solved = solvedStartsSentence(runs().onShow()); !solved.isEmpty()) {
        return solved;
    }
    if (!showsOwnProblem(document())) {
        return tr("A change here makes a copy of your own, and leaves the example as it is.");
    }
    if (const QString answer = answerSentence(runs().onShow()); !answer.isEmpty()) {
        return tr("✓ No errors. %1").arg(answer);
    }
    return runs().solvesUnasked() ? tr("✓ No errors. Every change is solved at once; the Run view has the details.")
                                  : tr("✓ No errors.");
}

void EditorView::showState() {
    const Scene& scene = document().scene();
    const std::optional<InputError>& error = document().draftError();
    // While the user types, the error is that of an earlier text. Its marks stay, and move with their tokens.
    if (!isVisible() || (scene.draft && error && document().isBuilding())) {
        return;
    }
    derived_->showProblem(scene.source, document().problem(), scene.draft && !document().isBuilding());
    const QString keeps = scene.source ? tr("The plots keep the last good problem.") : "";
    // Half a word is no mistake either.
    if (held_ && error && (isUnfinishedModel(*error) || model_->isCompleting())) {
        markError({});
        status_->showState(
            model_->isCompleting() ? tr("Tab completes the word.") : tr("Not finished yet: %1").arg(qt(error->cause())),
            keeps);
        return;
    }
    const Diagnosis diagnosis = diagnoseDraft();
    const QString marked = markError(diagnosis);
    const QString unwritten = shown_ ? firstUnwrittenError(shown_->content, scene.unwritten) : "";
    if (!unwritten.isEmpty() || !marked.isEmpty()) {
        QString cause = unwritten.isEmpty() ? marked : unwritten;
        if (!form_->isEnabled() && shown_ && hasForm(*shown_) && tabs_->currentWidget() != text_) {
            cause += "\n" + tr("The form cannot show this text until it is mended in the Text tab.");
        }
        status_->showError(cause, keeps);
        status_->offer(unwritten.isEmpty() ? qt(diagnosis.unknownName) : "", diagnosis.canBeVariable);
        // Points that the file lists beside its model stop fitting when the model gets other variables.
        status_->offerToRemove(held_ && (diagnosis.key == "starts" || diagnosis.key == "solutions") ? qt(diagnosis.key)
                                                                                                    : "");
    } else if (!scene.source || diagnosis.lacksF) {
        const bool isBeingRead = !diagnosis.lacksF && document().isBuilding();
        const QString hint = held_ ? tr("Declare the variables, and give each a condition. Or take a template.")
                                   : tr("Type F, or take a template.");
        status_->showState(isBeingRead ? tr("Reading the problem…") : hint);
    } else if (scene.draft && !document().isBuilding()) {
        status_->showState(keeps);
    } else {
        status_->showState(goodState());
    }
}

}  // namespace vilab
