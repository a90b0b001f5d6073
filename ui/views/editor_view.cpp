#include "views/editor_view.h"

#include <QMenu>
#include <QSplitter>

#include "document/scene_text.h"
#include "examples/embedded_files.h"
#include "io/notation.h"
#include "io/toml_writing.h"
#include "model/edits.h"
#include "panels/controls.h"
#include "plots/run_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr std::size_t longestEditable = 1'000'000;

/// The form knows the keys of problem files only.
bool hasForm(const ProblemText& text) {
    return text.notation == ProblemText().notation;
}

}  // namespace

EditorView::EditorView(Document& document, LiveRuns& runs)
    : RunsView(document, runs, 1),
      text_(new TextEditor),
      form_(new ProblemForm),
      tabs_(new QTabWidget),
      state_(paragraph()),
      error_(new ErrorLabel) {
    board().addPlot(
        tr("Preview of the residual"), [&runs](const Theme& theme) { return residualFigure(runs.onShow(), theme); }, 1,
        0);
    board().grid().setRowStretch(0, 2);
    board().grid().setRowStretch(1, 1);
    error_->setObjectName("Editor error");
    tabs_->setAccessibleName(tr("Form or text"));
    tabs_->addTab(scrolled(form_), tr("Form"));
    tabs_->addTab(text_, tr("Text"));
    auto* left = new QWidget;
    QVBoxLayout* layout = column(left, 3);
    layout->addLayout(makeToolRow());
    layout->addWidget(tabs_, 1);
    layout->addWidget(error_);
    layout->addWidget(state_);
    auto* splitter = new QSplitter;
    splitter->setObjectName("Editor and preview");
    splitter->addWidget(left);
    splitter->addWidget(&board());
    splitter->setSizes({5400, 5000});
    column(this, 0)->addWidget(splitter);

    constexpr int pauseInMilliseconds = 1000;
    pause_.setSingleShot(true);
    pause_.setInterval(pauseInMilliseconds);
    connect(&pause_, &QTimer::timeout, &document, &Document::endGesture);
    connect(text_, &QPlainTextEdit::textChanged, this, [this] { edit(text_->text(), {}, tr("Edit the text")); });
    connect(form_, &ProblemForm::edited, this,
            [this](const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& label) {
                edit(content, unwritten, tr("Edit %1").arg(label));
            });
    connect(&document, &Document::changed, this, &EditorView::showText);
    connect(form_, &ProblemForm::filled, this, &EditorView::showState);
    connect(&document, &Document::buildingChanged, this, &EditorView::showState);
    connect(&document, &Document::draftErrorChanged, this, [this, &document] {
        const std::optional<Draft>& draft = document.scene().draft;
        const bool fileIsBroken = document.draftError() && draft && !draft->text.path.empty() && !draft->text.edited;
        if (fileIsBroken) {
            document.changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
            tabs_->setCurrentWidget(text_);
        }
        showState();
        if (fileIsBroken) {
            text_->goToError();
        }
    });
}

QLayout* EditorView::makeToolRow() {
    QToolButton* templates = menuButton(tr("New from template"), tr("Begin with a small problem of a kind"));
    for (const EmbeddedFile& file : embeddedFiles("templates")) {
        const std::string content(file.text);
        templates->menu()->addAction(qt(notationOf({}).nameIn(content)), this,
                                     [this, content] { newProblem(document(), content); });
    }
    return row({templates, nullptr});
}

void EditorView::showEvent(QShowEvent* /*event*/) {
    showText();
}

void EditorView::edit(const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& stepName) {
    if (shown_) {
        editText(document(), content, unwritten, {stepName, true});
        pause_.start();
        // If the document has not taken the edit, the widgets go back to what it holds.
        showText();
    }
}

// Writing out a large example takes time, so it waits until the editor is seen.
void EditorView::showText() {
    if (!isVisible() || document().shownId() == 0) {
        return;
    }
    QString note = tr("This problem is too long to edit here. It is solved all the same.");
    try {
        shown_ = textOnShow(document().scene(), document().problem().get()).text;
    } catch (const InputError& error) {
        shown_.reset();
        note = tr("It cannot be edited: %1.").arg(qt(error.cause()));
    }
    if (shown_ && shown_->content->size() > longestEditable) {
        shown_.reset();
    }
    const QSignalBlocker quiet(text_);
    replaceWhatDiffers(*text_, shown_ ? qt(*shown_->content) : "# " + note);
    text_->setReadOnly(!shown_);
    if (shown_ && hasForm(*shown_)) {
        form_->showText(shown_->content, document().scene().unwritten);
    } else {
        form_->showNothing();
        tabs_->setCurrentWidget(text_);
    }
    showState();
}

void EditorView::showState() {
    if (!isVisible()) {
        return;
    }
    const Scene& scene = document().scene();
    const InputError error = document().draftError().value_or(InputError(""));
    const Place& place = error.place();
    const bool inText = scene.draft && place.file == scene.draft->text.path && place.line > 0;
    text_->markError(inText && shown_ ? place.line : 0, place.column);
    form_->showError(inText && shown_ ? qt(tomlKeyAt(shown_->content, place.line)) : "", qt(error.cause()));
    QString cause = shown_ ? firstUnwrittenError(shown_->content, scene.unwritten) : "";
    if (cause.isEmpty()) {
        cause = inText ? tr("Line %1, column %2: %3").arg(number(place.line), number(place.column), qt(error.cause()))
                       : qt(error.what());
    }
    const bool onlyInText = !cause.isEmpty() && !form_->isEnabled() && shown_ && hasForm(*shown_);
    error_->setError(
        onlyInText ? cause + "\n" + tr("The form cannot show this text until it is mended in the Text tab.") : cause);
    if (!scene.source) {
        state_->setText(cause.isEmpty() ? tr("Type F, or take a template.")
                                        : tr("It is solved as soon as it has no error."));
    } else if (!cause.isEmpty() || (scene.draft && !document().isBuilding())) {
        state_->setText(tr("The plots keep the last good problem."));
    } else if (!showsOwnProblem(document())) {
        state_->setText(tr("A change here makes a copy of your own, and leaves the example as it is."));
    } else {
        state_->setText(runs().solvesUnasked()
                            ? tr("✓ No errors. Every change is solved at once; the Run view has the details.")
                            : tr("✓ No errors."));
    }
}

}  // namespace vilab
