// What the editor does to help: where it points, what it offers, and what it shows meanwhile.
#include "model/declarations.h"
#include "panels/math_view.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "views/editor_view.h"

namespace vilab::test {

class EditorGuidanceTest : public QObject {
    Q_OBJECT

private:
    static QString error(Driver& user) { return user.find<QLabel>("Editor error").text(); }
    static QString state(Driver& user) { return user.find<QLabel>("Editor state").text(); }
    static QString typed(Driver& user, const QString& key) {
        return user.find<QPlainTextEdit>("Form " + key).toPlainText();
    }

    /// Of each field that has an underline, the text with « and » around it.
    static QString underlined(Driver& user) {
        QStringList fields;
        for (const QPlainTextEdit* field : user.find<ProblemForm>().findChildren<QPlainTextEdit*>()) {
            for (const QTextEdit::ExtraSelection& mark : field->extraSelections()) {
                fields << field->toPlainText()
                              .insert(mark.cursor.selectionEnd(), "»")
                              .insert(mark.cursor.selectionStart(), "«");
            }
        }
        return fields.join(" and ");
    }

    static QList<QRect> places(Driver& user) {
        QList<QRect> all;
        for (const QWidget* part :
             {static_cast<QWidget*>(&user.find<EditorStatus>()), static_cast<QWidget*>(&user.find<ProblemForm>())}) {
            for (const QWidget* widget : part->findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
                all << QRect(widget->mapTo(&user.window, QPoint()), widget->size());
            }
        }
        return all << user.find<EditorView>().board().geometry() << user.find<ProblemPreview>().geometry();
    }

private slots:
    void itOpensOnTheWholeProblemOnShow() {
        Driver user("ex12");
        user.trigger("view 4");
        user.settle();
        QVERIFY(typed(user, "F").startsWith("0.004x1^4\n") && user.ownProblems().isEmpty());
        QVERIFY(user.find<QPlainTextEdit>("Form set.b").isVisible() && typed(user, "set.b") == "-10, -10, 13, 18");
        QVERIFY(!user.find<QPlainTextEdit>("Form set.Aeq").isVisible());
        QVERIFY(user.find<MathView>("Typeset problem").text().contains("Ax ≤ b"));
    }

    void theStarLeavesASolutionThatAnEditOfFHasSpoilt() {
        Driver user("whirlpool");
        user.trigger("view 4");
        user.settle();
        user.fill("F", typed(user, "F").replace("\n", " + 20\n"));
        user.trigger("view 1");
        user.finish();
        QCOMPARE(user.points("Iterates", "solutions"), QPolygonF());
        VERIFY_AT_MOST(QLineF(user.points("Iterates", "reached").at(0), {0, 4}).length(), 1e-5);
    }

    void otherViewsSayThatAnErrorKeepsTheLastGoodProblem() {
        Driver user(marketFile);
        const QLabel& notice = user.find<QLabel>("Set-up notice");
        user.fill("F", "a +\nb");
        QVERIFY(!notice.isVisible());
        user.trigger("view 1");
        QVERIFY(notice.isVisible() && notice.text().contains("last good problem"));
        user.fill("F", "a\nb");
        user.trigger("view 1");
        QVERIFY(!notice.isVisible());
    }

    void aNewProblemPutsTheCursorInF() {
        Driver user;
        user.fill("starts", "1");
        user.find<QPlainTextEdit>("Form starts").setFocus();
        user.trigger("new file");
        user.settle();
        QCOMPARE(user.window.focusWidget(), &user.find<QPlainTextEdit>("Form F"));
    }

    void aNameWithoutFIsNoError() {
        Driver user;
        user.trigger("new file");
        user.fill("name", "Mine");
        QCOMPARE(error(user) + underlined(user), "");
        QVERIFY(state(user).startsWith("Type F") && user.find<TextEditor>("Problem text").extraSelections().isEmpty());
        QVERIFY(user.document.whyNoProblem().contains("no F yet"));
    }

