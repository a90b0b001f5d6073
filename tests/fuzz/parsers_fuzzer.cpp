// libFuzzer's entry to every reader. The first byte picks one; whatever the rest is, only InputError may come out.
#include <future>

#include "document/scene_files.h"
#include "io/data_file.h"
#include "io/foreign_formats.h"
#include "io/npy_file.h"
#include "io/problem_file.h"
#include "io/toml_writing.h"
#include "language/iteration.h"
#include "language/typesetter.h"
#include "methods/typed_method.h"
#include "study/named_results.h"
#include "support/errand.h"

namespace vilab {
namespace {

void buildAndSolve(const ProblemSource& source, const std::stop_token& stop = {}) {
    // Large sizes are legal, and would only slow the search.
    if (source.info().n <= 50) {
        const Problem problem = source.build({}, stop);
        const Result result =
            solve(problem, problem.starts.front(), {.method = "hybrid", .maxSteps = 2}, {.stop = stop});
        if (problem.model && result.f.size() > 0) {
            resultsCsv(problem, namedPoint(problem, result.x, result.f));
        }
    }
}

void buildAndEvaluate(const std::string& text) {
    buildAndSolve(*sourceFromDefinition(readProblemDefinition(text, "fuzz", {})));
}

/// What follows a ~ is the file d.csv. A few bytes may stand for millions of terms, so there is a time limit.
void runModel(const std::string& text) {
    const std::size_t end = std::min(text.find('~'), text.size());
    const ProblemText model{.content = text.substr(0, end),
                            .notation = "model",
                            .data = {.embedded = {{"d.csv", text.substr(std::min(end + 1, text.size()))}}}};
    std::stop_source stop;
    const auto work = [&] {
        const Notation& notation = notationOf(model);
        const SourcePointer source = notation.read(model, "fuzz");
        for (const std::string& statement : source->info().statements) {
            inlineHtml(typeset(statement, Purpose::ForModels));
        }
        // Its own values, written into the text, must leave a text that can be read.
        ProblemText again = model;
        again.content = notation.withChanges(model.content, {.parameters = source->info().parameters});
        try {
            again.content = notation.read(again, "fuzz")->text({}).content;
        } catch (const InputError& error) {
            throw std::logic_error(error.what());
        }
        buildAndSolve(*source, stop.get_token());
    };
    Errand errand(Interrupt(stop.get_token(), infinity));
    auto done = std::async(std::launch::async, [&] {
        errand.enter();
        work();
    });
    if (done.wait_for(std::chrono::milliseconds(200)) == std::future_status::timeout) {
        stop.request_stop();
    }
    try {
        done.get();
    } catch (const Interrupted&) {
        return;
    }
}

/// What is written must be readable again.
void rewriteWorkspace(const std::string& text) {
    const std::string written = writeWorkspace(parseWorkspace(text, "fuzz"));
    try {
        parseWorkspace(written, "fuzz");
    } catch (const InputError& error) {
        throw std::logic_error(error.what());
    }
}

/// For every use that a table can have, with the sizes known and not.
void readAndFit(const std::string& text, TableShape shape) {
    using Kind = TableUse::Kind;
    const std::vector<std::string> variables{"a", "b"};
    for (const ColumnNames& columns : {ColumnNames(), ColumnNames(variables)}) {
        Warnings warnings;
        const DataTable table = parseData(text, "fuzz", {shape, columns, "q"}, warnings);
        // Large sizes are legal, and would only slow the search.
        if (std::max(table.values.rows(), table.values.cols()) > 1000) {
            return;
        }
        for (const Kind kind :
             {Kind::Operator, Kind::ConstraintRows, Kind::PerVariable, Kind::PerConstraint, Kind::Points}) {
            for (const std::optional<Index> size : {std::optional<Index>(), std::optional<Index>(2)}) {
                DataTable fitted = table;
                fitTable(fitted, {kind, size, size, variables}, warnings);
            }
        }
    }
}

/// The text that a workspace holds for an array must give the same numbers.
void rewriteNpy(const std::string& bytes) {
    const Matrix values = parseNpy(bytes, "fuzz");
    Warnings warnings;
    if (Matrix(parseData(*dataAsText(bytes, "fuzz"), "fuzz", {}, warnings).values) != values) {
        throw std::logic_error("an array changed on its way through text");
    }
}

/// A method that is read must run, and be set as mathematics.
void runTypedMethod(const std::string& text) {
    static const Problem problem = loadProblem("zero-sum");
    const MethodPointer method = readTypedMethod("fuzz.method", text);
    for (const Iteration::Line& line : method->iteration->lines) {
        inlineHtml(typeset(line.text, Purpose::ForMethods));
    }
    solve(problem, problem.starts[0], *method, {.maxSteps = 3}, {[](const StepView& /*step*/) {}});
}

void readAs(char kind, const std::string& bytes) {
    if (kind == 'n') {
        rewriteNpy(bytes);
        return;
    }
    refuseForeignFormat(bytes, "fuzz");
    Warnings warnings;
    const std::string text = decodeText(bytes, "fuzz", warnings);
    if (kind == 'f' || kind == 'i' || kind == 'c') {
        inlineHtml(typeset(text));
    }
    switch (kind) {
        case 'f': buildAndEvaluate("F = [" + tomlString(text) + ", 'x1']"); break;
        case 'i': buildAndEvaluate("n = 5\nF = " + tomlString(text)); break;
        case 'c': buildAndEvaluate("F = ['x1', 'x2']\nset.constraints = " + tomlString(text)); break;
        case 'm': readAndFit(text, TableShape::Any); break;
        case 'v': readAndFit(text, TableShape::Vector); break;
        case 'w': rewriteWorkspace(text); break;
        case 'l': parseLesson(text, "no-such-folder/fuzz"); break;
        case 's': solversOf(parseEntries(text), {}); break;
        case 'M': runModel(text); break;
        case 't': runTypedMethod(text); break;
        case 'e': withTomlValue(withTomlValue(text, "set", "lower", "0"), "", "F", ""); break;
        default: buildAndEvaluate(text);
    }
}

}  // namespace
}  // namespace vilab

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    try {
        if (size > 0) {
            vilab::readAs(data[0], {data + 1, size - 1});
        }
    } catch (const vilab::InputError&) {
        return 0;
    }
    return 0;
}
