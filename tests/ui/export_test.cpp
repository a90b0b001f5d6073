#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QImageReader>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "plots/figure_export.h"
#include "support/driver.h"
#include "support/gif_writer.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"
#include "window/film.h"

namespace vilab::test {

class ExportTest : public QObject {
    Q_OBJECT

private:
    static QList<QJsonObject> withRole(const QJsonValue& plot, const QString& role) {
        QList<QJsonObject> found;
        for (const auto& series : plot["series"].toArray()) {
            if (series.toObject()["role"] == role) {
                found << series.toObject();
            }
        }
        return found;
    }

    static QJsonArray exportedPlots(Driver& user) {
        const Folder folder;
        saveFigure(user.window.currentView().board(), nullptr, qt(folder.path("plots.json")), {});
        return QJsonDocument::fromJson(QByteArray::fromStdString(folder.read("plots.json")))["plots"].toArray();
    }

    static QList<QImage> framesOf(const std::string& path) {
        QImageReader reader(qt(path));
        QList<QImage> frames;
        while (reader.canRead()) {
            frames << reader.read().convertToFormat(QImage::Format_RGB32);
        }
        return frames;
    }

private slots:
    void figuresAndFramesAreExported() {
        const Folder folder;
        Driver user("bowl");
        user.finish();
        Board& board = user.window.currentView().board();
        saveFigure(board, &user.find<PlotWidget>("Residual"), qt(folder.path("one.png")), {900, 500});
        saveFigure(board, nullptr, qt(folder.path("all.pdf")), {900, 500});
        const QImage picture(qt(folder.path("one.png")));
        QCOMPARE(picture.size(), QSize(900, 500));
        const auto* pixels = reinterpret_cast<const QRgb*>(picture.constBits());
        QCOMPARE_GT(std::count(pixels, pixels + picture.sizeInBytes() / 4, Theme().category(0).rgb()), 500);
        const std::string pdf = folder.read("all.pdf");
        QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Subtype /Image") == std::string::npos && pdf.size() > 10000);
        user.trigger("copy figure");
        QCOMPARE(QApplication::clipboard()->image().size(), 2 * board.size());
        user.window.exporter().writeFrames(user.runs, board, qt(folder.path("")), {400, 300});
        QCOMPARE(QDir(qt(folder.path(""))).entryList({"frame-*.png"}).size(), user.runs.runner().lastK() + 1);
        QVERIFY(folder.read("frame-0000.png") != folder.read("frame-0002.png"));
    }

    void aFigureHasNoTraceOfTheSelectionOrThePointer() {
        Driver user;
        user.finish();
        Board& board = user.window.currentView().board();
        const QImage plain = figureImage(board, nullptr, {900, 500});
        user.runs.select(5);
        user.runs.pointAtRun(2);
        QCOMPARE(figureImage(board, nullptr, {900, 500}), plain);
    }

    void theJsonHasEveryRunAsItWasSolved() {
        Driver user;
        user.finish();
        const QJsonArray plots = exportedPlots(user);
        QMultiMap<QString, QJsonValue> byId;
        for (const auto& plot : plots) {
            byId.insert(plot.toObject()["id"].toString(), plot);
        }
        QCOMPARE(byId.keys(), QStringList({"iterates", "iterates", "merit", "residual", "steps"}));
        for (const QJsonValue& panel : byId.values("iterates")) {
            QVERIFY(withRole(panel, "run").size() == 4 && withRole(panel, "set").size() == 1);
        }
        QSet<QString> looks;
        for (const QJsonObject& run : withRole(byId.value("residual"), "run")) {
            looks << run["colour"].toString() + run["dash"].toString();
        }
        QCOMPARE(looks.size(), 8);
        const QJsonObject curve = withRole(byId.value("residual"), "run").at(6);
        const QJsonObject lane = withRole(byId.value("steps"), "run").at(6);
        QCOMPARE(curve["label"].toString() + curve["colour"].toString() + curve["dash"].toString(), "INM 3#009e73dash");
        QJsonArray residuals;
        QJsonArray kinds;
        for (const Step& step : traceExample("ex11", "inm", 2).steps) {
            residuals << step.record.residual;
            kinds << qt(idOf(step.record.kind));
        }
        kinds.removeFirst();
        QCOMPARE(curve["y"].toArray(), residuals);
        QCOMPARE(lane["texts"].toArray(), kinds);
    }

    void theJsonKeepsAZeroThatThePlotPutsOnAFloor() {
        Driver user("ex3");
        user.finish();
        const QJsonValue residual = exportedPlots(user).at(1);
        QCOMPARE(residual["id"].toString(), "residual");
        QCOMPARE(withRole(residual, "run").first()["y"].toArray().last().toDouble(-1), 0.0);
    }

    void aFilmHoldsEveryAxisStillAndPutsTheCursorBack() {
        for (const char* example : {"wall", "rotation", "obstacle"}) {
            Driver user(example);
            user.finish();
            user.runs.playback().seek(3);
            {
                Film film(user.runs, 20, true);
                std::map<PlotWidget*, std::pair<PlaneRange, QRectF>> first;
                for (int frame = 0; frame < film.length(); ++frame) {
                    film.show(frame);
                    for (PlotWidget* plot : user.window.currentView().board().shownPlots()) {
                        const std::pair axes(plot->canvas().range(), plot->canvas().area());
                        QVERIFY2(first.try_emplace(plot, axes).first->second == axes,
                                 qPrintable(example + plot->objectName()));
                    }
                }
                QCOMPARE(user.runs.playback().cursor(), user.runs.runner().lastK());
            }
            QCOMPARE(user.runs.playback().cursor(), 3);
        }
    }

    void aGifOfOnePlotHasAFrameForEachStep() {
        const Folder folder;
        Driver user("bowl");
        user.finish();
        user.window.exporter().writeGif(user.runs, user.window.currentView().board(),
                                        &user.find<PlotWidget>("Residual"), qt(folder.path("a.gif")), {400, 300});
        const QList<QImage> frames = framesOf(folder.path("a.gif"));
        QCOMPARE_GT(frames.size(), user.runs.runner().runs().front().history.lastK());
        QVERIFY(frames[0].size() == QSize(400, 300) && frames[0] != frames[1] && frames[1] != frames.last());
    }

    void aGifKeepsFewColoursExactlyAndManyNearly() {
        const Folder folder;
        Random random(3);
        QImage image(60, 40, QImage::Format_RGB32);
        image.fill(Qt::white);
        GifWriter gif(image.size());
        QList<QImage> written;
        for (const int changes : {0, 200, 0, 1, 2000}) {
            for (int i = 0; i < changes; ++i) {
                image.setPixel(static_cast<int>(random.below(60)), static_cast<int>(random.below(40)),
                               0xFF000000U + random.below(1 << 24));
            }
            gif.add(image, 0.1);
            written << image;
        }
        const QList<QImage> read = framesOf(folder.write("a.gif", gif.finish()));
        QCOMPARE(read.size(), 5);
        QCOMPARE(read.first(4), written.first(4));
        for (int i = 0; i < 60 * 40; ++i) {
            VERIFY_AT_MOST(std::abs(qGray(read[4].pixel(i % 60, i / 60)) - qGray(image.pixel(i % 60, i / 60))), 40);
        }
    }
};

const bool exportTestAdded = addSuite<ExportTest>("export");

}  // namespace vilab::test

#include "export_test.moc"
