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
    const std::string id =
        unusedMethodId(scene, TypedEditNames::tr("My %1").arg(qt(original.method->name)).toStdString());
    MethodEntry copy{typedMethod(id, original.method->iteration->text)};
    for (const auto& [name, value] : original.settings.options) {
        copy.setOption(name, value);
    }
    return listTypedEntry(document, copy);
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

const std::string& typedTextOf(const MethodEntry& entry) {
    return entry.draft ? *entry.draft : entry.method->iteration->text;
}

}  // namespace vilab
