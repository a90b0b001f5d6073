#pragma once

#include "document/view_settings.h"
#include "io/toml_document.h"

namespace vilab {

/// The [view] section of a workspace or a lesson's page, for a problem with n variables.
ViewSettings readView(const TomlDocument& document, const toml::table& table, Index n);
std::string writeView(const ViewSettings& view);

}  // namespace vilab
