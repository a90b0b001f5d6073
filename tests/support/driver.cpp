#include "support/driver.h"

#include <QApplication>
#include <QTest>

#include "examples/catalogue.h"
#include "model/words.h"

namespace vilab::test {

Driver::Driver(const std::string& example, QSize size) {
    window.resize(size);
    window.show();
    window.documents().show({sceneFor(openProblem(example))}, qt(example), FileKind::Problem);
    settle();
}

void Driver::await(const std::function<bool()>& done) {
    if (!QTest::qWaitFor(done, 300'000)) {
        throw std::runtime_error("the window did not get there in time");
    }
}

void Driver::settle() {
    await([this] { return !window.isBusy() && !bench.runner.isBusy(); });
    awaitLayout();
}

void Driver::awaitLayout() {
    // A new figure can change the legend, that the board's margins, and those the plots' sizes. Each link of the chain
    // takes a turn of the event loop, so turns are counted and not milliseconds.
    constexpr int turnsOfTheChain = 5;
    QList<QRect> before;
    for (int quiet = 0; quiet < turnsOfTheChain;) {
        QApplication::processEvents();
        QList<QRect> now;
        for (const PlotWidget* plot : window.findChildren<PlotWidget*>()) {
            now << plot->geometry();
        }
        quiet = std::exchange(before, now) == now ? quiet + 1 : 0;
    }
}

void Driver::finish() {
    settle();
    bench.playback.seekEnd();
    awaitLayout();
}

void Driver::choose(const QString& name, int index) {
    auto& box = find<QComboBox>(name);
    box.setCurrentIndex(index);
    emit box.activated(index);
}

void Driver::pick(const std::string& example) {
    choose("Problem", find<QComboBox>("Problem").findText("  " + qt(findExample(example)->info().name)));
}

void Driver::click(const QString& name) {
    auto& pressed = find<QAbstractButton>(name);
    QTest::mouseClick(&pressed, Qt::LeftButton, {}, {8, pressed.height() / 2});
}

void Driver::trigger(const QString& action) {
    find<QAction>(action).trigger();
}

void Driver::type(const QString& name, const QString& text) {
    auto& field = find<QLineEdit>(name);
    field.selectAll();
    QTest::keyClicks(&field, text);
    QTest::keyClick(&field, Qt::Key_Return);
}

QPoint Driver::pixel(const QString& plot, QPointF point) {
    return find<PlotWidget>(plot).canvas().toPixel(point).toPoint();
}

const Figure& Driver::figure(const QString& plot) {
    return find<PlotWidget>(plot).canvas().figure();
}

QPolygonF Driver::points(const QString& plot, const QString& series) {
    const auto& all = figure(plot).series;
    const auto found = std::ranges::find(all, series, &Series::name);
    if (found == all.end()) {
        throw std::runtime_error("no series is called " + series.toStdString());
    }
    return found->points;
}

QString Driver::cell(const QString& table, int row, int column) {
    return find<QTableView>(table).model()->index(row, column).data().toString().trimmed();
}

void Driver::answerNext(QMessageBox::StandardButton answer) {
    auto* watch = new QTimer(&window);
    QObject::connect(watch, &QTimer::timeout, watch, [watch, answer] {
        if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
            watch->stop();
            box->button(answer)->click();
        }
    });
    watch->start(5);
}

}  // namespace vilab::test