    void anErrorUnderlinesItsTokenInTheFieldsOwnColumnsAndMovesNothing() {
        Driver user(marketFile);
        user.fill("name", "Mine");
        const QList<QRect> before = places(user);
        struct Case {
            QString key;
            QString marked;
            QString message;
        };
        for (const auto& [key, marked, message] :
             std::vector<Case>{{"F", "a\n\n   2·b − «price» + 1", "F, line 3, column 10: unknown name 'price'"},
                               {"F", "a «+»\nb", "F, line 1, column 3: the formula ends too soon"},
                               {"F", "a\nb «\"» 1", "F, line 2, column 3: the character"},
                               {"F", "a\n\\frac{b}{«\\mu_1»}", "F, line 2, column 10: unknown name 'mu_1'"},
                               {"F", "\\sqrt[«k»]{a}\nb", "F, line 1, column 7: unknown name 'k'"},
                               {"F", "a\n«np.sinc»(b)", "F, line 2, column 1: formulas have no function"},
                               {"F", "«a\nb\na + b»", "F: F has 3 formulas"},
                               {"variables", "a,  «sin»", "Variables, column 5: "},
                               {"set.constraints", "a <= 9\n«a*b = 1»", "Constraints, line 2, column 1: the equality"},
                               {"set.lower", " 2*«low»", "Lower bounds, column 4: unknown name"},
                               {"starts", "1, 2\n3, «4x»", "Starts: "},
                               {"parameters.", "cost = 4\np = «3x» [0, 5]", "Parameters: "},
                               {"parameters.", "p = 1\n«cost = 12 [0, 5]»", "Parameters: the parameter 'cost'"}}) {
            const QString good = typed(user, key);
            user.fill(key, QString(marked).remove("«").remove("»"));
            QCOMPARE(underlined(user), marked);
            QVERIFY2(error(user).startsWith(message), qPrintable(error(user)));
            QCOMPARE(places(user), before);
            user.fill(key, good);
            QCOMPARE(error(user) + underlined(user), "");
            QCOMPARE(places(user), before);
        }
    }

    void unknownLettersBecomeVariablesAndSlidersInOneStepEach() {
        Driver user;
        user.trigger("new file");
        user.fill("F", "price");
        QCOMPARE(error(user), "F, column 1: unknown name 'price'");
        user.fill("F", "2u - v - k\nv + u");
        QVERIFY(user.find<MathView>("Typeset problem").text().startsWith("F_1 = 2u − v − k\nF_2 = v + u"));
        QCOMPARE(error(user), "F, line 1, column 2: unknown name 'u'");
        for (const char* offer : {"Make it a variable", "Make it a variable", "Add a slider"}) {
            const int steps = user.document.workspaceSteps().count();
            QVERIFY(user.find<QToolButton>(offer).isVisible());
            user.click(offer);
            user.settle();
            QCOMPARE(user.document.workspaceSteps().count(), steps + 1);
        }
        QCOMPARE(error(user) + typed(user, "variables"), "u, v");
        QVERIFY(user.find<QSlider>("Slider k").isVisible() && !user.find<QToolButton>("Add a slider").isVisible());
        QCOMPARE(valueAt(*user.document.problem(), Vector{{3, 1}}), (Vector{{4, 4}}));
        QCOMPARE(user.document.undoName(), "Add a slider for k");
        user.trigger("undo");
        user.settle();
        QCOMPARE(typed(user, "parameters.") + underlined(user), "2u - v - «k»\nv + u");
    }

    void aVariableForAFurtherFormulaLengthensTheStartsAndTheBounds() {
        Driver user("wall");
        user.fill("F", "x1 - 1\nx2 + push\nz - 1");
        user.click("Make it a variable");
        user.settle();
        QCOMPARE(error(user) + typed(user, "variables"), "x1, x2, z");
        QCOMPARE(user.document.starts(), (std::vector<Start>{{Vector{{3, 1.5, 0}}}}));
        QCOMPARE(typed(user, "set.lower"), "-inf, 0, -inf");
    }

