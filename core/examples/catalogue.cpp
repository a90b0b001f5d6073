#include "examples/catalogue.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/problem_file.h"
#include "support/embedded_files.h"
#include "support/text.h"

namespace vilab {
namespace {

std::vector<SourcePointer> assembleCatalogue() {
    std::vector<SourcePointer> sources = generatedExamples();
    for (const char* group : {"paper", "gallery"}) {
        for (const EmbeddedFile& file : embeddedFiles(group)) {
            ProblemDefinition definition = readProblemDefinition(std::string(file.text), std::string(file.id), {});
            definition.info.origin = Origin::Example;
            definition.info.id = file.id;
            definition.info.group = group;
            sources.push_back(sourceFromDefinition(std::move(definition)));
        }
    }
    return sources;
}

}  // namespace

const std::vector<SourcePointer>& catalogue() {
    static const std::vector<SourcePointer> sources = assembleCatalogue();
    return sources;
}

SourcePointer findExample(const std::string& id) {
    const auto found =
        std::ranges::find(catalogue(), id, [](const SourcePointer& source) { return source->info().id; });
    return found != catalogue().end() ? *found : nullptr;
}

SourcePointer firstExample() {
    return findExample("ex11");
}

SourcePointer openingExample() {
    return findExample("whirlpool");
}

SourcePointer openProblem(const std::string& idOrPath) {
    if (SourcePointer example = findExample(idOrPath)) {
        return example;
    }
    std::error_code ignored;
    if (idOrPath.find_first_of("./") == std::string::npos && !std::filesystem::exists(idOrPath, ignored)) {
        std::vector<std::string> ids;
        for (const SourcePointer& source : catalogue()) {
            ids.push_back(source->info().id);
        }
        throw InputError(
            fmt::format("there is no example and no file called {}{}", inQuotes(idOrPath), suggestion(idOrPath, ids)));
    }
    return readProblemFile(idOrPath);
}

Problem loadProblem(const std::string& idOrPath) {
    return openProblem(idOrPath)->build();
}

}  // namespace vilab
