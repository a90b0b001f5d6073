#pragma once

#include "document/scene.h"
#include "io/toml_document.h"

namespace vilab {

/// `own` with the keys that readScene takes.
std::vector<std::string> withSceneKeys(std::vector<std::string> own);

/// n, seed, methods, starts, unticked, [parameters], [solver] and [view], over the defaults of `source`. Without
/// `files`, a typed method must bring its text.
Scene readScene(const TomlDocument& document, const toml::table& table, SourcePointer source,
                const MethodFiles& files = {});

/// A list of points, each a list of n numbers or one number that fills it.
std::vector<Vector> readPoints(const TomlDocument& document, const toml::table& table, std::string_view key, Index n);

}  // namespace vilab
