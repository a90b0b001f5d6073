#include "panels/inspector.h"

#include <QEvent>
#include <utility>

#include "plots/theme.h"
#include "run/step_story.h"

namespace vilab {

Inspector::Inspector(std::function<RunsOnShow()> onShow)
    : onShow_(std::move(onShow)), step_(new StoryPage(tr("Step"))), result_(new StoryPage(tr("Result"))) {
    addTab(step_, tr("Step"));
    addTab(result_, tr("Result"));
    setAccessibleName(tr("Inspector"));
    connect(this, &QTabWidget::currentChanged, this, &Inspector::refresh);
}

void Inspector::refresh() {
    if (!isVisible()) {
        return;
    }
    const RunsOnShow shown = onShow_();
    const Run* run = shown.selectedRun();
    const Step* step = run != nullptr ? run->stepAt(shown.cursor) : nullptr;
    StoryPage* page = currentWidget() == step_ ? step_ : result_;
    if (run != nullptr && (page == result_ || !run->error.empty())) {
        page->showStory({resultStory(*run)});
    } else if (step != nullptr) {
        const std::optional<Stage> stage = step->record.k == shown.cursor ? shown.stage : std::nullopt;
        page->showStory(stepStory(*run, *step, stage, Theme::of(palette()).dark));
    } else {
        page->showStory({"<p>" + shown.message.toHtmlEscaped() + "</p>"});
    }
}

void Inspector::showEvent(QShowEvent* event) {
    QTabWidget::showEvent(event);
    refresh();
}

void Inspector::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        refresh();
    }
    QTabWidget::changeEvent(event);
}

}  // namespace vilab
