#include "document/scene_text.h"

#include "document/scene_files.h"
#include "io/notation.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class SceneTextTest : public QObject {
    Q_OBJECT

private:
    static std::string shown(const Scene& scene) { return textOnShow(scene, nullptr).text.content; }

    /// As the window does when the user has typed `content`.
    static void type(Scene& scene, const std::string& content) {
        scene.draft = textOnShow(scene, nullptr);
        scene.draft->text.content = content;
        const ProblemText text = textOnShow(scene, nullptr).text;
        const SourcePointer source = notationOf(text).read(text, "");
        takeVersion(scene, source, source->build());
    }

    static Scene reopened(const Scene& scene) { return parseWorkspace(writeWorkspace({{scene}}), "w").scenes.at(0); }

private slots:
    void aParameterIsWrittenHoweverItIsLaidOut() {
        for (const std::string layout : {"[parameters]\np = 2 # two", "parameters.p = { value = 2, min = 0, max = 4 }",
                                         "[parameters.p]\nvalue = 2\nmin = 0\nmax = 4", "parameters = { p = 2 }"}) {
            for (const double value : {3, 9}) {
                Scene scene = sceneFor(sourceFrom("# mine\nF = ['x1 - p']\n" + layout));
                scene.instance.parameters["p"] = value;
                const Parameter written = sourceFrom(shown(scene))->info().parameters.at(0);
                QVERIFY2(written.value == value && written.min == 0 && written.max == std::max(4.0, value),
                         layout.c_str());
                QVERIFY(shown(scene).starts_with("# mine"));
            }
        }
    }

    void constantStartsLeaveTheSizeOpen() {
        Scene scene = sceneFor(sourceFrom("n = 2\nF = 'x[i] - i'"));
        scene.setInstance({3});
        scene.starts = {{Vector{{1, 1, 1}}}, {Vector{{1, 2, 3}}}};
        type(scene, shown(scene));
        QVERIFY(scene.size() == 3 && !scene.source->info().resizable);
        scene.starts = {{Vector{{1, 1, 1}}}, {Vector{{5, 5, 5}}}};
        type(scene, shown(scene));
        QCOMPARE(scene.source->build({4}).starts.at(1), Vector(Vector::Constant(4, 5)));
    }

    void anEditOfTheSolverOrTheMethodsChangesOnlyWhatWasEdited() {
        Scene scene =
            sceneFor(sourceFrom("F = ['x1']\nsolver.gamma = 0.2\nsolver.eta = 0.1\nview.methods = ['irqn', 'hybrid']"));
        scene.settings.tolerance = 1e-3;
        scene.methods.push_back(parseEntry("irqn:beta=0.5"));
        type(scene, "F = ['x1']\nsolver.gamma = 0.3\nsolver.max_steps = 7\nview.methods = ['irqn', 'inm']");
        QCOMPARE(scene.settings, (Settings{.tolerance = 1e-3, .maxSteps = 7, .options = {{"gamma", "0.3"}}}));
        QCOMPARE(scene.methods, parseEntries("irqn,irqn:beta=0.5,inm"));
    }

    void whatWasSetWhileTheTextCouldNotBeReadSurvivesSaving() {
        const std::string good = "F = ['x1 - p']\nparameters.p = 2\n";
        Scene scene = sceneFor(sourceFrom(good));
        scene.draft = {{.content = good + "[[["}};
        scene.instance.parameters["p"] = 3;
        scene.starts = {{Vector{{4}}}, {Vector{{5}}}};
        scene = reopened(scene);
        type(scene, good);
        QVERIFY(scene.source->info().parameters.at(0).value == 3 && scene.source->build().starts.size() == 2);
    }

    void aWorkspaceHoldsTheDataOfAProblemThatHasAnError() {
        const Folder folder;
        folder.write("m.csv", "3");
        Scene scene = reopened(sceneForText(readProblemText(folder.write("p.toml", "F = ['x1 +']\nM = 'm.csv'"))));
        type(scene, "F = ['x1']\nM = 'm.csv'");
        QCOMPARE(valueAt(scene.source->build(), Vector::Ones(1))[0], 4.0);
    }

    void savingAProblemAloneWritesOverNoDataFile() {
        const Folder folder;
        folder.write("m.csv", "3");
        const Scene scene = reopened(sceneFor(readProblemFile(folder.write("p.toml", "M = 'm.csv'"))));
        saveProblemAlone(scene, nullptr, folder.path("q.toml"));
        QCOMPARE(folder.read("q.toml"), "M = \"m.csv\"");
        folder.write("m.csv", "5");
        folder.write("q-m.csv", "the user's");
        saveProblemAlone(scene, nullptr, folder.path("q.toml"));
        QVERIFY(folder.read("m.csv") == "5" && folder.read("q-m.csv") == "the user's");
        QCOMPARE(valueAt(loadProblem(folder.path("q.toml")), Vector::Ones(1))[0], 3.0);
    }
};

const bool sceneTextTestAdded = addSuite<SceneTextTest>("scene_text");

}  // namespace vilab::test

#include "scene_text_test.moc"
