// The methods that can be named by an id. Any thread may use it.
#pragma once

#include "methods/descriptor.h"

namespace vilab {

/// The built-in methods, then the others in the order of their registration. The list that is returned never changes.
const std::vector<MethodPointer>& registeredMethods();

/// Throws std::logic_error if the descriptor is incomplete, or its id is taken.
MethodPointer registerMethod(MethodDescriptor descriptor);

/// Throws an InputError that suggests the nearest id.
const MethodPointer& findMethod(const std::string& id);

/// The options of the methods `first`, which the caller keeps alive, and of all registered ones, each name once.
std::vector<const OptionSpec*> allOptions(std::vector<MethodPointer> first = {});

}  // namespace vilab
