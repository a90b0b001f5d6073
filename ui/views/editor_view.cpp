#include "views/editor_view.h"

#include <fmt/format.h>

#include <QFileInfo>
#include <QMenu>

#include "examples/embedded_files.h"
#include "io/problem_file.h"
#include "io/toml_writing.h"
#include "model/words.h"
#include "plots/run_figures.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::size_t longestEditable = 1'000'000;

}  // namespace

EditorView::EditorView(Bench& bench)
    : BenchView(bench),
      text_(new TextEditor),
      form_(new ProblemForm([this] { return text(); })),
      tabs_(new QTabWidget),
      state_(paragraph()),
      error_(new ErrorLabel) {
    new IteratesPlot(bench, board(), 1);
    board().addPlot(
        tr("Preview of the residual"), [&bench](const Theme& theme) { return residualFigure(bench, theme); }, 1, 0);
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

    typing_.setSingleShot(true);
    typing_.setInterval(200);
    connect(&typing_, &QTimer::timeout, this, &EditorView::compile);
    connect(text_, &QPlainTextEdit::textChanged, this, [this] {
        formIsCurrent_ = onlyChecks_ = false;
        compiler_.cancel();
        typing_.start();
        emit documentChanged();
    });
    connect(form_, &ProblemForm::edited, this, [this](const std::string& document) {
        text_->replaceText(qt(document));
        formIsCurrent_ = true;
        showState();
    });
    connect(form_, &ProblemForm::refused, this, &EditorView::showState);
    connect(text_->document(), &QTextDocument::modificationChanged, this, &EditorView::documentChanged);
    connect(&compiler_, &Job::failed, this, &EditorView::showError);
    connect(&bench.workspace, &Workspace::changed, this, &EditorView::showState);
}

QLayout* EditorView::makeToolRow() {
    QToolButton* templates = button(tr("New from template"), tr("Begin with a small problem of a kind"), [] {});
    auto* menu = new QMenu(templates);
    for (const EmbeddedFile& file : embeddedFiles("templates")) {
        const std::string content(file.text);
        menu->addAction(qt(readProblemDefinition(content, "", {}).info.name), this,
                        [this, content] { emit templateWanted(content); });
    }
    templates->setMenu(menu);
    templates->setPopupMode(QToolButton::InstantPopup);
    QToolButton* undo = button(tr("Undo"), tr("Undo the last change to the problem"), [this] { text_->undo(); });
    QToolButton* redo = button(tr("Redo"), tr("Redo it"), [this] { text_->redo(); });
    undo->setEnabled(false);
    redo->setEnabled(false);
    connect(text_, &QPlainTextEdit::undoAvailable, undo, &QWidget::setEnabled);
    connect(text_, &QPlainTextEdit::redoAvailable, redo, &QWidget::setEnabled);
    return row(
        {templates,
         button(tr("Edit a copy"), tr("Begin with a copy of the problem that is shown"), [this] { emit copyWanted(); }),
         nullptr, undo, redo});
}

void EditorView::load(const std::string& text, const QString& path, DataFiles embedded, SourcePointer source,
                      Warnings warnings) {
    path_ = path;
    embedded_ = std::move(embedded);
    fileWarnings_ = std::move(warnings);
    const bool shown = source != nullptr;
    source_ = shown && source->info().id.empty() ? std::move(source) : nullptr;
    fresh_ = !shown;
    oversized_ = text.size() > longestEditable ? text : "";
    text_->setPlainText(oversized_.empty() ? qt(text)
                                           : tr("# This file is too long to edit here. It is solved all the same."));
    text_->setReadOnly(!oversized_.empty());
    form_->showContents({});
    setModified(false);
    onlyChecks_ = shown;
    compile();
}

void EditorView::saveAs(const QString& path) {
    const std::filesystem::path folder = QFileInfo(path).absolutePath().toStdString();
    const std::filesystem::path oldFolder = path_.isEmpty() ? "" : QFileInfo(path_).absolutePath().toStdString();
    std::string document = text();
    for (const auto& [name, content] : source_&& folder != oldFolder ? source_->dataFiles() : DataFiles()) {
        std::filesystem::path reachable = oldFolder / name;
        if (embedded_.contains(name)) {
            // The data came inside a workspace, and get a file of their own beside the problem.
            reachable = QFileInfo(path).completeBaseName().toStdString() + "-" +
                        std::filesystem::path(name).filename().string();
            writeFileAtomically(folder / reachable, content);
        }
        document = replaceAll(std::move(document), fmt::format("'{}'", name), tomlString(name));
        document = replaceAll(std::move(document), tomlString(name), tomlString(reachable.string()));
    }
    writeFileAtomically(path.toStdString(), document);
    path_ = path;
    if (document != text() && oversized_.empty()) {
        embedded_.clear();
        text_->replaceText(qt(document));
    }
    setModified(false);
    emit documentChanged();
}

