#include "io/method_file.h"

#include <algorithm>

#include "io/text_file.h"
#include "methods/typed_method.h"
#include "support/limits.h"

namespace vilab {

namespace {

/// A name from a file system need not be UTF-8, and a workspace must be.
std::string decodedName(const std::string& name) {
    Warnings ignored;
    return decodeText(name, name, ignored);
}

}  // namespace

MethodText readMethodText(const std::filesystem::path& path) {
    std::string name(trim(path.filename().string()));
    std::ranges::replace_if(
        name, [](char letter) { return letter == ':' || letter == ','; }, '-');
    // UTF-16 takes two bytes for each of the text's.
    Warnings ignored;
    return {decodedName(name), readTextFile(path, 2 * limits::methodBytes + 2, ignored)};
}

MethodFiles methodFilesIn(const std::filesystem::path& folder) {
    return [folder](const std::string& name) {
        return readTypedMethod(decodedName(name), readMethodText(folder / name).text);
    };
}

}  // namespace vilab
