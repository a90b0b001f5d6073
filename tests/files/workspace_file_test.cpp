#include <sys/resource.h>

#include <csignal>

#include "examples/catalogue.h"
#include "io/problem_file.h"
#include "io/scene_files.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class WorkspaceFileTest : public QObject {
    Q_OBJECT

private:
    static ViewSettings sampleView() {
        return {Tab::Starts,
                IteratesMode::Components,
                {2, 0},
                SliceThrough::Iterate,
                Abscissa::Time,
                Quantity::Mu,
                true,
                PlaneRange{-1, 0.1, 2, 3},
                1,
                4,
                Stage::LineSearch,
                StartsPage::Sweep,
                Colouring::Solution,
                64,
                PlaneRange{0, 1, 0, 2},
                Sampling::File,
                70,
                5,
                {"price=1,9,5"}};
    }

    static WorkspaceFile sample() {
        Scene scene = sceneFor(readProblemFile(VILAB_SOURCE_DIR "/tests/data/format-1/problem.toml"));
        scene.instance.parameters["price"] = 8.5;
        scene.starts = {{Vector{{1, 1, 1}}}, {Vector{{0.1, 0.2, 0.3}}, false}};
        scene.methods = {"irqn", "hybrid"};
        scene.settings = {.method = "hybrid", .tolerance = 1e-7, .options = {{"beta", "0.6"}, {"start", "project"}}};
        scene.pinned = {{scene.source, {}, {.method = "inm"}, Vector{{0, 0, 0}}},
                        {findExample("ex4"), {3, 9}, {}, Vector{{1, 1, 1}}}};
        scene.startsFromFile = {Vector{{1, 2, 3}}};
        scene.view = sampleView();
        Scene other = sceneFor(findExample("ex7"));
        other.starts = {{Vector{{1, 2, 3, 4}}}};
        other.pinned = {scene.pinned[0]};
        return {scene, "F = [\"unfinished", {other, sceneFor(findExample("ex2"))}};
    }

private slots:
    void theSampleOfFormat1OpensWhole() {
        const auto [scene, draft, others] = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-1/workspace.vilab");
        QCOMPARE(scene.source->info().name, "Three plants");
        QCOMPARE(valueAt(scene.source->build(scene.instance), Vector::Zero(3)), (Vector{{-8.5, -9, -5}}));
        QCOMPARE(scene.methods, (std::vector<std::string>{"irqn", "hybrid"}));
        QCOMPARE(scene.settings.options, (std::map<std::string, std::string>{{"beta", "0.6"}, {"start", "project"}}));
        const std::vector<Start> starts = scene.starts.value_or(std::vector<Start>());
        QVERIFY(starts.size() == 2 && starts[0].ticked && !starts[1].ticked &&
                *starts[1].x == (Vector{{0.1, 0.2, 0.3}}));
        QCOMPARE(scene.pinned.size(), 2U);
        QVERIFY(scene.pinned[0].source == scene.source && scene.pinned[1].source == findExample("ex4"));
        QCOMPARE(scene.pinned[1].instance, (Instance{3, 9}));
        QCOMPARE(scene.view, sampleView());
        QCOMPARE(scene.startsFromFile.size(), 1U);
        QCOMPARE(draft, "F = [\"unfinished");
        QVERIFY(others.size() == 1 && others[0].source == findExample("ex5") && others[0].instance.n == 20);
        QCOMPARE(others[0].pinned.at(0).settings.method, "inm");
    }

    // A workspace names a generated example and its seed, so what a seed generates is part of the format.
    void seededExamplesStayWhatSavedWorkspacesMeant() {
        const auto residual = [](const std::string& id, Index n) {
            return residualAt(findExample(id)->build({n, 9}), Vector::Ones(n), 0.01);
        };
        QCOMPARE(residual("ex4", 3), 58.54682105435556);
        QCOMPARE(residual("ex6", 5), 1.2574076846865625);
    }

    void aWorkspaceOpensElsewhereWithTheSameResults() {
        const WorkspaceFile saved = sample();
        const std::string text = writeWorkspace(saved);
        const WorkspaceFile opened = parseWorkspace(text, "/nowhere/w.vilab");
        QCOMPARE(writeWorkspace(opened), text);
        const auto run = [](const Scene& scene) {
            return solve(scene.source->build(scene.instance), Vector::Ones(3), scene.settings).x;
        };
        QCOMPARE(run(opened.scene), run(saved.scene));
    }

    void anyTextSurvives() {
        for (const std::string draft : {"\'\'\'", "ends in \'", "back\\slash \"\"\" \x01\t\n\n[end]\n", "\nπ ≤ 4"}) {
            QCOMPARE(parseWorkspace(writeWorkspace({sceneFor(findExample("ex7")), draft}), "w").draft, draft);
        }
    }

    void aDamagedOrNewerFileIsRefusedByName() {
        const std::string text = writeWorkspace(sample());
        VERIFY_CONTAINS(errorOf([&] {
                            parseWorkspace(replaceAll(text, "\"workspace\"\nformat = 1", "\"workspace\"\nformat = 2"),
                                           "w.vilab");
                        }),
                        "w.vilab:3:10: this workspace has format 2");
        for (std::size_t length = 0; length + 2 < text.size(); length += 7) {
            VERIFY_CONTAINS(errorOf([&] { parseWorkspace(text.substr(0, length), "w.vilab"); }), "w.vilab");
        }
    }

    void aFailedSaveLeavesTheOldFileWhole() {
        const Folder folder;
        const std::string path = folder.write("w.vilab", "old");
        // A limit on the size of files fails a write half-way, as a full disk does.
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit small{100, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &small);
        const std::string message = errorOf([&] { writeFileAtomically(path, std::string(5000, 'x')); });
        setrlimit(RLIMIT_FSIZE, &usual);
        VERIFY_CONTAINS(message, "w.vilab: cannot write");
        QCOMPARE(folder.read("w.vilab"), "old");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(folder.path("")), {}), 1);
        VERIFY_CONTAINS(errorOf([&] { writeFileAtomically(folder.path("absent/w.vilab"), "new"); }),
                        "No such file or directory");
    }

    void aTeachersLessonMayBringItsOwnProblem() {
        const Folder folder;
        const std::string problem = folder.write("mine.toml", "F = ['x1 - 1']");
        const std::string path = folder.write(
            "lesson.toml",
            "title = 'Mine'\n[[ page ]]\nproblem = 'mine.toml'\n[[page]] # two\nstarts = [[4]]\nview = { step = 1 }");
        QVERIFY(kindOfFile(path) == FileKind::Lesson && kindOfFile(problem) == FileKind::Problem);
        const Lesson lesson = readLesson(path);
        QCOMPARE(lesson.pages.at(1).scene.source->info().name, "mine");
        QCOMPARE(lesson.pages.at(1).scene.view.step, 1);
        VERIFY_CONTAINS(errorOf([] { parseLesson("title = 'x'\n[[page]]\nproblem = 'ex7'\nstart = 1", "l.toml"); }),
                        "l.toml:4:1: unknown key 'start'");
    }
};

const bool workspaceFileTestAdded = addSuite<WorkspaceFileTest>("workspace_file");

}  // namespace vilab::test

#include "workspace_file_test.moc"
