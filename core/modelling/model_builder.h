// From a model and the values of its parameters to a problem. All of it throws FormulaError, Interrupted, or an
// InputError whose place is in a data file or, with no file, in the model.
#pragma once

#include "modelling/model.h"

namespace vilab {

struct BuiltModel {
    Problem problem;
    /// To be placed, and added to the problem's warnings.
    std::vector<Remark> remarks;
};

BuiltModel buildModel(const Model& model, const std::map<std::string, double>& parameters, const Interrupt& interrupt);

}  // namespace vilab
