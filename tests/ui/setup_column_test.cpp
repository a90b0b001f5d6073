#include <QApplication>
#include <QMouseEvent>
#include <algorithm>
#include <set>

#include "examples/catalogue.h"
#include "io/problem_file.h"
#include "methods/registry.h"
#include "panels/column_parts.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class SetupColumnTest : public QObject {
    Q_OBJECT

private:
    /// Notes which widgets of the column are painted or laid out anew.
    class Watcher final : public QObject {
    public:
        explicit Watcher(const QWidget& holder) {
            for (QWidget* widget : holder.findChildren<QWidget*>()) {
                widget->installEventFilter(this);
            }
        }

        bool eventFilter(QObject* watched, QEvent* event) override {
            if (event->type() == QEvent::Paint) {
                painted.insert(watched);
            }
            moves += event->type() == QEvent::Move || event->type() == QEvent::Resize ? 1 : 0;
            return false;
        }

        std::set<const QObject*> painted;
        int moves = 0;
    };

    /// A column of its own at the narrowest width, whose looks only the test sets.
    struct Narrow {
        explicit Narrow(Driver& user, const Scene& scene) : column(user.document) {
            column.setFixedSize(262, 640);
            column.show();
            user.open(scene);
            user.finish();
        }

        [[nodiscard]] StartsList& list() const { return *column.findChild<StartsList*>(); }
        [[nodiscard]] EntryCard& card(int number) const {
            return *column.findChild<EntryCard*>(QString("Entry %1").arg(number));
        }

        SetupColumn column;
    };

    static QRect rowOf(const StartsList& list, int row) { return list.visualRect(list.model()->index(row, 0)); }

    static bool hasColour(const QPixmap& picture, const QColor& colour) {
        const QImage image = picture.toImage().convertToFormat(QImage::Format_RGB32);
        const auto* pixels = reinterpret_cast<const QRgb*>(image.constBits());
        return std::count(pixels, pixels + image.sizeInBytes() / 4, colour.rgb()) > 10;
    }

    static void moveMouse(QWidget& widget, QPoint position, Qt::MouseButtons held = {}) {
        QMouseEvent move(QEvent::MouseMove, position, widget.mapToGlobal(position), Qt::NoButton, held, {});
        QApplication::sendEvent(&widget, &move);
    }

