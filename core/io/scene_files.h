// The files that hold scenes: workspaces and lessons. Their readers throw an InputError that names the file.
#pragma once

#include <filesystem>

#include "io/scene.h"

namespace vilab {

inline constexpr int workspaceFormat = 1;

struct WorkspaceFile {
    Scene scene;
    /// The editor's text where that is not the scene's problem, as while it has an error.
    std::string draft;
    /// What the user has set up for other problems than the one on show.
    std::vector<Scene> others{};
};

/// It holds its problems and their data files themselves, and so opens anywhere.
std::string writeWorkspace(const WorkspaceFile& workspace);
WorkspaceFile parseWorkspace(const std::string& text, const std::string& name);
WorkspaceFile readWorkspace(const std::filesystem::path& path);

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

/// A page's `problem` is a built-in id, or a file beside the lesson.
Lesson parseLesson(const std::string& text, const std::filesystem::path& path);
Lesson readLesson(const std::filesystem::path& path);
std::vector<Lesson> builtInLessons();

enum class FileKind { Problem, Workspace, Lesson };

/// By the name's ending or else by the content. What cannot be read counts as a problem, whose reader will say why.
FileKind kindOfFile(const std::filesystem::path& path);

}  // namespace vilab
