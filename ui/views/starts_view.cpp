#include "views/starts_view.h"

#include "views/map_page.h"
#include "views/sets_page.h"
#include "views/sweep_page.h"

namespace vilab {

StartsView::StartsView(Document& document, LiveRuns& runs) : pages_(new QTabWidget) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    pages_->setDocumentMode(true);
    pages_->setAccessibleName(tr("Kinds of comparison"));
    bindTabs(document, *pages_, &ViewSettings::startsPage,
             {{StartsPage::Map, tr("Map"), new MapPage(document, runs)},
              {StartsPage::Sets, tr("Sets of starts"), new SetsPage(document, runs)},
              {StartsPage::Sweep, tr("Sweep"), new SweepPage(document, runs)}});
    column(this, 0)->addWidget(pages_);
    for (const View* added : findChildren<View*>()) {
        connect(added, &View::progressed, this, &View::progressed);
        connect(added, &View::failed, this, &View::failed);
    }
}

void StartsView::setPresenting(bool presenting) {
    for (View* shown : findChildren<View*>()) {
        shown->setPresenting(presenting);
    }
}

}  // namespace vilab
