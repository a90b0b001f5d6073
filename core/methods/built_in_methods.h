#pragma once

#include "methods/descriptor.h"

namespace vilab {

MethodDescriptor irqnDescriptor();
MethodDescriptor inmDescriptor();
MethodDescriptor hybridDescriptor();
MethodDescriptor extragradientDescriptor();
MethodDescriptor projectionDescriptor();
MethodDescriptor broydenDescriptor();

}  // namespace vilab
