#include <fmt/format.h>
#include <sys/resource.h>

#include <csignal>

#include "document/scene_files.h"
#include "document/scene_text.h"
#include "examples/catalogue.h"
#include "io/problem_file.h"
#include "io/toml_writing.h"
#include "methods/registry.h"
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
                std::nullopt,
                std::nullopt,
                true,
                PlaneRange{-1, 0.1, 2, 3},
                1,
                4,
                Stage::LineSearch,
                StartsPage::Sweep,
                Colouring::Solution,
                std::nullopt,
                64,
                PlaneRange{0, 1, 0, 2},
                Sampling::File,
                70,
                5,
                {"price=1,9,5"}};
    }

    static Workspace sample() {
        Scene scene = sceneFor(readProblemFile(VILAB_SOURCE_DIR "/tests/data/format-1/problem.toml"));
        scene.instance.parameters["price"] = 8.5;
        scene.starts = {{Vector{{1, 1, 1}}}, {Vector{{0.1, 0.2, 0.3}}, false}};
        scene.methods = parseEntries("irqn:gamma=0.1:secant=iterate,irqn,hybrid");
        scene.methods[0].name = "Strict \"γ\"";
        scene.methods[1].ticked = false;
        scene.settings = {.method = "hybrid", .tolerance = 1e-7, .options = {{"beta", "0.6"}, {"start", "project"}}};
        scene.pinned = {
            {scene.source, {}, findMethod("inm"), {.method = "inm"}, Vector{{0, 0, 0}}},
            {findExample("ex4"), {3, 9}, findMethod("irqn"), {.options = {{"eta", "0.9"}}}, Vector{{1, 1, 1}}}};
        scene.startsFromFile = {Vector{{1, 2, 3}}};
        scene.view = sampleView();
        scene.unwritten = {{"M", "1 2\n3"}};
        Scene other = sceneFor(findExample("ex5"));
        other.instance.n = 4;
        other.starts = {{Vector{{1, 2, 3, 4}}}};
        other.pinned = {scene.pinned[0]};
        Scene copy = sceneFor(findExample("ex2"));
        copy.draft = {{.content = std::string("F = 'x[i] +"), .name = "Copy of Ex 2"}};
        return {{other, scene, sceneForText({.content = std::string("F = [\"unfinished"), .name = "Untitled"}), copy},
                1};
    }

    /// As it has to be written now, to keep the pictures that it had in format 2.
    static Workspace sampleOfFormat2() {
        Workspace workspace = sample();
        workspace.scenes[0].view.iterates = IteratesMode::Plane;
        workspace.scenes[3].view.iterates = IteratesMode::Profile;
        for (const int scene : {0, 1, 3}) {
            workspace.scenes[scene].view.mapPlane = MapPlane::Axes;
        }
        return workspace;
    }

    static ViewSettings viewOf(int format, const std::string& example, const std::string& view) {
        const std::string text = fmt::format(
            "kind = 'workspace'\nformat = {}\n[problem]\nexample = '{}'\n[view]\n{}\n[end]", format, example, view);
        return parseWorkspace(text, "w.vilab").scenes.at(0).view;
    }

