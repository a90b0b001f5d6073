// A model's sets, params, vars and lets, written out for one instance. All of it throws FormulaError or Interrupted,
// and InputError for a fault in a line of a data file.
#pragma once

#include "modelling/evaluator.h"

namespace vilab {

/// For each symbol, whether it is declared by a statement that `isWanted`, or is read on the way to one.
std::vector<bool> symbolsNeededFor(const Model& model, const std::function<bool(const ModelStatement&)>& isWanted);

class Expansion {
public:
    /// `parameters` override the model's own.
    Expansion(const Model& model, const std::map<std::string, double>& parameters, const Interrupt& interrupt);

    /// Writes out those of the `wanted` symbols that are not yet, in the order of the text.
    void declare(const std::vector<bool>& wanted);
    /// Once the vars are declared.
    void requireVariables() const;
    /// The values that a statement's list or file gives the elements of a block.
    std::vector<ModelValue> data(const ModelStatement& statement, int symbol);

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] Expressions& graph() { return graph_; }
    [[nodiscard]] Evaluator& evaluator() { return evaluator_; }
    /// Of the vars that are declared so far.
    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] std::vector<BlockSize> blocks() const;
    /// The var that has a component of x.
    [[nodiscard]] int symbolOfVariable(Index i) const;
    [[nodiscard]] std::string variableName(Index i) const;
    [[nodiscard]] const std::vector<FileReading>& readings() const { return readings_; }
    [[nodiscard]] const std::vector<std::string>& warningsOfFiles() const { return warnings_; }

private:
    void declare(const ModelStatement& statement);
    Domain domainOf(const ModelStatement& statement);
    void computeValues(const ModelStatement& statement);
    void takeList(const ModelTerm& list, int symbol, std::size_t level, std::vector<ModelValue>& values);
    ModelValue constant(const ModelTerm& term, const std::string& name);

    const Model& model_;
    const std::map<std::string, double>& parameters_;
    Expressions graph_;
    Evaluator evaluator_;
    Index size_ = 0;
    std::vector<FileReading> readings_;
    std::vector<std::string> warnings_;
};

}  // namespace vilab
