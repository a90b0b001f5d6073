#include "document/scene_files.h"
#include "document/scene_table.h"
#include "document/view_table.h"
#include "examples/catalogue.h"
#include "io/method_file.h"
#include "io/notation.h"
#include "io/text_file.h"
#include "support/embedded_files.h"
#include "support/limits.h"

namespace vilab {

Lesson parseLesson(const std::string& text, const std::filesystem::path& path) {
    const TomlDocument document(text, path);
    const toml::table& root = document.root();
    document.requireFormat(lessonFormat, "lesson");
    const bool isFormat1 = !root.contains("format") || document.number(*root.get("format"), "format") == 1;
    document.requireKeys(root, {"format", "title", "summary", "page"});
    Lesson lesson{document.string(root, "title"), document.string(root, "summary"), {}};
    SourcePointer source;
    for (const toml::table* page : document.tables(root, "page")) {
        document.requireKeys(*page, withSceneKeys({"title", "text", "problem", "play"}));
        if (const toml::node* problem = page->get("problem")) {
            const std::string name = document.string(*problem, "problem");
            document.at(*problem, [&] {
                source = findExample(name) ? findExample(name) : readProblemFile(folderOfNamesIn(path) / name);
            });
        }
        if (!source) {
            document.fail("the first page must name a problem", *page);
        }
        lesson.pages.push_back({document.string(*page, "title"), document.string(*page, "text"),
                                readScene(document, *page, source, methodFilesIn(folderOfNamesIn(path))),
                                page->contains("play") && document.boolean(*page->get("play"), "play")});
        if (isFormat1) {
            keepViewOfEarlierFormat(lesson.pages.back().scene);
        }
    }
    if (lesson.title.empty() || lesson.pages.empty()) {
        throw InputError("a lesson needs a title and at least one [[page]]", {path});
    }
    return lesson;
}

Lesson readLesson(const std::filesystem::path& path) {
    Warnings ignored;
    return parseLesson(readTextFile(path, limits::problemFileBytes, ignored), path);
}

std::vector<Lesson> builtInLessons() {
    std::vector<Lesson> lessons;
    for (const EmbeddedFile& file : embeddedFiles("lessons")) {
        lessons.push_back(parseLesson(std::string(file.text), file.id));
    }
    return lessons;
}

}  // namespace vilab
