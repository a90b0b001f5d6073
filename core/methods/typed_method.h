// Methods that are written as text: docs/typed-methods.md.
#pragma once

#include <string_view>

#include "methods/descriptor.h"

namespace vilab {

/// A user's method. Its id is `fileName`, which ends in .method, and its name is that file's. The same name and text
/// give the same pointer, so that entries and runs compare equal. Throws a FormulaError whose span is in the text.
MethodPointer typedMethod(const std::string& fileName, std::string_view text);

/// The same, but it throws an InputError that has the line and the column.
MethodPointer readTypedMethod(const std::string& fileName, std::string_view text);

/// Those of resources/methods.
std::vector<MethodDescriptor> typedBaselineDescriptors();

/// When a line, by its place among all, has its value. Those that start the method have it from the first stage on.
Stage stageOfLine(const Iteration& iteration, int line);

/// `iteration` must outlive it.
std::unique_ptr<Method> makeTypedStep(const Iteration& iteration, RunState& run);

/// The one kind of their steps. Its colour and its marker differ from those of the built-in methods' own kinds.
inline constexpr StepKind typedStepKind = ownStepKind(3);

}  // namespace vilab
