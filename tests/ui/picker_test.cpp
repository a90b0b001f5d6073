#include <QApplication>
#include <QScreen>
#include <algorithm>
#include <cmath>

#include "examples/catalogue.h"
#include "io/problem_file.h"
#include "support/driver.h"
#include "support/interrupt.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class PickerTest : public QObject {
    Q_OBJECT

private:
    static ProblemGallery& openGallery(Driver& user) {
        user.click("Problem");
        auto& gallery = user.find<ProblemGallery>();
        Driver::await([&] { return gallery.isVisible() && gallery.focusWidget() != nullptr; });
        return gallery;
    }

    static void pressKey(const ProblemGallery& gallery, Qt::Key key) { QTest::keyClick(gallery.focusWidget(), key); }

    static void typeWords(const ProblemGallery& gallery, const QString& words) {
        for (const QChar letter : words) {
            QTest::keyClicks(gallery.focusWidget(), letter);
        }
    }

    static Thumbnail thumbnailOf(const std::string& text) {
        const Folder folder;
        return computeThumbnail(readProblemFile(folder.write("mine.toml", text)));
    }

    static QImage drawn(const Thumbnail& thumbnail, const Theme& theme) {
        QImage image(200, 150, QImage::Format_RGB32);
        image.setDevicePixelRatio(2);
        QPainter painter(&image);
        drawThumbnail(painter, {0, 0, 100, 75}, thumbnail, theme);
        painter.end();
        return image;
    }

