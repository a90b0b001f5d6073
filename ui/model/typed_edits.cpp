#include "model/typed_edits.h"

#include <fmt/format.h>

#include <QCoreApplication>
#include <algorithm>

#include "language/formula_error.h"
#include "language/iteration.h"
#include "language/lines.h"
#include "methods/typed_method.h"
#include "model/edits.h"
#include "support/words.h"

namespace vilab {
namespace {

struct TypedEditNames {
    Q_DECLARE_TR_FUNCTIONS(TypedEdits)
};

constexpr const char* firstMethodText = R"(param tau = 0.1 in [0, 1]  # step size

y = P(x - tau * F(x))
x = P(x - tau * F(y))
)";

/// Stands for the last good version of a file that was opened with an error.
constexpr const char* textOfNoMethod = "x = x";

/// Null if the text has an error.
MethodPointer typedMethodIfGood(const std::string& id, const std::string& text) {
    try {
        return typedMethod(id, text);
    } catch (const FormulaError&) {
        return nullptr;
    }
}

std::string unusedMethodId(const Scene& scene, const std::string& name) {
    const auto isTaken = [&](const std::string& id) {
        return std::ranges::any_of(scene.methods, [&](const MethodEntry& entry) { return entry.method->id == id; });
    };
    std::string id = fmt::format("{}{}", name, methodExtension);
    for (int copy = 2; isTaken(id); ++copy) {
        id = fmt::format("{} {}{}", name, copy, methodExtension);
    }
    return id;
}

std::string listTypedEntry(Document& document, const MethodEntry& entry) {
    document.edit({TypedEditNames::tr("Add %1").arg(qt(entry.method->name))},
                  [&](Scene& scene) { scene.methods.push_back(entry); });
    return entry.method->id;
}

/// A value from a slider stays, unless the text now gives that param another value, or a range that rules it out.
MethodEntry withNewText(const MethodEntry& before, const MethodPointer& method) {
    MethodEntry entry{method, {}, before.name, before.ticked};
    for (const auto& [name, value] : before.options) {
        const OptionSpec* now = method->findOption(name);
        try {
            if (now != nullptr && now->usual == before.method->option(name).usual) {
                entry.setOption(name, value);
            }
        } catch (const InputError&) {
            // The text's own value is in force.
        }
    }
    return entry;
}

}  // namespace

std::string addNewTypedMethod(Document& document) {
    const std::string id = unusedMethodId(document.scene(), TypedEditNames::tr("My method").toStdString());
    return listTypedEntry(document, {typedMethod(id, firstMethodText)});
}

std::string addCopyOfTypedMethod(Document& document, int entry) {
    const Scene& scene = document.scene();
    const Solver original = solversOf(scene.methods, scene.settings).at(entry);
    const std::string& name = original.method->name;
    const std::string id = unusedMethodId(
        scene, original.method->isUsers() ? name : TypedEditNames::tr("My %1").arg(qt(name)).toStdString());
    MethodEntry copy{.method = typedMethod(id, original.method->iteration->text), .draft = scene.methods[entry].draft};
    for (const auto& [name, value] : original.settings.options) {
        copy.setOption(name, value);
    }
    const MethodPointer written = typedMethodIfGood(id, withValuesOfSliders(copy));
    return listTypedEntry(document, written ? withNewText(copy, written) : copy);
}

std::string addTypedMethod(Document& document, const MethodText& file) {
    const std::string name = std::filesystem::path(file.name).stem();
    for (const MethodEntry& entry : document.scene().methods) {
        if (entry.method->isUsers() && entry.method->name == name && typedTextOf(entry) == file.text) {
            const MethodPointer listed = entry.method;
            if (!entry.draft) {
                tickMethod(document, listed);
            }
            return listed->id;
        }
    }
    const std::string id = unusedMethodId(document.scene(), name);
    if (const MethodPointer method = typedMethodIfGood(id, file.text)) {
        return listTypedEntry(document, {method});
    }
    return listTypedEntry(document, {.method = typedMethod(id, textOfNoMethod), .ticked = false, .draft = file.text});
}

std::vector<MethodText> typedTextsOf(const Scene& scene) {
    std::vector<MethodText> texts;
    for (const MethodEntry& entry : scene.methods) {
        if (entry.method->isUsers()) {
            texts.push_back({entry.method->name + std::string(methodExtension), typedTextOf(entry)});
        }
    }
    return texts;
}

void editTypedMethod(Document& document, const std::string& id, const std::string& text, const EditStep& step) {
    const MethodPointer method = typedMethodIfGood(id, text);
    document.edit(step, [&](Scene& scene) {
        for (MethodEntry& entry : scene.methods) {
            if (entry.method->id != id) {
                continue;
            }
            if (!method) {
                entry.draft = text;
                continue;
            }
            const bool wasWaiting = entry.draft && entry.method->iteration->text == textOfNoMethod;
            entry = withNewText(entry, method);
            entry.ticked = entry.ticked || wasWaiting;
        }
    });
}

std::string withParam(std::string text, const std::string& name) {
    const std::vector<TextLine> lines = splitIntoStatements(text).lines;
    return text.insert(lines.empty() ? text.size() : lines.front().offset,
                       fmt::format("param {} = 0.5 in [0, 1]\n", name));
}

std::string withValuesOfSliders(const MethodEntry& entry) {
    std::string text = typedTextOf(entry);
    const std::vector<Iteration::Parameter>& parameters = entry.method->iteration->parameters;
    // From the last, so that the places of the others hold.
    for (auto parameter = parameters.rbegin(); parameter != parameters.rend() && !entry.draft; ++parameter) {
        for (const auto& [name, value] : entry.options) {
            if (name == parameter->name) {
                text.replace(parameter->valueSpan.begin, parameter->valueSpan.end - parameter->valueSpan.begin, value);
            }
        }
    }
    return text;
}

const std::string& typedTextOf(const MethodEntry& entry) {
    return entry.draft ? *entry.draft : entry.method->iteration->text;
}

}  // namespace vilab
