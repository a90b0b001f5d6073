#include "support/math_layout.h"

#include <QFontMetricsF>
#include <QImage>
#include <QPainter>

#include "examples/catalogue.h"
#include "language/statement.h"
#include "language/typesetter.h"
#include "panels/math_view.h"
#include "plots/theme.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class MathLayoutTest : public QObject {
    Q_OBJECT

private:
    static constexpr double em = 16;

    static MathBox laidOut(const std::string& formula, double width = 1000, int mostLines = 4) {
        return layOutMath(typeset(formula), {width, em, mostLines});
    }

    /// Where the first of such glyphs has ink. Throws if there is none.
    static QRectF inkOf(const MathBox& box, const QString& text) {
        const auto found = std::ranges::find(box.glyphs, text, &MathBox::Glyphs::text);
        if (found == box.glyphs.end()) {
            throw std::runtime_error("no glyphs read " + text.toStdString());
        }
        return QFontMetricsF(found->font).tightBoundingRect(text).translated(found->origin);
    }

    /// The glyphs of each baseline, for formulas that have no scripts.
    static QStringList linesOf(const MathBox& box) {
        std::map<double, QString> lines;
        for (const MathBox::Glyphs& run : box.glyphs) {
            lines[run.origin.y()] += run.text;
        }
        QStringList texts;
        for (const auto& [baseline, text] : lines) {
            texts << text;
        }
        return texts;
    }

private slots:
    void aFractionStandsOverAndUnderItsBar() {
        const MathBox box = laidOut("(a + g)/b - c");
        QCOMPARE(box.shapes.size(), 1U);
        const QRectF bar = box.shapes[0].boundingRect();
        QVERIFY(inkOf(box, "g").bottom() < bar.top() && bar.bottom() < inkOf(box, "b").top());
        QVERIFY(bar.left() <= inkOf(box, "a").left() && inkOf(box, "g").right() <= bar.right());
        VERIFY_AT_MOST(std::abs(inkOf(box, "b").center().x() - bar.center().x()), 1.5);
        VERIFY_AT_MOST(std::abs(inkOf(box, "−").top() - bar.top()), 1.5);
    }

    void anExponentStandsOverAnIndexAndIsSmaller() {
        const MathBox box = laidOut("x1^2 + 3");
        const QRectF index = inkOf(box, "1");
        const QRectF exponent = inkOf(box, "2");
        QVERIFY(exponent.bottom() <= index.top() && exponent.left() < index.right());
        QVERIFY(index.bottom() > inkOf(box, "x").bottom() && exponent.top() < inkOf(box, "x").top());
        QCOMPARE_LT(exponent.height(), inkOf(box, "3").height());
    }

    void rootsAndBracketsGrowWithWhatTheyHold() {
        const MathBox root = laidOut("sqrt(a/b)");
        QVERIFY(root.shapes.back().boundingRect().contains(inkOf(root, "a")));
        QCOMPARE_GT(root.shapes.back().boundingRect().bottom(), inkOf(root, "b").center().y());
        const MathBox matrix = layOutMath(typesetData(sourceFrom("M = [[1, 20], [300, 4]]")->info()), {1000, em});
        QCOMPARE(matrix.shapes.size(), 2U);
        const QRectF brackets = matrix.shapes[0].boundingRect().united(matrix.shapes[1].boundingRect());
        QVERIFY(brackets.contains(inkOf(matrix, "20")) && brackets.contains(inkOf(matrix, "300")));
        VERIFY_AT_MOST(std::abs(inkOf(matrix, "20").right() - inkOf(matrix, "4").right()), 1.5);
    }

    void aLongFormulaBreaksAtItsOutermostSignsAndIsThenCut() {
        const std::string term = "(a + b + c + d)";
        const double width = 1.8 * laidOut(term).width;
        const std::string sum = join({term, term, term}, " - ");
        QCOMPARE(linesOf(laidOut(sum, width)), (QStringList{"(a+b+c+d)", "−(a+b+c+d)", "−(a+b+c+d)"}));
        QCOMPARE(linesOf(laidOut(sum, width, 2)), (QStringList{"(a+b+c+d)", "−(a+b+c+d) …"}));
    }

    void aFractionThatIsTooWideGetsASlash() {
        const MathBox box = laidOut("(" + join(std::vector<std::string>(12, "a"), "+") + ")/2", 160);
        QVERIFY(box.shapes.empty() && linesOf(box).last().endsWith(")/2"));
    }

    void aWideMatrixGivesUpItsMiddleColumns() {
        ProblemInfo info;
        info.data.emplace_back("M", Matrix::NullaryExpr(8, 8, [](Index i, Index j) { return 1000.0 + 10 * i + j; }));
        const MathBox box = layOutMath(typesetData(info), {200, em});
        VERIFY_AT_MOST(box.width, 200);
        QVERIFY(inkOf(box, "1000").right() < inkOf(box, "⋯").left() &&
                inkOf(box, "⋯").right() < inkOf(box, "1007").left());
    }

    void everyExampleFitsThePanelWhole() {
        for (const SourcePointer& source : catalogue()) {
            const MathBox box = layOutMath(typesetProblem(source->info(), {}), {240, em});
            QVERIFY2(box.width <= 240 && box.height() < 16 * em, source->info().id.c_str());
            QVERIFY2(std::ranges::count(box.glyphs, " …", &MathBox::Glyphs::text) == 0, source->info().id.c_str());
        }
    }

    void noFormulaLeavesItsRoom() {
        const std::vector<std::string> forms{"@ + @", "(@)/(@)", "sqrt(@)", "(@)^(@)",
                                             "@*@",   "abs(@)",  "x[@]",    "max(@, @)"};
        const std::vector<std::string> leaves{"x1", "2.5e-7", "sum(x)", "rho", std::string(60, 'w')};
        Random random(1);
        for (int round = 0; round < 150; ++round) {
            std::string text = "@";
            for (int step = 0; text.find('@') != std::string::npos; ++step) {
                const auto& choices = step < round % 25 ? forms : leaves;
                const std::size_t at = step % 2 == 0 ? text.find('@') : text.rfind('@');
                text.replace(at, 1, choices[random.below(std::ssize(choices))]);
            }
            const double width = random.uniform(10 * em, 30 * em);
            const MathBox box = laidOut(text, width);
            QVERIFY2(box.width <= width && box.height() < 30 * em, text.c_str());
        }
    }

    void itIsDrawnInTheThemesInkAndAnewAtTwiceTheScale() {
        MathView view("Math");
        view.setMath(typeset("1/x1"));
        view.resize(60, view.heightForWidth(60));
        for (const Theme theme : {Theme{false}, Theme{true}}) {
            view.setPalette(theme.palette());
            QImage image(2 * view.size(), QImage::Format_RGB32);
            image.setDevicePixelRatio(2);
            view.render(&image);
            // The bar is two whole rows of pixels, which a bitmap that was scaled up would blur.
            int solidRows = 0;
            for (int y = 0; y < image.height(); ++y) {
                int inked = 0;
                for (int x = 0; x < image.width(); ++x) {
                    inked += image.pixelColor(x, y) == theme.ink() ? 1 : 0;
                }
                solidRows += inked > 20 ? 1 : 0;
            }
            QCOMPARE(solidRows, 2);
        }
    }
};

const bool mathLayoutTestAdded = addSuite<MathLayoutTest>("math_layout");

}  // namespace vilab::test

#include "math_layout_test.moc"
