#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <algorithm>
#include <cmath>

#include "support/problems.h"
#include "support/suite.h"

#include "support/words.h"

namespace vilab::test {

class NamedOutputTest : public QObject {
    Q_OBJECT

private:
    /// Standard output, followed by standard error.
    [[nodiscard]] std::string printed(const QString& line) const {
        QProcess process;
        process.setWorkingDirectory(qt(folder_.path("")));
        process.start(VILAB_PROGRAM_DIR "/vilab-cli", line.split(' '));
        process.waitForFinished(300'000);
        return process.readAllStandardOutput().toStdString() + process.readAllStandardError().toStdString();
    }

    /// With one blank for each run of them.
    [[nodiscard]] std::string words(const QString& line) const { return qt(printed(line)).simplified().toStdString(); }

    [[nodiscard]] QJsonObject json(const QString& line) const {
        return QJsonDocument::fromJson(qt(printed(line + " --json")).section('\n', 0, 0).toUtf8()).object();
    }

    Folder folder_;

private slots:
    void initTestCase() {
        // With n = 3, the firms make 3, 2 and 0, and the price is 5.
        folder_.write("market.vi",
                      "param n = 3\nparam demand = 10 in [0, 30]\nset Firms = 1..n\nvar q[Firms] >= 0\n"
                      "let price = demand - sum(q)\nlet margin[i] = price - if(i < 3, i + 1, 7) for i in Firms\n"
                      "q[i] maximizes margin[i] * q[i] for i in Firms\n");
        folder_.write("peak.vi", "param a = 1\nvar x\nx minimizes -a*x^2\n");
        folder_.write("named.toml", "variables = [\"a\", \"b\"]\nF = [\"a - 1\", \"b + 2\"]\n[set]\nlower = 0\n");
    }

    void solvePrintsATableForEachBlockAndLet() {
        const std::string text = words("solve market.vi --tol 1e-12");
        VERIFY_CONTAINS(text, "Firms q F bound 1 3 ");
        VERIFY_CONTAINS(text, " 3 0 2 lower Firms margin 1 3 2 2 3 -2 let value price 5");
        VERIFY_CONTAINS(words("solve named.toml --method hybrid --tol 1e-12"), " b 0 2 lower");
        VERIFY_CONTAINS(words("solve peak.vi"), "warning: The objective minimized over x is not convex");
    }

    void aLongTableIsCutAndTheFileHasAllOfIt() {
        VERIFY_CONTAINS(words("solve market.vi --n 50 --tol 1e-12 --out all.csv"),
                        " 10 0 2 lower … and 40 more rows; --out FILE.csv");
        const std::string csv = folder_.read("all.csv");
        QCOMPARE(std::ranges::count(csv, '\n'), 1 + 50 + 1 + 50);
        VERIFY_CONTAINS(csv, "\nq[50],var,q,0,");
        VERIFY_CONTAINS(csv, "\nprice,let,price,");
    }

    void jsonNamesTheVariablesAndTheLets() {
        const QJsonObject solved = json("solve market.vi --param demand=13 --n 2");
        QCOMPARE(solved["method"].toString(), "hybrid");
        QCOMPARE(solved["variables"].toArray(), QJsonArray({"q[1]", "q[2]"}));
        VERIFY_AT_MOST(std::abs(solved["x"].toArray()[0].toDouble() - 4), 1e-6);
        VERIFY_AT_MOST(std::abs(solved["lets"].toObject()["margin[2]"].toDouble() - 3), 1e-6);
        QCOMPARE(json("solve named.toml")["variables"].toArray(), QJsonArray({"a", "b"}));
        QVERIFY(!json("solve ex11").contains("variables"));
        VERIFY_CONTAINS(json("solve peak.vi")["warnings"].toArray().last().toString().toStdString(), "not convex");
    }

    void theOtherCommandsUseTheNames() {
        VERIFY_CONTAINS(printed("check market.vi --n 4"), "Variables: q (4). Lets: price, margin (4). 4 players.");
        const QString map = "map market.vi --range 0,1,0,1 --grid 2 --out map.csv --axes ";
        QCOMPARE(json(map + "q[2],q[1]")["solutions"], json(map + "2,1")["solutions"]);
        VERIFY_CONTAINS(printed(map + "q[2],1"), "given as (q[1], q[2], q[3])");
        VERIFY_CONTAINS(printed(map + "q[1],price"), "by a name such as q[1], but was given 'price'");
        QVERIFY(json("compare market.vi")["runs"].toArray()[0].toObject().contains("start_q[3]"));
    }

    void aSweepEndsInTheResultsThatAreAskedFor() {
        VERIFY_CONTAINS(words("sweep market.vi --vary demand=10,13,2 --result price,q[1] --result sum(q) --tol 1e-12"),
                        " 0 6 4 7");
        const QJsonObject last =
            json("sweep market.vi --vary n=1,2,9 --result price")["runs"].toArray().last().toObject();
        QCOMPARE(last["n"].toInt(), 2);
        VERIFY_AT_MOST(std::abs(last["price"].toDouble() - 5), 1e-6);
        VERIFY_CONTAINS(printed("sweep peak.vi --vary a=-1,2,2 --result x"), "warning: with a = 2: The objective");
        VERIFY_CONTAINS(printed("sweep market.vi --vary n=1,2,2 --result prise"), "did you mean 'price'");
    }
};

const bool namedOutputTestAdded = addSuite<NamedOutputTest>("named_output");

}  // namespace vilab::test

#include "named_output_test.moc"
