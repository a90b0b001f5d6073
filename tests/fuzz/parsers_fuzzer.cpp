// libFuzzer's entry to every reader. The first byte picks one; whatever the rest is, only InputError may come out.
#include "io/matrix_market.h"
#include "io/problem_file.h"
#include "io/scene_files.h"
#include "io/toml_writing.h"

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

void readAs(char kind, const std::string& bytes) {
    Warnings warnings;
    const std::string text = decodeText(bytes, "fuzz", warnings);
    switch (kind) {
        case 'f': buildAndEvaluate("F = [" + tomlString(text) + ", 'x1']"); break;
        case 'i': buildAndEvaluate("n = 5\nF = " + tomlString(text)); break;
        case 'c': buildAndEvaluate("F = ['x1', 'x2']\nset.constraints = " + tomlString(text)); break;
        case 'm': parseMatrixText(text, "fuzz", TableShape::Any, warnings); break;
        case 'v': parseMatrixText(text, "fuzz", TableShape::Vector, warnings); break;
        case 'w': writeWorkspace(parseWorkspace(text, "fuzz")); break;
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
