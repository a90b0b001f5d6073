#pragma once

#include <string>
#include <string_view>

namespace vilab {

/// Throws an InputError that names the format and says what to do, if the bytes are those of a workbook, a MATLAB
/// file, an archive or the like. The ending of `name` only helps to tell them apart: text is never refused for it.
void refuseForeignFormat(std::string_view bytes, const std::string& name);

}  // namespace vilab
