#include "io/problem_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "io/model_changes.h"
#include "io/model_source.h"
#include "io/problem_hints.h"
#include "io/toml_document.h"
#include "io/toml_writing.h"
#include "support/text.h"

namespace vilab {
namespace {

class FileSource final : public ProblemSource {
public:
    FileSource(ProblemDefinition definition, ProblemText text)
        : ProblemSource(definition.info), definition_(std::move(definition)), text_(std::move(text)) {}

    [[nodiscard]] ProblemText text(const Instance& /*instance*/) const override { return text_; }
    [[nodiscard]] DataFiles dataFiles() const override { return definition_.dataFiles; }

private:
    [[nodiscard]] Problem make(const Instance& instance, const Interrupt& interrupt) const override {
        return buildProblem(definition_, instance, interrupt);
    }

    ProblemDefinition definition_;
    ProblemText text_;
};

std::size_t fingerprintOf(const ProblemDefinition& definition) {
    std::size_t fingerprint = 1;
    const auto add = [&](const auto& value) {
        constexpr std::size_t oddMultiplier = 1'000'003;
        fingerprint = fingerprint * oddMultiplier + std::hash<std::decay_t<decltype(value)>>()(value);
    };
    for (const auto* texts : {&definition.variables, &definition.formulas, &definition.constraints}) {
        add(texts->size());
        for (const PlacedText& text : *texts) {
            add(replaceAll(text.text, " ", ""));
        }
    }
    for (const GivenNumbers* given : {&definition.m, &definition.q, &definition.lower, &definition.upper, &definition.a,
                                      &definition.b, &definition.aEq, &definition.bEq}) {
        add(given->form == GivenNumbers::Form::Formula ? given->text : std::to_string(given->values.size()));
        for (Index column = 0; column < given->values.outerSize(); ++column) {
            for (SparseMatrix::InnerIterator entry(given->values, column); entry; ++entry) {
                add(column * given->values.rows() + entry.row());
                add(entry.value());
            }
        }
    }
    return fingerprint;
}

/// A list of points with n components would fix n, and one of numbers that fill them does not.
std::string tomlPoints(const std::vector<Vector>& points, bool resizable) {
    const bool fills =
        resizable && std::ranges::all_of(points, [](const Vector& x) { return (x.array() == x[0]).all(); });
    std::vector<std::string> rows;
    rows.reserve(points.size());
    for (const Vector& x : points) {
        rows.push_back(tomlList(fills ? Vector(x.head(1)) : x));
    }
    return points.empty() ? "" : tomlArray(rows);
}

std::string withParameter(const std::string& content, const Parameter& parameter) {
    const auto& [name, value, min, max, hasSlider, isWhole] = parameter;
    if (std::ranges::count(tomlKeys(content, "parameters"), name) == 0) {
        return content;
    }
    const std::string low = tomlNumber(std::min(min, value));
    const std::string high = tomlNumber(std::max(max, value));
    try {
        return withTomlValue(content, "parameters", name,
                             fmt::format("{{ value = {}, min = {}, max = {} }}", tomlNumber(value), low, high));
    } catch (const InputError&) {
        // The parameter has a section of its own, or dotted keys.
        const std::string section = "parameters." + name;
        std::string changed = withTomlValue(content, section, "value", tomlNumber(value));
        changed = value < min ? withTomlValue(changed, section, "min", low) : changed;
        return value > max ? withTomlValue(changed, section, "max", high) : changed;
    }
}

std::string withChangesInModel(std::string content, TextChanges changes) {
    const TomlDocument document(content, "");
    if (changes.starts && document.root().contains("starts")) {
        content = withTomlValue(content, "", "starts", tomlPoints(*changes.starts, true));
        changes.starts.reset();
    }
    const std::string before = document.string(document.root(), "model");
    const std::string after = modelWithChanges(before, changes);
    return after != before ? withTomlValue(content, "", "model", tomlBlock(after)) : content;
}

class ProblemFileNotation final : public Notation {
public:
    [[nodiscard]] std::string id() const override { return "toml"; }
    [[nodiscard]] std::string extension() const override { return ".toml"; }

    [[nodiscard]] SourcePointer read(const ProblemText& text, const std::string& nameInErrors) const override {
        ProblemDefinition definition;
        try {
            definition = readProblemDefinition(text.content, nameInErrors, text.data);
        } catch (const InputError& error) {
            throw error.place().file == nameInErrors ? withHomeOfKey(error, text.content) : error;
        }
        // Warnings are read long after, when a name that stood in for a file's means nothing.
        if (text.path.empty()) {
            definition.place.file.clear();
        }
        return sourceFromDefinition(std::move(definition), text);
    }

    [[nodiscard]] std::string nameIn(const std::string& content) const override {
        const TomlDocument document(content, "");
        return document.string(document.root(), "name");
    }

    [[nodiscard]] std::string withChanges(std::string content, const TextChanges& changes) const override {
        if (changes.name) {
            content = withTomlValue(content, "", "name", tomlString(*changes.name));
        }
        const auto states = [&](std::string_view key) { return TomlDocument(content, "").root().contains(key); };
        if (changes.solutions && states("solutions")) {
            content = withTomlValue(content, "", "solutions", tomlPoints(*changes.solutions, changes.resizable));
        }
        if (content.find("model") != std::string::npos && states("model")) {
            return withChangesInModel(content, changes);
        }
        if (changes.n) {
            content = withTomlValue(content, "", "n", std::to_string(*changes.n));
        }
        for (const Parameter& parameter : changes.parameters) {
            content = withParameter(content, parameter);
        }
        if (changes.starts) {
            content =
                withTomlValue(content, "", "starts", tomlPoints(*changes.starts, changes.resizable || states("n")));
        }
        for (const auto& [from, to] : changes.dataFiles) {
            content = replaceAll(std::move(content), fmt::format("'{}'", from), tomlString(from));
            content = replaceAll(std::move(content), tomlString(from), tomlString(to));
        }
        return content;
    }
};

}  // namespace

std::shared_ptr<const Notation> makeProblemFileNotation() {
    return std::make_shared<ProblemFileNotation>();
}

SourcePointer sourceFromDefinition(ProblemDefinition definition, ProblemText text) {
    ProblemInfo& info = definition.info;
    info.name = info.name.empty() ? text.name : info.name;
    info.warnings.insert(info.warnings.begin(), text.warnings.begin(), text.warnings.end());
    if (*text.content != definition.text) {
        text.content = definition.text;
    }
    if (definition.model) {
        return makeModelSource(std::move(definition), std::move(text));
    }
    describeDefinition(definition);
    std::ranges::move(parameterWarnings(definition), std::back_inserter(info.warnings));
    info.fingerprint = fingerprintOf(definition);
    // Only to find a place among escapes does the builder need the text.
    if (definition.text.find('\\') == std::string::npos) {
        definition.text = std::string();
    }
    return std::make_shared<FileSource>(std::move(definition), std::move(text));
}

}  // namespace vilab
