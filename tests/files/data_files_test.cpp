#include <fmt/format.h>
#include <sys/stat.h>

#include <array>
#include <bit>
#include <fstream>
#include <thread>

#include "document/scene_files.h"
#include "document/scene_text.h"
#include "io/data_file.h"
#include "io/notation.h"
#include "io/npy_file.h"
#include "io/problem_definition.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class DataFilesTest : public QObject {
    Q_OBJECT

private:
    /// How a program lays a table out.
    struct Dialect {
        enum class Labels { None, FromZero, FromOne, Names };

        std::string delimiter;
        bool decimalComma;
        Labels header;
        Labels index;
        /// Above the index. Nothing for a header that is one cell short.
        std::optional<std::string> corner;
        bool quotesLabels;
    };

    static std::string written(const Matrix& values, const Dialect& dialect) {
        using Labels = Dialect::Labels;
        const auto label = [&](Labels kind, const char* stem, Index i) {
            const std::string text =
                kind == Labels::Names ? stem + std::to_string(i) : std::to_string(kind == Labels::FromOne ? i + 1 : i);
            return dialect.quotesLabels ? '"' + text + '"' : text;
        };
        std::vector<std::string> lines;
        for (Index i = dialect.header == Labels::None ? 0 : -1; i < values.rows(); ++i) {
            std::vector<std::string> cells;
            if (dialect.index != Labels::None && (i >= 0 || dialect.corner)) {
                cells.push_back(i < 0 ? *dialect.corner : label(dialect.index, "row", i));
            }
            for (Index j = 0; j < values.cols(); ++j) {
                cells.push_back(i < 0 ? label(dialect.header, "V", j)
                                      : replaceAll(exactText(values(i, j)), ".", dialect.decimalComma ? "," : "."));
            }
            lines.push_back(join(cells, dialect.delimiter));
        }
        return join(lines, "\n");
    }

    static std::string npy(const std::string& type, const std::string& shape, const std::string& data,
                           bool byColumns = false, char version = 1) {
        const std::string header = fmt::format("{{'descr': {}, 'fortran_order': {}, 'shape': {}, }}\n", type,
                                               byColumns ? "True" : "False", shape);
        return std::string("\x93NUMPY") + version + '\0' + static_cast<char>(header.size()) +
               std::string(version == 1 ? 1 : 3, '\0') + header + data;
    }

    static std::string littleEndian(const std::vector<double>& values) {
        std::string bytes;
        for (const double value : values) {
            for (unsigned shift = 0; shift < 64; shift += 8) {
                bytes += static_cast<char>(std::bit_cast<std::uint64_t>(value) >> shift);
            }
        }
        return bytes;
    }

