#include "panels/inspector.h"

#include <QEvent>
#include <QScrollBar>

#include "plots/theme.h"
#include "run/step_story.h"

namespace vilab {

Inspector::Inspector(std::function<RunsOnShow()> onShow)
    : onShow_(std::move(onShow)), step_(new QTextBrowser), result_(new QTextBrowser) {
    for (const auto& [page, name] : {std::pair(step_, tr("Step")), std::pair(result_, tr("Result"))}) {
        page->setObjectName(name);
        page->setAccessibleName(name);
        page->setFrameShape(QFrame::NoFrame);
        page->document()->setDefaultStyleSheet("p { margin: 6px 0; }");
        addTab(page, name);
    }
    setAccessibleName(tr("Inspector"));
    connect(this, &QTabWidget::currentChanged, this, &Inspector::refresh);
}

void Inspector::refresh() {
    const RunsOnShow shown = onShow_();
    const Run* run = shown.selectedRun();
    const Step* step = run != nullptr ? run->stepAt(shown.cursor) : nullptr;
    QTextBrowser* page = currentIndex() == 0 ? step_ : result_;
    QString text = "<p>" + shown.message.toHtmlEscaped() + "</p>";
    if (run != nullptr && (page == result_ || !run->error.empty())) {
        text = resultStory(*run);
    } else if (step != nullptr) {
        text = stepStory(*run, *step, step->record.k == shown.cursor ? shown.stage : std::nullopt,
                         Theme::of(palette()).dark);
    }
    if (const QString key = page->objectName() + text; std::exchange(shown_, key) != key) {
        const int scroll = page->verticalScrollBar()->value();
        page->setHtml(text);
        page->verticalScrollBar()->setValue(scroll);
    }
}

void Inspector::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        refresh();
    }
    QTabWidget::changeEvent(event);
}

}  // namespace vilab