    void aNewVariableNeverStandsForAComponentInUse() {
        const auto names = [](const std::string& text) {
            std::string listed;
            for (const PlacedText& variable : readProblemOutline(withVariable(text, "y")).variables) {
                listed += variable.text + " ";
            }
            return listed;
        };
        QCOMPARE(names("F = ['x1 + y', 'x1']"), "x1 y ");
        QCOMPARE(names("F = ['x2 + y', 'x2']"), "y x2 ");
        QCOMPARE(names("F = ['x1 + y', 'x_2']"), "x1 x2 y ");
        QCOMPARE(names("F = ['x[n] + y', '1']"), "x1 x2 y ");
        QCOMPARE(names("variables = ['a']\nF = ['1', 'y']"), "a y ");
        const Problem grown =
            sourceFrom(withVariable("F = ['0', '0', 'y']\nM = [[1, 2], [3, 4]]\nq = [5, 6]", "y"))->build();
        QCOMPARE(valueAt(grown, Vector{{1, 1, 7}}), (Vector{{8, 13, 7}}));
    }

    void onlyWhatWouldMendTheErrorIsOffered() {
        Driver user("ex1");
        const auto offers = [&](const QString& formula) {
            user.fill("F", formula);
            return std::pair(user.find<QToolButton>("Add a slider").isVisible(),
                             user.find<QToolButton>("Make it a variable").isVisible());
        };
        QCOMPARE(offers("k*x[i]"), std::pair(true, false));
        QCOMPARE(offers("erfinv(x[i])"), std::pair(false, false));
        QCOMPARE(offers("x[i] + sin"), std::pair(false, false));
    }

    void anErrorAmongEscapesIsUnderlinedInTheText() {
        Driver user("disc");
        user.click("Edit");
        user.writeText(R"(F = ["x1", "\\frac{\\pi}{\\kappa}"])");
        user.settle();
        QCOMPARE(user.find<TextEditor>("Problem text").extraSelections().at(0).cursor.selectedText(), R"(\\kappa)");
        QCOMPARE(underlined(user), "x1\n\\frac{\\pi}{«\\kappa»}");
    }

    void warningsComeAndGoWithTheTextAndTheSliders() {
        Driver user;
        user.trigger("new file");
        user.fill("parameters.", "s = 2 [1, 3]");
        user.fill("F", "x1 - 1");
        QCOMPARE(state(user), "⚠ Line 6, column 1: the parameter 's' is never used");
        user.fill("F", "x1 - 0.5^(1/(s - 1))");
        QVERIFY2(state(user).startsWith("✓ No errors"), qPrintable(state(user)));
        user.find<QSlider>("Slider s").setValue(0);
        user.finish();
        QCOMPARE(state(user), "⚠ Line 1, column 19: '(s - 1)' is 0 at s = 1, so the formula divides by zero");
    }

    void aStartThatIsASolutionIsSaidToBeOne() {
        Driver user;
        user.trigger("new file");
        user.fill("F", "x1 + x2\nx2 - x1");
        user.finish();
        QVERIFY2(state(user).startsWith("The start is already a solution"), qPrintable(state(user)));
        user.fill("starts", "1, 1\n0, 0");
        user.finish();
        QVERIFY2(state(user).startsWith("Start 2 is already a solution"), qPrintable(state(user)));
        // The hybrid method projects this start on the solution, and takes no step either.
        user.fill("set.lower", "0");
        user.fill("starts", "-1, -1");
        user.finish();
        QVERIFY2(state(user).startsWith("✓ No errors"), qPrintable(state(user)));
    }
};

const bool editorGuidanceTestAdded = addSuite<EditorGuidanceTest>("editor_guidance");

}  // namespace vilab::test

#include "editor_guidance_test.moc"
