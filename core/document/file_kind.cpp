#include "document/scene_files.h"
#include "io/text_file.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {

FileKind kindOfFile(const std::filesystem::path& path) {
    if (path.extension() == ".vilab") {
        return FileKind::Workspace;
    }
    try {
        Warnings ignored;
        const std::string text = readTextFile(path, limits::problemFileBytes, ignored);
        for (const std::string_view line : split(text, '\n')) {
            std::string bare(line.substr(0, line.find('#')));
            std::erase_if(
                bare, [](char letter) { return std::string_view(" \t'\"").find(letter) != std::string_view::npos; });
            if (bare == "[[page]]" || bare == "kind=workspace") {
                return bare == "[[page]]" ? FileKind::Lesson : FileKind::Workspace;
            }
        }
    } catch (const InputError&) {
        return FileKind::Problem;
    }
    return FileKind::Problem;
}

}  // namespace vilab
