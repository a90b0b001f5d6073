#pragma once

#include "document/scene.h"
#include "io/toml_document.h"

namespace vilab {

/// The [view] section of a workspace or a lesson's page, for a problem with n variables.
ViewSettings readView(const TomlDocument& document, const toml::table& table, Index n);
/// For workspaces up to format 2 and lessons of format 1, in which a view that names no picture means a slice up to
/// n = 10, and else the profile; and a map has the range that the problem asks for, at any n.
void keepViewOfEarlierFormat(Scene& scene);
std::string writeView(const ViewSettings& view);

}  // namespace vilab
