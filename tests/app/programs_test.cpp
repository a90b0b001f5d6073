#include <sys/stat.h>

#include <QFileInfo>
#include <QImage>
#include <QImageReader>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <csignal>

#include "document/recipe_words.h"
#include "examples/catalogue.h"
#include "methods/registry.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab::test {

class ProgramsTest : public QObject {
    Q_OBJECT

private:
    struct Output {
        int status;
        QByteArray out;
        QByteArray error;

        [[nodiscard]] QJsonDocument json() const { return QJsonDocument::fromJson(out); }
    };

    [[nodiscard]] Output run(const QString& program, const QStringList& arguments) const {
        QProcess process;
        process.setWorkingDirectory(qt(folder_.path("")));
        process.start(program, arguments);
        process.waitForFinished(300'000);
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardOutput(),
                process.readAllStandardError()};
    }

    [[nodiscard]] Output cli(const QString& line) const { return run(VILAB_PROGRAM_DIR "/vilab-cli", line.split(' ')); }
    [[nodiscard]] Output window(const QString& line) const { return run(VILAB_PROGRAM_DIR "/vilab", line.split(' ')); }

    /// With both programs on the path.
    [[nodiscard]] Output shell(const QString& script) const {
        return run("/bin/bash", {"-c", "PATH=\"$0:$PATH\"; " + script, VILAB_PROGRAM_DIR});
    }