private slots:
    void theSampleOfFormat4OpensWithItsLabelledTable() {
        const Workspace opened = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-4/workspace.vilab");
        const Problem problem = opened.scenes.at(opened.shown).source->build();
        QCOMPARE(valueAt(problem, Vector::Zero(3)), (Vector{{5, 2, 3}}));
    }

    void theSampleWithATypedMethodOpensWithItsDraft() {
        const Workspace opened = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-4/typed-method.vilab");
        const Scene& scene = opened.scenes.at(opened.shown);
        QVERIFY(scene.methods.at(1).draft.value_or("").ends_with("x = x + tau"));
        Solver mine = scene.tickedSolvers().at(1);
        QCOMPARE(mine.name, "My method τ = 0.22");
        mine.settings.maxSteps = 1;
        VERIFY_AT_MOST((mine.solve(loadProblem("rotation"), Vector{{1, 0}}).x - Vector{{1 - 0.22 * 0.22, 0.22}}).norm(),
                       1e-15);
        // A workspace reads no other file.
        const std::string bare = replaceAll(writeWorkspace(opened), "\"irqn\"", "\"other.method\"");
        VERIFY_CONTAINS(errorOf([&] { parseWorkspace(bare, "w"); }), "'other.method' is a file");
    }

    void theSampleOfFormat3OpensWhole() {
        const Workspace opened = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-3/workspace.vilab");
        const ViewSettings& view = opened.scenes.at(opened.shown).view;
        QVERIFY(view.iterates == IteratesMode::PrincipalSpace && view.thirdAxis == 4 && view.mapPart == 1);
        QVERIFY(view.mapPlane == MapPlane::Starts && view.mapStarts == (std::array<Index, 3>{3, 0, 1}));
        QCOMPARE(view.turn, (std::array{30.5, -10.0}));
        QCOMPARE(view.directions.at(1), (std::vector<double>{-0.8, 0.6, 0, 0, 0}));
        QCOMPARE(parseWorkspace(writeWorkspace(opened), "w").scenes.at(0).view, view);
    }

    void earlierFormatsKeepThePicturesThatTheyHad() {
        for (const int format : {1, 2}) {
            QCOMPARE(viewOf(format, "ex11", "").iterates, IteratesMode::Plane);
            QCOMPARE(viewOf(format, "ex11", "").mapRange, findExample("ex11")->info().range);
            QCOMPARE(viewOf(format, "braess", "").mapPlane, MapPlane::Axes);
            QCOMPARE(viewOf(format, "ex4", "").iterates, IteratesMode::Profile);
            QCOMPARE(viewOf(format, "ex4", "iterates = 'plane'").iterates, IteratesMode::Profile);
            QCOMPARE(viewOf(format, "ex4", "iterates = 'components'").iterates, IteratesMode::Components);
        }
        QCOMPARE(viewOf(3, "ex11", ""), ViewSettings());
        const auto ofLesson = [](const std::string& head) {
            return parseLesson(head + "\ntitle = 'x'\n[[page]]\nproblem = 'ex11'", "l").pages[0].scene.view.iterates;
        };
        QVERIFY(ofLesson("") == IteratesMode::Plane && ofLesson("format = 1") == IteratesMode::Plane);
        QVERIFY(!ofLesson("format = 2"));
        const Lesson sample = readLesson(VILAB_SOURCE_DIR "/tests/data/format-2/lesson.toml");
        QVERIFY(!sample.pages.at(0).scene.view.iterates &&
                sample.pages.at(1).scene.view.iterates == IteratesMode::Pairs);
    }

    void anExampleThatNowNamesItsPictureStillOpensAsThatExample() {
        const SourcePointer example = findExample("obstacle");
        const std::string before = replaceAll(*example->text({}).content, "iterates = \"profile\"\n", "");
        QVERIFY(before != *example->text({}).content);
        const std::string file =
            "kind = 'workspace'\nformat = 1\n[problem]\nexample = 'obstacle'\ntext = " + tomlBlock(before) + "\n[end]";
        QVERIFY(parseWorkspace(file, "w").scenes.at(0).source == example);
    }

    void aViewThatCannotBeIsRefusedWithItsPlace() {
        for (const char* line : {"directions = [[1, 0, 0], [1, 0, 0], [0, 0, 1]]", "directions = [[1, 0], [0, 1]]",
                                 "turn = [0, 91]", "turn = [nan, 0]", "map_starts = [1, 2, 2]", "map_starts = [1, 2]",
                                 "third_axis = 4", "iterates = 'cube'"}) {
            VERIFY_CONTAINS(errorOf([&] { viewOf(3, "braess", line); }), "w.vilab:6:");
        }
        VERIFY_CONTAINS(errorOf([] { sourceFrom("F = ['x1']\n[view]\niterates = 'cube'"); }),
                        ":3:12: iterates must be one of plane, ");
    }

    void theSampleOfFormat2OpensWhole() {
        const Workspace opened = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-2/workspace.vilab");
        QCOMPARE(writeWorkspace(opened), writeWorkspace(sampleOfFormat2()));
        QVERIFY(opened.shown == 1 && opened.scenes.size() == 4);
        const Scene& scene = opened.scenes[1];
        QVERIFY(scene.methods == sample().scenes[1].methods && scene.unwritten == sample().scenes[1].unwritten);
        QCOMPARE(scene.tickedSolvers().front().options().gamma, 0.1);
        QCOMPARE(scene.pinned.at(1).settings.options.at("eta"), "0.9");
        QVERIFY(!opened.scenes[0].isOwn() && !opened.scenes[2].source && titleOf(opened.scenes[2]) == "Untitled");
        QVERIFY(opened.scenes[3].source == findExample("ex2") && titleOf(opened.scenes[3]) == "Copy of Ex 2");
    }

    void theDraftOfFormat1BecomesAProblemWhereTheUserHadNone() {
        const Workspace opened = parseWorkspace(
            "kind = 'workspace'\nformat = 1\ndraft = 'F = ['\n[problem]\nexample = 'ex1'\n[view]\ntab = "
            "'editor'\n[end]",
            "w");
        QVERIFY(opened.scenes.size() == 2 && !opened.scenes[0].isOwn() && opened.shown == 0);
        QCOMPARE(*textOnShow(opened.scenes[1], nullptr).text.content, "F = [");
    }

    void theSampleOfFormat1OpensWhole() {
        const Workspace opened = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-1/workspace.vilab");
        const Scene& scene = opened.scenes.at(opened.shown);
        const std::vector<Scene> others(opened.scenes.begin() + 1, opened.scenes.end());
        QCOMPARE(scene.source->info().name, "Three plants");
        QCOMPARE(valueAt(scene.source->build(scene.instance), Vector::Zero(3)), (Vector{{-8.5, -9, -5}}));
        QCOMPARE(scene.methods, parseEntries("irqn,hybrid"));
        QCOMPARE(scene.settings.options, (std::map<std::string, std::string>{{"beta", "0.6"}, {"start", "project"}}));
        const std::vector<Start> starts = scene.starts.value_or(std::vector<Start>());
        QVERIFY(starts.size() == 2 && starts[0].ticked && !starts[1].ticked &&
                *starts[1].x == (Vector{{0.1, 0.2, 0.3}}));
        QCOMPARE(scene.pinned.size(), 2U);
        QVERIFY(scene.pinned[0].source == scene.source && scene.pinned[1].source == findExample("ex4"));
        QCOMPARE(scene.pinned[1].instance, (Instance{3, 9}));
        QCOMPARE(scene.view, sampleOfFormat2().scenes[1].view);
        QCOMPARE(scene.startsFromFile.size(), 1U);
        QCOMPARE(*textOnShow(scene, nullptr).text.content, "F = [\"unfinished");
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
        const Workspace saved = sample();
        const std::string text = writeWorkspace(saved);
        const Workspace opened = parseWorkspace(text, "/nowhere/w.vilab");
        QCOMPARE(writeWorkspace(opened), text);
        const auto run = [](const Scene& scene) {
            return solve(scene.source->build(scene.instance), Vector::Ones(3), scene.settings).x;
        };
        QCOMPARE(run(opened.scenes[1]), run(saved.scenes[1]));
    }

    void anExampleWhoseCardHasChangedStillOpensAsThatExample() {
        const std::string first =
            *readProblemFile(VILAB_SOURCE_DIR "/tests/data/ex11-as-first-released.toml")->text({}).content;
        const SourcePointer example = findExample("ex11");
        QVERIFY(first != *example->text({}).content);
        const auto open = [](int format, const std::string& text) {
            const std::string file = "kind = 'workspace'\nformat = " + std::to_string(format) +
                                     "\n[problem]\nexample = 'ex11'\ntext = " + tomlBlock(text) + "\n[end]\n";
            return parseWorkspace(file, "w.vilab").scenes.at(0).source;
        };
        for (const int format : {1, 2}) {
            QVERIFY(open(format, first) == example);
            for (const char* part : {"5.308", "value = 10", "25, 0", "max_steps = 100", "Ex 11"}) {
                const std::string changed = replaceAll(first, part, replaceAll(replaceAll(part, "1", "2"), "5", "6"));
                QCOMPARE(*open(format, changed)->text({}).content, changed);
            }
            VERIFY_CONTAINS(errorOf([&] { open(format, first + "= ["); }), "w.vilab:5");
        }
    }

    void anyTextSurvives() {
        for (const std::string draft : {"\'\'\'", "ends in \'", "back\\slash \"\"\" \x01\t\n\n[end]\n", "\nπ ≤ 4"}) {
            const Workspace opened = parseWorkspace(writeWorkspace({{sceneForText({.content = draft})}}), "w");
            QCOMPARE(*textOnShow(opened.scenes.at(0), nullptr).text.content, draft);
        }
    }

    void aDamagedOrNewerFileIsRefusedByName() {
        const std::string text = writeWorkspace(sample());
        VERIFY_CONTAINS(errorOf([&] {
                            parseWorkspace(replaceAll(text, "\"workspace\"\nformat = 5", "\"workspace\"\nformat = 6"),
                                           "w.vilab");
                        }),
                        "w.vilab:3:10: this workspace has format 6");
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

    void theLessonOfFormat1OpensWhole() {
        const Lesson lesson = readLesson(VILAB_SOURCE_DIR "/tests/data/format-1/lesson.toml");
        QVERIFY(lesson.title == "A sample" && lesson.pages.size() == 2 && lesson.pages[0].play);
        QCOMPARE(lesson.pages[0].scene.tickedSolvers().at(1).options().gamma, 0.2);
        QCOMPARE(lesson.pages[1].scene.source->info().name, "Three plants");
        QCOMPARE(lesson.pages[1].scene.view.stage, Stage::UnitTest);
    }

    void aTeachersLessonMayBringItsOwnProblem() {
        const Folder folder;
        const std::string problem = folder.write("mine.toml", "F = ['x1 - 1']");
        const std::string path = folder.write(
            "lesson.toml",
            "title = 'Mine'\n[[ page ]]\nproblem = 'mine.toml'\n[[page]] # two\nstarts = [[4]]\nview = { step = 1 }");
        QVERIFY(std::holds_alternative<ProblemText>(readDocumentFile(problem)));
        const Lesson lesson = std::get<Lesson>(readDocumentFile(path));
        QCOMPARE(lesson.pages.at(1).scene.source->info().name, "mine");
        QCOMPARE(lesson.pages.at(1).scene.view.step, 1);
        VERIFY_CONTAINS(errorOf([] { parseLesson("title = 'x'\n[[page]]\nproblem = 'ex7'\nstart = 1", "l.toml"); }),
                        "l.toml:4:1: unknown key 'start'");
    }
};

const bool workspaceFileTestAdded = addSuite<WorkspaceFileTest>("workspace_file");

}  // namespace vilab::test

#include "workspace_file_test.moc"
