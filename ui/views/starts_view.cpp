#include "views/starts_view.h"

#include "views/map_page.h"
#include "views/sets_page.h"
#include "views/sweep_page.h"

namespace vilab {

StartsView::StartsView(Bench& bench) : pages_(new QTabWidget) {
    pages_->setDocumentMode(true);
    pages_->setAccessibleName(tr("Kinds of comparison"));
    pages_->addTab(new MapPage(bench), tr("Map"));
    pages_->addTab(new SetsPage(bench), tr("Sets of starts"));
    pages_->addTab(new SweepPage(bench), tr("Sweep"));
    column(this, 0)->addWidget(pages_);
    for (const View* added : findChildren<View*>()) {
        connect(added, &View::progressed, this, &View::progressed);
        connect(added, &View::failed, this, &View::failed);
    }
    Workspace& workspace = bench.workspace;
    connect(pages_, &QTabWidget::currentChanged, this, [&workspace](int index) {
        workspace.changeView([&](ViewSettings& view) { view.startsPage = static_cast<StartsPage>(index); });
    });
    connect(&workspace, &Workspace::viewChanged, this,
            [this, &workspace] { pages_->setCurrentIndex(static_cast<int>(workspace.view().startsPage)); });
}

void StartsView::setPresenting(bool presenting) {
    for (View* shown : findChildren<View*>()) {
        shown->setPresenting(presenting);
    }
}

}  // namespace vilab
