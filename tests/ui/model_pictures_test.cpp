#include <QApplication>
#include <QClipboard>
#include <QImageReader>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "io/notation.h"
#include "plots/figure_export.h"
#include "plots/thumbnail.h"
#include "support/pictures.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class ModelPicturesTest : public QObject {
    Q_OBJECT

private:
    /// Braess' network, with a dear road back from south to north.
    static constexpr const char* roads = R"(
set Towns = {home, north, south, work}
set Roads = {(home, north), (home, south), (north, south), (north, work), (south, work), (south, north)}
param empty[Roads] = [0, 50, 10, 50, 0, 99]
param crowding[Roads] = [10, 1, 1, 1, 10, 1]
var flow[Roads] >= 0
let time[a, b] = empty[a, b] + crowding[a, b] * flow[a, b]  for (a, b) in Roads
flow[a, b] perp time[a, b]  for (a, b) in Roads
let out[t] = sum(flow[a, b] for (a, b) in Roads if a = t) - sum(flow[a, b] for (a, b) in Roads if b = t)  for t in Towns
out[t] = if(t = home, 6, 0)  for t in Towns if t != work
)";

    /// The solution is max(i − j, 4.5), on more cells than a step of the history keeps.
    static constexpr const char* slope = R"(
set I = 1..30
set J = 1..20
var u[I, J] >= 4.5
u[i, j] perp u[i, j] - (i - j) + (u[i, j] - (i - j))^3 / 100  for i in I, j in J
)";

    static SourcePointer modelSource(const std::string& model, const std::string& view = "") {
        const ProblemText text{.content = "model = '''\n" + model + "\n'''\n[view]\n" + view};
        return notationOf(text).read(text, "test.toml");
    }

    static void show(Driver& user, const std::string& model, const std::string& methods = "hybrid",
                     const std::string& view = "") {
        Scene scene = sceneFor(modelSource(model, view));
        scene.methods = parseEntries(methods);
        user.open(scene);
        user.finish();
    }

    static QStringList tagsOf(const Figure& figure) {
        QStringList texts;
        std::ranges::transform(figure.tags, std::back_inserter(texts), &Tag::text);
        return texts;
    }

    static QJsonObject exported(Driver& user) {
        const Folder folder;
        saveFigure(user.window.currentView().board(), nullptr, qt(folder.path("plots.json")), {});
        return QJsonDocument::fromJson(QByteArray::fromStdString(folder.read("plots.json")))["plots"][0].toObject();
    }

