#pragma once

namespace vilab {

/// Fusion, which follows the palette on every desktop, with the light theme.
void installStyle();

}  // namespace vilab
