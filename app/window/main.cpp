#include <fmt/format.h>

#include <QApplication>
#include <csignal>

#include "common/run_flags.h"
#include "examples/catalogue.h"
#include "io/notation.h"
#include "linalg/lapack.h"
#include "methods/typed_method.h"
#include "plots/figure_export.h"
#include "support/errand.h"
#include "support/text.h"
#include "support/words.h"
#include "window/film.h"
#include "window/main_window.h"
#include "window/platform.h"
#include "window/recovery.h"

namespace vilab {
namespace {

constexpr const char* usage = R"(vilab shows how variational inequalities get solved.

  vilab [PROBLEM|WORKSPACE|LESSON|METHOD] [RUN] [--start "1,2,3" | --start-index K] [--run]
        [--view run|starts|paper|editor] [--export FILE [--size WIDTH,HEIGHT]]

{}
With no arguments it opens where it was last closed. --method takes a comma list.
--run solves at once even where n is large. --export writes the view and exits: its figure
to FILE.png or FILE.pdf, its playback to FILE.gif, or its plots' data to FILE.json.
Exit status: 0 done, 2 bad input.
)";

/// What the command line asks the window to open.
struct Launch {
    explicit Launch(const Arguments& arguments) {
        if (arguments.positional().size() > 1) {
            throw InputError(inQuotes(arguments.positional().back()) + " was not expected here");
        }
        name = arguments.positional().empty() ? firstExample()->info().id : arguments.positional().front();
        std::error_code ignored;
        isFile = !findExample(name) && std::filesystem::exists(name, ignored);
        if (isFile) {
            take(readDocumentFile(name));
        } else {
            workspace = {{sceneFor(openProblem(name))}};
        }
        Scene& scene = workspace.scenes.at(workspace.shown);
        scene.view.tab = arguments.has("--view") ? tabNamed(arguments.required("--view")) : scene.view.tab;
        altered = std::ranges::any_of(runFlags({"--start", "--start-index"}),
                                      [&](const std::string& flag) { return arguments.has(flag); });
        if (!altered) {
            return;
        }
        if (!scene.source) {
            throw InputError("the problem on show in this workspace is unfinished, and cannot be run", {name});
        }
        const Instance instance = readInstance(arguments, scene.instance);
        static_cast<void>(scene.source->complete(instance));
        scene.setInstance(instance);
        scene.methods = readMethods(arguments, scene.methods);
        scene.settings = readSettings(arguments, scene.settings, scene.methods);
        if (arguments.has("--start") || arguments.has("--start-index")) {
            scene.starts = {{readStart(arguments, scene.source->build(scene.instance)).value_or(Vector())}};
        }
    }

    void take(DocumentFile file) {
        if (const auto* text = std::get_if<ProblemText>(&file)) {
            workspace = {{sceneFor(notationOf(*text).read(*text, name))}};
        } else if (auto* saved = std::get_if<Workspace>(&file)) {
            workspace = std::move(*saved);
            isWorkspace = true;
        } else if (const auto* typed = std::get_if<MethodText>(&file)) {
            workspace = {{sceneFor(openingExample())}};
            workspace.scenes.front().methods = {parseEntry("irqn"), {readTypedMethod(typed->name, typed->text)}};
        } else {
            lesson = std::get<Lesson>(std::move(file));
            workspace = {{lesson->pages.front().scene}};
        }
    }

