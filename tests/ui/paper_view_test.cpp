#include <QTableView>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/suite.h"

namespace vilab::test {

class PaperViewTest : public QObject {
    Q_OBJECT

private slots:
    void thePaperViewFillsInCanBeStoppedAndOpensARun() {
        Driver user;
        user.trigger("view 3");
        auto& table = user.find<QTableView>("The paper's tables");
        Driver::await([&] { return user.cell("The paper's tables", 75, 3) == "36"; });
        user.click("Stop button");
        QCOMPARE(table.model()->rowCount(), 76);
        QCOMPARE(user.cell("The paper's tables", 75, 4), "56");
        QCOMPARE(user.cell("The paper's tables", 21, 9), "Not run");
        emit table.activated(table.model()->index(75, 0));
        user.finish();
        QVERIFY(user.document.view().tab == Tab::Run && user.document.scene().source == findExample("ex12"));
        QCOMPARE(user.cell("Runs", 0, 2), "35");
    }
};

const bool paperViewTestAdded = addSuite<PaperViewTest>("paper_view");

}  // namespace vilab::test

#include "paper_view_test.moc"
