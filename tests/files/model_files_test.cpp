#include "document/scene_text.h"
#include "io/notation.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ModelFilesTest : public QObject {
    Q_OBJECT

private:
    using Tables = std::vector<std::string>;

    /// F is the param c, from the file d.csv.
    static Problem withData(const std::string& indices, const std::string& table) {
        return modelSource(
                   "set P = {coal, natural_gas}\nset M = {north, south, west}\nset T = 1..3\nset Y = 2020..2021\n"
                   "set A = {(north, south), (south, north), (south, west)}\nset N = {(1, 2), (2, 1), (2, 3)}\n"
                   "param c[" +
                       indices + "] = \"d.csv\"\nvar x[" + indices + "]\nx perp c",
                   {{"d.csv", table}})
            ->build();
    }

    static void verifyReads(const std::string& indices, const Vector& numbers, const Tables& tables) {
        for (const std::string& table : tables) {
            const auto verify = [&] {
                const Problem problem = withData(indices, table);
                QVERIFY2(valueAt(problem, Vector::Zero(numbers.size())) == numbers, table.c_str());
                QVERIFY2(problem.warnings.empty(), join(problem.warnings, "\n").c_str());
            };
            const std::string error = errorOf(verify);
            QVERIFY2(error == "no error", join({table, error}, "\n").c_str());
        }
    }

    static std::string errorOfData(const std::string& indices, const std::string& table) {
        return errorOf([&] { withData(indices, table); });
    }

    static SourcePointer withSet(const std::string& index, const std::string& table) {
        return modelSource("set Towns = \"s.csv\"\nvar x[Towns]\nx perp sum(1 for " + index + " in Towns)",
                           {{"s.csv", table}});
    }

    static std::string changed(const std::string& text, const std::string& notation, const TextChanges& changes) {
        return notationOf({.notation = notation}).withChanges(text, changes);
    }

