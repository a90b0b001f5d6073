// The files that hold scenes: workspaces and lessons. Their readers throw an InputError that names the file.
#pragma once

#include <filesystem>
#include <variant>

#include "document/scene.h"
#include "io/method_file.h"

namespace vilab {

inline constexpr int workspaceFormat = 5;
inline constexpr int lessonFormat = 2;

/// The user's problems, in their order, and the examples that were set up.
struct Workspace {
    std::vector<Scene> scenes;
    std::size_t shown = 0;
};

/// It holds its problems and their data files themselves, and so opens anywhere. Throws InputError if that would
/// be too large to open.
std::string writeWorkspace(const Workspace& workspace);
Workspace parseWorkspace(const std::string& text, const std::string& name);
Workspace readWorkspace(const std::filesystem::path& path);

struct LessonPage {
    std::string title;
    /// Markdown.
    std::string text;
    Scene scene;
    /// Whether the runs are played from their start.
    bool play = false;
};

struct Lesson {
    std::string title;
    std::string summary;
    std::vector<LessonPage> pages;
};

/// A page's `problem` is a built-in id, or a file beside the lesson; and so are its methods.
Lesson parseLesson(const std::string& text, const std::filesystem::path& path);
Lesson readLesson(const std::filesystem::path& path);
std::vector<Lesson> builtInLessons();

using DocumentFile = std::variant<ProblemText, Workspace, Lesson, MethodText>;

/// Whichever the file is, by the name's ending or else by the content. It is read once, so it may be a pipe.
DocumentFile readDocumentFile(const std::filesystem::path& path);

}  // namespace vilab
