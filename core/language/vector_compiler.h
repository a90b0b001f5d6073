// Gives the names in a typed method's formulas their meaning, and tells numbers from vectors.
#pragma once

#include <map>
#include <set>

#include "language/iteration.h"
#include "language/syntax.h"

namespace vilab {

struct FormulaFunction;

/// Adds slots to one Iteration, and makes the operations of its lines. Each fault is a FormulaError.
class VectorCompiler {
public:
    /// `assigned` are the names that any line assigns, for the message about one that is read too early.
    VectorCompiler(Iteration& iteration, std::set<std::string> assigned);

    Slot declareNumber(const Token& name, double value);
    /// Of a tree that is NAME = FORMULA. Fills in the line's target and its operations.
    void compileAssignment(const SyntaxTree& tree, bool starts, Iteration::Line& line);

private:
    using Code = Operation::Code;

    static void requireFree(const Token& name);
    Slot newSlot(bool isVector);
    Slot constant(double value);
    /// The result is a temporary. It may take the place of an operand that was one.
    Slot emit(Code code, bool givesVector, Slot a, Slot b, Op op = Op::Constant);
    Slot arithmetic(Op op, Slot a, Slot b);
    void release(Slot slot);
    void requireClosed(const Syntax& node) const;

    Slot value(const Syntax& node);
    /// `user` is what needs it, such as "F".
    Slot vector(const Syntax& node, const std::string& user);
    Slot named(const Token& token);
    Slot chain(const Syntax& node);
    Slot bracketed(const Syntax& node);
    Slot call(const Syntax& node);
    Slot innerProduct(const Syntax& node);
    Slot applied(const FormulaFunction& function, const Syntax& call);
    Slot composed(const FormulaFunction& function, Slot a, Slot b);
    Slot choice(const Syntax& call);
    Slot condition(const Syntax& node);
    Slot comparison(Token::Kind sign, Slot left, Slot right);

    Iteration& iteration_;
    std::set<std::string> assigned_;
    std::map<std::string, Slot> names_;
    /// The same names, as they were typed.
    std::vector<std::string> spellings_{"x", "k"};
    /// Of the line that is being compiled.
    const SyntaxTree* tree_ = nullptr;
    bool isStartLine_ = false;
    std::vector<Operation> operations_;
    /// Temporary vectors, in use and not. Numbers are too small to be worth using again.
    std::set<int> busy_;
    std::vector<int> idle_;
};

}  // namespace vilab
