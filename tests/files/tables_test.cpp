#include "io/data_file.h"
#include "io/matrix_market.h"
#include "io/text_table.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class TablesTest : public QObject {
    Q_OBJECT

private:
    static Matrix read(const std::string& bytes, TableShape shape = TableShape::Any) {
        Warnings warnings;
        DataTable table = parseData(decodeText(bytes, "t.csv", warnings), "t.csv", {shape}, warnings);
        fitTable(table, {}, warnings);
        return table.values;
    }

    static std::string utf16(std::string bytes, const std::string& ascii, bool bigEndian) {
        for (const char letter : ascii) {
            bytes += bigEndian ? std::string{'\0', letter} : std::string{letter, '\0'};
        }
        return bytes;
    }

private slots:
    void tablesAsPeopleSaveThemReadAlike() {
        const Matrix expected{{1.5, -2}, {3, 40}};
        using namespace std::string_literals;
        for (const std::string& bytes : {"1.5,-2\n3,40"s,
                                         "\xEF\xBB\xBF"s + "1.5,-2\r\n3,40\r\n",
                                         "1.5,-2\r3,40\r"s,
                                         "a,b\n1.5,-2\n\n,\n3,40\n"s,
                                         "Costs for 2024, in euros, draft\n\nx1;x2\n1,5;-2\n3;40"s,
                                         "sep=;\n1,5;-2;\n3;40;"s,
                                         "1.5\t-2\n3\t4e1"s,
                                         "1,5\t−2\n3\t40"s,
                                         " 1.5 ,  -2 \n 3 , +40 "s,
                                         "1.5   -2\n3 40"s,
                                         "\"1,5\",\"-2\"\n\"3\",\"40\""s,
                                         ",1.5,-2\n,3,40"s,
                                         "# a comment\n1.5,-2\n3,40"s,
                                         "########\n# 2 rows!\n#1,2\n1.5,-2\n#TODO\n3,40"s,
                                         "*****\n(2020 prices),b\n1.5,-2\n3,40"s,
                                         "3/2,(2)\n0.3D+01,4d1"s,
                                         "(1.5, -2)\n(3, 40)"s,
                                         "|    |   a |  b |\n|---:|----:|---:|\n|  0 | 1.5 | -2 |\n|  1 | 3 | 40 |"s,
                                         "     [,1] [,2]\n[1,]  1.5   -2\n[2,]  3.0   40"s,
                                         ",Unnamed: 0,a,b\n0,0,1.5,-2\n1,1,3,40"s,
                                         "Title; draft\n,2020,2021\nNA,1.5,-2\nEU,3,40"s,
                                         ",\"a\n(t)\",\"b\n(t)\"\n\"Coal,\nhard\",1.5,-2\nGas,3,40"s,
                                         ",10,30\n10,1.5,-2\n30,3,40"s,
                                         "[1.5 -2; 3 40]"s,
                                         "A = [1.5, -2  % first\n 3, 40];"s,
                                         "[[1.5, -2], [3, 40]]"s,
                                         "Ma\xDF,Gr\xF6\xDF"s + "e\n1.5,-2\n3,40",
                                         utf16("\xFF\xFE", "1.5\t-2\r\n3\t40", false),
                                         utf16("\xFE\xFF", "1.5,-2\n3,40", true),
                                         utf16("", "1.5,-2\n3,40", false)}) {
            const Matrix table = read(bytes);
            QVERIFY2(table.size() == 4 && table == expected, bytes.c_str());
        }
        QCOMPARE(read("q\n1,5\n2,25", TableShape::Vector), (Matrix{{1.5}, {2.25}}));
        QCOMPARE(read("[1] 5 2\n[3] 7", TableShape::Vector), (Matrix{{5}, {2}, {7}}).transpose());
    }

    void bracketsAreNegativeInATableAndNotAroundAPoint() {
        QCOMPARE(read("(1.5)\n2\n(3)"), (Matrix{{-1.5}, {2}, {-3}}));
        QCOMPARE(read("(1,5);2\n3;(4)"), (Matrix{{-1.5, 2}, {3, -4}}));
        QCOMPARE(read("(1,5)\n(2,3)"), (Matrix{{1, 5}, {2, 3}}));
        QCOMPARE(parsePoint("(1.5)", 2, "it"), (Vector{{1.5, 1.5}}));
        QCOMPARE(parsePoint("(1,5)", 2, "it"), (Vector{{1, 5}}));
        QCOMPARE(parsePoint("1/4, -1/2", 2, "it"), (Vector{{0.25, -0.5}}));
        VERIFY_CONTAINS(errorOf([] { parsePoint("abc 1", 2, "it"); }), "'abc' is not a number");
    }

    void aSpreadsheetsErrorIsRefusedWhereverItStands() {
        for (const std::string error :
             {"#NV", "#N/A", "#N/B", "#DIV/0!", "#WERT!", "#¿NOMBRE?", "#Н/Д", "Err:502", "####"}) {
            for (const auto& [before, after, place] : {std::tuple{"", ";1\n2;3", "1:1"},
                                                       {"1;0\n", ";1", "2:1"},
                                                       {"1 0\n", " 1\n2 3", "2:1"},
                                                       {"a,b\n", ",1\n2,3", "2:1"},
                                                       {",a\n", ",1\nGas,3", "2:1"},
                                                       {"1,", "\n2,3", "1:3"},
                                                       {"", "\n2", "1:1"},
                                                       {"1\n", "\n2", "2:1"}}) {
                const std::string text = before + error + after;
                VERIFY_CONTAINS(text + errorOf([&] { read(text); }),
                                std::string("t.csv:") + place + ": '" + error + "' is not a number but");
            }
        }
    }

    void aStrayByteLeavesTheRestOfUtf8Alone() {
        Warnings warnings;
        QCOMPARE(decodeText("x² ≤ 1\ncaf\xE9", "t", warnings), "x² ≤ 1\ncafé");
        VERIFY_CONTAINS(warnings.at(0), "1 byte, from line 2");
        // DF B0 happens to be a character of UTF-8.
        QCOMPARE(decodeText("\xE4 \xF6 \xDF\xB0", "t", warnings), "ä ö ß°");
    }

    void pointsAreReadByTheNamesInTheirHeader() {
        const auto points = [](const std::string& text, const std::vector<std::string>& names) {
            Warnings warnings;
            return parseNumberTable(text, "t.csv", TableShape::Any, warnings, names);
        };
        QCOMPARE(points("x2,note,X1\n2,good,1\n4,,3", {}), (Matrix{{1, 2}, {3, 4}}));
        QCOMPARE(points("b;a\n2;1", {"a", "b"}), (Matrix{{1, 2}}));
        QCOMPARE(points("first,second\n2,1", {"a", "b"}), (Matrix{{2, 1}}));
        for (const char* text : {"B,A\n2,1", "# b,a\n2,1", "# b, a\n2 1", "% columns: b a\n2 1", "x1,x0\n2,1",
                                 "x[2],x[1]\n2,1", ",b,a\n7,2,1", "\"b\" \"a\"\n\"1\" 2 1", "b,a\nkg,m\n2,1"}) {
            const Matrix table = points(text, {"a", "b"});
            QVERIFY2(table.size() == 2 && table == (Matrix{{1, 2}}), text);
        }
        QCOMPARE(points("a,A\n2,1", {"A", "a"}), (Matrix{{1, 2}}));
        QCOMPARE(points("x0,x1,x2\n1,2,3", {}), (Matrix{{1, 2, 3}}));
        VERIFY_CONTAINS(errorOf([&] { points("x1,x2\n1,2\n3", {}); }), "t.csv:3:1: this row has 1 cell");
    }

    void whatIsAmbiguousOrBrokenIsNamedAtItsPlace() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"1,2\n3", "t.csv:2:1: this row has 1 number, but the first has 2"},
            {"1,2\n3,four", "t.csv:2:3: 'four' is not a number"},
            {"1,2x\n3,4", "t.csv:1:3: '2x'"},
            {"1O\n2\n3", "t.csv:1:1: '1O'"},
            {"NaN\n2", "'NaN' is not"},
            {"#N/A\n2", "'#N/A' is not"},
            {"1,,3\n4,5,6", "t.csv:1:3: this cell is empty"},
            {"1.234,5;2\n3;4", "group thousands"},
            {"1,234\t5\n6\t7", "group thousands"},
            {"a,b\n", "no numbers"},
            {"(1,234)\t5\n6\t7", "group thousands"},
            {"1\n(-2)", "'(-2)' is not"},
            {"1\n1/0", "'1/0' is not"},
            {"1\n01/02", "'01/02' is not"},
            {"$1,2\n$3,4", "'$1' is not"},
            {"q\n1\n\"\"\n3", "t.csv:3:1: this cell is empty"},
            {"Coal,4\nGas,1,3", "t.csv:2:5: this row has 2 numbers"},
            {",a,b\nCoal,,\nGas,1,3", "t.csv:2:1: the row 'Coal' has no numbers"},
            {",a,b\n0,1,\n1,2,", "t.csv:1:4: the column 'b' has no numbers"},
            {",7,5\n7,3,2\n5,2,1", "t.csv:1:1: this cell is empty"},
            {",q\n0,\n1,2\n2,3", "t.csv:3:1: this row has 2 numbers"},
            {",q\n0,\n1,", "the column 'q' has no numbers"},
            {",1,2\n3,4,5", "t.csv:1:1: this cell is empty"},
            {std::string("PK\3\4\0\0", 6), "not a text file"}};
        for (const auto& [bytes, message] : cases) {
            VERIFY_CONTAINS(errorOf([&bytes = bytes] { read(bytes); }), message);
        }
    }

    void matrixMarketInAllItsForms() {
        const auto market = [](const std::string& rest) { return read("%%MatrixMarket " + rest); };
        QCOMPARE(market("matrix coordinate real general\n% note\n\n2 3 3\n1 3 1.5\n2 1 -2\n2 1 -1"),
                 (Matrix{{0, 0, 1.5}, {-3, 0, 0}}));
        QCOMPARE(market("MATRIX Coordinate Pattern Symmetric\n2 2 2\n1 1\n2 1"), (Matrix{{1, 1}, {1, 0}}));
        QCOMPARE(market("matrix coordinate integer skew-symmetric\n2 2 1\n2 1 4"), (Matrix{{0, -4}, {4, 0}}));
        QCOMPARE(market("matrix array real general\n2 2\n1\n2\n3\n4"), (Matrix{{1, 3}, {2, 4}}));
        QCOMPARE(market("matrix array real symmetric\n2 2\n1\n2\n3"), (Matrix{{1, 2}, {2, 3}}));
        QCOMPARE(market("matrix array real skew-symmetric\n3 3\n1\n2\n3"),
                 (Matrix{{0, -1, -2}, {1, 0, -3}, {2, 3, 0}}));
        QCOMPARE(market("vector coordinate real general\n3 1\n2 7"), (Matrix{{0}, {7}, {0}}));
        Warnings warnings;
        QCOMPARE(
            parseMatrixMarket("%%MatrixMarket matrix coordinate real skew-symmetric\n1 1 1\n1 1 5", "m.mtx", warnings)
                .coeff(0, 0),
            5.0);
        VERIFY_CONTAINS(warnings.at(0), "m.mtx:3:1: a skew-symmetric matrix should have no diagonal");

        const std::vector<std::pair<std::string, std::string>> refused{
            {"matrix coordinate complex general\n1 1 0", "1:34: complex"},
            {"matrix coordinate real general\n2 2 1\n1 3 1", "3:3: the column must"},
            {"matrix coordinate real general\n2 2 2\n1 1 1", "ends after 1 of the 2"},
            {"matrix array real general\n1 1\n1\n2", "4:1: the file has more"},
            {"matrix array real general\n9000000 9000000", "the limit is"},
            {"matrix coordinate real general\n1e12 1 0", "from 1 to 10000000"}};
        for (const auto& [rest, message] : refused) {
            VERIFY_CONTAINS(errorOf([&, &rest = rest] { market(rest); }), message);
        }
    }

    void exportedTextStaysText() {
        const TextTable table{{"name", "value"}, {{"=1+1", 0.1 + 0.2}, {"a,\"b\"", -1.0}, {"x_1 & |y|", notANumber}}};
        QCOMPARE(table.csv(), "name,value\n'=1+1,0.30000000000000004\n\"a,\"\"b\"\"\",-1\nx_1 & |y|,nan\n");
        VERIFY_CONTAINS(table.markdown(), "| x\\_1 & \\|y\\| |");
        VERIFY_CONTAINS(table.latex(), "x\\_1 \\& ");
    }
};

const bool tablesTestAdded = addSuite<TablesTest>("tables");

}  // namespace vilab::test

#include "tables_test.moc"
