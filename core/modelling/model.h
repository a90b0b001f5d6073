// A model whose names have been given their meaning, but whose sets are not yet written out. It is the same for all
// values of its parameters. All spans are in the model's whole text.
#pragma once

#include "language/compiler.h"
#include "language/lines.h"
#include "modelling/model_files.h"
#include "problem/problem_source.h"

namespace vilab {

struct ModelLoop;
struct SetTerm;

struct ModelTerm {
    enum class Kind {
        Constant,    ///< a number, or a member's name
        Index,       ///< the one in slot `id`
        Element,     ///< of the symbol `id`, with an operand for each index
        Chain,       ///< each operand is joined to those before it by its `joint`
        Function,    ///< of one or two operands; min, max and hypot of any number
        Fold,        ///< the operation `op` over all operands, as in a sum
        Each,        ///< an operand of a Fold: its one operand, for each round of its loop
        Choice,      ///< if(condition, a, b)
        Comparison,  ///< each operand is compared with the one before it by its `sign`
        All,
        Any,
        Not,
        Membership,  ///< whether the operands are a tuple of `set`
        List,        ///< of data
    };

    Kind kind = Kind::Constant;
    Span span{};
    std::vector<ModelTerm> operands{};
    ModelValue constant{};
    int id = -1;
    /// Of an Element without indices whose name is also a member's.
    int member = -1;
    Op op = Op::Constant;
    Op joint = Op::Constant;
    Token::Kind sign = Token::Kind::End;
    const FormulaFunction* function = nullptr;
    std::shared_ptr<const ModelLoop> loop{};
    std::shared_ptr<const SetTerm> set{};
    /// A Fold that does not use all the indices around it is computed once for each value of those that it uses. It
    /// then has an `id` of its own.
    std::vector<int> usedSlots{};
};

struct SetTerm {
    enum class Kind {
        Declared,  ///< what the symbol runs over, which for a set is itself
        Range,     ///< from one term to another
        Listed,    ///< the terms, a tuple after the other, for each round of the loop if there is one
        Read,      ///< from a file
    };

    Kind kind = Kind::Listed;
    Span span{};
    /// As it is written.
    std::string name{};
    std::size_t arity = 1;
    int symbol = -1;
    std::vector<ModelTerm> terms{};
    std::shared_ptr<const ModelLoop> loop{};
    std::shared_ptr<const MemberSet> read{};
};

/// i in S, or (a, b) in Roads.
struct Binder {
    /// Empty for the indices that a whole block brings with it.
    std::vector<std::string> names;
    int firstSlot = 0;
    SetTerm set{};
    /// Where the loop's condition says that one of these indices equals something known, only the tuples that have it
    /// are visited. So the roads out of every town are found in one pass over the roads.
    std::optional<ModelTerm> known{};
    std::size_t positionOfKnown = 0;
};

struct ModelLoop {
    std::vector<Binder> binders{};
    std::optional<ModelTerm> condition{};
    /// Whole blocks that are taken element by element, and so must be as large as the loop.
    std::vector<std::pair<int, Span>> alongside{};
};

struct ModelSymbol {
    enum class Kind { Set, Param, Var, Let };

    Kind kind;
    std::string name;
    Span span{};
    int line = 0;
    std::size_t arity = 0;
    /// Of a param that is a plain number, and so can be overridden.
    bool isSettable = false;
    /// For each index, the name of its set or, failing that, its own.
    std::vector<std::string> axisNames{};
};

struct ModelStatement {
    enum class Kind { Set, Param, Var, Let, Perp, Minimizes, Maximizes, Constraint, Start, Place };

    Kind kind;
    Span span{};
    /// Of its first token in the model, with no file.
    Place place{};
    /// What a declaration declares, and the sets that it runs over. Their indices are those of `loop`.
    int symbol = -1;
    std::vector<SetTerm> sets{};
    /// Whether the elements are found by running the loop, and are not all combinations of `sets`.
    bool isIrregular = false;
    ModelLoop loop{};
    /// The element that is declared, paired, started or placed.
    ModelTerm target{};
    /// Nothing for a set, a var, or numbers from a file. A constraint has a Comparison, and a place a List of two.
    std::optional<ModelTerm> formula{};
    /// Whether a perp was written with <= or >=.
    bool isInequality = false;
    std::shared_ptr<const DataSheet> sheet{};
    /// The name of a file, or the words of a constraint.
    std::string text{};
    Span textSpan{};
    /// From 0.
    int startNumber = 0;
    /// The symbols that it reads.
    std::vector<int> reads{};

    [[nodiscard]] bool declares() const { return kind <= Kind::Let; }
    /// Whether it gives all numbers of a block at once, and so does not run its loop for them.
    [[nodiscard]] bool hasData() const {
        return sheet || (kind != Kind::Place && formula && formula->kind == ModelTerm::Kind::List);
    }
};

struct Model {
    /// The comments at its top.
    std::string heading;
    MemberNames names;
    std::vector<ModelSymbol> symbols;
    std::vector<ModelStatement> statements;
    std::vector<Parameter> parameters;
    /// As they are written, each on one line.
    std::vector<std::string> lines;
    /// Of the sets that come from files.
    std::vector<FileReading> readings;
    std::vector<Remark> remarks;
    int slotCount = 0;
    int foldCount = 0;
};

/// Throws a FormulaError for the first fault, an InputError for one in a line of a data file, or Interrupted if the
/// thread's errand is.
Model readModel(std::string_view text, ModelFiles& files);

/// The tree of one statement, with its spans counted from the beginning of the model.
SyntaxTree parseStatement(const TextLine& line);

/// Runs `read` on the data file that is named at `span`. An error that has no line in that file is placed there.
template <typename Read>
auto readingFileNamedAt(Span span, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        if (error.place().line > 0) {
            throw;
        }
        throw FormulaError(error.what(), span);
    }
}

}  // namespace vilab
