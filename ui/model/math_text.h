#pragma once

#include <QString>
#include <string_view>

namespace vilab {

/// A name or a short formula as one line of rich text, for a label. Any markup in it stays text.
QString mathHtml(std::string_view formula);

}  // namespace vilab
