#include "language/formula_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "language/functions.h"
#include "support/text.h"

namespace vilab {
namespace {

class FormulaWriter {
public:
    FormulaWriter(const Expressions& graph, const NodeNames& nameOf) : graph_(graph), nameOf_(nameOf) {}

    /// How tightly a text holds together.
    enum class Binding { Sum, Product, Atom };

    struct Text {
        std::string words;
        Binding binding = Binding::Atom;

        [[nodiscard]] std::string within(Binding needed) const { return binding < needed ? "(" + words + ")" : words; }
    };

    Text sum(NodeId root) {
        if (++sums_ > mostSums) {
            return {"…"};
        }
        bool isCut = false;
        std::vector<Term> terms;
        addTerms(root, 1, terms, isCut);
        std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
        isCut = isCut && terms.size() > 1;
        // 3 − x reads better than −x + 3.
        const auto positive = std::ranges::find_if(terms, [](const Term& term) { return term.coefficient > 0; });
        if (positive != terms.end() && !isCut) {
            std::rotate(terms.begin(), positive, positive + 1);
        }
        if (terms.empty()) {
            return {"0"};
        }
        std::string words;
        for (const Term& term : terms) {
            const bool isFirst = &term == &terms.front();
            words += isCut && &term == &terms.back() ? " + …" : "";
            words += term.coefficient < 0 ? (isFirst ? "-" : " - ") : (isFirst ? "" : " + ");
            words += term.withoutSign().words;
        }
        return terms.size() == 1 && !(terms[0].coefficient < 0) ? terms[0].withoutSign() : Text{words, Binding::Sum};
    }

private:
    /// The graph may have far more paths than nodes, and be far deeper than a stack.
    static constexpr int mostSums = 60;

    static std::string number(double value) { return fmt::format("{:.6g}", value); }

    /// coefficient · above / below, where all the conditions hold, and else 0.
    struct Term {
        double coefficient = 1;
        std::vector<Text> above{};
        std::vector<Text> below{};
        std::vector<std::string> conditions{};
        /// The node of the last factor.
        NodeId last = -1;

        [[nodiscard]] Text withoutSign() const { return times(std::abs(coefficient)); }

        [[nodiscard]] Text times(double size) const {
            std::vector<std::string> factors;
            if (number(size) != "1" || above.empty()) {
                factors.push_back(number(size));
            }
            for (const Text& factor : above) {
                factors.push_back(factor.within(Binding::Product));
            }
            Text text{join(factors, "*"), Binding::Product};
            for (const Text& divisor : below) {
                text.words +=
                    "/" + (divisor.words.find_first_of("*/") == std::string::npos ? divisor.within(Binding::Product)
                                                                                  : divisor.within(Binding::Atom));
            }
            if (factors.size() == 1 && below.empty()) {
                text = above.empty() ? Text{factors[0]} : above[0];
                text = {text.within(Binding::Product), text.binding == Binding::Sum ? Binding::Atom : text.binding};
            }
            return conditions.empty() ? text
                                      : Text{fmt::format("if({}, {}, 0)", join(conditions, " and "), text.words)};
        }
    };

    [[nodiscard]] bool isOpen(NodeId id) const { return !isLeaf(graph_[id].op) && nameOf_(id).empty(); }

    [[nodiscard]] bool isTest(NodeId id) const { return graph_[id].op == Op::Less || graph_[id].op == Op::AtMost; }

    /// Whether it is 1 − a test.
    [[nodiscard]] bool isFailedTest(NodeId id) const {
        return graph_[id].op == Op::Subtract && graph_.equals(graph_[id].a, 1) && isTest(graph_[id].b);
    }

    /// The operands of a sum with their signs, from the left. Of many, the first few and the last.
    std::vector<std::pair<NodeId, double>> summandsOf(NodeId root, bool& isCut) const {
        constexpr std::size_t mostShown = 9;
        constexpr int mostVisits = 2'000'000;
        std::vector<std::pair<NodeId, double>> summands;
        std::vector<std::pair<NodeId, double>> pending{{root, 1}};
        for (int visits = 0; !pending.empty(); ++visits) {
            const auto [id, sign] = pending.back();
            pending.pop_back();
            const Node& node = graph_[id];
            const bool mayOpen = visits < mostVisits && isOpen(id) && !isFailedTest(id);
            if (mayOpen && (node.op == Op::Add || node.op == Op::Subtract)) {
                pending.emplace_back(node.b, node.op == Op::Add ? sign : -sign);
                pending.emplace_back(node.a, sign);
            } else if (mayOpen && node.op == Op::Negate) {
                pending.emplace_back(node.a, -sign);
            } else if (mayOpen && node.op == Op::Multiply && (graph_.equals(node.a, -1) || graph_.equals(node.b, -1))) {
                pending.emplace_back(graph_.equals(node.a, -1) ? node.b : node.a, -sign);
            } else if (summands.size() < mostShown) {
                summands.emplace_back(id, sign);
            } else {
                isCut = true;
                summands.back() = {id, sign};
            }
        }
        return summands;
    }

