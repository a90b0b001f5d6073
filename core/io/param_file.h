// The numbers of a model's param from a data file: by name where the file has names, and else in the sets' order.
#pragma once

#include "modelling/model_files.h"
#include "support/shared.h"

namespace vilab {

struct ParamFile {
    SharedText content;
    std::string path;
    std::string param;
    /// All that the model reads from this file. A column that is headed by one of them holds no names.
    std::shared_ptr<const std::vector<std::string>> params;
};

/// It keeps its last answer, so that a slider does not read the file again. Any number of threads may use it at once.
std::shared_ptr<const DataSheet> makeDataSheet(ParamFile file);

}  // namespace vilab
