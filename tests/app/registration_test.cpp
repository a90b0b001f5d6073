// A method and a notation that the project knows nothing of, added at run time.
#include <fcntl.h>
#include <unistd.h>

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "commands/dispatch.h"
#include "io/notation.h"
#include "methods/registry.h"
#include "methods/run_state.h"
#include "panels/story_page.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab::test {
namespace {

constexpr StepKind leap = ownStepKind(0);
constexpr StepKind hop = ownStepKind(1);

/// x⁺ = P(x − ωF(x)) while ‖F(x)‖ >= 1, and with half of ω after that.
class Hopper final : public Method {
public:
    std::optional<Ending> step(RunState& run) override {
        const double size = run.current.f.norm();
        run.record.unitTest = {size, 1, true, size >= 1};
        run.record.kind = size >= 1 ? leap : hop;
        run.record.stepSize = run.options.own.at("omega") / (size >= 1 ? 1 : 2);
        run.next.x = run.problem.set.project(run.current.x - run.record.stepSize * run.current.f);
        run.evaluate(run.next);
        return std::nullopt;
    }
};

MethodDescriptor hopperDescriptor() {
    return {.id = "hopper",
            .name = "Hopper",
            .description = "Leaps, and then hops.",
            .make = [](RunState& /*run*/) -> std::unique_ptr<Method> { return std::make_unique<Hopper>(); },
            .options = {{"omega", "ω", "The length of a leap.", NumberOption{0, 2}, 0.25, true}},
            .stepKinds = {{leap, "leap", "long leap", "F is <large>."}, {hop, "hop", "short hop", "F is small."}},
            .tests = {{Stage::UnitTest, &StepRecord::unitTest, "Size", "‖F(x)‖ ≥ 1", "≥"}},
            .algorithm = {{Stage::UnitTest, "Halve ω if F is small.", "F is measured."},
                          {Stage::Next, "x⁺ = P(x − ωF(x))"}},
            .figures = [](const TakenStep& step) { return "ω = " + roundedText(step.record.stepSize); },
            .adviceOnStall = "Hop less."};
}

/// The text is "NAME:C", for F(x) = x − C in one variable.
class ShiftNotation final : public Notation {
public:
    [[nodiscard]] std::string id() const override { return "shift"; }
    [[nodiscard]] std::string extension() const override { return ".shift"; }
    [[nodiscard]] std::string nameIn(const std::string& content) const override {
        return std::string(split(content, ':').front());
    }

    [[nodiscard]] SourcePointer read(const ProblemText& text, const std::string& /*nameInErrors*/) const override {
        return std::make_shared<Source>(ProblemInfo{.name = nameIn(text.content), .n = 1}, text);
    }

    [[nodiscard]] std::string withChanges(std::string content, const TextChanges& changes) const override {
        return changes.name ? content.replace(0, content.find(':'), *changes.name) : content;
    }

private:
    class Source final : public ProblemSource {
    public:
        Source(ProblemInfo info, ProblemText text)
            : ProblemSource(std::move(info)),
              text_(std::move(text)),
              shift_(requireNumber(split(*text_.content, ':').back(), "the shift")) {}

        [[nodiscard]] ProblemText text(const Instance& /*instance*/) const override { return text_; }

    private:
        [[nodiscard]] Problem make(const Instance& /*instance*/, const Interrupt& /*interrupt*/) const override {
            return {makeOperator(1, [shift = shift_](const Vector& x) { return Vector(x.array() - shift); }),
                    FeasibleSet::whole(1)};
        }

        ProblemText text_;
        double shift_;
    };
};

}  // namespace

class RegistrationTest : public QObject {
    Q_OBJECT

private:
    /// What vilab-cli would print, were the method part of it.
    std::string printedBy(const std::vector<std::string>& words) {
        std::fflush(stdout);
        const int terminal = dup(STDOUT_FILENO);
        const int file = creat(folder_.path("printed").c_str(), 0600);
        dup2(file, STDOUT_FILENO);
        runCommandLine(words);
        std::fflush(stdout);
        dup2(terminal, STDOUT_FILENO);
        close(file);
        close(terminal);
        return folder_.read("printed");
    }

    QJsonDocument jsonOf(const std::vector<std::string>& words) {
        return QJsonDocument::fromJson(QByteArray::fromStdString(printedBy(words)));
    }

    Folder folder_;
    std::string problem_ = folder_.write("line.toml", "F = ['x1 - 4']\nsolver.method = 'irqn'");

private slots:
    void initTestCase() {
        registerMethod(hopperDescriptor());
        addNotation(std::make_shared<ShiftNotation>());
    }

