// Makes the pictures of the README and the docs from the real window.
#include <QApplication>
#include <QTest>

#include "examples/catalogue.h"
#include "plots/figure_export.h"
#include "support/driver.h"

namespace vilab::test {
namespace {

QString imagePath(const QString& name) {
    return VILAB_SOURCE_DIR "/docs/images/" + name + ".png";
}

void photograph(Driver& user, const QString& name) {
    user.settle();
    // The plane's backdrop and the card's findings come from workers of their own.
    QTest::qWait(500);
    if (!user.window.grab().save(imagePath(name))) {
        throw InputError("cannot write the picture", {imagePath(name).toStdString()});
    }
}

void photographAll() {
    Driver user("ex11", {1440, 820});
    user.runs.playback().seek(24);
    photograph(user, "run");

    user.trigger("lessons");
    user.find<LessonPanel>().turnTo(3, 2);
    photograph(user, "step");
    user.find<QTabWidget>("Side panel").setCurrentIndex(0);

    user.pick("cournot");
    user.settle();
    user.click("Edit");
    photograph(user, "editor");

    Scene basins = sceneFor(findExample("three-roots"));
    basins.methods = parseEntries("irqn,inm,hybrid");
    basins.view = {.tab = Tab::Starts, .colouring = Colouring::Solution, .grid = 384};
    user.open(basins);
    user.settle();
    user.window.currentView().board().showTiles(3);
    QTest::qWait(200);
    saveFigure(user.window.currentView().board(), nullptr, imagePath("basins"), {1800, 680});
}

}  // namespace
}  // namespace vilab::test

int main(int count, char** words) try {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(count, words);
    vilab::test::photographAll();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
