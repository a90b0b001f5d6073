#pragma once

#include <QString>
#include <string_view>

namespace vilab {

/// A name or a short formula as one line of rich text, for a label. Any markup in it stays text.
QString mathHtml(std::string_view formula);

/// A sentence of the library's, with numbers such as 1.5e-07 written as the window writes them: 1.5×10⁻⁷.
QString withPowersOfTen(std::string_view sentence);

}  // namespace vilab
