#include "document/scene_files.h"
#include "io/notation.h"
#include "io/text_file.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

enum class FileKind { Problem, Workspace, Lesson };

FileKind kindOfText(std::string_view text) {
    for (const std::string_view line : split(text, '\n')) {
        std::string bare(line.substr(0, line.find('#')));
        std::erase_if(bare,
                      [](char letter) { return std::string_view(" \t'\"").find(letter) != std::string_view::npos; });
        if (bare == "[[page]]" || bare == "kind=workspace") {
            return bare == "[[page]]" ? FileKind::Lesson : FileKind::Workspace;
        }
    }
    return FileKind::Problem;
}

}  // namespace

DocumentFile readDocumentFile(const std::filesystem::path& path) {
    if (path.extension() == ".vilab") {
        return readWorkspace(path);
    }
    if (namesMethodFile(path.string())) {
        return readMethodText(path);
    }
    ProblemText text = readProblemText(path);
    switch (kindOfText(*text.content)) {
        case FileKind::Workspace: return parseWorkspace(text.content, path);
        case FileKind::Lesson: return parseLesson(text.content, path);
        case FileKind::Problem: break;
    }
    return text;
}

}  // namespace vilab