private slots:
    void aThumbnailInThePlaneHasTheIteratesOfRealRuns() {
        const Thumbnail thumbnail = computeThumbnail(openingExample());
        QVERIFY(thumbnail.inPlane() && thumbnail.curves.size() == 6 && thumbnail.set.size() == 5);
        QCOMPARE(thumbnail.range.width() / thumbnail.range.height(), thumbnailAspect);
        for (std::size_t i = 0; i < 6; ++i) {
            const auto [result, steps] = traceExample("whirlpool", i < 3 ? "irqn" : "inm", i % 3);
            QPolygonF iterates;
            for (const Step& step : steps) {
                iterates << QPointF(step.x[0], step.x[1]);
            }
            QCOMPARE(thumbnail.curves[i].points, iterates);
            QCOMPARE(thumbnail.curves[i].converged, result.converged());
        }
        for (const Theme theme : {Theme{false}, Theme{true}}) {
            const QImage image = drawn(thumbnail, theme);
            const auto* pixels = reinterpret_cast<const QRgb*>(image.constBits());
            for (const QColor& colour : {theme.paper(), theme.category(0), theme.category(1)}) {
                QCOMPARE_GT(std::count(pixels, pixels + image.sizeInBytes() / 4, colour.rgb()), 50);
            }
        }
    }

    void withMoreVariablesItHasTheResidualsThatTheRunsStopOn() {
        const Thumbnail thumbnail = computeThumbnail(findExample("ex11"));
        const Result irqn = traceExample("ex11", "irqn").result;
        QVERIFY(!thumbnail.inPlane() && thumbnail.set.isEmpty());
        QCOMPARE(thumbnail.curves.front().points.last(), QPointF(irqn.steps, std::log10(irqn.residual)));
        for (const Thumbnail::Curve& curve : thumbnail.curves) {
            // The stalled ones run off the edge.
            QCOMPARE(curve.converged, curve.method == "IRQN");
            QCOMPARE(thumbnail.range.contains(curve.points.last()), curve.converged);
        }
    }

    void awkwardProblemsGetAPictureOrAReason() {
        QCOMPARE(thumbnailOf("n = 100000\nF = 'x[i]'").note, "too large for a picture");
        QCOMPARE(thumbnailOf("F = ['log(x1)']\nstarts = [[-1]]\nview.methods = ['irqn']").note, "no run to show");
        for (const char* text : {"F = ['x1', 'x2']\nstarts = [[0, 0]]", "F = ['x1']\nstarts = [[0]]",
                                 "F = ['-x1^3', '-x2']\nstarts = [[1e90, 2]]\n[view]\nmethods = ['projection']"}) {
            const Thumbnail thumbnail = thumbnailOf(text);
            QVERIFY2(!thumbnail.curves.empty() && thumbnail.range.isValid(), text);
            QVERIFY2(drawn(thumbnail, {}) != drawn({}, {}), text);
        }
        std::stop_source stopped;
        stopped.request_stop();
        QVERIFY_THROWS_EXCEPTION(Interrupted, computeThumbnail(openingExample(), stopped.get_token()));
    }

    void theGalleryOpensAtOnceAndFillsIn() {
        Driver user("bowl", {1280, 700});
        newProblem(user.document, {.content = std::string("name = '<b>Mine</b>'\nF = ['x1 - 1', 'x2']")});
        user.settle();
        newProblem(user.document, {.content = std::string("F = [")});
        user.settle();
        const ProblemGallery& gallery = openGallery(user);
        const std::vector<ProblemTile*>& tiles = gallery.tiles();
        QCOMPARE(tiles.size(), catalogue().size() + 2);
        QVERIFY(std::ranges::none_of(tiles, [](const ProblemTile* tile) { return tile->thumbnail() != nullptr; }));
        QVERIFY(gallery.screen()->availableGeometry().contains(gallery.geometry()) && gallery.height() < 700);
        QVERIFY(tiles[0]->item().title == "<b>Mine</b>" && !tiles[0]->toolTip().contains("<b>"));
        QVERIFY(tiles[0]->line() == "2 variables." && tiles[1]->line().startsWith("Not finished"));
        QCOMPARE(gallery.focusWidget(), tiles[1]);
        for (const ProblemTile* tile : tiles) {
            if (tile->item().source) {
                Driver::await([&] { return tile->thumbnail() != nullptr; });
                QVERIFY2(!tile->thumbnail()->curves.empty() && tile->line().endsWith('.'),
                         qPrintable(tile->item().title));
            }
        }
        QVERIFY(user.find<QLabel>("Gallery legend").text().contains("INM"));
        QTest::mouseClick(tiles[0], Qt::LeftButton);
        user.settle();
        QVERIFY(!gallery.isVisible() && user.document.scene().source->info().name == "<b>Mine</b>");
    }

    void theKeyboardMovesFindsAndPicks() {
        Driver user("whirlpool");
        const ProblemGallery& gallery = openGallery(user);
        const QWidget* first = gallery.focusWidget();
        pressKey(gallery, Qt::Key_Down);
        QVERIFY(gallery.focusWidget()->x() == first->x() && gallery.focusWidget()->y() > first->y());
        pressKey(gallery, Qt::Key_End);
        QVERIFY(gallery.focusWidget() == gallery.tiles().back() && !gallery.focusWidget()->visibleRegion().isEmpty());
        pressKey(gallery, Qt::Key_Home);
        pressKey(gallery, Qt::Key_Right);
        pressKey(gallery, Qt::Key_Return);
        user.settle();
        QCOMPARE(user.document.scene().source, findExample("bowl"));

        typeWords(openGallery(user), "nothing like it");
        pressKey(gallery, Qt::Key_Return);
        QVERIFY(gallery.isVisible() && std::ranges::none_of(gallery.tiles(), &QWidget::isVisible));
        pressKey(gallery, Qt::Key_Escape);
        QVERIFY(!gallery.isVisible() && user.document.scene().source == findExample("bowl"));

        typeWords(openGallery(user), "SLAB ex");
        pressKey(gallery, Qt::Key_Return);
        user.settle();
        QCOMPARE(user.document.scene().source, findExample("ex11"));
    }
};

const bool pickerTestAdded = addSuite<PickerTest>("picker");

}  // namespace vilab::test

#include "picker_test.moc"
