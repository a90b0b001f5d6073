#pragma once

#include <string>
#include <string_view>

namespace vilab {

/// A formula, a relation or a name as one line of mathematics, in the subset of HTML that Qt's labels show.
/// Text that does not parse is shown as it is. Markup in the text stays text, and a long text is cut short with "…".
std::string typeset(std::string_view text);

}  // namespace vilab
