#include "vilab/types.h"

namespace vilab {
namespace {

std::string withPlace(const std::string& cause, const Place& place) {
    std::string prefix = place.file;
    for (const int number : {place.line, place.column}) {
        if (number > 0) {
            prefix += (prefix.empty() ? "" : ":") + std::to_string(number);
        }
    }
    return prefix.empty() ? cause : prefix + ": " + cause;
}

}  // namespace

InputError::InputError(const std::string& cause, Place place)
    : std::runtime_error(withPlace(cause, place)), cause_(cause), place_(std::move(place)) {}

}  // namespace vilab
