// Settings from and to text, and the options that they give a method.
#pragma once

#include "methods/descriptor.h"

namespace vilab {

/// Checks all of `settings`, and returns the method's defaults with the given options over them.
Options resolveOptions(const MethodDescriptor& method, const Settings& settings);

/// Whether it is "method", "stop", "tol", "max_steps" or "time_limit", which are options of no method.
bool isGeneralSetting(const std::string& name);

/// Sets one of those, or an option of any method, from its text. Throws InputError.
void assignSetting(Settings& settings, const std::string& name, const std::string& value);

/// What assignSetting would take to set a general setting so.
std::string settingText(const Settings& settings, const std::string& name);

std::string_view idOf(StopRule rule);

}  // namespace vilab
