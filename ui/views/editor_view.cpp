#include "views/editor_view.h"

#include <QMenu>
#include <QRegularExpression>
#include <QSplitter>
#include <set>

#include "document/scene_text.h"
#include "io/notation.h"
#include "model/declarations.h"
#include "model/edits.h"
#include "panels/controls.h"
#include "panels/underline.h"
#include "plots/run_figures.h"
#include "support/embedded_files.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr std::size_t longestEditable = 1'000'000;

/// The form knows the keys of problem files only.
bool hasForm(const ProblemText& text) {
    return text.notation == ProblemText().notation;
}

/// Names the starts from which a run has converged without a step; empty if there is none.
QString solvedStartsSentence(const RunsOnShow& shown) {
    std::set<int> positions;
    for (const Run& run : shown.runs) {
        const bool endedAtOnce = run.result && run.result->solved() && run.result->steps == 0;
        // A method may also have got there by projecting the start on C.
        if (endedAtOnce && !run.isPinned() && run.problem == shown.problem &&
            run.result->x == run.recipe.start->head(run.result->x.size())) {
            positions.insert(run.identity.position);
        }
    }
    QStringList numbers;
    for (const int position : positions) {
        numbers << QString::number(position + 1);
    }
    if (numbers.size() > 1) {
        return EditorView::tr("Starts %1 are already solutions, so no step is taken from them.")
            .arg(numbers.join(", "));
    }
    if (numbers.isEmpty()) {
        return "";
    }
    const QString start =
        shown.starts.size() == 1 ? EditorView::tr("The start") : EditorView::tr("Start %1").arg(numbers[0]);
    return EditorView::tr("%1 is already a solution, so no step is taken from it. Move it to see the methods work.")
        .arg(start);
}

/// Those of the problem on show, a line each. A place in its own text is given as the editor gives that of an error.
QString warningLines(const Document& document, const std::string& path) {
    Warnings warnings = document.scene().source->info().warnings;
    if (const ProblemPointer& problem = document.problem()) {
        warnings.insert(warnings.begin(), problem->warnings.begin(), problem->warnings.end());
    }
    const QRegularExpression place(QString(R"(^%1:(\d+):(\d+): )").arg(QRegularExpression::escape(qt(path))));
    QStringList lines;
    for (const std::string& warning : warnings) {
        QString line = qt(warning);
        if (const QRegularExpressionMatch match = place.match(line); match.hasMatch()) {
            line = EditorView::tr("Line %1, column %2: %3")
                       .arg(match.captured(1), match.captured(2), line.mid(match.capturedLength()));
        }
        lines << "⚠ " + line;
    }
    return lines.join('\n');
}

}  // namespace

