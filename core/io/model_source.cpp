#include "io/model_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "io/data_file.h"
#include "io/member_file.h"
#include "io/model_changes.h"
#include "io/param_file.h"
#include "io/problem_file.h"
#include "io/problem_hints.h"
#include "modelling/expansion.h"
#include "modelling/model_builder.h"
#include "modelling/resolver.h"
#include "support/errand.h"
#include "support/hash.h"
#include "support/text.h"

namespace vilab {
namespace {

class FilesOfModel final : public ModelFiles {
public:
    FilesOfModel(const DataLocation& location, DataFiles& files, Warnings& warnings)
        : location_(location), files_(files), warnings_(warnings) {}

    MembersInFile members(const std::string& file, const std::string& set, std::size_t arity,
                          MemberNames& names) override {
        loadDataFile(file, location_, files_, warnings_);
        return readMembers(*files_.at(file), pathOf(file), set, arity, names, warnings_);
    }

    std::shared_ptr<const DataSheet> sheet(const std::string& file, const std::string& param) override {
        loadDataFile(file, location_, files_, warnings_);
        std::shared_ptr<std::vector<std::string>>& params = paramsOfFiles_[file];
        params = params ? params : std::make_shared<std::vector<std::string>>();
        params->push_back(param);
        return makeDataSheet({files_.at(file), pathOf(file), param, params});
    }

    [[nodiscard]] std::string pathOf(const std::string& file) const { return location_.folder.value_or("") / file; }

private:
    const DataLocation& location_;
    DataFiles& files_;
    Warnings& warnings_;
    std::map<std::string, std::shared_ptr<std::vector<std::string>>> paramsOfFiles_;
};

Place placeInFile(const ProblemDefinition& definition, std::size_t offset) {
    const PlacedText& model = *definition.model;
    const bool isWholeFile = model.text.size() == definition.text.size();
    return placeAfter({model.place.file, 1, 1},
                      std::string_view(definition.text)
                          .substr(0, isWholeFile ? offset : offsetInContent(definition.text, model, offset)));
}

/// Runs `action`, and gives its errors their places in the file that holds the model.
template <typename Action>
auto withinModel(const ProblemDefinition& definition, const Action& action) {
    try {
        return action();
    } catch (const FormulaError& error) {
        throw InputError(error.what(), placeInFile(definition, error.span().begin));
    } catch (const InputError& error) {
        const Place& place = error.place();
        if (!place.file.empty()) {
            throw;
        }
        const std::size_t offset = place.line > 0 ? offsetOf(definition.model->text, place.line, place.column) : 0;
        throw InputError(error.cause(),
                         place.line > 0 ? placeInFile(definition, offset) : Place{definition.model->place.file});
    }
}

void addRemarks(const ProblemDefinition& definition, const std::vector<Remark>& remarks, Warnings& warnings) {
    constexpr std::size_t mostRemarks = 10;
    for (const Remark& remark : std::span(remarks).first(std::min(remarks.size(), mostRemarks))) {
        Place place = placeInFile(definition, remark.span.begin);
        place.file = definition.place.file;
        warnings.push_back(placedWarning(remark.words, place));
    }
}

std::size_t fingerprintOfModel(const Model& model, const ProblemDefinition& definition) {
    std::uint64_t hash = 1;
    const ModelStatement* previous = nullptr;
    for (const ModelStatement& statement : model.statements) {
        const bool isSettable = statement.declares() && model.symbols[statement.symbol].isSettable;
        const bool isOfProblem = statement.kind < ModelStatement::Kind::Start && !isSettable;
        if (isOfProblem && (previous == nullptr || previous->span != statement.span)) {
            const std::string text = writtenText(definition.model->text, statement.span);
            hash = mixedHash(hash, std::hash<std::string>()(replaceAll(text, " ", "")));
            previous = &statement;
        }
    }
    for (const auto& file : definition.dataFiles) {
        hash = mixedHash(hash, std::hash<std::string>()(*file.second));
    }
    return hash;
}

bool declaresVariable(const ModelStatement& statement) {
    return statement.kind == ModelStatement::Kind::Var;
}

class ModelSource final : public ProblemSource {
public:
    /// `blocks` are those at the model's own parameters.
    ModelSource(ProblemDefinition definition, ProblemText text, Model model, std::vector<BlockSize> blocks)
        : ProblemSource(definition.info),
          definition_(std::move(definition)),
          text_(std::move(text)),
          model_(std::move(model)),
          neededForSizes_(symbolsNeededFor(model_, declaresVariable)) {
        knownBlocks_[parametersOfSizes(complete({}))] = std::move(blocks);
    }

    [[nodiscard]] ProblemText text(const Instance& /*instance*/) const override { return text_; }
    [[nodiscard]] DataFiles dataFiles() const override { return definition_.dataFiles; }

