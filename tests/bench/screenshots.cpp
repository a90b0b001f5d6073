// Makes the pictures of the README and the docs from the real window.
#include <QApplication>
#include <QMenu>
#include <QTest>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "examples/catalogue.h"
#include "io/text_file.h"
#include "plots/figure_export.h"
#include "support/driver.h"
#include "support/gif_writer.h"
#include "window/film.h"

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

/// The runs as they play, and then a start being dragged.
void filmWindow(Driver& user, const QString& name) {
    user.finish();
    QTest::qWait(500);
    GifWriter gif(user.window.size());
    const auto shoot = [&](double seconds) {
        user.settle();
        gif.add(user.window.grab().toImage(), seconds);
    };
    // The first frame is all that some viewers show.
    shoot(1.5);
    {
        Film film(user.runs, Film::mostFramesInGif, true);
        for (int frame = 0; frame < film.length(); ++frame) {
            film.show(frame);
            shoot(frame < 12 ? 0.3 : 0.08);
        }
    }
    shoot(1.5);
    const Vector from = user.document.starts().front().x;
    constexpr int moves = 20;
    for (int move = 1; move <= moves; ++move) {
        const double turn = std::numbers::pi * move / moves;
        const Vector hundredths = 100 * (from + Vector{{1.5 * (1 - std::cos(turn)), -1.4 * std::sin(turn)}});
        moveStart(user.document, 0, hundredths.array().round() / 100);
        shoot(move < moves ? 0.15 : 1.5);
    }
    user.document.endGesture();
    user.document.undo();
    writeFileAtomically(VILAB_SOURCE_DIR "/docs/images/" + name.toStdString() + ".gif", gif.finish());
}

void photographAll() {
    Driver user(openingExample()->info().id, {1280, 720});
    filmWindow(user, "playback");

    user.window.resize(1440, 820);
    user.pick("ex11");
    user.finish();
    photograph(user, "run");

    user.trigger("lessons");
    user.find<LessonPanel>().turnTo(3, 2);
    photograph(user, "step");
    user.find<LessonPanel>().turnTo(6, 5);
    photograph(user, "step-plane");
    user.find<QTabWidget>("Side panel").setCurrentIndex(0);

    user.pick("rock-paper-scissors");
    user.finish();
    // At the end the field has died away.
    user.runs.playback().seek(3);
    photograph(user, "simplices");

    user.pick("roads");
    user.finish();
    user.click("Results");
    photograph(user, "network");
    user.click("Results");

    // The market of docs/first-problem.md.
    const QList<QAction*> templates = user.find<QToolButton>("New from template").menu()->actions();
    (*std::ranges::find(templates, "A market", &QAction::text))->trigger();
    user.finish();
    photograph(user, "editor");

    Scene typed = sceneFor(findExample("dirac-gan"));
    typed.methods = parseEntries("projection,optimistic:tau=1");
    user.open(typed);
    user.settle();
    user.find<MethodEditor>().editEntry(1, true);
    user.tick(1);
    user.finish();
    photograph(user, "typed");
    user.click("Done");

    Scene basins = sceneFor(findExample("three-roots"));
    basins.methods = parseEntries("irqn,inm,hybrid");
    basins.view = {.tab = Tab::Starts, .colouring = Colouring::Solution, .grid = 384};
    user.open(basins);
    user.settle();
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