    /// Presses Ctrl-C as soon as the program has a handler for it, which is bit 1 of the mask SigCgt.
    [[nodiscard]] Output interrupted(const QString& line) const {
        QProcess process;
        process.setWorkingDirectory(qt(folder_.path("")));
        process.start(VILAB_PROGRAM_DIR "/vilab-cli", line.split(' '));
        const auto isReady = [&] {
            QFile status(QString("/proc/%1/status").arg(process.processId()));
            return status.open(QIODevice::ReadOnly) && (QString(status.readAll())
                                                            .section("SigCgt:", 1)
                                                            .section('\n', 0, 0)
                                                            .trimmed()
                                                            .toULongLong(nullptr, 16) &
                                                        2U) != 0;
        };
        if (!process.waitForStarted() || !QTest::qWaitFor(isReady, 60'000)) {
            return {-1, {}, {}};
        }
        kill(static_cast<pid_t>(process.processId()), SIGINT);
        const bool ended = process.waitForFinished() && process.exitStatus() == QProcess::NormalExit;
        return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

    Folder folder_;

private slots:
    void aTypedMethodRunsInEveryCommand() {
        folder_.write("COPY.METHOD", cli("methods optimistic").out.toStdString());
        const QJsonDocument builtIn = cli("solve zero-sum --method optimistic:tau=0.4 --json").json();
        const QJsonDocument copy = cli("solve zero-sum --method COPY.METHOD --option tau=0.4 --json").json();
        QVERIFY(copy["status"] == "converged" && copy["x"] == builtIn["x"] && copy["method"] == "COPY.METHOD:tau=0.4");
        QCOMPARE(copy["step_counts"]["typed"].toInt(), copy["f_evaluations"].toInt() - 1);

        // The problem's own tau is for the built-in methods.
        folder_.write("halve.method", "param tau = 0.5\nparam w = 1\nx = (1 - w*tau)*x");
        QCOMPARE(cli("solve rotation --method halve.method --json").json()["steps"], 20);
        QCOMPARE(cli("compare rotation --method halve.method:w=2,irqn --json").json()["runs"][0]["steps"], 1);
        QCOMPARE(cli("map rotation --method halve.method --option w=2 --axes 1,2 --range 0,1,0,1 --grid 1 --out m.csv")
                     .status,
                 0);
        VERIFY_CONTAINS(folder_.read("m.csv"), "0.5,0.5,converged,1,");
        QCOMPARE(cli("sweep rotation --method irqn,halve.method --vary w=1,2,2 --out s.csv").status, 0);
        VERIFY_CONTAINS(folder_.read("s.csv"), "halve.method,2,converged,1,");

        folder_.write("lesson.toml", "title = 'T'\n[[page]]\nproblem = 'rotation'\nmethods = ['halve.method:w=2']");
        for (const QString line : {"lesson.toml", "rotation --method halve.method --option w=2"}) {
            QCOMPARE(window(line + " --export typed.json").status, 0);
            VERIFY_CONTAINS(folder_.read("typed.json"), "halve w = 2");
        }
    }

    void listNamesEveryExample() {
        const QJsonArray examples = cli("list --json").json().array();
        QCOMPARE(examples.size(), std::ssize(catalogue()));
        QCOMPARE(examples[0].toObject()["id"], "ex1");
        QCOMPARE(examples[0].toObject()["n"], 100);
    }

    void solvePrintsTheResultAndWritesTheTrace() {
        const Output output = cli("solve ex11 --start-index 2 --trace t.csv --json");
        const QJsonObject result = output.json().object();
        const Result expected = traceExample("ex11", "irqn", 1).result;
        QCOMPARE(output.status, 0);
        for (const char* key : {"message", "warnings", "residual", "natural_residual", "merit", "f_evaluations",
                                "jacobian_evaluations", "seconds"}) {
            QVERIFY2(result.contains(key), key);
        }
        QCOMPARE(result["status"], "converged");
        QCOMPARE(result["step_counts"].toObject()["unit"], expected.count(StepKind::Unit));
        QVERIFY(result["x"].toArray()[4].toDouble() == expected.x[4]);
        const std::string written = folder_.read("t.csv");
        QVERIFY(written.starts_with("k,kind,residual,natural_residual,merit,mu,"));
        QCOMPARE(std::ranges::count(written, '\n'), expected.steps + 2);
    }

    void failureIsStatus1AndNumbersThatAreNotFiniteAreNull() {
        const Output start = cli("solve ex7 --start=-1 --max-steps 0 --json");
        QVERIFY(start.status == 1 && start.json()["status"] == "step_limit" && start.json()["x"][3] == -1);
        folder_.write("log.toml", "F = ['log(x1)']");
        const Output undefined = cli("solve log.toml --start -1 --json");
        QVERIFY(undefined.status == 1 && undefined.json()["status"] == "not_finite" &&
                undefined.json()["residual"].isNull());
    }

    void badInputIsStatus2WithItsCause() {
        folder_.write("bad.toml", "F = ['x1 +']");
        folder_.write("bad.method", "param t = 1\nx = x - t");
        folder_.write("good.method", "param t = 1 in [0, 2]\nx = x - t*F(x)");
        const std::vector<std::pair<QString, std::string>> cases{
            {"solve ex7 --method bad.method", "bad.method:2:9: 't' is a number"},
            {"solve ex7 --method none.method", "none.method: "},
            {"solve ex7 --method good.method --option t=3", "t must lie in [0, 2]"},
            {"solve ex7 --method good.method:tt=1", "did you mean 't'"},
            {"solv ex1", "did you mean 'solve'"},
            {"solve", "name a problem"},
            {"solve ex13", "no example and no file"},
            {"solve bad.toml", "bad.toml:1:11: "},
            {"solve ex7 --start 1,2", "2 components, but n is 4"},
            {"solve ex7 --start-index 7", "from 1 to 6"},
            {"solve ex7 --tol 0", "--tol"},
            {"solve ex7 --tols 1", "did you mean '--tol'"},
            {"solve ex7 --n 5", "fixed at 4"},
            {"solve ex11 --param ro=1", "did you mean 'rho'"},
            {"solve ex7 --option gamma", "NAME=VALUE"},
            {"solve ex7 --method irqn:gama=0.1", "in 'irqn:gama=0.1', irqn has no option 'gama'; did you mean 'gamma'"},
            {"solve ex7 --method projection:gamma=0.1", "projection has no option 'gamma'"},
            {"solve ex7 --method irqn:gamma=2", "gamma must lie in (0, 1)"},
            {"solve ex7 --method irqn:gamma", "OPTION=VALUE must follow each colon"},
            {"solve ex7 --method irqn:tol=1", "the same for all methods"},
            {"compare ex7 --method irqn:gamma=0,1", "a comma begins another method"},
            {"compare ex7 --method irqn:gamma=0.1,eta=0.2", "a comma begins another method"},
            {"solve ex4 --n 200000", "TB"},
            {"solve ex7 --trace no/t.csv", "cannot write"},
            {"map ex7 --axes 1,1 --range 0,1,0,1 --grid 2 --out m.csv", "two different"},
            {"sweep ex7 --vary gamma=0.1", "NAME=FROM,TO,COUNT"}};
        for (const auto& [line, cause] : cases) {
            const Output output = cli(line);
            QVERIFY2(output.status == 2 && output.out.isEmpty(), qPrintable(line));
            VERIFY_CONTAINS(output.error.toStdString(), cause);
        }
    }

    void ctrlCGivesTheResultSoFar() {
        const Output output = interrupted("solve ex1-printed --method projection --tol 1e-300 --max-steps 1e9 --json");
        QCOMPARE(output.json()["status"], "cancelled");
        QCOMPARE(output.status, 1);
    }

    void everyCommandCanBeStoppedWhileItReads() {
        QCOMPARE(mkfifo(folder_.path("silent").c_str(), 0600), 0);
        folder_.write("kept.csv", "old");
        for (const QString line : {"solve % --trace kept.csv", "check %", "compare % --out kept.csv",
                                   "map % --axes 1,2 --range 0,1,0,1 --grid 2 --out kept.csv",
                                   "sweep % --vary gamma=0.1,0.9,2 --out kept.csv"}) {
            const Output whole = cli(QString(line).replace('%', "ex11").replace("kept", "other") + " --json");
            const Output stopped = interrupted(QString(line).replace('%', "./silent") + " --json");
            QCOMPARE(stopped.status, 1);
            QVERIFY(!whole.json().object().isEmpty());
            QCOMPARE(stopped.json().object().keys(), whole.json().object().keys());
            QCOMPARE(folder_.read("kept.csv"), "old");
        }
    }

    void theTimeLimitOfSolveCoversTheReading() {
        QCOMPARE(mkfifo(folder_.path("endless").c_str(), 0600), 0);
        const Output output = cli("solve ./endless --time-limit 0.01 --method inm --json");
        QCOMPARE(output.json()["status"], "time_limit");
        QCOMPARE(output.json()["method"], "inm");
        QVERIFY(output.json()["x"] == QJsonValue(QJsonArray()) && output.json()["natural_residual"].isNull());
        VERIFY_CONTAINS(output.json()["message"].toString().toStdString(), "0.01 s while reading the problem");
        QCOMPARE(output.status, 1);
    }

    void theStudiesWriteTheirTables() {
        QCOMPARE(cli("check ex8 --json").json()["monotone"], false);
        const QJsonValue row = cli("tables --max-n 4 --json").json()[1];
        QVERIFY(row["example"] == "ex7" && row["start"] == "5 -1 1 1" && row["steps"] == 6 &&
                row["published_iter"] == 11);
        QVERIFY(cli("tables --max-n 4 --format latex").out.startsWith("\\begin{tabular}"));
        QCOMPARE(cli("compare ex11 --method irqn,inm --random 10 --seed 3 --out c.csv --json")
                     .json()["methods"][1]["success_rate"],
                 0);
        QCOMPARE(std::ranges::count(folder_.read("c.csv"), '\n'), 21);
        QVERIFY(cli("map ex7 --axes 1,3 --range=-1,1,0,4 --grid 2 --out m.csv --json").json()["seconds"].isDouble());
        const std::string map = folder_.read("m.csv");
        QVERIFY(map.starts_with("x,y,status,steps,solution,") && split(map, '\n')[2].starts_with("0.5,1,converged,"));
        QCOMPARE(cli("sweep ex11 --vary gamma=0.25,0.75,3 --json").json()["runs"][1]["steps"], 19);
    }

    void everyCommandTakesEntries() {
        const auto steps = [](const char* gamma) {
            return traceExample("ex11", "irqn", 0, {}, {{"gamma", gamma}, {"eta", "0.6"}}).result.steps;
        };
        QVERIFY(steps("0.1") != steps("0.9"));
        const QJsonDocument one = cli("solve ex11 --method irqn:gamma=0.1:eta=0.6 --option gamma=0.9 --json").json();
        QVERIFY(one["steps"] == steps("0.1") && one["method"] == "irqn:gamma=0.1:eta=0.6");
        const QJsonDocument two =
            cli("compare ex11 --method irqn:gamma=0.1,irqn:gamma=0.9 --option eta=0.6 --json").json();
        QVERIFY(two["runs"][0]["steps"] == steps("0.1") && two["runs"][4]["steps"] == steps("0.9"));
        QCOMPARE(two["methods"][1]["method"], "irqn:gamma=0.9");
        const QJsonDocument swept =
            cli("sweep ex11 --method irqn:gamma=0.1,irqn:gamma=0.9 --vary eta=0.3,0.6,2 --json").json();
        QVERIFY(swept["runs"][1]["steps"] == steps("0.1") && swept["runs"][3]["steps"] == steps("0.9"));
        QCOMPARE(
            cli("map ex11 --method irqn:gamma=0.1:eta=0.6 --axes 1,2 --range 24,26,-1,1 --grid 1 --out e.csv").status,
            0);
        VERIFY_CONTAINS(folder_.read("e.csv"), "25,0,converged," + std::to_string(steps("0.1")) + ",");
        QCOMPARE(window("ex11 --method irqn:gamma=0.1,irqn:gamma=0.9 --export entries.png").status, 0);
    }

    void aCopiedCommandRepeatsItsRun() {
        const std::string path = folder_.write(
            "it's mine.toml", "n = 3\nF = 'p*x[i]^3 + x[i] - i'\n[parameters]\np = 1\n[solver]\ngamma = 0.01");
        const RunRecipe recipe{openProblem(path),
                               {4, 1, {{"p", 0.1}}},
                               findMethod("irqn"),
                               {.tolerance = 1e-3, .options = {{"eta", "0.9"}}},
                               Vector{{-1, 0.1, 1.0 / 3, 2}}};
        const Result expected = solve(recipe.source->build(recipe.instance), recipe.start, recipe.settings);
        const Output output =
            run("/bin/sh", {"-c", "PATH=\"$0\"; " + qt(commandLineFor(recipe, path)) + " --json", VILAB_PROGRAM_DIR});
        QVERIFY(output.json()["x"][2].toDouble() == expected.x[2]);
    }

    void aFileThatIsTheProgramsOwnOutputIsAppendedInOrder() {
        QCOMPARE(shell("ln -s /dev/stdout link").status, 0);
        for (const char* ending : {"/dev/stdout >> log", "/dev/stderr >> log 2>&1", "/dev/fd/3 >> log 3>> log",
                                   "/proc/self/fd/1 >> log", "link >> log", "log >> log", "/dev/stdout | cat >> log"}) {
            QCOMPARE(shell(QString("echo before > log; vilab-cli solve ex7 --trace ") + ending).status, 0);
            const std::string log = folder_.read("log");
            QVERIFY2(log.starts_with("before\n") && log.find("natural residual") < log.find("k,kind,") &&
                         log.find("k,kind,") != std::string::npos,
                     ending);
        }
        // Without >>, the shell's place in the file must move on too.
        QCOMPARE(shell("{ echo a; vilab-cli compare ex7 --out /dev/stdout; echo z; } > log").status, 0);
        QVERIFY(folder_.read("log").starts_with("a\nmethod,start,") && folder_.read("log").ends_with("\nz\n"));
        QCOMPARE(shell("echo kept > log; vilab-cli solve ex7 --trace /dev/stdin < log").status, 2);
        QCOMPARE(folder_.read("log"), "kept\n");
        QVERIFY(shell("mkfifo out; vilab-cli solve ex7 --trace out > /dev/null & cat out").out.startsWith("k,kind,"));
    }

    void problemsDataAndStartsComeThroughPipes() {
        folder_.write("beside.csv", "2");
        folder_.write("piped.toml", "M = 'beside.csv'\nq = '/dev/stdin'");
        for (const char* script :
             {"echo -6 | vilab-cli solve piped.toml --json", "echo -6 | vilab-cli solve <(cat piped.toml) --json",
              "mkfifo in; cat piped.toml > in & echo -6 | vilab-cli solve in --json"}) {
            QVERIFY2(std::abs(shell(script).json()["x"][0].toDouble() - 3) < 1e-3, script);
        }
        QCOMPARE(shell("seq 3 | vilab-cli compare ex7 --starts /dev/stdin --json").json()["starts"], 3);
        VERIFY_CONTAINS(shell("yes | vilab-cli check /dev/stdin").error.toStdString(), "beyond the limit of 32 MB");
    }

    void theWindowExportsWhateverDisplayIsNamed() {
        const Output output = shell(
            "echo \"F = ['x1']\" | env -u QT_QPA_PLATFORM -u DISPLAY WAYLAND_DISPLAY=$PWD/none "
            "QT_QPA_PLATFORMTHEME=gtk3 vilab /dev/stdin --export piped.json");
        QVERIFY2(output.status == 0 && !output.error.contains("plugin"), output.error);
        VERIFY_CONTAINS(folder_.read("piped.json"), "residual");
        const Output shown = shell("QT_QPA_PLATFORM=none vilab ex7");
        QVERIFY(shown.status == 2 && shown.error.contains("--export"));
    }

    void theWindowExportsWithoutADisplay() {
        QCOMPARE(window("ex7 --run --method hybrid --export run.png --size 800,500").status, 0);
        QCOMPARE(QImage(qt(folder_.path("run.png"))).size(), QSize(800, 500));
        QCOMPARE(window("bowl --view starts --export map.pdf").status, 0);
        QVERIFY(folder_.read("map.pdf").starts_with("%PDF"));
        QCOMPARE(window("wall --method irqn --export run.gif --size 400,300").status, 0);
        QCOMPARE(QImageReader(qt(folder_.path("run.gif"))).imageCount(), 7);
        QCOMPARE(window("ex11 --export run.json").status, 0);
        VERIFY_CONTAINS(folder_.read("run.json"), R"("label":"INM 4")");
        for (const char* line :
             {"ex7 --export no/f.png", "ex7 --export f.bmp", "bowl --view starts --export f.gif",
              "ex4 --n 200000 --export f.png", "line --view starts --export f.png", "ex7 --view map"}) {
            QVERIFY2(window(line).status == 2 && !QFileInfo::exists(qt(folder_.path("f.png"))), line);
        }
    }
};

const bool programsTestAdded = addSuite<ProgramsTest>("programs");

}  // namespace vilab::test

#include "programs_test.moc"
