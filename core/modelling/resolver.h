// Gives the names in the formulas and loops of a model's statement their meaning. All of it throws FormulaError.
#pragma once

#include "modelling/model.h"

namespace vilab {

/// The words of a part of a statement, with one blank for any run of them.
std::string writtenText(std::string_view statement, Span span);

bool isBracket(const Syntax& node, std::string_view opening);
/// The a and b of (a, b), or the node alone.
std::span<const Syntax> partsOfTuple(const Syntax& node);
/// "1 index", "2 indices"
std::string indicesText(std::size_t count);

class Resolver {
public:
    /// Every name that the text declares anywhere is in `linesOfNames`, for the message when it is used too soon.
    Resolver(Model& model, std::map<std::string, int> linesOfNames)
        : model_(model), linesOfNames_(std::move(linesOfNames)) {}

    /// The spans of its tokens must count from the beginning of the model.
    void beginStatement(const TextLine& line);
    /// Takes the indices out of scope.
    void closeLoops();
    /// The symbols that were read since the last call.
    std::vector<int> takeReads();

    /// −1 if there is none.
    [[nodiscard]] int findSymbol(const Token& name) const;
    int declare(ModelSymbol symbol);
    [[nodiscard]] std::string written(const Syntax& node) const;
    [[nodiscard]] bool isIndex(const Syntax& node) const;
    [[nodiscard]] bool isSet(const Syntax& node) const;
    /// Whether it is the name of a variable, with or without indices.
    [[nodiscard]] bool isVariable(const Syntax& node) const;

    ModelTerm formula(const Syntax& node);
    ModelTerm condition(const Syntax& node);
    /// A formula, or lists of them in square brackets.
    ModelTerm data(const Syntax& node);
    /// A formula that may also be a member's name.
    ModelTerm member(const Syntax& node);
    SetTerm set(const Syntax& node);

    /// Brings the indices of a Loop into scope.
    ModelLoop openLoop(const Syntax& node);
    void addBinder(ModelLoop& loop, const Syntax& membership);
    /// One whose indices have no names.
    void addBinder(ModelLoop& loop, SetTerm set);
    /// Until the loops are closed, a block without indices is taken element by element: by the indices of this loop
    /// or, if it has none, by a binder that it gets.
    void takeWholeBlocks(ModelLoop& loop) { ofWholeBlocks_ = &loop; }
    void takeNoWholeBlocks() { ofWholeBlocks_ = nullptr; }

    /// The params that are named in the ends of ranges.
    [[nodiscard]] const std::vector<int>& counting() const { return counting_; }

private:
    [[nodiscard]] bool names(const Syntax& node, ModelSymbol::Kind kind) const;
    [[nodiscard]] int findSlot(const std::string& name) const;
    int takeSlots(const std::vector<std::string>& names, std::size_t count, Span span);
    [[noreturn]] void refuseUnknown(const Token& name, bool hasIndices) const;

    ModelTerm named(const Syntax& node);
    ModelTerm wholeBlock(int symbol, Span span);
    ModelTerm call(const Syntax& node);
    ModelTerm element(const Syntax& node, int symbol);
    ModelTerm chain(const Syntax& node);
    ModelTerm fold(const Syntax& call, Op op);
    ModelTerm each(const Syntax& argument);
    ModelTerm comparison(const Syntax& node);
    ModelTerm membership(const Syntax& node);
    SetTerm listed(const Syntax& node);

    Model& model_;
    std::map<std::string, int> linesOfNames_;
    std::map<std::string, int> symbols_;
    std::string_view text_;
    std::size_t offset_ = 0;
    int line_ = 0;
    /// The indices in scope, by their slots.
    std::vector<std::string> slots_;
    ModelLoop* ofWholeBlocks_ = nullptr;
    std::vector<int> reads_;
    std::vector<int> counting_;
};

/// Adds the slots below `end` that a term reads.
void collectSlots(const ModelTerm& term, int end, std::vector<int>& slots);
void collectSlots(const SetTerm& set, int end, std::vector<int>& slots);

}  // namespace vilab