EditorView::EditorView(Document& document, LiveRuns& runs)
    : RunsView(document, runs, false),
      text_(new TextEditor),
      form_(new ProblemForm),
      tabs_(new QTabWidget),
      status_(new EditorStatus),
      preview_(new ProblemPreview) {
    board().addPlot(
        tr("Preview of the residual"), [&runs](const Theme& theme) { return residualFigure(runs.onShow(), theme); }, 1,
        0);
    board().grid().setRowStretch(0, 2);
    board().grid().setRowStretch(1, 1);
    tabs_->setAccessibleName(tr("Form or text"));
    tabs_->addTab(scrolled(form_), tr("Form"));
    tabs_->addTab(text_, tr("Text"));
    auto* left = new QWidget;
    QVBoxLayout* layout = column(left, 3);
    tabs_->setCornerWidget(makeTemplatesButton());
    layout->addWidget(status_);
    layout->addWidget(tabs_, 1);
    auto* right = new QSplitter(Qt::Vertical);
    right->setObjectName("Typeset problem and plots");
    right->addWidget(preview_);
    right->addWidget(&board());
    right->setSizes({2700, 7300});
    auto* splitter = new QSplitter;
    splitter->setObjectName("Editor and preview");
    splitter->addWidget(left);
    splitter->addWidget(right);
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
    connect(status_, &EditorStatus::variableWanted, this,
            [this](const QString& name) { declare(withVariable, name, tr("Make %1 a variable").arg(name)); });
    connect(status_, &EditorStatus::sliderWanted, this,
            [this](const QString& name) { declare(withSlider, name, tr("Add a slider for %1").arg(name)); });
    connect(tabs_, &QTabWidget::currentChanged, this, &EditorView::showState);
    connect(&runs, &LiveRuns::changed, this, [this, &document] {
        if (const Scene& scene = document.scene();
            isVisible() && scene.source && !scene.draft && scene.unwritten.empty()) {
            status_->showState(goodState());
        }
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

QWidget* EditorView::makeTemplatesButton() {
    QToolButton* templates = menuButton(tr("New from template"), tr("Begin with a small problem of a kind"));
    for (const EmbeddedFile& file : embeddedFiles("templates")) {
        const std::string content(file.text);
        templates->menu()->addAction(qt(notationOf({}).nameIn(content)), this,
                                     [this, content] { newProblem(document(), content); });
    }
    return templates;
}

void EditorView::focusOnF() {
    (tabs_->currentWidget() == text_ ? static_cast<QWidget*>(text_) : form_)->setFocus();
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

void EditorView::declare(std::string (*declared)(const std::string&, const std::string&), const QString& name,
                         const QString& stepName) {
    if (!shown_) {
        return;
    }
    try {
        editText(document(), declared(shown_->content, name.toStdString()), document().scene().unwritten, {stepName});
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

// Writing out a large example takes time, so it waits until the editor is seen.
void EditorView::showText() {
    if (!isVisible() || document().shownId() == 0) {
        return;
    }
    preview_->showScene(document().scene(), document().problem().get());
    whyNotShown_ = tr("This problem is too long to edit here. It is solved all the same.");
    try {
        shown_ = textOnShow(document().scene(), document().problem().get()).text;
    } catch (const InputError& error) {
        shown_.reset();
        whyNotShown_ = tr("It cannot be edited: %1.").arg(qt(error.cause()));
    }
    if (shown_ && shown_->content->size() > longestEditable) {
        shown_.reset();
    }
    const QSignalBlocker quiet(text_);
    replaceWhatDiffers(*text_, shown_ ? qt(*shown_->content) : "# " + whyNotShown_);
    text_->setReadOnly(!shown_);
    if (shown_ && hasForm(*shown_)) {
        form_->showText(shown_->content, document().scene().unwritten);
    } else {
        form_->showNothing();
        tabs_->setCurrentWidget(text_);
    }
    showState();
}

QString EditorView::markError(const Diagnosis& diagnosis) {
    underlineError(*text_, diagnosis.inText);
    const QString field = form_->showError(diagnosis);
    const std::optional<InputError>& error = document().draftError();
    if (!error || diagnosis.lacksF) {
        return "";
    }
    QString cause = qt(error->cause());
    if (!diagnosis.unknownName.empty()) {
        // The offers say more than a list of all the names that there are.
        cause = cause.section("; the choices are", 0, 0);
    }
    if (!field.isEmpty() && tabs_->currentWidget() != text_) {
        return field + ": " + cause;
    }
    const Place& place = error->place();
    if (diagnosis.inText) {
        return tr("Line %1, column %2: %3").arg(number(place.line), number(place.column), cause);
    }
    const bool isInDataFile = !shown_ || place.file != shown_->path;
    return isInDataFile ? qt(error->what()) : cause;
}

QString EditorView::goodState() const {
    if (!shown_) {
        return whyNotShown_;
    }
    if (QString warnings = warningLines(document(), shown_->path); !warnings.isEmpty()) {
        return warnings;
    }
    if (QString solved = solvedStartsSentence(runs().onShow()); !solved.isEmpty()) {
        return solved;
    }
    if (!showsOwnProblem(document())) {
        return tr("A change here makes a copy of your own, and leaves the example as it is.");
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
    Diagnosis diagnosis;
    if (error && shown_ && error->place().file == shown_->path && error->place().line > 0) {
        diagnosis = diagnose(shown_->content, *error);
    }
    const QString marked = markError(diagnosis);
    const QString unwritten = shown_ ? firstUnwrittenError(shown_->content, scene.unwritten) : "";
    if (!unwritten.isEmpty() || !marked.isEmpty()) {
        QString cause = unwritten.isEmpty() ? marked : unwritten;
        if (!form_->isEnabled() && shown_ && hasForm(*shown_) && tabs_->currentWidget() != text_) {
            cause += "\n" + tr("The form cannot show this text until it is mended in the Text tab.");
        }
        status_->showError(cause, scene.source ? tr("The plots keep the last good problem.") : "");
        status_->offer(unwritten.isEmpty() ? qt(diagnosis.unknownName) : "", diagnosis.canBeVariable);
    } else if (!scene.source || diagnosis.lacksF) {
        const bool isBeingRead = !diagnosis.lacksF && document().isBuilding();
        status_->showState(isBeingRead ? tr("Reading the problem…") : tr("Type F, or take a template."));
    } else if (scene.draft && !document().isBuilding()) {
        status_->showState(tr("The plots keep the last good problem."));
    } else {
        status_->showState(goodState());
    }
}

}  // namespace vilab
