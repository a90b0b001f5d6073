#include <fmt/format.h>

#include <QRegularExpression>

#include "io/text_file.h"
#include "problem/model_parts.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

/// Whole words are changed, so that most mutants get past the parser, which a fuzzer's bytes seldom do.
class ModelMutantsTest : public QObject {
    Q_OBJECT

private:
    using Words = std::vector<std::string>;

    static Words wordsOf(const std::string& text) {
        static const QRegularExpression comment("#[^\n]*");
        static const QRegularExpression word(R"(\x22[^\x22]*\x22|\d+\.\d+|\w+|\.\.|[<>!]=|\n|\S)");
        Words words;
        const QString code = QString::fromStdString(text).remove(comment);
        for (const QRegularExpressionMatch& match : word.globalMatch(code)) {
            words.push_back(match.captured().toStdString());
        }
        return words;
    }

    static std::string mutant(Words words, const Words& spare, Random& random, std::string_view between) {
        for (Index changes = random.below(3); changes >= 0 && words.size() > 1; --changes) {
            const Words& pool = random.below(2) == 0 ? words : spare;
            const std::string other = pool[random.below(std::ssize(pool))];
            const auto place = words.begin() + random.below(std::ssize(words));
            switch (random.below(4)) {
                case 0: words.erase(place); break;
                case 1: words.insert(place, other); break;
                default: *place = other;
            }
        }
        return join(words, between);
    }

    /// Returns whether it was built. Anything but an InputError ends the test.
    static bool isBuiltOrRefusedAtAPlace(const std::string& text, const DataFiles& files) {
        try {
            const SourcePointer source = modelSource(text, files);
            constexpr Index largestBuilt = 100;
            if (source->info().n > largestBuilt) {
                return false;
            }
            const Problem problem = source->build();
            const bool isWhole = problem.size() == source->sizeOf({}) &&
                                 std::ssize(problem.variables) == problem.size() &&
                                 problem.model->values(problem.starts[0]).size() == problem.model->valueCount() &&
                                 jacobianAt(problem, problem.starts[0]).rows() == problem.size();
            QTest::qVerify(isWhole, "isWhole", text.c_str(), __FILE__, __LINE__);
            return true;
        } catch (const InputError& error) {
            QTest::qVerify(error.place().line > 0, error.what(), text.c_str(), __FILE__, __LINE__);
            return false;
        }
    }

    static int count() { return std::max(2000, qEnvironmentVariableIntValue("VILAB_MUTANTS")); }

private slots:
    void ofModels() {
        std::vector<Words> models;
        Warnings warnings;
        const auto sample = [&](const std::string& name) {
            return readTextFile(VILAB_SOURCE_DIR "/tests/data/models/" + name, 10'000, warnings);
        };
        for (const std::string name : {"cournot", "logit", "roads", "rock_paper_scissors", "saddle", "transport"}) {
            models.push_back(wordsOf(sample(name + ".vi")));
        }
        models.push_back(wordsOf(replaceAll(sample("membrane.vi"), "15", "3")));
        models.push_back(
            wordsOf("set S = {i for i in 0..3 if i != 2}\nvar 0 <= x[i in S] <= i, y\nvar z[i, j] for i in S, "
                    "j in S if i < j\nx, y minimizes if(y < 1 or x[1] = y, norm(x), prod(x))\nz perp max(z)\n"
                    "start 2: x = [1, 2, 3]\nplace i = (i, 1) for i in S"));
        const Words spare = wordsOf(
            "set param var let start place perp minimizes for in if and not sum prod min norm mod "
            "( ) [ ] { } , .. = <= != + - * / ^ \n 0 1 -1 0.5 inf () [] 1..0 \"distance.csv\"");
        const DataFiles files{{"distance.csv", sample("distance.csv")}};
        Random random(1);
        int built = 0;
        for (int i = 0; i < count(); ++i) {
            built += isBuiltOrRefusedAtAPlace(mutant(models[i % models.size()], spare, random, " "), files) ? 1 : 0;
        }
        QVERIFY(built > count() / 50 && built < count() / 2);
    }

    void ofTables() {
        const Words tables{",a,b\na,1,2\nb,3,4", "from,to,c\na,b,1\nb,a,2",
                           "1,2,3\n2,1,4",       ",1,2\n2,5,6\n1,7,8",
                           "a,1\nb,2",           "a,b\n1,2"};
        const Words sets{"S", "T", "S, S", "S, T", "T, T", "F", "F, T"};
        const Words spare{",", ";", "\n", " ", "\"", "a", "b", "c", "0", "1", "2", "1.5", "NA", "from", "S", "#", "("};
        Random random(2);
        int built = 0;
        for (int i = 0; i < count(); ++i) {
            const std::string& over = sets[random.below(std::ssize(sets))];
            const bool hasSetInFile = over.starts_with('F');
            const std::string text =
                fmt::format("set S = {{a, b}}\nset T = 1..2\n{0}param c[{1}] = \"d.csv\"\nvar x[{1}]\nx perp c{2}",
                            hasSetInFile ? "set F = \"d.csv\"\n" : "", over,
                            hasSetInFile && i % 2 == 1 ? " + sum(1 for (i, j) in F)" : "");
            const std::string table = mutant(wordsOf(tables[random.below(std::ssize(tables))]), spare, random, "");
            built += isBuiltOrRefusedAtAPlace(text, {{"d.csv", table}}) ? 1 : 0;
        }
        QVERIFY(built > count() / 50 && built < count() / 2);
    }
};

const bool modelMutantsTestAdded = addSuite<ModelMutantsTest>("model_mutants");

}  // namespace vilab::test

#include "model_mutants_test.moc"
