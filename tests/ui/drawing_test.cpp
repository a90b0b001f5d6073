#include <QRegularExpression>
#include <cmath>

#include "plots/lanes.h"
#include "plots/plot_widget.h"
#include "plots/strokes.h"
#include "plots/ticks.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class DrawingTest : public QObject {
    Q_OBJECT

private:
    /// In units of a black pixel at scale 1.
    static double inkOfCurve(int dash, double width, double scale, bool exact) {
        QImage image(QSize(300, 100) * scale, QImage::Format_RGB32);
        image.setDevicePixelRatio(scale);
        image.fill(Qt::white);
        QPainter painter(&image);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(dashedPen(Qt::black, width, dash));
        strokeCurve(painter, {{-1e7, 20}, {100, 20}, {200, 80}, {notANumber, 0}, {210, 10}, {290, 30}},
                    {0, 0, 300, 100}, exact);
        double ink = 0;
        for (int y = 0; y < image.height(); ++y) {
            for (int x = 0; x < image.width(); ++x) {
                ink += 1 - qGray(image.pixel(x, y)) / 255.0;
            }
        }
        return ink / scale / scale;
    }

private slots:
    void powersOfTenAreWrittenOneWay() {
        QCOMPARE(number(1e-4) + " " + number(-2.5e-7) + " " + number(3e12) + " " + number(9.9996e-5),
                 "10⁻⁴ −2.5×10⁻⁷ 3×10¹² 10⁻⁴");
        QCOMPARE(withPowersOfTen("It is 1.5e-07 against 1e-05, in x1e5."), "It is 1.5×10⁻⁷ against 10⁻⁵, in x1e5.");
        QCOMPARE(chooseTicks({.logarithmic = true}, 5e-4, 20, 8).values(),
                 QStringList({"10⁻³", "10⁻²", "10⁻¹", "10⁰", "10¹"}));
        static const QRegularExpression power("10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+$");
        Random random(1);
        for (int trial = 0; trial < 500; ++trial) {
            const bool logarithmic = trial % 2 == 0;
            const double low = std::pow(10.0, random.uniform(-9, 9)) * (logarithmic || trial % 3 == 0 ? 1 : -1);
            const double high = low + std::abs(low) * std::pow(10.0, random.uniform(-2, 6));
            QStringList texts = chooseTicks({.logarithmic = logarithmic}, low, high, random.uniform(3, 12)).values();
            const QString all = texts.join(' ');
            QVERIFY2(!texts.isEmpty() && texts.removeDuplicates() == 0 && !all.contains('e'), qPrintable(all));
            texts.removeAll("0");
            QVERIFY2(texts.filter(power).isEmpty() || texts.filter(power) == texts, qPrintable(all));
        }
    }

    void linesKeepTheirWeightAtAnyScaleAndInAFile() {
        const double length = 100 + std::hypot(100, 60) + std::hypot(80, 20);
        VERIFY_AT_MOST(std::abs(inkOfCurve(0, 2, 1, false) / (2 * length) - 1), 0.05);
        for (int dash = 0; dash < dashCount; ++dash) {
            for (const double width : {1.0, 1.8}) {
                const double inFile = inkOfCurve(dash, width, 2, true);
                VERIFY_AT_MOST(std::abs(inkOfCurve(dash, width, 2, false) / inFile - 1), 0.08);
                VERIFY_AT_MOST(std::abs(inkOfCurve(dash, width, 1, false) / inFile - 1), 0.15);
            }
        }
    }

    void theLabelsAtCurvesEndsAreAllThereAndNeverOverlap() {
        Random random(2);
        for (int trial = 0; trial < 40; ++trial) {
            Figure figure{.x = {.range = std::pair(0.0, 30.0)}, .y = {.logarithmic = true}};
            for (int i = 0; i < 12; ++i) {
                const double last = static_cast<double>(15 + random.below(25));
                const QPolygonF points{{0, 1}, {last, last > 30 ? 0.5 : 1e-6}};
                figure.series.push_back({.points = points, .colour = Qt::black, .endLabel = QString::number(i)});
            }
            PlotWidget plot("plot", [&](const Theme& /*theme*/) { return figure; });
            plot.resize(450, 220);
            const std::vector<PlacedLabel> labels = plot.canvas().endLabels();
            QCOMPARE(labels.size(), 12U);
            for (const PlacedLabel& label : labels) {
                QVERIFY(QRectF(plot.rect()).contains(label.box));
                const QRectF inner = label.box.adjusted(0.01, 0.01, -0.01, -0.01);
                QCOMPARE(std::ranges::count_if(labels,
                                               [&](const PlacedLabel& other) { return other.box.intersects(inner); }),
                         1);
            }
        }
    }

    void aCellsNumberIsDrawnHoweverNarrowTheCell() {
        const auto picture = [](double cellWidth, int numbered) {
            Lane lane;
            for (int k = 0; k < 12; ++k) {
                lane.cells.push_back({1.0 * k, k + 1.0, {{Qt::darkBlue, 1}}, k == numbered ? "88" : ""});
            }
            const Figure figure{.lanes = {lane}};
            QImage image(400, 20, QImage::Format_RGB32);
            image.fill(Qt::white);
            QPainter painter(&image);
            LaneColumns(figure, painter.font(), image.width())
                .draw(
                    painter, figure, [&](QPointF point) { return cellWidth * point; }, image.rect(), Theme());
            return image.copy();
        };
        for (const double cellWidth : {30.0, 12.0, 4.0}) {
            for (const int numbered : {0, 11}) {
                QCOMPARE_NE(picture(cellWidth, numbered), picture(cellWidth, -1));
            }
        }
    }

    void theKindsOfOneMethodDifferInGrey() {
        for (const Theme theme : {Theme{false}, Theme{true}}) {
            const auto grey = [&](StepKind kind) { return qGray(theme.ofKind(kind).rgb()); };
            QCOMPARE_GT(std::abs(grey(StepKind::Unit) - grey(StepKind::Hyperplane)), 40);
            QCOMPARE_GT(std::abs(grey(StepKind::Unit) - grey(StepKind::LineSearch)), 100);
            QCOMPARE_GT(std::abs(grey(StepKind::Hyperplane) - grey(StepKind::LineSearch)), 40);
        }
    }
};

const bool drawingTestAdded = addSuite<DrawingTest>("drawing");

}  // namespace vilab::test

#include "drawing_test.moc"