private slots:
    void aRandomTableComesBackFromEveryDialect() {
        using Labels = Dialect::Labels;
        using Kind = TableUse::Kind;
        Random random(7);
        for (int trial = 0; trial < 1500; ++trial) {
            const std::string delimiter = std::array{",", ";", "\t", " "}[random.below(4)];
            Dialect dialect{delimiter,
                            delimiter != "," && delimiter != " " && random.below(2) == 0,
                            static_cast<Labels>(random.below(4)),
                            static_cast<Labels>(random.below(4)),
                            std::array<std::optional<std::string>, 4>{{{}, "\"\"", "index", "node"}}[random.below(4)],
                            random.below(2) == 0};
            const Kind kind = std::array{Kind::Operator, Kind::ConstraintRows, Kind::PerVariable}[random.below(3)];
            const Index n = 3 + random.below(3);
            const Index rows = kind == Kind::ConstraintRows ? 2 + random.below(4) : n;
            // Quarters, or whole numbers, which look most like an index.
            const double unit = random.below(2) == 0 ? 1 : 0.25;
            const Matrix values = unit * random.matrix(rows, kind == Kind::PerVariable ? 1 : n, -3, 9).array().round();
            // Nobody heads a single column with 1.
            dialect.header = values.cols() == 1 && dialect.header == Labels::FromOne ? Labels::Names : dialect.header;
            const std::string text = written(values, dialect);
            Warnings warnings;
            DataTable table;
            const std::string error = errorOf([&] {
                table =
                    parseData(text, "t", {kind == Kind::PerVariable ? TableShape::Vector : TableShape::Any}, warnings);
                fitTable(table, {kind, n, rows}, warnings);
            });
            const Matrix found = table.values;
            const bool isSame = found.rows() == values.rows() && found.cols() == values.cols() && found == values;
            // Only a vector such as 0,5 / 1,2 has two readings of the same size.
            const bool isDoubted = kind == Kind::PerVariable && delimiter == "," &&
                                   join(warnings, "").find("decimal comma") != std::string::npos;
            QVERIFY2(isSame || isDoubted, fmt::format("{}\n{}", text, error).c_str());
        }
    }

    void theRestOfTheProblemSettlesWhatATableLeavesOpen() {
        const std::string three = "F = ['x1', 'x2', 'x3']\n";
        const std::string named = "variables = ['a', 'b']\n";
        // The problem, its file d, what is to be read from that, and a part of the warning if there is to be one.
        const std::vector<std::tuple<std::string, std::string, Matrix, std::string>> cases{
            {"M = 'd'", "0,1\n4,1\n1,3", Matrix{{4, 1}, {1, 3}}, ""},
            {"M = 'd'", "0,1\n1,0", Matrix{{0, 1}, {1, 0}}, ""},
            {"M = 'd'", "0,4.0,1.0\n1,1.0,3.0", Matrix{{4, 1}, {1, 3}}, ""},
            {"M = 'd'", "1,4,1\n2,1,3", Matrix{{4, 1}, {1, 3}}, "d:1:1: the first column, '1, 2', was skipped"},
            {"M = 'd'", "\"4\",1\n\"2\",3", Matrix{{4, 1}, {2, 3}}, "may be an index"},
            {"M = 'd'", ",Costs\n4,1\n1,3", Matrix{{4, 1}, {1, 3}}, "may be an index"},
            {"M = 'd'", ",p,q\nq,1,3\np,4,2", Matrix{{1, 3}, {4, 2}}, "in the order in which they stand"},
            {named + "M = 'd'", ",B,A\na,1,4\nb,3,2", Matrix{{4, 1}, {2, 3}}, ""},
            {named + "M = 'd'", "b,a\n3,2\n1,4", Matrix{{4, 1}, {2, 3}}, "only the columns are named"},
            {named + "M = 'd'", "b,c\n3,2\n1,4", Matrix{{3, 2}, {1, 4}}, "'b' was read as the variable 'a'"},
            {three + "q = 'd'", ",q\n0,5\n1,2\n2,3", Matrix{{5}, {2}, {3}}, ""},
            {three + "q = 'd'", ",0\n0,5\n1,2\n2,3", Matrix{{5}, {2}, {3}}, ""},
            {three + "q = 'd'", "q\n0,5\n1,2\n7,3", Matrix{{0.5}, {1.2}, {7.3}}, ""},
            {three + "q = 'd'", "0,5\n1,2\n2,3", Matrix{{0.5}, {1.2}, {2.3}}, "may be the value 5 in a row labelled 0"},
            {three + "q = 'd'", "0\n5\n2", Matrix{{0}, {5}, {2}}, ""},
            {three + "q = 'd'", "0\n5.0\n2.0\n3.5", Matrix{{5}, {2}, {3.5}}, ""},
            {three + "q = 'd'", "0\n5\n2\n3", Matrix{{5}, {2}, {3}}, "there is a row too many"},
            {three + "q = 'd'", "p,Q\n0,5\n0,2\n1,3", Matrix{{5}, {2}, {3}}, ""},
            {three + "q = 'd'", "x3,3\nx1,5\nx2,2", Matrix{{5}, {2}, {3}}, ""},
            {three + "q = 'd'", ",q\n2,3\n0,5\n1,2", Matrix{{3}, {5}, {2}}, "sort the rows"},
            {three + "q = 'd'", "(1)\n(2)\n(3)", Matrix{{-1}, {-2}, {-3}}, "every number is in brackets"},
            {"F = 'x[i]'\nq = 'd'", "0\n5\n2", Matrix{{0}, {5}, {2}}, "may be a header"},
            {three + "set = { A = 'd', b = [1] }", "0,1,2\n1,1,1", Matrix{{1, 1, 1}}, ""},
            {three + "set = { A = 'd', b = [1, 2] }", "0,1,2\n1,1,1", Matrix{{0, 1, 2}, {1, 1, 1}}, ""},
            {three + "set = { A = 'd', b = 1 }", "0,1,2\n1,1,1", Matrix{{0, 1, 2}, {1, 1, 1}}, "may be a header"},
            {three + "set = { A = 'd', b = 1 }", "x2,x3,x1\n2,3,1", Matrix{{1, 2, 3}}, ""},
            {three + "starts = 'd'", "p,1,2,3\nTotal,1,2,3", Matrix{{1, 2, 3}, {1, 2, 3}}, "only adds up"},
            {three + "starts = 'd'", ",0\n0,5\n1,2\n2,3", Matrix{{5}, {2}, {3}}, ""},
            {three + "starts = 'd'", "1,2,3\n2,1,1\n3,0,0", Matrix{{1, 2, 3}, {2, 1, 1}, {3, 0, 0}}, ""}};
        for (const auto& [problem, data, expected, warning] : cases) {
            const ProblemDefinition read = readProblemDefinition(problem, "p", {.embedded = {{"d", data}}});
            Matrix found;
            for (const GivenNumbers* given : {&read.m, &read.q, &read.a, &read.starts}) {
                found = given->text == "d" ? Matrix(given->values) : found;
            }
            const std::string warnings = join(read.info.warnings, " ");
            QVERIFY2(found.rows() == expected.rows() && found.cols() == expected.cols() && found == expected &&
                         warnings.empty() == warning.empty() && warnings.find(warning) != std::string::npos,
                     fmt::format("{}\n{}\n{}", problem, data, warnings).c_str());
        }
    }

    void npyInAllItsForms() {
        using namespace std::string_literals;
        const std::string six = littleEndian({1, 2, 3, 4, 5, 0.1});
        QCOMPARE(parseNpy(npy("'<f8'", "(2, 3)", six), ""), (Matrix{{1, 2, 3}, {4, 5, 0.1}}));
        QCOMPARE(parseNpy(npy("'<f8'", "(2, 3)", six, true, 2), ""), (Matrix{{1, 3, 5}, {2, 4, 0.1}}));
        QCOMPARE(parseNpy(npy("'>f4'", "()", "\xBF\xC0\0\0"s, false, 3), ""), Matrix::Constant(1, 1, -1.5));
        QCOMPARE(parseNpy(npy("'<f2'", "(2,)", "\0\xBE\1\0"s), ""), (Matrix{{-1.5, 0x1p-24}}));
        QCOMPARE(parseNpy(npy("'>i2'", "(2L,)", "\xFF\xFE\1\0"s), ""), (Matrix{{-2, 256}}));
        QCOMPARE(parseNpy(npy("'|u1'", "(2,)", "\xFF\0"s), ""), (Matrix{{255, 0}}));
        QCOMPARE(parseNpy(npy("'|b1'", "(2,)", "\1\0"s), ""), (Matrix{{1, 0}}));
        const std::vector<std::pair<std::string, std::string>> refused{
            {npy("'<c16'", "(3,)", six), "complex"},
            {npy("'|O'", "()", six), "Python objects"},
            {npy("'<U2'", "(6,)", six), "astype(float)"},
            {npy("[('a', '<f8')]", "(6,)", six), "named fields"},
            {npy("'<f8'", "(1, 2, 3)", six), "3 dimensions"},
            {npy("'<f8'", "(0,)", ""), "empty"},
            {npy("'<f8'", "(7,)", six), "6 of the 7"},
            {npy("'<f8'", "(6,)", six) + npy("'<f8'", "(6,)", six), "several arrays"},
            {npy("'<f8'", "(4000000000, 4000000000)", six), "the limit is"},
            {npy("'<f8'", "(2,)", littleEndian({1, notANumber})), "row 1 and column 2 is NaN"},
            {npy("'<f8'", "(6,)", six, false, 4), "version 4"},
            {npy("'<f8'", "(6,)", six).substr(0, 30), "cut short"}};
        for (const auto& [bytes, message] : refused) {
            VERIFY_CONTAINS(errorOf([&bytes = bytes] { parseNpy(bytes, "a.npy"); }), message);
        }
    }

    void aProblemWithAnArrayIsSavedWhole() {
        const Folder folder;
        const Matrix m{{0, 1}, {1.0 / 3, 0.1}};
        folder.write("M.npy", npy("'<f8'", "(2, 2)", littleEndian({0, 1, 1.0 / 3, 0.1})));
        const Scene first = sceneFor(readProblemFile(folder.write("p.toml", "M = 'M.npy'")));
        const Scene scene =
            std::get<Workspace>(readDocumentFile(folder.write("w.vilab", writeWorkspace({{first}})))).scenes[0];
        QCOMPARE(jacobianAt(scene.source->build(), Vector::Zero(2)), m);
        saveProblemAlone(scene, nullptr, folder.path("same.toml"));
        QCOMPARE(folder.read("same.toml"), "M = \"M.npy\"");
        const Folder elsewhere;
        saveProblemAlone(scene, nullptr, elsewhere.path("q.toml"));
        QCOMPARE(elsewhere.read("q.toml"), "M = \"q-M.mtx\"");
        QCOMPARE(jacobianAt(readProblemFile(elsewhere.path("q.toml"))->build(), Vector::Zero(2)), m);
    }

    void otherFormatsAreNamedWithWhatToDo() {
        using namespace std::string_literals;
        const Folder folder;
        const auto outcome = [&](const std::string& name, const std::string& bytes) {
            Warnings warnings;
            return errorOf([&] { readDataFile(folder.write(name, bytes), warnings); });
        };
        VERIFY_CONTAINS(outcome("d.csv", "PK\3\4..xl/workbook.xml"),
                        "Excel workbook (.xlsx), which cannot be read here; save");
        VERIFY_CONTAINS(outcome("d.csv", "PK\3\4..arr_0.npy"), "np.save");
        VERIFY_CONTAINS(outcome("d.csv", "MATLAB 5.0 MAT-file, Platform"), "writematrix");
        VERIFY_CONTAINS(outcome("version4.MAT", "\0\0\0\0\2\0\0\0"s), "MATLAB file");
        VERIFY_CONTAINS(outcome("d.csv.gz", "\x1F\x8B\x08"), "gzip");
        QCOMPARE(outcome("ascii.mat", "1 2\n3 4"), "no error");
        QCOMPARE(outcome("tabs.xls", "1\t2\n3\t4"), "no error");
    }

    void dataFromAPipeAreReadOnceAndKept() {
        const Folder folder;
        QCOMPARE(mkfifo(folder.path("pipe").c_str(), 0600), 0);
        const std::jthread writer([&] { std::ofstream(folder.path("pipe")) << "3"; });
        const Scene scene = sceneFor(readProblemFile(folder.write("p.toml", "M = 'pipe'\nq = 'pipe'")));
        limitWaitForPipes(0.01);
        const ProblemText text = textOnShow(scene, nullptr).text;
        QCOMPARE(valueAt(notationOf(text).read(text, "")->build(), Vector::Ones(1))[0], 6.0);
        saveProblemAlone(scene, nullptr, folder.path("q.toml"));
        QCOMPARE(folder.read("q-pipe"), "3");
        VERIFY_CONTAINS(errorOf([&] { readProblemFile(folder.path("p.toml")); }), "did not end within 0.01 s");
        VERIFY_CONTAINS(errorOf([&] { writeFileAtomically(folder.path("pipe"), "x"); }), "nothing is reading");
        VERIFY_CONTAINS(errorOf([] { readProblemFile("/dev/zero"); }), "neither a regular file nor a pipe");
    }
};

const bool dataFilesTestAdded = addSuite<DataFilesTest>("data_files");

}  // namespace vilab::test

#include "data_files_test.moc"