private slots:
    void everythingFitsTheNarrowColumnUnderOneScrollBar() {
        const Folder folder;
        Driver user;
        const Scene scene = sceneFor(readProblemFile(
            folder.write("mine.toml",
                         "name = 'A name that is far too long for the column to show whole'\nn = 40\n"
                         "F = 'x[i] - a - b - c - d - a_parameter_with_a_very_long_name_indeed'\n[parameters]\n"
                         "a = 1\nb = 1\nc = 1\nd = 1\na_parameter_with_a_very_long_name_indeed = 1")));
        const Narrow narrow(user, scene);
        user.document.edit({"Set up"}, [](Scene& edited) {
            edited.methods = parseEntries("irqn:regularization=adaptive:acceptance=best-residual,inm,hybrid");
        });
        Random random(1);
        addStarts(user.document, {random.vector(40, -1, 1)});
        for (QAbstractButton* fold : narrow.column.findChildren<QAbstractButton*>()) {
            if (qobject_cast<EntryHeader*>(fold) != nullptr || qobject_cast<SmallLink*>(fold) != nullptr) {
                fold->setChecked(true);
            }
        }
        user.settle();
        VERIFY_AT_MOST(narrow.column.minimumSizeHint().width(), 262);
        int bars = 0;
        const auto& card = *narrow.column.findChild<ProblemCard*>();
        for (const QWidget* widget : narrow.column.findChildren<QWidget*>()) {
            if (widget->isVisible() && !card.isAncestorOf(widget)) {
                bars += widget->inherits("QScrollBar") ? 1 : 0;
                QVERIFY2(widget->mapTo(&narrow.column, widget->rect().topRight()).x() < 262,
                         widget->metaObject()->className());
            }
        }
        QCOMPARE(bars, 1);
    }

    void aStartKeepsItsNumberAndColourWhenAnotherIsUnticked() {
        Driver user;
        Narrow narrow(user, sceneFor(findExample("ex11")));
        StartsList& list = narrow.list();
        const std::vector<QColor> colours{0xCC0000, 0x00AA00, 0x0000CC};
        narrow.column.showLooks(colours, {QPen(QColor(0xAA00AA))});
        const QImage third = list.viewport()->grab(rowOf(list, 2)).toImage();
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.tickArea(0).center());
        QVERIFY(!user.document.starts()[0].ticked && user.document.undoName() == "Untick start 1");
        QCOMPARE(list.viewport()->grab(rowOf(list, 2)).toImage(), third);
        QVERIFY(hasColour(list.viewport()->grab(rowOf(list, 2)), colours[2]));
        QVERIFY(!hasColour(list.viewport()->grab(rowOf(list, 0)), colours[0]));
        QVERIFY(hasColour(list.viewport()->grab(rowOf(list, 3)), Theme::of(list.palette()).muted()));
        QVERIFY(hasColour(narrow.card(1).grab(), 0xAA00AA) && !hasColour(narrow.card(2).grab(), 0xAA00AA));
    }

    void pointingIsToldAndLightingIsShown() {
        Driver user;
        Narrow narrow(user, sceneFor(findExample("ex11")));
        StartsList& list = narrow.list();
        QStringList told;
        connect(&narrow.column, &SetupColumn::pointedAt, this, [&](std::optional<int> start, std::optional<int> entry) {
            told << QString("%1 %2").arg(start.value_or(-1)).arg(entry.value_or(-1));
        });
        QEvent leave(QEvent::Leave);
        QEnterEvent enter({}, {}, {});
        moveMouse(*list.viewport(), rowOf(list, 2).center());
        moveMouse(*list.viewport(), rowOf(list, 2).center() + QPoint(3, 0));
        QApplication::sendEvent(list.viewport(), &leave);
        QApplication::sendEvent(&narrow.card(2), &enter);
        QApplication::sendEvent(&narrow.card(2), &leave);
        QCOMPARE(told, (QStringList{"2 -1", "-1 -1", "-1 1", "-1 -1"}));

        const auto pictures = [&] {
            return QList{list.viewport()->grab(rowOf(list, 0)).toImage(),
                         list.viewport()->grab(rowOf(list, 1)).toImage(), narrow.card(1).grab().toImage(),
                         narrow.card(2).grab().toImage()};
        };
        const QList<QImage> plain = pictures();
        narrow.column.light(1, 0);
        const QList<QImage> lit = pictures();
        QVERIFY(lit[0] == plain[0] && lit[1] != plain[1] && lit[2] != plain[2] && lit[3] == plain[3]);
        narrow.column.light(99, std::nullopt);
        QVERIFY(pictures() == plain && told.size() == 4);
    }

    void startsAreTypedTickedAndRemovedByMouseAndKeyboard() {
        Driver user;
        auto& list = user.find<StartsList>();
        const std::vector<Start> before = user.document.starts();
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.crossArea(1).center());
        QCOMPARE(user.document.starts(), (std::vector{before[0], before[2], before[3]}));
        list.selectRow(1);
        user.press(list, Qt::Key_Space);
        QVERIFY(!user.document.starts()[1].ticked);
        user.click("Tick selected starts");
        QVERIFY(user.document.starts()[1].ticked &&
                std::ranges::count(user.document.starts(), true, &Start::ticked) == 1);
        user.click("Tick all starts");
        user.press(list, QKeySequence::Delete);
        QCOMPARE(user.document.starts(), (std::vector{before[0], before[3]}));
        user.click("Add start");
        auto* editor = list.findChild<QLineEdit*>();
        QTest::keyClicks(editor, "3");
        QTest::keyClick(editor, Qt::Key_Return);
        Driver::await([&] { return *user.document.starts().back().x == Vector::Constant(5, 3); });
        user.click("Reset starts");
        QCOMPARE(user.document.starts(), before);
    }

    void aLongListIsFoldedAndAFullOneTakesNoMore() {
        Driver user("bowl");
        Random random(2);
        std::vector<Start> starts;
        while (starts.size() < mostListedStarts) {
            starts.push_back({random.vector(2, 0, 1), false});
        }
        setStarts(user.document, starts, {"Many"});
        user.settle();
        auto& list = user.find<StartsList>();
        QCOMPARE(list.height(), 6 * list.rowHeight(0));
        QCOMPARE(user.find<QToolButton>("All starts").text(), "Show all 100");
        user.click("Add start");
        QVERIFY(user.document.starts() == starts && list.findChild<QLineEdit*>() == nullptr);
        user.click("All starts");
        user.settle();
        list.selectRow(0);
        user.press(list, Qt::CTRL | Qt::Key_End);
        QVERIFY(list.currentIndex().row() == 99 && list.viewport()->visibleRegion().contains(rowOf(list, 99).center()));
    }

    void dragOfAnOptionIsOneStepAndShowsInTheName() {
        Driver user;
        auto& slider = user.find<QSlider>("Slider gamma");
        const QPoint middle = slider.rect().center();
        QTest::mouseClick(&slider, Qt::LeftButton, {}, middle + QPoint(4, 0));
        QVERIFY(user.document.undoName().isEmpty() && user.find<QToolButton>("Reset gamma").isHidden());
        QTest::mousePress(&slider, Qt::LeftButton, {}, middle / 2);
        moveMouse(slider, {-50, 0}, Qt::LeftButton);
        QCOMPARE(user.card(0).header().name(), "IRQN γ = 0.01");
        moveMouse(slider, {5000, 0}, Qt::LeftButton);
        QTest::mouseRelease(&slider, Qt::LeftButton, {}, middle);
        QVERIFY(user.find<Field>("gamma").text() == "0.99" && user.document.workspaceSteps().count() == 1);
        QCOMPARE(user.document.scene().methods[0].spelling(), "irqn:gamma=0.99");
        user.card(0).setOpen(false);
        user.trigger("undo");
        QVERIFY(user.card(0).header().isChecked() && user.find<QSlider>("Slider gamma").value() == 49);
        user.type("gamma", "0.2");
        QCOMPARE(user.find<QSlider>("Slider gamma").value(), 19);
        user.press(user.find<QSlider>("Slider gamma"), Qt::Key_Right);
        QCOMPARE(user.card(0).header().name(), "IRQN γ = 0.21");
    }

    void everyPositionOfASliderIsARoundValueThatItsOptionTakes() {
        std::vector<OptionSpec> options{{"wide", "w", "", NumberOption{-infinity, infinity}, -3},
                                        {"tiny", "t", "", NumberOption{0, 1e-6, true}, 5e-7},
                                        {"above", "a", "", NumberOption{1, infinity}, 2}};
        for (const MethodPointer& method : registeredMethods()) {
            options.insert(options.end(), method->options.begin(), method->options.end());
        }
        for (const OptionSpec& spec : options) {
            const auto* number = std::get_if<NumberOption>(&spec.kind);
            if (number == nullptr) {
                continue;
            }
            const SliderScale scale = SliderScale::of(*number, spec.usual);
            QCOMPARE(scale.valueAt(scale.positionOf(spec.usual)), spec.usual);
            for (int position = 0; position <= scale.steps; ++position) {
                const std::string text = spec.text(scale.valueAt(position));
                QVERIFY2(text.size() <= 8 || number->whole, text.c_str());
                QCOMPARE(scale.positionOf(spec.parse(text)), position);
            }
        }
    }

    void cardsShowTheDescriptorsMainOptionsWithTheirMeaning() {
        Driver user;
        for (const MethodPointer& method : registeredMethods()) {
            user.document.edit({"One method"}, [&](Scene& scene) { scene.methods = {{method}}; });
            user.settle();
            for (const OptionSpec& spec : method->options) {
                const QString name = QString::fromStdString(spec.name);
                QCOMPARE(user.card(0).findChild<QWidget*>(name)->isVisible(), spec.prominent);
                const bool slides = spec.prominent && std::holds_alternative<NumberOption>(spec.kind);
                QCOMPARE(user.card(0).findChild<QSlider*>("Slider " + name) != nullptr, slides);
            }
            for (const SymbolLabel* label : user.card(0).findChildren<SymbolLabel*>()) {
                QVERIFY(!label->isVisible() || !label->words().isEmpty());
            }
        }
    }

    void entriesAreRenamedAndRemovedByKeyboard() {
        Driver user;
        user.press(user.card(1).header(), Qt::Key_F2);
        QTest::keyClicks(QApplication::focusWidget(), "R&D");
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Return);
        user.press(user.card(0).header(), QKeySequence::Delete);
        QVERIFY(user.card(0).header().name() == "R&D" && user.card(1).isHidden());
        user.click("Remove method");
        QVERIFY(user.document.scene().methods.empty() && user.document.undoName() == "Remove R&D");
    }

    void theTabKeyGoesDownTheColumn() {
        Driver user("cournot");
        user.click("Duplicate");
        user.card(0).setOpen(true);
        auto& column = user.find<SetupColumn>();
        user.press(user.find<QAbstractButton>("Problem"), Qt::Key_Tab);
        const QWidget* last = &user.find<QToolButton>("Stopping rule");
        const QWidget* content = user.find<QScrollArea>("Set-up scroller").widget();
        int lowest = -1000;
        int visited = 0;
        for (QWidget* focused = nullptr; (focused = QApplication::focusWidget()) != last; ++visited) {
            QVERIFY(column.isAncestorOf(focused) && visited < 100);
            if (content->isAncestorOf(focused)) {
                QCOMPARE_GE(focused->mapTo(content, focused->rect().bottomLeft()).y(), lowest);
                lowest = focused->mapTo(content, QPoint()).y();
            }
            QTest::keyClick(focused, Qt::Key_Tab);
        }
        QCOMPARE_GT(visited, 25);
    }

    void theStoppingLineNamesItsResidual() {
        Driver user;
        const auto& line = user.find<QToolButton>("Stopping rule");
        QCOMPARE(line.text(), "Stop at paper's residual 10⁻⁵");
        user.click("Stopping rule");
        QVERIFY(user.find<Field>("tol").isVisible());
        user.choose("stop", 1);
        user.type("tol", "2e-8");
        QCOMPARE(line.text(), "Stop at natural residual 2×10⁻⁸");
        user.click("Reset stop");
        QCOMPARE(user.document.scene().settings.stop, StopRule::Paper);
    }

    void draggingAStartRedrawsOnlyItsList() {
        Driver user;
        const Narrow narrow(user, sceneFor(findExample("cournot")));
        moveStart(user.document, 0, Vector{{1, 1}});
        user.settle();
        Watcher watcher(narrow.column);
        moveStart(user.document, 0, Vector{{2, 2}});
        Driver::await([&] { return watcher.painted.contains(narrow.list().viewport()); });
        QCOMPARE(watcher.moves, 0);
        for (const QObject* painted : watcher.painted) {
            // What lies behind the list shows through it.
            QVERIFY2(qobject_cast<const QWidget*>(painted)->isAncestorOf(narrow.list().viewport()),
                     painted->metaObject()->className());
        }
    }
};

const bool setupColumnTestAdded = addSuite<SetupColumnTest>("setup_column");

}  // namespace vilab::test

#include "setup_column_test.moc"
