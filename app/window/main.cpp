#include <fmt/format.h>

#include <QApplication>

#include "common/arguments.h"
#include "examples/catalogue.h"
#include "linalg/lapack.h"
#include "model/words.h"
#include "plots/figure_export.h"
#include "support/text.h"
#include "window/main_window.h"
#include "window/recovery.h"

namespace vilab {
namespace {

constexpr const char* usage = R"(vilab shows how variational inequalities get solved.

  vilab [PROBLEM|WORKSPACE|LESSON] [RUN] [--start "1,2,3" | --start-index K] [--run]
        [--view run|starts|paper|editor] [--export FILE.png|FILE.pdf [--size WIDTH,HEIGHT]]

{}
--run solves at once even where n is large. --export writes the view's figure and exits.
Exit status: 0 done, 2 bad input.
)";

/// What the command line asks the window to open.
struct Launch {
    explicit Launch(const Arguments& arguments) {
        if (arguments.positional().size() > 1) {
            throw InputError(inQuotes(arguments.positional().back()) + " was not expected here");
        }
        name = arguments.positional().empty() ? "ex11" : arguments.positional().front();
        kind = findExample(name) ? FileKind::Problem : kindOfFile(name);
        if (kind == FileKind::Problem) {
            file.scene = sceneFor(openProblem(name));
        } else if (kind == FileKind::Workspace) {
            file = readWorkspace(name);
        } else {
            file.scene = readLesson(name).pages.front().scene;
        }
        Scene& scene = file.scene;
        const Instance saved = std::exchange(scene.instance, readInstance(arguments, scene.instance));
        if (scene.source->complete(scene.instance).n != scene.source->complete(saved).n) {
            scene = {scene.source, scene.instance, {}, scene.methods, scene.settings};
        }
        scene.settings = readSettings(arguments, scene.settings);
        scene.methods = readMethods(arguments, scene.methods);
        scene.view.tab = arguments.has("--view") ? tabNamed(arguments.required("--view")) : scene.view.tab;
    }

    std::string name;
    FileKind kind;
    WorkspaceFile file;
};

std::optional<QSize> figureSize(const Arguments& arguments) {
    if (!arguments.has("--size")) {
        return std::nullopt;
    }
    const std::vector<double> sides = arguments.numbers("--size", 2);
    const auto side = [&](int i) {
        return static_cast<int>(requireInteger(exactText(sides[i]), "each of --size", 200, 10000));
    };
    return QSize(side(0), side(1));
}

/// Turns the event loop until the window is idle, and throws what it has refused meanwhile.
void settle(const MainWindow& window, const QString& refusal) {
    do {
        QApplication::processEvents(window.isBusy() ? QEventLoop::WaitForMoreEvents : QEventLoop::AllEvents);
    } while (window.isBusy());
    if (!refusal.isEmpty()) {
        throw InputError(refusal.toStdString());
    }
}

void exportFigure(MainWindow& window, const Arguments& arguments) {
    const std::optional<QSize> size = figureSize(arguments);
    QString refusal;
    const QObject connections;
    const auto note = [&refusal](const QString& cause) { refusal = cause; };
    QObject::connect(&window.bench().workspace, &Workspace::refused, &connections, note);
    for (const View* view : window.findChildren<View*>()) {
        QObject::connect(view, &View::failed, &connections, note);
    }
    window.resize(1600, 900);
    window.setAttribute(Qt::WA_DontShowOnScreen);
    window.show();
    settle(window, refusal);
    window.currentView().complete();
    settle(window, refusal);
    for (const Run& run : window.bench().runner.runs()) {
        if (!run.error.empty()) {
            throw InputError(run.error);
        }
    }
    Board& board = window.currentView().board();
    saveFigure(board, nullptr, qt(arguments.required("--export")), size.value_or(usualFigureSize(board, nullptr)));
}

int runWindow(const Arguments& arguments, char** words) {
    Launch launch(arguments);
    const bool exporting = arguments.has("--export");
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM") && qEnvironmentVariableIsEmpty("DISPLAY") &&
        qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")) {
        if (!exporting) {
            throw InputError("there is no display; without one, use --export or vilab-cli");
        }
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    int count = 1;
    const QApplication application(count, words);
    QApplication::setOrganizationName("vilab");
    QApplication::setApplicationName("vilab");
    QApplication::setDesktopFileName("vilab");
    MainWindow window;
    const auto opened = [&] {
        if (launch.kind == FileKind::Lesson) {
            window.documents().open(qt(launch.name));
        } else if (arguments.has("--run") && !exporting) {
            window.currentView().run();
        }
    };
    window.documents().show(launch.file, qt(launch.name), launch.kind, opened,
                            [arguments](Scene& scene, const Problem& problem) {
                                if (const auto start = readStart(arguments, problem)) {
                                    scene.starts = {{*start}};
                                }
                            });
    if (exporting) {
        exportFigure(window, arguments);
        return 0;
    }
    // A problem that cannot be built is bad input, here as on the command line.
    QObject::connect(&window.bench().workspace, &Workspace::refused, &window, [&window](const QString& cause) {
        if (!window.bench().workspace.problem()) {
            fmt::print(stderr, "vilab: {}\n", cause.toStdString());
            QApplication::exit(2);
        }
    });
    window.restoreLayout();
    window.show();
    Recovery recovery(window.documents());
    QTimer::singleShot(100, &window, [&] { recovery.offer(&window); });
    return QApplication::exec();
}

}  // namespace
}  // namespace vilab

int main(int count, char** words) {
    vilab::endBlasThreads();
    try {
        const vilab::Arguments arguments({words + 1, words + count},
                                         vilab::runFlags({"--start", "--start-index", "--view", "--export", "--size"}),
                                         {"--run"});
        if (arguments.has("--help")) {
            fmt::print(vilab::usage, vilab::runFlagsHelp);
            return 0;
        }
        if (arguments.has("--version")) {
            fmt::print("vilab {}\n", VILAB_VERSION);
            return 0;
        }
        return vilab::runWindow(arguments, words);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "vilab: %s\n", error.what());
        return 2;
    }
}
