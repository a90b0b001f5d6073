#include "io/notation.h"

#include <fmt/format.h>

#include "io/model_source.h"
#include "io/problem_file.h"
#include "io/text_file.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

std::vector<std::shared_ptr<const Notation>>& knownNotations() {
    static std::vector<std::shared_ptr<const Notation>> known{makeProblemFileNotation(), makeModelNotation()};
    return known;
}

}  // namespace

const std::vector<std::shared_ptr<const Notation>>& notations() {
    return knownNotations();
}

void addNotation(std::shared_ptr<const Notation> notation) {
    knownNotations().push_back(std::move(notation));
}

const Notation& notationOf(const ProblemText& text) {
    for (const auto& notation : notations()) {
        if (notation->id() == text.notation) {
            return *notation;
        }
    }
    throw InputError(fmt::format("the problem is written in the notation {}, which this VI Lab cannot read",
                                 inQuotes(text.notation)));
}

ProblemText readProblemText(const std::filesystem::path& path) {
    ProblemText text{.name = path.stem(), .path = path, .data = {folderOfNamesIn(path)}};
    if (isStream(path)) {
        text.path.clear();
        // The name of /dev/fd/63 says nothing.
        text.name = parseNumber(text.name) ? "Untitled" : text.name;
    }
    text.content = readTextFile(path, limits::problemFileBytes, text.warnings);
    for (const auto& notation : notations()) {
        if (notation->extension() == lowerCase(path.extension().string())) {
            text.notation = notation->id();
        }
    }
    return text;
}

SourcePointer readProblemFile(const std::filesystem::path& path) {
    const ProblemText text = readProblemText(path);
    return notationOf(text).read(text, path);
}

}  // namespace vilab
