#include "methods/registry.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>

#include "methods/built_in_methods.h"
#include "methods/typed_method.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Each registration makes a new list and keeps the old ones, so that the solves of a map read it without a lock.
struct Registry {
    Registry() {
        std::vector<MethodPointer>& methods = lists.emplace_back();
        for (const auto describe : {irqnDescriptor, inmDescriptor, hybridDescriptor, extragradientDescriptor,
                                    projectionDescriptor, broydenDescriptor}) {
            methods.push_back(describeMethod(describe()));
        }
        for (MethodDescriptor& typed : typedBaselineDescriptors()) {
            methods.push_back(describeMethod(std::move(typed)));
        }
        newest = &methods;
    }

    std::mutex writing;
    std::list<std::vector<MethodPointer>> lists;
    std::atomic<const std::vector<MethodPointer>*> newest;
};

Registry& registry() {
    static Registry instance;
    return instance;
}

}  // namespace

const std::vector<MethodPointer>& registeredMethods() {
    return *registry().newest;
}

MethodPointer registerMethod(MethodDescriptor descriptor) {
    MethodPointer method = describeMethod(std::move(descriptor));
    const std::scoped_lock lock(registry().writing);
    if (std::ranges::count(registeredMethods(), method->id, &MethodDescriptor::id) > 0) {
        throw std::logic_error(fmt::format("there already is a method {}", inQuotes(method->id)));
    }
    std::vector<MethodPointer>& methods = registry().lists.emplace_back(registeredMethods());
    methods.push_back(method);
    registry().newest = &methods;
    return method;
}

const MethodPointer& findMethod(const std::string& id) {
    const std::vector<MethodPointer>& methods = registeredMethods();
    if (const auto found = std::ranges::find(methods, id, &MethodDescriptor::id); found != methods.end()) {
        return *found;
    }
    std::vector<std::string> ids;
    std::ranges::transform(methods, std::back_inserter(ids), &MethodDescriptor::id);
    throw InputError(fmt::format("there is no method {}{}", inQuotes(id), suggestion(id, ids)));
}

std::vector<const OptionSpec*> allOptions(std::vector<MethodPointer> first) {
    first.insert(first.end(), registeredMethods().begin(), registeredMethods().end());
    std::vector<const OptionSpec*> options;
    for (const MethodPointer& method : first) {
        for (const OptionSpec& spec : method->options) {
            if (std::ranges::count(options, spec.name, &OptionSpec::name) == 0) {
                options.push_back(&spec);
            }
        }
    }
    return options;
}

}  // namespace vilab