void EditorView::compile() {
    typing_.stop();
    if (trim(text()).empty()) {
        showError(InputError(""));
        form_->showContents({});
        form_->setEnabled(true);
        return;
    }
    const DataLocation location{QFileInfo(path_.isEmpty() ? "./problem" : path_).absolutePath().toStdString(),
                                embedded_};
    const bool fillForm = !formIsCurrent_ && oversized_.empty();
    form_->setEnabled(formIsCurrent_ || (form_->isEnabled() && fillForm));
    compiler_.start(
        [=, this, document = text(), name = path_.toStdString(), warnings = fileWarnings_](Job::Context& context) {
            ProblemDefinition definition;
            try {
                definition = readProblemDefinition(document, name, location);
            } catch (const InputError&) {
                // The form could not show this text truly.
                context.post([this, fillForm] { form_->setEnabled(form_->isEnabled() && !fillForm); });
                throw;
            }
            if (fillForm) {
                context.post([this, contents = ProblemForm::contents(definition)] {
                    form_->showContents(contents);
                    form_->setEnabled(true);
                });
            }
            definition.info.warnings.insert(definition.info.warnings.end(), warnings.begin(), warnings.end());
            const SourcePointer source = sourceFromDefinition(std::move(definition));
            context.post([this, source, problem = std::make_shared<const Problem>(source->build())] {
                accept(source, problem);
            });
        });
}

void EditorView::accept(const SourcePointer& source, const ProblemPointer& problem) {
    Workspace& workspace = bench().workspace;
    showError(InputError(""));
    if (source_ && source_->text({}) == source->text({}) && source_->dataFiles() == source->dataFiles()) {
        return;
    }
    if (std::exchange(onlyChecks_, false)) {
        source_ = source;
        return;
    }
    const SourcePointer before = std::exchange(source_, source);
    const bool continues = !std::exchange(fresh_, false) && std::ranges::count(workspace.ownProblems(), before) > 0;
    if (continues && workspace.scene().source == before) {
        workspace.revise(source, problem);
    } else if (continues) {
        // The user has looked at another problem meanwhile, and gets their own back with its starts and settings.
        workspace.choose(before, [&workspace, source, problem] { workspace.revise(source, problem); });
    } else {
        Scene scene = sceneFor(source);
        scene.view.tab = workspace.view().tab;
        workspace.open(std::move(scene));
    }
}

void EditorView::showError(const InputError& error) {
    const Place& place = error.place();
    const bool inText = place.file == path_.toStdString() && place.line > 0;
    text_->markError(inText ? place.line : 0, place.column);
    form_->showError(inText && oversized_.empty() ? qt(tomlKeyAt(text(), place.line)) : "", qt(error.cause()));
    textError_ = inText ? tr("Line %1, column %2: %3").arg(number(place.line), number(place.column), qt(error.cause()))
                        : qt(error.what());
    if (fresh_ && !path_.isEmpty() && !error.cause().empty() && !isModified()) {
        tabs_->setCurrentWidget(text_);
        text_->goToError();
        bench().workspace.changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
    }
    showState();
}

void EditorView::showState() {
    const SourcePointer& shown = bench().workspace.scene().source;
    error_->setError(formError().isEmpty() ? textError_ : formError());
    if (!error_->text().isEmpty()) {
        state_->setText(tr("The plots keep the last good problem."));
    } else if (shown && shown == source_) {
        state_->setText(bench().solvesUnasked()
                            ? tr("✓ No errors. Every change is solved at once; the Run view has the details.")
                            : tr("✓ No errors."));
    } else if (shown) {
        state_->setText(tr("The plots show %1. Type F here, or take a template, to see your own problem.")
                            .arg(html(shown->info().name)));
    }
}

}  // namespace vilab
