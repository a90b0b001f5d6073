#pragma once

#include <string>

#include "vilab/types.h"

namespace vilab {

struct PlacedText {
    std::string text;
    Place place;
};

}  // namespace vilab