private slots:
    void aVectorIsMatchedByName() {
        verifyReads(
            "P", Vector{{1.5, 2}},
            {"1.5\n2", "1.5,2", "1,5\n2", "c\n1.5\n2", "[1.5 2]", ",0\n0,1.5\n1,2", "natural_gas,2\ncoal,1.5",
             "Fuel;Cost\nNatural Gas;2\nCOAL;1,5", "Costs in 2024\n\nfuel,b,c,note\ncoal,9,1.5,old\nnatural gas,,2,",
             "natural_gas,coal\n2,1.5", ",natural_gas,coal\nb,7,7\nc,2,1.5", ",fuel,cost\n0,natural_gas,2\n1,coal,1.5",
             "\"\",\"fuel\",\"cost\"\n\"1\",\"natural_gas\",2\n\"2\",\"coal\",1.5"});
        verifyReads("T", Vector{{3, 1, 2}},
                    {"3\n1\n2", "t,c\n3,2\n1,3\n2,1", "c,d\n3,7\n1,8\n2,9", ",c\n0,3\n1,1\n2,2",
                     "month,c\nJan,3\nFeb,1\nMar,2"});
    }

    void aTableIsMatchedByNameInEitherLayout() {
        const Vector numbers{{1, 2, 3, 4, 5, 6}};
        const std::string byRows =
            "town,fuel,cost\nwest,coal,3\nnorth,coal,1\nsouth,coal,2\n"
            "north,natural_gas,4\nsouth,natural_gas,5\nwest,natural_gas,6";
        verifyReads(
            "P, M", numbers,
            {"1,2,3\n4,5,6", ",west,north,south\nnatural_gas,6,4,5\ncoal,3,1,2", "west,north,south\n3,1,2\n6,4,5",
             "natural_gas,4,5,6\ncoal,1,2,3", "town,natural_gas,coal\nnorth,4,1\nwest,6,3\nsouth,5,2",
             ",0,1,2\n0,1,2,3\n1,4,5,6", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,3\n\"2\",4,5,6", byRows,
             "%%MatrixMarket matrix array real general\n2 3\n1\n4\n2\n5\n3\n6\n"});
        verifyReads("M, Y", numbers,
                    {"town,2021,2020\nnorth,2,1\nsouth,4,3\nwest,6,5", ",2021,2020\nwest,6,5\nnorth,2,1\nsouth,4,3",
                     "year,north,south,west\n2021,2,4,6\n2020,1,3,5",
                     "north,2020,1\nnorth,2021,2\nsouth,2021,4\nsouth,2020,3\nwest,2020,5\nwest,2021,6"});
        verifyReads("Y, T", numbers, {"1,2,3\n4,5,6", ",1,2,3\n2021,4,5,6\n2020,1,2,3", ",0,1,2\n0,1,2,3\n1,4,5,6"});
    }

    void aSquareTableFollowsItsOnlyNamedEdgeAndSaysSo() {
        const Problem problem = withData("P, P", "natural_gas,coal\n4,3\n2,1");
        QCOMPARE(valueAt(problem, Vector::Zero(4)), (Vector{{1, 2, 3, 4}}));
        VERIFY_CONTAINS(problem.warnings.at(0), "only one edge of this table has names");
    }

    void dataOverPairsComeFromAListOrAMatrix() {
        const Vector numbers{{7, 8, 9}};
        verifyReads("A", numbers,
                    {"7\n8\n9", "south,west,9\nsouth,north,8\nnorth,south,7",
                     "id,from,to,b,c\n1,south,north,0,8\n2,north,south,0,7\n3,south,west,0,9",
                     ",north,south,west\nnorth,0,7,0\nsouth,8,,9\nwest,0,0,0"});
        verifyReads("N", numbers,
                    {"from,to,c\n2,1,8\n2,3,9\n1,2,7", "2 3 9\n1 2 7\n2 1 8", ",from,to,c\n0,2,1,8\n1,2,3,9\n2,1,2,7"});
    }

    void aMissingNameOrAWrongShapeIsRefused() {
        VERIFY_CONTAINS(errorOfData("P", "coal,1\ngas,2"), "test.vi:7:14: d.csv: c has no row for natural_gas");
        VERIFY_CONTAINS(errorOfData("P", "oil,1\ngas,2"), "c has no row for coal");
        VERIFY_CONTAINS(errorOfData("P", "oil,gas\n1,2"), "c has no column for coal");
        VERIFY_CONTAINS(errorOfData("P, M", ",north,south,wset\ncoal,1,2,3\nnatural_gas,4,5,6"),
                        "c has no column for west");
        VERIFY_CONTAINS(errorOfData("P, M", ",north,south,west\ncoal,1,2,3\ngas,4,5,6"),
                        "c has no row for natural_gas");
        VERIFY_CONTAINS(errorOfData("A", "north,south,7\nwest,south,9\nsouth,north,8"),
                        "c has no row for (south, west)");
        VERIFY_CONTAINS(errorOfData("Y", "year,c\n2019,1\n2020,2"), "c has no row for 2021");
        VERIFY_CONTAINS(errorOfData("Y", "year,c\n1999,1\n2000,2"), "c has no row for 2020");
        VERIFY_CONTAINS(errorOfData("P", "coal,1\nnatural_gas,2\ncoal,3"), "d.csv:3:1: an earlier row");
        VERIFY_CONTAINS(errorOfData("P", "fuel,a,b\ncoal,1,2\nnatural_gas,3,4"), "none is headed 'c'");
        VERIFY_CONTAINS(errorOfData("P", "fuel,c\ncoal,1,5\nnatural_gas,2"), "d.csv:2:1: this row has 3 cells");
        VERIFY_CONTAINS(errorOfData("P", "fuel,c\ncoal,1\nnatural_gas,#N/A"), "d.csv:3:13:");
        VERIFY_CONTAINS(errorOfData("P", "fuel,c\ncoal,1,5\nnatural_gas,2,5"), "d.csv:2:1: this row has 3 cells");
        VERIFY_CONTAINS(errorOfData("P", "1\n2\n3"), "the file has 3 numbers, but c needs 2");
        VERIFY_CONTAINS(errorOfData("P, M", "1,4\n2,5\n3,6"), "3 rows of numbers for c, but P has 2 members");
        VERIFY_CONTAINS(errorOf([] { modelSource("set S = \"lost.csv\""); }),
                        "test.vi:1:9: the data file 'lost.csv' is not here");
        VERIFY_CONTAINS(withData("P", "coal,1\nnatural_gas,2\nTotal,3").warnings.at(0),
                        "d.csv:3:1: c does not run over this row");
    }

    void aSetIsReadWithOrWithoutAHeader() {
        for (const char* table : {"New York\nRome", "town\nNew York\nRome", "Our shops\nname\nNew York\nRome",
                                  "New York,Rome", "x,size\nNew York,8\nRome,3", ",0\n0,New York\n1,Rome",
                                  "fuel;town\ncoal;New York\ngas;New York\ngas;Rome"}) {
            const SourcePointer source = withSet("t", table);
            QVERIFY2(join(source->build().variables, " ") == "x[New_York] x[Rome]" && source->info().warnings.empty(),
                     table);
        }
        for (const char* table : {"a,b\nb,c", "from,to\na,b\nb,c", "a b 1\nb c 2", "to,from\nb,a\nc,b",
                                  "u,v,cost\na,b,1\nb,c,2", ",tail,head\n0,a,b\n1,b,c"}) {
            const SourcePointer source = withSet("(i, j)", table);
            QVERIFY2(join(source->build().variables, " ") == "x[a,b] x[b,c]" && source->info().warnings.empty(), table);
        }
        const SourcePointer misspelt =
            modelSource("set T = {a, b, c}\nset A = \"s.csv\"\nvar x[A]", {{"s.csv", std::string("a,b\nB,c\nc,a")}});
        VERIFY_CONTAINS(misspelt->info().warnings.at(0), "s.csv:2:1: 'B' is in no earlier set");
        QCOMPARE(withSet("(i, j)", "i,j\n1,2\n2,3")->build().variables.at(1), "x[2,3]");
        VERIFY_CONTAINS(withSet("(i, j)", "von,nach\na,b\nb,c")->info().warnings.at(0),
                        "skipped as a header, but may be a member");
        VERIFY_CONTAINS(errorOf([] { withSet("(i, j)", "a,b\nb,c\na,b"); }), "s.csv:3:1: (a, b) is listed twice");
        VERIFY_CONTAINS(errorOf([] { withSet("(i, j)", "a,b\nb,\nc,a"); }),
                        "s.csv:2:1: this row has no name in column 2");
    }

    void aProblemFileHoldsAModel() {
        const SourcePointer source =
            sourceFrom("name = 'Mine'\nmodel = '''\nvar x\nx perp x - 1\n'''\nstarts = [[4], [5]]\n");
        QVERIFY(source->info().isModel());
        QCOMPARE(source->info().solver.method, "hybrid");
        QCOMPARE(source->build().starts.size(), 2U);
        VERIFY_CONTAINS(errorOf([] { sourceFrom("name = 'Mine'\nmodel = '''\nvar x\nx perp y\n'''"); }),
                        "test.toml:4:8: unknown name 'y'");
        VERIFY_CONTAINS(errorOf([] { sourceFrom(R"(model = "var x\nx perp y")"); }),
                        "test.toml:1:24: unknown name 'y'");
        VERIFY_CONTAINS(errorOf([] { sourceFrom("model = 'var x'\nF = ['x1']"); }),
                        "the key 'F' cannot stand beside a model");
    }

    void slidersAreWrittenIntoTheTextAndNothingElse() {
        const std::string before = "param a = 1/2 in [0, 1], b = 3  # both\nparam c[S] = \"old.csv\"\nparam aa = 7";
        const TextChanges changes{.parameters = {{"a", 4, 0, 1}, {"b", -0.25}}, .dataFiles = {{"old.csv", "new.csv"}}};
        const std::string after = "param a = 4 in [0, 4], b = -0.25  # both\nparam c[S] = \"new.csv\"\nparam aa = 7";
        QCOMPARE(changed(before, "model", changes), after);
        QCOMPARE(changed("# mine\nmodel = '''\n" + before + "'''\n", "toml", changes),
                 "# mine\nmodel = '''\n" + after + "'''\n");
    }

    void startsAreWrittenIntoTheTextAndReadBack() {
        const std::string head = "var a, x[1..2, 1..2], b\na, x, b minimizes a + b + sum(x)\n";
        Scene scene =
            sceneFor(modelSource(head + "start x[i, j] = i/j for i in 1..2, j in 1..2\nstart 2: a = 1 # old"));
        const Problem problem = scene.source->build();
        const std::vector<Vector> wanted{problem.starts[0], Vector{{0.1, 1, 2, 3, 1e-20, -7}},
                                         Vector::Constant(6, 1.0 / 3)};
        scene.starts = listedStarts(wanted);
        const std::string text = textOnShow(scene, &problem).text.content;
        QVERIFY2(text.starts_with(head + "start x[i, j] = i/j for i in 1..2, j in 1..2\n# old\n"), text.c_str());
        QCOMPARE(modelSource(text)->build().starts, wanted);
    }

    void aModelSavedAloneTakesItsDataAlong() {
        const Folder folder;
        saveProblemAlone(sceneFor(withSet("t", "Rome\nOslo")), nullptr, folder.path("mine.vi"));
        QCOMPARE(loadProblem(folder.path("mine.vi")).variables.at(1), "x[Oslo]");
    }
};

const bool modelFilesTestAdded = addSuite<ModelFilesTest>("model_files");

}  // namespace vilab::test

#include "model_files_test.moc"