    void theCommandLineListsAndRunsTheMethod() {
        VERIFY_CONTAINS(printedBy({"--help"}), "broyden, hopper");
        VERIFY_CONTAINS(printedBy({"methods"}), "hopper (Hopper)\n  Leaps, and then hops.\n    omega=0.25");
        const QJsonValue listed = jsonOf({"methods", "--json"}).array().last();
        QVERIFY(listed["id"] == "hopper" && listed["options"][0]["range"] == "(0, 2)" &&
                listed["options"][0]["default"] == 0.25);
        QCOMPARE(listed["step_kinds"][1]["name"], "short hop");
        // |F| goes 4, 2, 1, 0.5, and then falls by a quarter a step.
        const QJsonDocument result = jsonOf({"solve", problem_, "--method", "hopper:omega=0.5", "--tol", "0.3",
                                             "--trace", folder_.path("t.csv"), "--json"});
        QVERIFY(result["status"] == "converged" && result["x"][0] == 4 - 0.5 * 0.75 * 0.75);
        QVERIFY(result["step_counts"]["leap"] == 3 && result["step_counts"]["hop"] == 2 &&
                result["step_counts"]["projection"] == 0);
        VERIFY_CONTAINS(folder_.read("t.csv"), "\n4,hop,");
        VERIFY_CONTAINS(
            printedBy({"solve", problem_, "--method", "hopper", "--option", "omega=1e-9", "--max-steps", "20"}),
            "Hop less.");
    }

    void theFormAndTheInspectorDescribeTheMethod() {
        Driver user(problem_);
        user.addMethod("Hopper");
        auto& omega = user.find<Field>("omega");
        QVERIFY(omega.isVisible() && omega.text() == "0.25" && omega.toolTip().contains("The length of a leap."));
        QVERIFY(user.window.findChild<Field*>("gamma") == nullptr);
        user.type("omega", "2");
        QCOMPARE(omega.errorLabel()->text(), "omega must lie in (0, 2), but is 2");
        user.type("omega", "0.5");
        user.finish();
        user.runs.select(1);
        user.runs.playback().seek(2, Stage::Next);
        user.click("Explain this step");
        const QString story = user.find<StoryPage>("Step").text().simplified();
        for (const char* part :
             {"Hopper ω = 0.5, step 2: long leap F is <large>.", "Size ‖F(x)‖ ≥ 1 2 ≥ 1", "step length 1 ω = 0.5",
              "1. Stop if the residual is small. 2. Halve ω if F is small. ▸3. x⁺ = P(x − ωF(x))"}) {
            VERIFY_CONTAINS(story.toStdString(), part);
        }
        QVERIFY(!story.contains("linear model"));
        user.click("Stage back");
        VERIFY_CONTAINS(user.find<QTextBrowser>("Step").toPlainText().toStdString(), "F is measured.");
        const auto isLeap = [](const Lane::Cell& cell) { return cell.shares.front().colour == Theme().ofKind(leap); };
        QCOMPARE(std::ranges::count_if(user.figure("Step kinds").lanes.back().cells, isLeap), 3);
        QVERIFY(std::ranges::count(user.figure("Step kinds").legend, "short hop", &LegendEntry::text) > 0);
        QCOMPARE(parseWorkspace(user.savedText(), "w").scenes.at(0).methods.at(1).spelling(), "hopper:omega=0.5");
    }

    void whatADescriptorLacksIsSaid() {
        const auto refusal = [](const std::function<void(MethodDescriptor&)>& spoil) -> std::string {
            MethodDescriptor descriptor = hopperDescriptor();
            spoil(descriptor);
            try {
                solve(problemFrom("F = ['x1 - 4']"), Vector::Zero(1), *describeMethod(descriptor), {});
                registerMethod(descriptor);
            } catch (const std::logic_error& error) {
                return error.what();
            }
            return "no error";
        };
        VERIFY_CONTAINS(refusal([](MethodDescriptor& /*method*/) {}), "there already is a method 'hopper'");
        VERIFY_CONTAINS(refusal([](MethodDescriptor& method) { method.algorithm.clear(); }),
                        "needs the lines of its algorithm");
        VERIFY_CONTAINS(refusal([](MethodDescriptor& method) { method.options[0].usual = 3; }),
                        "needs defaults within their ranges");
        VERIFY_CONTAINS(refusal([](MethodDescriptor& method) { method.id = "a,b"; }), "needs an id");
        VERIFY_CONTAINS(refusal([](MethodDescriptor& method) { method.stepKinds.pop_back(); }),
                        "a kind that it does not list");
    }

    void aProblemInAnotherNotationIsOpenedEditedAndSaved() {
        const std::string path = folder_.write("mine.shift", "Seven:7");
        VERIFY_AT_MOST(std::abs(jsonOf({"solve", path, "--json"})["x"][0].toDouble() - 7), 1e-6);
        Driver user;
        user.window.files().open(qt(path));
        user.settle();
        user.writeText("Eight:8");
        user.settle();
        QVERIFY(!user.find<ProblemForm>().isEnabled());
        user.trigger("duplicate");
        user.settle();
        QCOMPARE(user.ownProblems(), (QStringList{"Eight", "Copy of Eight"}));
        const Workspace saved = parseWorkspace(user.savedText(), "w");
        QCOMPARE(valueAt(saved.scenes.at(saved.shown).source->build(), Vector::Zero(1))[0], -8.0);
        VERIFY_CONTAINS(errorOf([&] { parseWorkspace(replaceAll(user.savedText(), "\"shift\"", "\"later\""), "w"); }),
                        "the notation 'later'");
    }
};

const bool registrationTestAdded = addSuite<RegistrationTest>("registration");

}  // namespace vilab::test

#include "registration_test.moc"
