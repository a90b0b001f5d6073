// What an error in a model is about, and the two ways to give an unknown name a meaning there.
#pragma once

#include <cstddef>
#include <string>

#include "document/held_model.h"
#include "model/diagnosis.h"

namespace vilab {

/// Whether it says only that variables or conditions are still to come, as they are while a model is being typed.
bool isUnfinishedModel(const InputError& error);

/// `error` has come from reading `content`, which holds the model, and its place is in that.
Diagnosis diagnoseModel(const std::string& content, const HeldModel& held, const InputError& error);

/// Each declares `name` above the statement that has the byte `use`, beside the declarations of its kind.
/// A slider goes from −10 to 10, or from 1 to 20 at the end of a range.
std::string modelWithSlider(const std::string& model, const std::string& name, std::size_t use);
std::string modelWithVariable(const std::string& model, const std::string& name, std::size_t use);

}  // namespace vilab
