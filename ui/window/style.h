#pragma once

namespace vilab {

/// A tool button with this property set is filled with the accent colour.
inline constexpr const char* primaryButton = "primary";

/// Fusion, which follows the palette on every desktop, with the light theme.
void installStyle();

}  // namespace vilab
