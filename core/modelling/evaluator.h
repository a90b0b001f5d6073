// Writes a model's terms out for the values of their indices: numbers are computed, and what depends on the variables
// goes into an expression graph. All of it throws FormulaError or Interrupted.
#pragma once

#include <functional>
#include <unordered_map>

#include "modelling/model.h"

namespace vilab {

struct SymbolValues {
    /// Whether its statement has been written out.
    bool isReady = false;
    Domain domain{};
    /// Of a param or a let, one for each element.
    std::vector<ModelValue> values{};
    /// Of a var: the place of its first element in x.
    Index first = 0;
};

class Evaluator {
public:
    Evaluator(const Model& model, Expressions& graph);

    [[nodiscard]] SymbolValues& symbol(int id) { return symbols_[id]; }
    [[nodiscard]] const SymbolValues& symbol(int id) const { return symbols_[id]; }
    /// Such as "ship[seattle, chicago]".
    [[nodiscard]] std::string elementName(int symbol, Index element) const;
    /// What is hardly meant, such as a number that came out undefined: one for each place in the text.
    [[nodiscard]] const std::vector<Remark>& remarks() const { return remarks_; }

    /// A condition is 1 or 0.
    ModelValue value(const ModelTerm& term);
    /// Refuses a name and a variable. `what` is the term in the message.
    double number(const ModelTerm& term, std::string_view what) { return numberOf(value(term), what, term.span); }
    [[nodiscard]] double numberOf(const ModelValue& value, std::string_view what, Span span) const;
    ModelValue member(const ModelTerm& term);
    NodeId node(const ModelValue& value, Span span);
    /// `span` is that of the whole operation.
    ModelValue apply(Op op, const ModelValue& a, const ModelValue& b, Span span);
    /// The place of an Element among those of its symbol.
    Index element(const ModelTerm& term);
    Domain domain(const SetTerm& set);

    /// Calls `body` for each round that meets the loop's condition.
    void run(const ModelLoop& loop, const std::function<void()>& body);

    /// Counts terms that are about to be stored outside the graph.
    void charge(double terms, Span span);
    /// " (for i = 2, j = north)" within loops, and else nothing.
    [[nodiscard]] std::string where() const;
    [[noreturn]] void refuse(const std::string& cause, Span span) const;

private:
    /// What a Fold has come to, for each tuple of the indices that it uses.
    struct KnownFolds {
        MemberSet indices;
        std::vector<ModelValue> values{};
    };

    /// The tuples of a set by the key of their member in one position.
    using TuplesByMember = std::unordered_map<std::uint64_t, std::vector<int>>;

    ModelValue ofNode(NodeId id);
    ModelValue read(const ModelTerm& term);
    ModelValue function(const ModelTerm& term);
    ModelValue fold(const ModelTerm& term);
    ModelValue foldOnce(const ModelTerm& term);
    ModelValue choice(const ModelTerm& term);
    ModelValue logic(const ModelTerm& term);
    ModelValue comparison(const ModelTerm& term);
    ModelValue compared(ModelValue a, ModelValue b, Token::Kind sign, Span span);
    ModelValue membership(const ModelTerm& term);
    void remark(Span span, std::string_view words);
    /// For an index that is compared with a member of some other set only.
    void remarkOnStranger(const ModelTerm& index, const ModelTerm& name);
    void requireNoName(const ModelValue& value, Span span) const;
    [[noreturn]] void refuseIndex(const ModelTerm& term, MemberTuple tuple) const;

    MemberSet range(const SetTerm& set);
    MemberSet listed(const SetTerm& set);
    void runFrom(const ModelLoop& loop, std::size_t level, const std::function<void()>& body);
    void requireAlike(const ModelLoop& loop);
    const std::vector<int>& tuplesWith(const Binder& binder, const MemberSet& set);
    void countRound(Span span);

    const Model& model_;
    Expressions& graph_;
    std::vector<SymbolValues> symbols_;
    std::vector<ModelValue> slots_;
    /// Those whose indices have values now, the outermost first.
    std::vector<const Binder*> open_;
    std::vector<std::optional<KnownFolds>> folds_;
    std::map<std::pair<int, std::size_t>, TuplesByMember> tuples_;
    std::vector<Remark> remarks_;
    double storedTerms_ = 0;
    Index rounds_ = 0;
};

/// For a model that would pass one of the limits on its size.
FormulaError tooManyTerms(double terms, Span span);
FormulaError tooManyRounds(double rounds, Span span);

}  // namespace vilab
