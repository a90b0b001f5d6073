#include "io/problem_file.h"

#include "support/limits.h"

namespace vilab {
namespace {

class FileSource final : public ProblemSource {
public:
    explicit FileSource(ProblemDefinition definition)
        : ProblemSource(definition.info), definition_(std::move(definition)) {}

    [[nodiscard]] std::string text(const Instance& /*instance*/) const override { return definition_.text; }
    [[nodiscard]] DataFiles dataFiles() const override { return definition_.dataFiles; }

private:
    [[nodiscard]] Problem make(const Instance& instance, const Interrupt& interrupt) const override {
        return buildProblem(definition_, instance, interrupt);
    }

    ProblemDefinition definition_;
};

}  // namespace

SourcePointer sourceFromDefinition(ProblemDefinition definition) {
    describeDefinition(definition);
    if (definition.info.name.empty()) {
        definition.info.name = std::filesystem::path(definition.place.file).stem();
    }
    return std::make_shared<FileSource>(std::move(definition));
}

SourcePointer readProblemFile(const std::filesystem::path& path) {
    Warnings warnings;
    ProblemDefinition definition =
        readProblemDefinition(readTextFile(path, limits::problemFileBytes, warnings), path, {path.parent_path()});
    definition.info.warnings.insert(definition.info.warnings.begin(), warnings.begin(), warnings.end());
    return sourceFromDefinition(std::move(definition));
}

}  // namespace vilab
