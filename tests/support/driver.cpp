#include "support/driver.h"

#include <QApplication>
#include <QFileDialog>
#include <QInputDialog>
#include <QMenu>
#include <QTest>

#include "examples/catalogue.h"
#include "support/words.h"

namespace vilab::test {

Driver::Driver(const std::string& example, QSize size) {
    window.resize(size);
    window.show();
    open(sceneFor(openProblem(example)));
    settle();
}

void Driver::await(const std::function<bool()>& done) {
    if (!QTest::qWaitFor(done, 300'000)) {
        throw std::runtime_error("the window did not get there in time");
    }
}

void Driver::settle() {
    await([this] { return !window.isBusy() && !runs.runner().isBusy(); });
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
    runs.playback().seekEnd();
    awaitLayout();
}

void Driver::choose(const QString& name, const QString& item) {
    const int index = find<QComboBox>(name).findText(item);
    if (index < 0) {
        throw std::runtime_error("there is no item " + item.toStdString());
    }
    choose(name, index);
}

void Driver::choose(const QString& name, int index) {
    auto& box = find<QComboBox>(name);
    box.setCurrentIndex(index);
    emit box.activated(index);
}

void Driver::open(const Scene& scene, const Document::Done& done) {
    window.files().show({{scene}}, "", done);
}

void Driver::pick(const std::string& problem) {
    const SourcePointer example = findExample(problem);
    for (ProblemTile* tile : find<ProblemGallery>().tiles()) {
        const ProblemItem& item = tile->item();
        if (example ? item.id == 0 && item.source == example : item.title == qt(problem)) {
            tile->click();
            return;
        }
    }
    throw std::runtime_error("the picker does not list " + problem);
}

EntryCard& Driver::card(int entry) {
    return find<EntryCard>(QString("Entry %1").arg(entry + 1));
}

void Driver::tick(int entry) {
    card(entry).findChild<QCheckBox*>()->click();
}

void Driver::addMethod(const QString& name) {
    QMenu& menu = *find<QToolButton>("Add method").menu();
    emit menu.aboutToShow();
    for (QAction* action : menu.actions()) {
        if (action->text() == name) {
            action->trigger();
            return;
        }
    }
    throw std::runtime_error("the menu does not offer " + name.toStdString());
}

void Driver::writeText(const QString& text) {
    trigger("view 4");
    replaceWhatDiffers(find<TextEditor>("Problem text"), text);
}

void Driver::writeModel(const QString& text) {
    trigger("view 4");
    replaceWhatDiffers(find<ModelEditor>(), text);
    settle();
}

void Driver::fill(const QString& key, const QString& text) {
    trigger("view 4");
    settle();
    find<QPlainTextEdit>("Form " + key).setPlainText(text);
    settle();
}

void Driver::press(QWidget& widget, const QKeySequence& key) {
    window.activateWindow();
    await([this] { return window.isActiveWindow(); });
    widget.setFocus();
    QTest::keySequence(&widget, key);
    settle();
}

std::string Driver::savedText() {
    return writeWorkspace(window.files().current());
}

QStringList Driver::ownProblems() {
    QStringList titles;
    for (const ProblemTile* tile : find<ProblemGallery>().tiles()) {
        if (tile->item().id != 0) {
            titles << tile->item().title;
        }
    }
    return titles;
}

void Driver::enterNext(const QString& text) {
    auto* watch = new QTimer(&window);
    QObject::connect(watch, &QTimer::timeout, watch, [watch, text] {
        if (auto* dialog = qobject_cast<QInputDialog*>(QApplication::activeModalWidget())) {
            watch->stop();
            dialog->setTextValue(text);
            dialog->accept();
        }
    });
    watch->start(5);
}

void Driver::nameNextFiles(QStringList paths, int filter) {
    auto* watch = new QTimer(&window);
    QObject::connect(watch, &QTimer::timeout, watch, [watch, paths = std::move(paths), filter]() mutable {
        if (auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget())) {
            dialog->findChild<QLineEdit*>("fileNameEdit")->setText(paths.takeFirst());
            if (paths.isEmpty()) {
                watch->stop();
            }
            if (auto* filters = dialog->findChild<QComboBox*>("fileTypeCombo"); filters->currentIndex() != filter) {
                filters->setCurrentIndex(filter);
                emit filters->activated(filter);
                emit filters->textActivated(filters->currentText());
            }
            static_cast<QDialog*>(dialog)->accept();
        }
    });
    watch->start(5);
}

void Driver::click(const QString& name) {
    if (window.findChild<QAbstractButton*>(name) == nullptr && window.findChild<QAction*>(name) != nullptr) {
        trigger(name);
        return;
    }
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
