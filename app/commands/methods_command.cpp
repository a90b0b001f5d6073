#include <fmt/format.h>

#include "commands/commands.h"
#include "io/method_file.h"
#include "language/iteration.h"
#include "methods/registry.h"

namespace vilab {
namespace {

Json describeAsJson(const MethodDescriptor& method) {
    Json options = Json::array();
    for (const OptionSpec& spec : method.options) {
        const bool isNumber = std::holds_alternative<NumberOption>(spec.kind);
        options.push_back({{"name", spec.name},
                           {"symbol", spec.symbol},
                           {"meaning", spec.meaning},
                           {"range", spec.range()},
                           {"default", isNumber ? Json(spec.usual) : Json(spec.text(spec.usual))}});
    }
    Json kinds = Json::array();
    for (const StepKindSpec& spec : method.stepKinds) {
        if (spec.kind != StepKind::Start) {
            kinds.push_back({{"id", spec.id}, {"name", spec.name}});
        }
    }
    return {{"id", method.id},
            {"name", method.name},
            {"description", method.description},
            {"options", options},
            {"step_kinds", kinds},
            {"text", method.iteration ? Json(method.iteration->text) : Json()}};
}

void describeAsText(const MethodDescriptor& method) {
    fmt::print("{} ({})\n  {}\n", method.id, method.name, method.description);
    for (const OptionSpec& spec : method.options) {
        fmt::print("    {:<27}{:<23}{}\n", spec.name + "=" + spec.text(spec.usual), spec.range(), spec.meaning);
    }
}

}  // namespace

int methodsCommand(const Arguments& arguments) {
    const bool named = !arguments.positional().empty();
    const std::vector<MethodPointer> listed =
        named ? std::vector{parseEntry(arguments.positional().front(), methodFilesIn("")).method} : registeredMethods();
    Json methods = Json::array();
    for (const MethodPointer& method : listed) {
        if (arguments.has("--json")) {
            methods.push_back(describeAsJson(*method));
        } else if (named && method->iteration && !method->isUsers()) {
            fmt::print("{}", method->iteration->text);
        } else {
            describeAsText(*method);
        }
    }
    if (arguments.has("--json")) {
        printJson(methods);
    }
    return 0;
}

}  // namespace vilab