private slots:
    void aNetworkHasItsFlowsAsWidthsAndAnyBlockCanBeChosen() {
        Driver user("bowl");
        QVERIFY(!user.find<QToolButton>("Results").isVisible());
        show(user, roads);
        const Network network = user.figure("Iterates").network;
        QCOMPARE(network.names, QStringList({"home", "north", "south", "work"}));
        QStringList flows;
        std::ranges::transform(network.arcs, std::back_inserter(flows), &Network::Arc::text);
        QCOMPARE(flows, QStringList({"4", "2", "2", "2", "4", "0"}));
        VERIFY_AT_MOST(std::abs(network.arcs[0].share - 2 * network.arcs[1].share), 1e-5);
        QVERIFY(network.arcs[5].share == 0 && network.arcs[5].hasOpposite && !network.arcs[0].hasOpposite);
        // Going south, the right is the west.
        const QPointF middle = (network.nodes[1] + network.nodes[2]) / 2;
        QVERIFY(user.figure("Iterates").tipAt(middle - QPointF(0.03, 0)).startsWith("flow[north,south] = "));
        QCOMPARE(user.figure("Iterates").tipAt(middle + QPointF(0.03, 0)), "flow[south,north] = 0, at its lower bound");

        user.choose("The block that is drawn", "time");
        QCOMPARE(user.figure("Iterates").network.arcs[1].text, "52");
        user.choose("The block that is drawn", "out");
        QCOMPARE(tagsOf(user.figure("Iterates")), QStringList({"6", "0", "0", "−6"}));
        QCOMPARE(user.figure("Iterates").y.ticks.values(), QStringList({"work", "south", "north", "home"}));
        const Workspace saved = parseWorkspace(user.savedText(), "roads.vilab");
        QCOMPARE(saved.scenes.at(saved.shown).view.block, "out");

        show(user, std::string(roads) + "place home = (0, 0)\nplace work = (0, 9)", "hybrid", "block = 'time'");
        QVERIFY(user.figure("Iterates").title.startsWith("time · solution"));
        QCOMPARE(user.figure("Iterates").network.nodes[3], QPointF(0, 9));
        showAs(user, "profile");
        QCOMPARE(user.figure("Iterates").x.ticks.value(2), "flow[home,south]");
    }

    void aGridPlaysEveryCellOnOneScale() {
        Driver user("bowl");
        show(user, slope);
        const Figure end = user.figure("Iterates");
        QCOMPARE(end.picture.size(), QSize(30, 20));
        QCOMPARE(end.note, "290 of 600 at a bound");
        QCOMPARE(pointsOf(end, "contact").size(), 290U);
        QCOMPARE(end.tipAt({3, 17}), "u[3,17] = 4.5, at its lower bound");
        QCOMPARE_GT(qGray(end.picture.pixel(29, 19)), qGray(end.picture.pixel(15, 19)));
        const Run& run = *user.runs.selectedRun();
        std::vector<Vector> iterates;
        solve(*run.problem, run.recipe.start, run.method(), run.recipe.settings,
              {[&](const StepView& step) { iterates.push_back(step.x); }});
        QCOMPARE_GT(iterates.size(), 3U);
        for (int k = 0; k + 1 < std::ssize(iterates); ++k) {
            user.runs.playback().seek(k);
            const Figure& figure = user.figure("Iterates");
            QCOMPARE(figure.title, QString("u · Hybrid 1, step %1 of %2").arg(k).arg(iterates.size() - 1));
            QVERIFY(figure.values().values == std::vector(iterates[k].begin(), iterates[k].end()));
            QVERIFY(figure.legend == end.legend);
        }
        user.runs.playback().seek(2, Stage::Subproblem);
        QCOMPARE(user.figure("Iterates").values().step, 1);
    }

    void curvesLieOnTheirObstacleAndTablesHaveTheirNumbers() {
        Driver user("bowl");
        show(user, R"(
set T = 1..8
set Who = {ann, bob}
set What = {tea, jam}
param wish[Who, What] = [[1, -2], [3, 9]]
var u[T], v[Who, T]
var 0 <= buy[Who, What] <= 5
u[t] >= 9 - t  for t in T
u[t] perp u[t] - t  for t in T
v[w, t] perp v[w, t] - wish[w, tea] * t  for w in Who, t in T
buy[w, g] perp buy[w, g] - wish[w, g]  for w in Who, g in What)");
        VERIFY_AT_MOST((user.points("Iterates", "bob").last() - QPointF(8, 24)).manhattanLength(), 1e-5);
        user.choose("The block that is drawn", "u");
        QCOMPARE(user.points("Iterates", "lower").last(), QPointF(8, 1));
        QCOMPARE(user.points("Iterates", "contact"), QPolygonF({{1, 8}, {2, 7}, {3, 6}, {4, 5}}));
        user.choose("The block that is drawn", "buy");
        QCOMPARE(tagsOf(user.figure("Iterates")), QStringList({"1", "0", "3", "5"}));
        QCOMPARE(user.figure("Iterates").tipAt({1, -1}), "buy[bob,jam] = 5, at its upper bound");
    }

    void aLongCurveKeepsItsPeakAndItsGapsOnTheScreen() {
        Driver user("bowl");
        show(user,
             "set T = 1..4000\nvar u[T]\nu[t] >= -1 for t in T if t > 2000\nu[t] perp u[t] - if(t = 777, 9, 1) for t "
             "in T");
        const QPolygonF drawn = user.points("Iterates", "u");
        QCOMPARE_LT(drawn.size(), 2100);
        const QPointF peak = std::ranges::max(drawn, {}, &QPointF::y);
        VERIFY_AT_MOST((peak - QPointF(777, 9)).manhattanLength(), 1e-5);
        QCOMPARE(user.figure("Iterates").patches.at(0).corners.first().x(), 2001);
        QCOMPARE(pointsOf(wholeFigure(user, "Iterates"), "u").size(), 4000U);
    }

    void smallGamesKeepTheirPlanes() {
        Driver user("bowl");
        show(user, "var a, b\na minimizes (a - b)^2 + a^2\nb minimizes (b - 1)^2");
        QCOMPARE(user.figure("Iterates").x.label + user.figure("Iterates").y.label, "ab");
        showAs(user, "own shape");
        QCOMPARE(tagsOf(user.figure("Iterates")), QStringList({"0.5", "1"}));
        show(user, "set S = {r, p, s}\nvar x[S] >= 0\nx[i] perp x[i] for i in S\nsum(x) = 1");
        QCOMPARE(modeOf(user.runs.onShow()), IteratesMode::OwnPlane);
    }

    void aFailedRunDoesNotPassForASolution() {
        Driver user("bowl");
        Scene scene = sceneFor(modelSource(roads));
        scene.methods = parseEntries("hybrid,projection:tau=1e-6");
        scene.settings.maxSteps = 40;
        user.open(scene);
        user.finish();
        user.click("Results");
        QVERIFY(exported(user)["block"].toObject()["solution"].toBool());
        user.choose("The run that is drawn", 1);
        const QString words = "not a solution: " + user.runs.selectedRun()->label() + ", step limit at 40";
        QCOMPARE(user.figure("Iterates").title, "flow · " + words);
        QCOMPARE(user.find<QLabel>("Point of the results").text(), words);
        QCOMPARE(exported(user)["block"].toObject()["solution"], QJsonValue(false));
    }

    void aPointThatMayBeNoEquilibriumSaysSo() {
        Driver user("bowl");
        show(user, "var x, y\nx minimizes -x^2\ny minimizes y^2\n-1 <= x <= 1");
        QVERIFY(user.find<QLabel>("Run headline").text().startsWith("The answer may be no equilibrium."));
        QVERIFY(user.find<QLabel>("Warning").isVisible());
        VERIFY_CONTAINS(user.find<QLabel>("Warning").text().toStdString(), "convex");
        showAs(user, "own shape");
        QVERIFY(user.figure("Iterates").title.startsWith("x, y · may be no equilibrium"));
        show(user, "var x, y\nx minimizes x^2\ny minimizes y^2");
        QVERIFY(!user.find<QLabel>("Warning").isVisible());
        QVERIFY(!user.find<QLabel>("Run headline").text().contains("equilibrium"));
    }

    void resultsAreListedCopiedAndSavedByName() {
        const Folder folder;
        Driver user("bowl");
        show(user, roads);
        user.click("Results");
        user.settle();
        const QString table = "Named results";
        QCOMPARE(user.cell(table, 5, 0) + user.cell(table, 5, 1) + user.cell(table, 5, 2), "southnorth0");
        QCOMPARE(user.cell(table, 5, 3) + user.cell(table, 5, 4), "99lower");
        auto& view = user.find<QTableView>(table);
        view.selectRow(5);
        QTest::keySequence(&view, QKeySequence::Copy);
        QCOMPARE(QApplication::clipboard()->text(), "from\tto\tflow\tF\tbound\nsouth\tnorth\t0\t99\tlower\n");
        user.find<QTabBar>("Blocks").setCurrentIndex(1);
        VERIFY_AT_MOST(std::abs(user.cell(table, 0, 2).toDouble() - 40), 1e-4);
        user.click("Copy");
        QCOMPARE(QApplication::clipboard()->text().count('\n'), 7);
        user.nameNextFiles({qt(folder.path("roads"))});
        user.click("Save as CSV…");
        VERIFY_CONTAINS(folder.read("roads.csv"), "\"flow[south,north]\",var,flow,0,99,0,");
        VERIFY_CONTAINS(folder.read("roads.csv"), "\nout[work],let,out,-");
        user.click("Explain this step");
        user.find<Inspector>().setCurrentIndex(1);
        VERIFY_CONTAINS(user.find<StoryPage>("Result").text().toStdString(), "time[home,north]");

        show(user, slope);
        QCOMPARE(view.model()->rowCount(), 600);
        user.runs.playback().seek(0);
        QCOMPARE(user.cell(table, 599, 0) + user.cell(table, 599, 1) + user.cell(table, 599, 2), "30204.5");
    }

    void everyExportHasThePicture() {
        const Folder folder;
        Driver user("bowl");
        show(user, roads);
        const QJsonObject plot = exported(user);
        QCOMPARE(plot["id"].toString() + plot["arcs"][2]["to"].toString(), "iteratessouth");
        QCOMPARE(plot["block"]["elements"][4].toString(), "flow[south,work]");
        VERIFY_AT_MOST(std::abs(plot["block"]["values"][4].toDouble() - 4), 1e-5);
        Board& board = user.window.currentView().board();
        auto* only = &user.find<PlotWidget>("Iterates");
        const QImage picture = figureImage(board, only, {600, 400});
        const auto* pixels = reinterpret_cast<const QRgb*>(picture.constBits());
        const QRgb colour = user.figure("Iterates").network.arcs[0].colour.rgb();
        QCOMPARE_GT(std::count(pixels, pixels + picture.sizeInBytes() / 4, colour), 3000);
        saveFigure(board, only, qt(folder.path("roads.pdf")), {600, 400});
        QCOMPARE(folder.read("roads.pdf").find("/Subtype /Image"), std::string::npos);
        user.window.exporter().writeGif(user.runs, board, only, qt(folder.path("roads.gif")), {300, 200});
        QCOMPARE(QImageReader(qt(folder.path("roads.gif"))).imageCount(), user.runs.runner().lastK() + 1);

        const Thumbnail thumbnail = computeThumbnail(modelSource(roads));
        QVERIFY(thumbnail.nodes.size() == 4 && thumbnail.solution && thumbnail.solution->text(0) == "4");
    }
};

const bool modelPicturesTestAdded = addSuite<ModelPicturesTest>("model_pictures");

}  // namespace vilab::test

#include "model_pictures_test.moc"
