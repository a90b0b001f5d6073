#include "panels/derived_view.h"

#include <QList>
#include <utility>

#include "language/model_page.h"
#include "panels/column_parts.h"
#include "panels/controls.h"
#include "panels/text_editor.h"

namespace vilab {
namespace {

QString cribOfStatements() {
    const QList<std::pair<QString, QString>> lines{
        {"var x, y >= 0", DerivedView::tr("the unknowns, with any bounds")},
        {"x perp 2x + y - 3", DerivedView::tr("x's component of F: zero unless a bound holds x")},
        {"y maximizes y*(5 - x - y)", DerivedView::tr("or a player's aim; also minimizes")},
        {"x + y <= 4", DerivedView::tr("a constraint")},
        {"param a = 2 in [0, 5]", DerivedView::tr("a number with a slider")},
        {"let total = x + y", DerivedView::tr("a name for an expression")},
        {"set S = 1..9", DerivedView::tr("for var q[S], and sum(q[i] for i in S)")}};
    QString table = "<table>";
    for (const auto& [example, meaning] : lines) {
        table +=
            QString("<tr><td style=\"font-family:'%1'; white-space:pre; padding-right:14px\">%2</td><td>%3</td></tr>")
                .arg(typingFont().family(), example.toHtmlEscaped(), meaning.toHtmlEscaped());
    }
    return table + "</table>";
}

}  // namespace

DerivedView::DerivedView() : title_(controlWord("")), rows_(new MathView("Derived F")), crib_(paragraph()) {
    title_->setObjectName("Title of derived F");
    title_->setMinimumWidth(1);
    crib_->setObjectName("What to type");
    crib_->setText(cribOfStatements());
    auto* page = new QWidget;
    QVBoxLayout* content = column(page, 8);
    content->addWidget(rows_);
    content->addWidget(crib_);
    content->addStretch(1);
    QScrollArea* scroller = scrolled(page);
    page->setBackgroundRole(QPalette::Base);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QHBoxLayout* top =
        row({title_, nullptr,
             new SmallLink(tr("Help on models"), tr("Open the page on models"), [this] { emit helpWanted(); })});
    top->setContentsMargins(8, 0, 4, 0);
    QVBoxLayout* layout = column(this, 0);
    layout->addLayout(top);
    layout->addWidget(scroller, 1);
}

void DerivedView::showProblem(const SourcePointer& source, const std::shared_ptr<const Problem>& problem,
                              bool isBehind) {
    const bool hasF = source && problem && problem->model;
    rows_->setVisible(hasF);
    crib_->setVisible(!hasF);
    if (!hasF) {
        title_->setText(tr("A model has one statement on each line, such as:"));
        rows_->setMath({});
        shown_.reset();
        return;
    }
    title_->setText(isBehind ? tr("F, as derived from the last good model") : tr("F, as derived from the model"));
    if (std::exchange(shown_, problem).lock() != problem) {
        rows_->setMath(typesetDerivedF(*problem->model, source->info().statements));
    }
}

}  // namespace vilab