    void addTerms(NodeId root, double weight, std::vector<Term>& terms, bool& isCut) {
        for (const auto& [id, sign] : summandsOf(root, isCut)) {
            Term term{weight * sign};
            multiply(term, id);
            const std::string key = term.times(1).words;
            const bool isWhole = !isCut && key.find("…") == std::string::npos;
            // As the derivative of (a − b)²/2 leaves it.
            const bool isBracket = term.above.size() == 1 && term.above[0].binding == Binding::Sum &&
                                   term.below.empty() && term.conditions.empty() && std::abs(term.coefficient) == 1;
            const auto like = std::ranges::find(terms, key, [](const Term& other) { return other.times(1).words; });
            if (isWhole && isBracket && ++sums_ <= mostSums) {
                addTerms(term.last, term.coefficient, terms, isCut);
            } else if (isWhole && like != terms.end()) {
                like->coefficient += term.coefficient;
            } else {
                terms.push_back(std::move(term));
            }
        }
    }

    void multiply(Term& term, NodeId root) {
        constexpr int mostVisits = 40;
        std::vector<std::pair<NodeId, bool>> pending{{root, false}};
        for (int visits = 0; !pending.empty(); ++visits) {
            const auto [id, divides] = pending.back();
            pending.pop_back();
            const Node& node = graph_[id];
            const bool isOpened = isOpen(id);
            if (visits == mostVisits) {
                term.above.push_back({"…"});
                return;
            }
            if (node.op == Op::Constant) {
                term.coefficient = divides ? term.coefficient / node.value : term.coefficient * node.value;
            } else if (isOpened && node.op == Op::Negate) {
                term.coefficient = -term.coefficient;
                pending.emplace_back(node.a, divides);
            } else if (isOpened && (node.op == Op::Multiply || node.op == Op::Chain || node.op == Op::Divide)) {
                pending.emplace_back(node.b, divides != (node.op == Op::Divide));
                pending.emplace_back(node.a, divides);
            } else if (isOpened && !divides && (isTest(id) || isFailedTest(id))) {
                term.conditions.push_back(condition(id));
            } else {
                (divides ? term.below : term.above).push_back(factor(id));
                term.last = id;
            }
        }
    }

    std::string condition(NodeId id) {
        const bool fails = !isTest(id);
        const Node& test = graph_[fails ? graph_[id].b : id];
        const char* sign = test.op == Op::Less ? (fails ? ">=" : "<") : (fails ? ">" : "<=");
        const Text left = sum(test.a);
        return fmt::format("{} {} {}", left.words, sign, sum(test.b).words);
    }

    Text factor(NodeId id) {
        const Node& node = graph_[id];
        if (!isOpen(id)) {
            return {nameOf_(id)};
        }
        if (node.op == Op::Add || node.op == Op::Subtract || isTest(id)) {
            return sum(id);
        }
        const Text a = sum(node.a);
        if (node.op == Op::Square || node.op == Op::Power) {
            const std::string exponent = node.op == Op::Square ? "2" : sum(node.b).within(Binding::Atom);
            return {a.within(Binding::Atom) + "^" + exponent, Binding::Product};
        }
        const std::string_view name = nameOfFunction(node.op == Op::Sign ? Op::Signum : node.op);
        return {isUnary(node.op) ? fmt::format("{}({})", name, a.words)
                                 : fmt::format("{}({}, {})", name, a.words, sum(node.b).words)};
    }

    const Expressions& graph_;
    const NodeNames& nameOf_;
    int sums_ = 0;
};

}  // namespace

std::string writeFormula(const Expressions& graph, NodeId root, const NodeNames& nameOf) {
    return FormulaWriter(graph, nameOf).sum(root).words;
}

}  // namespace vilab
