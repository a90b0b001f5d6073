// A scene's problem as a text: what the editor shows, what an edit of it does, and what is saved of a problem alone.
//
// Sliders and starts change the scene and leave its text alone. They are written into the text whenever that is shown,
// so that what the user edits or saves is always what the plots show.
#pragma once

#include "document/scene.h"

namespace vilab {

/// One of the user's problems that has yet to be read.
Scene sceneForText(ProblemText text);

/// What the problem is called in lists.
std::string titleOf(const Scene& scene);

/// The text with the scene's n, parameters and starts in it; one that cannot be read comes back as it is. `built` is
/// the scene's problem, or null if that is not at hand. Throws InputError for an example too large to write out.
Draft textOnShow(const Scene& scene, const Problem* built);

/// Makes the scene one of the user's, with this name in its text. Throws InputError if the text cannot take it.
void renameScene(Scene& scene, const Problem* built, const std::string& name);

/// The scene's draft has been read as `source`. Starts, methods and settings stay unless the text has changed them.
void takeVersion(Scene& scene, SourcePointer source, const Problem& problem);

/// Writes textOnShow to a file, from which its data files can be reached; no other file is written over. Throws
/// InputError.
void saveProblemAlone(const Scene& scene, const Problem* built, const std::filesystem::path& path);

}  // namespace vilab
