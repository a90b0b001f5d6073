// Where the user was when the window was last closed.
#pragma once

#include <QString>
#include <optional>

#include "document/scene_files.h"

namespace vilab {

struct LastPlace {
    /// As it was left, less any changes that were discarded.
    Workspace workspace;
    /// Its file, if it has one.
    QString path{};
    /// stampOf(path) when the window last read or wrote it.
    QString stamp{};
    /// The built-in lesson and the page that were open, from 0.
    std::optional<std::pair<int, int>> lessonPage{};
};

/// Changes whenever the file does.
QString stampOf(const QString& path);

/// Keeps it among the application's data. A failure loses only the place, and is not reported.
void rememberPlace(const LastPlace& place);

/// Nothing on a first launch. Problem files and a workspace file that has changed are read anew. A workspace file that
/// has gone no longer names the workspace. Throws InputError.
std::optional<LastPlace> recallPlace();

}  // namespace vilab
