#include <fmt/format.h>

#include <QProcess>
#include <QRegularExpression>
#include <QStandardPaths>
#include <algorithm>
#include <cmath>
#include <string>

#include "examples/catalogue.h"
#include "io/latex_text.h"
#include "study/paper_tables.h"
#include "study/start_comparison.h"
#include "study/sweep.h"
#include "support/limits.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class LatexTest : public QObject {
    Q_OBJECT

private:
    struct Typeset {
        /// The lines of the log that tell of an error, of a lost character, or of something that does not fit.
        QString complaints;
        int pages = 0;
    };

    static bool lacksPdflatex() { return QStandardPaths::findExecutable("pdflatex").isEmpty(); }

    static Typeset typeset(const TextTable& table, const std::string& preamble = "\\documentclass{article}",
                           const std::string& body = "\\input{table}") {
        const Folder folder;
        folder.write("table.tex", table.latex());
        folder.write("main.tex", preamble + "\n\\begin{document}\n" + body + "\n\\end{document}\n");
        QProcess process;
        process.setWorkingDirectory(QString::fromStdString(folder.path("")));
        process.start("pdflatex", {"-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "main.tex"});
        process.waitForFinished(-1);
        const QString log = QString::fromLatin1(folder.read("main.log").c_str());
        static const QRegularExpression complaint("^!|Overfull|Missing character|Warning|\\.\\d+pk>");
        static const QRegularExpression pages(R"(\((\d+) pages?,)");
        return {log.split('\n').filter(complaint).join('\n') + (process.exitCode() == 0 ? "" : "pdflatex failed"),
                pages.match(log).captured(1).toInt()};
    }

    /// The longest runs are given their published figures, to save their time.
    static TextTable tableOfThePaper() {
        std::vector<PaperRun> runs = paperRuns(limits::size);
        for (PaperRun& run : runs) {
            if (run.n > 100) {
                run.ours = Outcome{
                    .status = Status::Converged, .steps = run.published.iter, .residual = 1.23e-16, .seconds = 1.23e-5};
            }
        }
        solvePaperRuns(runs, {});
        return paperTable(runs);
    }

    static std::string utf8Of(char32_t letter) { return QString::fromUcs4(&letter, 1).toStdString(); }

private slots:
    void textIsSpeltInCommands_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("code");
        QTest::newRow("Greek") << "γ = 0.1, ΩΑ"
                               << R"($\gamma$ = 0.1, $\Omega$$\mathrm{A}$)";
        QTest::newRow("scripts") << "x₁₂ 2×10⁻⁷"
                                 << R"(x$_{12}$ 2$\times$10$^{-7}$)";
        QTest::newRow("marks") << "✓ ≤ −"
                               << R"($\surd$ $\leq$ $-$)";
        QTest::newRow("accents") << "Moré Žß x̂"
                                 << R"(Mor\'{e} \v{Z}{\ss} $\hat{\mathrm{x}}$)";
        QTest::newRow("markup") << R"(\bf{a}%&#)"
                                << R"($\backslash$bf\{a\}\%\&\#)";
        QTest::newRow("ligatures") << "--x"
                                   << "-{}-x";
        QTest::newRow("paragraphs") << "a\n\n\tb"
                                    << "a b";
        QTest::newRow("other scripts") << "中😀"
                                       << "{[}U+4E2D]{[}U+1F600]";
    }

    void textIsSpeltInCommands() {
        QFETCH(const QString, text);
        QFETCH(const QString, code);
        QCOMPARE(QString::fromStdString(latexText(text.toStdString()).code), code);
    }

    void numbersAreSetAsMathematics() {
        QCOMPARE(latexNumber(2001).code, "2001");
        QCOMPARE(latexNumber(-0.12345).code, "$-0.123$");
        QCOMPARE(latexNumber(1.784e-6).code, R"($1.78{\times}10^{-6}$)");
        QCOMPARE(latexNumber(-1e300).code, "$-10^{300}$");
        QCOMPARE(latexNumber(infinity).code, R"($\infty$)");
        QCOMPARE(latexNumber(notANumber).code, "");
    }

    void aTableThatIsCutKeepsEveryCellOnce() {
        TextTable table;
        constexpr int columns = 37;
        constexpr int rows = 101;
        constexpr int firstValue = 100'000;
        table.header.assign(columns, "a_name");
        table.rows.resize(rows);
        for (int cell = 0; cell < columns * rows; ++cell) {
            table.rows[cell / columns].emplace_back(static_cast<double>(firstValue + cell));
        }
        std::vector<int> seen(table.header.size() * table.rows.size());
        static const QRegularExpression value(R"(\d{6})");
        for (const QString& line : QString::fromStdString(table.latex()).split('\n')) {
            for (const QRegularExpressionMatch& match : value.globalMatch(line)) {
                const int cell = match.captured().toInt() - firstValue;
                ++seen.at(cell);
                QCOMPARE(line.section(" &", 0, 0).toInt(), cell / columns + 1);
            }
        }
        QCOMPARE(std::ranges::count(seen, 1), columns * rows);
    }

    void thePapersTableFitsOnePageOfAnyDocument() {
        if (lacksPdflatex()) {
            QSKIP("pdflatex is not installed");
        }
        const TextTable table = tableOfThePaper();
        VERIFY_CONTAINS(table.latex(), "15 steps fewer than published");
        const std::string input = "\\input{table}";
        const std::string inFloat = "\\begin{table}\\centering\\input{table}\\caption{Runs}\\end{table}";
        for (const auto& [preamble, body] : std::vector<std::pair<std::string, std::string>>{
                 {"\\documentclass{article}", input},
                 {"\\documentclass[11pt]{article}", inFloat},
                 {"\\documentclass[12pt,a4paper]{report}\\usepackage{graphicx}", inFloat},
                 {"\\documentclass[twocolumn]{article}", input}}) {
            const Typeset result = typeset(table, preamble, body);
            QCOMPARE(result.complaints, "");
            QCOMPARE(result.pages, 1);
        }
    }

    void theTablesOfStudiesFitTheirPages() {
        if (lacksPdflatex()) {
            QSKIP("pdflatex is not installed");
        }
        const SourcePointer source =
            sourceFrom("variables = ['ξ', 'θ_2']\nF = ['ρ*ξ - 1', 'θ_2^3 + θ_2']\n[parameters]\n'ρ' = 2\n");
        const Problem problem = source->build();
        const Vector start = Vector::Ones(2);
        const std::vector<Solver> solvers = solversOf(parseEntries("irqn:gamma=0.1,inm"), {});
        const Problem wide = findExample("ex1")->build();
        TextTable steps{traceHeader()};
        for (const Step& step : traceExample("ex11", "inm").steps) {
            steps.rows.push_back(traceRow(step.record, *solvers[1].method));
        }
        for (const TextTable& table :
             {steps, comparisonTable(compareStarts(problem, {start, -start}, solvers, false, {}), problem),
              comparisonTable(compareStarts(wide, wide.starts, solvers, false, {}), wide),
              sweepTable(
                  computeSweep(*source, {}, start, {{parseSweepAxis("ρ=1,2,90", source->info())}, solvers}, {}))}) {
            const Typeset result = typeset(table);
            QCOMPARE(result.complaints, "");
            QCOMPARE_GE(result.pages, 1 + std::ssize(table.rows) / 100);
        }
    }

    void anyTextCompilesAndFits() {
        if (lacksPdflatex()) {
            QSKIP("pdflatex is not installed");
        }
        TextTable table{{"[γ]_*_", std::string(300, 'W')}};
        // Each character begins a row, or ends one, where TeX would be readiest to take it for markup.
        for (char32_t letter = 0; letter < U'\u2800'; ++letter) {
            const std::string text = utf8Of(letter);
            if (!latexText(text).code.starts_with("{[}U+")) {
                table.rows.push_back({text + text, fmt::format("{0}\u0302x{0}", text)});
            }
        }
        QCOMPARE_GT(table.rows.size(), 400U);
        table.rows.push_back({"\\end{tabular}\\undefined", "Привет 中文 مرحبا 😀 \xFF\xC3"});
        table.rows.push_back({std::string(20'000, 'm'), replaceAll(std::string(3000, '.'), ".", "λ₁ 中 ")});
        Random random(5);
        const std::u32string letters = U"\\{}$&#^_%~[]*-'`\" \nxW1γ⁻⁷₂✓é\u0302中";
        for (int row = 0; row < 100; ++row) {
            std::string text;
            for (auto length = random.below(row + 1); length > 0; --length) {
                text += utf8Of(letters[random.below(letters.size())]);
            }
            table.rows.push_back({text, std::pow(-7.3, row)});
        }
        QVERIFY(
            std::ranges::all_of(table.latex(), [](char byte) { return byte == '\n' || (byte >= ' ' && byte <= '~'); }));
        QCOMPARE(typeset(table).complaints, "");
        QCOMPARE(typeset({{"no rows"}}).complaints, "");
    }
};

const bool latexTestAdded = addSuite<LatexTest>("latex");

}  // namespace vilab::test

#include "latex_test.moc"
