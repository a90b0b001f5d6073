// The spellings that have been released. Scripts depend on them.
#include "common/arguments.h"

#include <QProcess>

#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class ArgumentsTest : public QObject {
    Q_OBJECT

private:
    using Words = std::vector<std::string>;

    static Arguments read(const Words& words) { return {words, {"--n", "--start", "--param", "--out"}, {"--json"}}; }

    static std::string refusal(const Words& words) {
        return errorOf([&] { read(words); });
    }

    /// The exit status, a space, and all that was printed.
    static std::string outcome(const QString& program, const QStringList& words) {
        QProcess process;
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.start(VILAB_PROGRAM_DIR "/" + program, words);
        process.waitForFinished(300'000);
        return std::to_string(process.exitCode()) + " " + process.readAll().toStdString();
    }

private slots:
    void aValueIsTakenAsItIsTyped() {
        for (const std::string value : {"5", "-1", "-1,-2", "-.5", "-inf", "-h", "-", "1, 2", "[1,2]", "[]", "{}",
                                        "\"a b\"", "'a'", "a=1", "=", " ", "++", "%%", "−1"}) {
            QCOMPARE(read({"--start", value}).all("--start"), Words{value});
            QCOMPARE(read({"--start=" + value}).all("--start"), Words{value});
        }
    }

    void anEmptyWordIsAValue() { QCOMPARE(read({"--out", "", "ex1"}).required("--out"), ""); }

    void nothingAfterTheEqualsSignIsAnEmptyValue() {
        const Arguments arguments = read({"--out=", "ex1"});
        QCOMPARE(arguments.required("--out"), "");
        QCOMPARE(arguments.positional(), Words{"ex1"});
    }

    void anEmptyValueMayComeLast() { QCOMPARE(refusal({"ex1", "--out="}), "no error"); }

    void aForgottenValueDoesNotSwallowTheNextFlag() {
        QCOMPARE(refusal({"--out", "--json"}), "--out needs a value");
        QCOMPARE(refusal({"--out", "--", "ex1"}), "--out needs a value");
        QCOMPARE(refusal({"--out"}), "--out needs a value");
    }

    void aValueWithTwoMinusSignsFollowsAnEqualsSign() { QCOMPARE(read({"--out=--json"}).required("--out"), "--json"); }

    void theLastOfARepeatedFlagWinsAndAllAreKept() {
        const Arguments arguments = read({"--n", "1", "--param", "a=1", "--json", "--n=2", "--param=b=2", "--json"});
        QCOMPARE(arguments.integer("--n", 1, 9, 0), 2);
        QCOMPARE(arguments.all("--param"), (Words{"a=1", "b=2"}));
        QVERIFY(arguments.has("--json") && !arguments.has("--out"));
    }

    void otherWordsMayStandAnywhere() {
        QCOMPARE(read({"a", "--n", "1", "[b,c]", "--json", "", "++"}).positional(), (Words{"a", "[b,c]", "", "++"}));
    }

    void twoMinusSignsEndTheFlags() {
        const Arguments arguments = read({"--n", "1", "--", "--json", "-a.toml", "--"});
        QCOMPARE(arguments.positional(), (Words{"--json", "-a.toml", "--"}));
        QVERIFY(!arguments.has("--json"));
    }

    void aSwitchTakesNoValue() {
        for (const std::string word : {"--json=false", "--json=1", "--json=true", "--json="}) {
            QCOMPARE(refusal({word}), "--json takes no value");
        }
    }

    void helpAndVersionAreAlwaysKnown() {
        QVERIFY(read({"ex1", "-h"}).has("--help") && read({"--help", "ex1"}).has("--help"));
        QVERIFY(read({"--n", "1", "--version"}).has("--version"));
    }

    void anUnknownFlagGetsASuggestion() {
        QCOMPARE(refusal({"--strat=1"}), "unknown flag '--strat'; did you mean '--start'?");
        QCOMPARE(refusal({"--JSON"}), "unknown flag '--JSON'; did you mean '--json'?");
        QCOMPARE(refusal({"-n", "5"}), "unknown flag '-n'; did you mean '--n'?");
        VERIFY_CONTAINS(refusal({"--sta", "1"}), "unknown flag '--sta'");
    }

    void anyOtherWordWithAMinusIsAnUnknownFlag() {
        for (const std::string word : {"-1", "-", "-hh", "---n"}) {
            VERIFY_CONTAINS(refusal({word}), "unknown flag '" + word + "'");
        }
    }

    void faultsInValuesNameTheFlag() {
        const Arguments arguments = read({"--n", "1e1", "--start", "+1, −2"});
        QCOMPARE(arguments.integer("--n", 1, 10, 0), 10);
        QCOMPARE(arguments.numbers("--start", 2), (std::vector<double>{1, -2}));
        VERIFY_CONTAINS(errorOf([&] { (void)arguments.integer("--n", 1, 9, 0); }), "--n must be a whole number");
        VERIFY_CONTAINS(errorOf([&] { (void)arguments.numbers("--start", 3); }), "--start takes 3 numbers");
        QCOMPARE(errorOf([&] { (void)arguments.required("--out"); }), "--out is missing");
        QCOMPARE(errorOf([&] { arguments.forbidTogether("--n", "--start"); }), "give --n or --start, not both");
    }

    void bothProgramsAnswerHelpAndVersionAnywhere() {
        QVERIFY(outcome("vilab-cli", {"solve", "--nonsense", "-h"}).starts_with("0 vilab-cli solves"));
        QVERIFY(outcome("vilab-cli", {"help"}).starts_with("0 vilab-cli solves"));
        QVERIFY(outcome("vilab-cli", {"solve", "ex1", "--version"}).starts_with("0 vilab-cli "));
        QVERIFY(outcome("vilab", {"ex1", "--run", "--help"}).starts_with("0 vilab shows"));
        QVERIFY(outcome("vilab", {"ex1", "--version"}).starts_with("0 vilab "));
    }

    void aBadCommandLineIsStatus2() {
        QVERIFY(outcome("vilab-cli", {}).starts_with("2 vilab-cli solves"));
        QCOMPARE(outcome("vilab-cli", {"solve", "ex1", "--n"}), "2 vilab-cli: --n needs a value\n");
        QCOMPARE(outcome("vilab-cli", {"list", "ex1"}), "2 vilab-cli: 'ex1' was not expected here\n");
        QCOMPARE(outcome("vilab", {"--rn"}), "2 vilab: unknown flag '--rn'; did you mean '--run'?\n");
    }
};

const bool argumentsTestAdded = addSuite<ArgumentsTest>("arguments");

}  // namespace vilab::test

#include "arguments_test.moc"
