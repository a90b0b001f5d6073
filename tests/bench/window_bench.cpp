// How the real window responds. It runs offscreen unless QT_QPA_PLATFORM says otherwise.
#include <fmt/format.h>

#include <QApplication>
#include <QTest>
#include <numbers>

#include "examples/catalogue.h"
#include "plots/figure_export.h"
#include "support/driver.h"
#include "support/interrupt.h"
#include "support/problems.h"
#include "views/map_page.h"

namespace vilab::test {
namespace {

/// Spins without sleeping between turns, which QTest's waits would add to the figures.
void spinUntil(const std::function<bool()>& done) {
    QTimer wake;
    wake.start(1);
    while (!done()) {
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

/// The longest wait between the ticks of a 1 ms timer, while `seconds` pass.
double longestHold(double seconds) {
    const Stopwatch clock;
    double last = 0;
    double longest = 0;
    QTimer probe;
    QObject::connect(&probe, &QTimer::timeout,
                     [&] { longest = std::max(longest, clock.seconds() - std::exchange(last, clock.seconds())); });
    probe.start(1);
    spinUntil([&] { return clock.seconds() > seconds; });
    return longest;
}

void measureLargeRun(Driver& user, const char* example, Index n) {
    Scene scene = sceneFor(findExample(example));
    scene.instance.n = n;
    user.runs.playback().setSpeed(infinity);
    user.open(scene, [&] { user.runs.run(); });
    const double hold = longestHold(std::string_view(example) == "ex5" ? 1.5 : 6);
    const bool wasBusy = user.runs.runner().isBusy();
    const Stopwatch clock;
    user.trigger("stop");
    spinUntil([&] { return !user.runs.runner().isBusy(); });
    fmt::print("{} n={}: event loop held {:.0f} ms at most; Stop took {:.0f} ms{}\n", example, n, 1e3 * hold,
               1e3 * clock.seconds(), wasBusy ? "" : " (the runs had ended)");
}

/// A frame is a move of the pointer, the new runs, and all four plots drawn with them.
void measureDragging(Driver& user, const char* example) {
    user.pick(example);
    user.finish();
    auto& plot = user.find<PlotWidget>("Iterates");
    const QPoint grip = user.pixel("Iterates", user.points("Iterates", "starts").first());
    QTest::mousePress(&plot, Qt::LeftButton, {}, grip);
    constexpr int frames = 200;
    const Stopwatch clock;
    for (int i = 0; i < frames; ++i) {
        QTest::mouseMove(&plot, grip + QPointF(-30 + 25 * std::sin(i / 9.0), 30 * std::cos(i / 9.0)).toPoint());
        spinUntil([&] { return !user.runs.runner().isBusy(); });
        QApplication::processEvents();
        user.window.repaint();
    }
    fmt::print("dragging on {}: {:.0f} frames a second\n", example, frames / clock.seconds());
    QTest::mouseRelease(&plot, Qt::LeftButton, {}, grip);
}

/// From opening the problem to a saved PNG of its runs.
double secondsToExportPolygon(Driver& user, int sides) {
    std::string rows;
    for (int i = 0; i < sides; ++i) {
        const double angle = 2 * std::numbers::pi * i / sides;
        rows += fmt::format("[{}, {}],", std::cos(angle), std::sin(angle));
    }
    const Folder folder;
    const Stopwatch clock;
    user.open(sceneFor(sourceFrom(
        fmt::format("F = ['2x1 + x2 - 4', '3x2 - x1 + 2']\nstarts = [[-0.5, 0.7]]\n[set]\nA = [{}]\nb = 1\n", rows))));
    user.finish();
    saveFigure(user.window.currentView().board(), nullptr, QString::fromStdString(folder.path("polygon.png")),
               {1920, 1080});
    return clock.seconds();
}

void measureManySides(Driver& user) {
    std::vector<std::pair<double, double>> pairs(5);
    for (auto& [few, many] : pairs) {
        few = secondsToExportPolygon(user, 5);
        many = secondsToExportPolygon(user, 250);
    }
    std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.second / pair.first; });
    const auto [few, many] = pairs[pairs.size() / 2];
    fmt::print("exporting a polygon: {:.2f} s with 5 sides, {:.2f} s with 250, ratio {:.2f}\n", few, many, many / few);
}

void measureFirstPicture(Driver& user) {
    double slowest = 0;
    for (const char* example : {"ex6", "ex7", "ex8", "ex9", "ex10", "ex11", "ex12"}) {
        user.pick(example);
        user.finish();
        const Stopwatch clock;
        user.trigger("view 2");
        spinUntil([&] { return user.find<MapPage>().maps() != nullptr; });
        QApplication::processEvents();
        user.window.repaint();
        slowest = std::max(slowest, clock.seconds());
        user.trigger("view 1");
    }
    fmt::print("first picture of a map, the slowest of Ex 6 to 12: {:.0f} ms\n", 1e3 * slowest);
}

}  // namespace
}  // namespace vilab::test

int main(int count, char** words) try {
    using namespace vilab::test;
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const QApplication application(count, words);
    Driver user("swirl", {1920, 1050});
    for (const char* example : {"whirlpool", "swirl", "wall", "disc", "ex11", "rock-paper-scissors"}) {
        measureDragging(user, example);
    }
    measureManySides(user);
    measureFirstPicture(user);
    measureLargeRun(user, "ex4", 1000);
    measureLargeRun(user, "ex2", 1'000'000);
    measureLargeRun(user, "ex5", 1'000'000);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