    [[nodiscard]] std::vector<BlockSize> blocksOf(const Instance& instance) const override {
        try {
            const Parameters parameters = parametersOfSizes(complete(instance));
            if (const std::lock_guard lock(mutex_); knownBlocks_.contains(parameters)) {
                return knownBlocks_.at(parameters);
            }
            Expansion expansion(model_, parameters, Interrupt::never());
            expansion.declare(neededForSizes_);
            constexpr std::size_t mostKnown = 256;
            const std::lock_guard lock(mutex_);
            if (knownBlocks_.size() == mostKnown) {
                knownBlocks_.clear();
            }
            return knownBlocks_[parameters] = expansion.blocks();
        } catch (const std::runtime_error&) {
            // Building the instance tells the user what is wrong with it.
            return {};
        }
    }

private:
    using Parameters = std::map<std::string, double>;

    /// The window asks for the sizes often, and mostly for other values of parameters on which none depends.
    [[nodiscard]] Parameters parametersOfSizes(const Instance& completed) const {
        Parameters parameters;
        for (std::size_t id = 0; id < model_.symbols.size(); ++id) {
            if (const ModelSymbol& symbol = model_.symbols[id]; symbol.isSettable && neededForSizes_[id]) {
                parameters[symbol.name] = completed.parameters.at(symbol.name);
            }
        }
        return parameters;
    }

    [[nodiscard]] Problem make(const Instance& instance, const Interrupt& interrupt) const override {
        BuiltModel built = withinModel(definition_, [&] { return buildModel(model_, instance.parameters, interrupt); });
        Problem& problem = built.problem;
        addRemarks(definition_, built.remarks, problem.warnings);
        if (definition_.starts.given()) {
            problem.starts = pointsOf(definition_.starts, problem.size(), "a start");
        }
        if (problem.size() == info().n) {
            problem.solutions = pointsOf(definition_.solutions, problem.size(), "a solution");
        }
        return std::move(problem);
    }

    ProblemDefinition definition_;
    ProblemText text_;
    Model model_;
    std::vector<bool> neededForSizes_;
    mutable std::mutex mutex_;
    mutable std::map<Parameters, std::vector<BlockSize>> knownBlocks_;
};

class ModelNotation final : public Notation {
public:
    [[nodiscard]] std::string id() const override { return "model"; }
    [[nodiscard]] std::string extension() const override { return ".vi"; }

    [[nodiscard]] SourcePointer read(const ProblemText& text, const std::string& nameInErrors) const override {
        ProblemDefinition definition;
        definition.text = text.content;
        definition.model = {text.content, {nameInErrors, 1, 1}};
        // Warnings are read long after, when a name that stood in for a file's means nothing.
        definition.place = {text.path.empty() ? "" : nameInErrors, 1, 1};
        preferHybrid(definition.info);
        return sourceFromDefinition(std::move(definition), text);
    }

    [[nodiscard]] std::string nameIn(const std::string& /*content*/) const override { return ""; }

    [[nodiscard]] std::string withChanges(std::string content, const TextChanges& changes) const override {
        return modelWithChanges(content, changes);
    }
};

/// Notes n, and what the data files hold, at the model's own parameters. Returns its blocks there.
std::vector<BlockSize> describeData(const Model& model, ProblemInfo& info) {
    const std::map<std::string, double> none;
    Expansion expansion(model, none, errandInterrupt());
    expansion.declare(symbolsNeededFor(
        model, [](const ModelStatement& statement) { return declaresVariable(statement) || statement.sheet; }));
    expansion.requireVariables();
    for (const ModelStatement& statement : model.statements) {
        if (statement.kind == ModelStatement::Kind::Start && statement.sheet) {
            expansion.data(statement, statement.target.id);
        }
    }
    info.n = expansion.size();
    info.readings = model.readings;
    info.readings.insert(info.readings.end(), expansion.readings().begin(), expansion.readings().end());
    return expansion.blocks();
}

}  // namespace

std::shared_ptr<const Notation> makeModelNotation() {
    return std::make_shared<ModelNotation>();
}

void preferHybrid(ProblemInfo& info) {
    info.solver.method = "hybrid";
    info.methods = {info.solver.method};
}

SourcePointer makeModelSource(ProblemDefinition definition, ProblemText text) {
    ProblemInfo& info = definition.info;
    FilesOfModel files(text.data, definition.dataFiles, info.warnings);
    Model model = withinModel(definition, [&] { return readModel(definition.model->text, files); });
    std::vector<BlockSize> blocks = withinModel(definition, [&] { return describeData(model, info); });
    const auto start = std::ranges::find(model.statements, ModelStatement::Kind::Start, &ModelStatement::kind);
    if (start != model.statements.end() && definition.starts.given()) {
        model.remarks.push_back({start->span, "this start is not used, since the file lists its starts"});
    }
    addRemarks(definition, model.remarks, info.warnings);
    for (FileReading& reading : info.readings) {
        reading.fromPipe = !text.data.embedded.contains(reading.file) && isStream(files.pathOf(reading.file));
    }
    info.description = info.description.empty() ? model.heading : info.description;
    info.parameters = model.parameters;
    info.statements = std::move(model.lines);
    info.fingerprint = fingerprintOfModel(model, definition);
    return std::make_shared<ModelSource>(std::move(definition), std::move(text), std::move(model), std::move(blocks));
}

}  // namespace vilab