    std::string name;
    bool isFile;
    /// Whether flags have changed what the name stands for.
    bool altered;
    bool isWorkspace = false;
    std::optional<Lesson> lesson;
    Workspace workspace;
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
    // New figures change the legend and the panels, and those the plots' sizes, each in a turn of its own.
    constexpr int turnsForLayout = 8;
    for (int turn = 0; turn < turnsForLayout; ++turn) {
        QApplication::processEvents();
    }
    if (!refusal.isEmpty()) {
        throw InputError(refusal.toStdString());
    }
}

void exportFigure(MainWindow& window, const Arguments& arguments) {
    const std::optional<QSize> size = figureSize(arguments);
    QString refusal;
    const QObject connections;
    const auto note = [&refusal](const QString& cause) { refusal = cause; };
    QObject::connect(&window.document(), &Document::refused, &connections, note);
    for (const View* view : window.findChildren<View*>()) {
        QObject::connect(view, &View::failed, &connections, note);
    }
    window.resize(1600, 900);
    window.setAttribute(Qt::WA_DontShowOnScreen);
    window.show();
    settle(window, refusal);
    if (!window.document().problem()) {
        throw InputError(window.document().whyNoProblem().toStdString());
    }
    window.currentView().complete();
    settle(window, refusal);
    for (const Run& run : window.runs().runner().runs()) {
        if (!run.error.empty()) {
            throw InputError(run.error);
        }
    }
    Board& board = window.currentView().board();
    const QString path = qt(arguments.required("--export"));
    if (!namesGif(path)) {
        saveFigure(board, nullptr, path, size.value_or(usualFigureSize(board, nullptr)));
    } else if (qobject_cast<RunsView*>(&window.currentView()) != nullptr) {
        Film film(window.runs(), Film::mostFramesInGif, true);
        film.saveGif(board, nullptr, path, size.value_or(board.size()), [](int /*frame*/) { return true; });
    } else {
        throw InputError("only the views run and editor have a playback to write as a GIF", {path.toStdString()});
    }
}

/// `resumes` where the command line asks for nothing.
int runWindow(const Arguments& arguments, bool resumes, char** words) {
    Launch launch(arguments);
    const bool exporting = arguments.has("--export");
    const std::unique_ptr<QApplication> application = startApplication(!exporting, words);
    QApplication::setOrganizationName("vilab");
    QApplication::setApplicationName("vilab");
    QApplication::setDesktopFileName("vilab");
    MainWindow window;
    QMetaObject::Connection refusal;
    const auto opened = [&] {
        QObject::disconnect(refusal);
        if (launch.lesson) {
            // Later, since the document is still in the middle of showing its first scene.
            QTimer::singleShot(0, &window, [&] { emit window.files().lessonOpened(*launch.lesson); });
        } else if (arguments.has("--run") && !exporting) {
            window.currentView().run();
        }
    };
    if (resumes) {
        window.resume();
    } else {
        window.files().show(launch.workspace, launch.isWorkspace ? qt(launch.name) : "", opened);
    }
    if (exporting) {
        exportFigure(window, arguments);
        return 0;
    }
    if (launch.altered) {
        window.files().markAltered();
    }
    if (launch.isFile) {
        Files::noteRecent(qt(launch.name));
    }
    // A problem that was named and cannot be built is bad input, here as on the command line.
    if (!resumes && window.document().shownId() == 0) {
        refusal = QObject::connect(&window.document(), &Document::refused, &window, [](const QString& cause) {
            fmt::print(stderr, "vilab: {}\n", cause.toStdString());
            QApplication::exit(2);
        });
    }
    window.restoreLayout();
    window.show();
    Recovery recovery(window.files());
    QTimer::singleShot(100, &window, [&] { recovery.offer(&window); });
    return QApplication::exec();
}

}  // namespace
}  // namespace vilab

int main(int count, char** words) {
    vilab::endBlasThreads();
    // Writing to a pipe whose reader has left is then an error to report, and not the end of unsaved work.
    std::signal(SIGPIPE, SIG_IGN);
    int status = 2;
    try {
        const vilab::Arguments arguments({words + 1, words + count},
                                         vilab::runFlags({"--start", "--start-index", "--view", "--export", "--size"}),
                                         {"--run"});
        if (arguments.has("--help")) {
            fmt::print(vilab::usage, vilab::runFlagsHelp());
            return 0;
        }
        if (arguments.has("--version")) {
            fmt::print("vilab {}\n", VILAB_VERSION);
            return 0;
        }
        status = vilab::runWindow(arguments, count == 1, words);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "vilab: %s\n", error.what());
    }
    vilab::exitIfErrandsRemain(status);
    return status;
}
