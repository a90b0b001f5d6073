// libFuzzer's entry to every reader. The first byte picks one; whatever the rest is, only InputError may come out.
#include "document/scene_files.h"
#include "io/matrix_market.h"
#include "io/problem_file.h"
#include "io/toml_writing.h"
#include "language/typesetter.h"

namespace vilab {
namespace {

void buildAndEvaluate(const std::string& text) {
    const SourcePointer source = sourceFromDefinition(readProblemDefinition(text, "fuzz", {}));
    // Large sizes are legal, and would only slow the search.
    if (source->info().n <= 50) {
        const Problem problem = source->build();
        solve(problem, problem.starts.front(), {.method = "hybrid", .maxSteps = 2});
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

void readAs(char kind, const std::string& bytes) {
    Warnings warnings;
    const std::string text = decodeText(bytes, "fuzz", warnings);
    if (kind == 'f' || kind == 'i' || kind == 'c') {
        inlineHtml(typeset(text));
    }
    switch (kind) {
        case 'f': buildAndEvaluate("F = [" + tomlString(text) + ", 'x1']"); break;
        case 'i': buildAndEvaluate("n = 5\nF = " + tomlString(text)); break;
        case 'c': buildAndEvaluate("F = ['x1', 'x2']\nset.constraints = " + tomlString(text)); break;
        case 'm': parseMatrixText(text, "fuzz", TableShape::Any, warnings); break;
        case 'v': parseMatrixText(text, "fuzz", TableShape::Vector, warnings); break;
        case 'w': rewriteWorkspace(text); break;
        case 'l': parseLesson(text, "no-such-folder/fuzz"); break;
        case 's': solversOf(parseEntries(text), {}); break;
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
