#include "language/syntax.h"

#include <fmt/format.h>

#include "language/compiler.h"
#include "language/parser.h"
#include "support/limits.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class SyntaxTest : public QObject {
    Q_OBJECT

private:
    using Kind = Syntax::Kind;

    /// Each node in angle brackets, each operand after its joint: a - 2b is <sum a -<product 2 b>>.
    static std::string shape(const Syntax& node) {
        static const std::map<Kind, std::string> labels{{Kind::Bracket, "bracket"},   {Kind::Power, "power"},
                                                        {Kind::Product, "product"},   {Kind::Sum, "sum"},
                                                        {Kind::Relation, "relation"}, {Kind::Missing, "?"}};
        std::string text = labels.contains(node.kind) ? labels.at(node.kind) : node.firstToken().text;
        for (const Syntax& operand : node.operands) {
            text += " " + (operand.joint != nullptr ? operand.joint->text : "") + shape(operand);
        }
        return node.operands.empty() ? text : "<" + text + (node.unclosed ? " unclosed>" : ">");
    }

    static std::string shapeOf(const std::string& text) { return shape(parseSyntax(text).root); }

    /// From the tree's structure alone, with a bracket around every operation and no implied product.
    static std::string fullyBracketed(const Syntax& node) {
        if (node.operands.empty()) {
            return node.kind == Kind::Number ? fmt::format("({})", node.firstToken().value) : node.firstToken().text;
        }
        std::string text = fullyBracketed(node.operands[0]);
        for (std::size_t i = 1; i < node.operands.size(); ++i) {
            const Syntax& operand = node.operands[i];
            const std::string unwritten = node.kind == Kind::Power ? "^" : "*";
            text += (operand.joint != nullptr ? operand.joint->text : unwritten) + fullyBracketed(operand);
            text = node.kind == Kind::Call ? text : fmt::format("({})", text);
        }
        if (node.kind == Kind::Call) {
            return fmt::format("{}({})", node.firstToken().text, text);
        }
        return node.kind == Kind::Signed ? fmt::format("({}{})", node.firstToken().text, text) : text;
    }

    /// Operands are not bracketed, so that precedence decides. Some of the results are refused.
    static std::string looseFormula(Random& random, int depth) {
        static const std::vector<std::string> leaves{"x1", "x₂", "a", "2", ".5", "1e-3", "x[1]", "sum(x)", "x1²"};
        static const std::vector<std::string> shapes{"A + B", "A − B",  "A*B",  "A / B",  "A^B",       "A**B", "-A",
                                                     "(A)",   "[A](B)", "3(A)", "sin(A)", "max(A, B)", "(A)⁻¹"};
        if (depth == 0) {
            return leaves[random.below(std::ssize(leaves))];
        }
        const std::string& shape = shapes[random.below(std::ssize(shapes))];
        const std::string half = replaceAll(shape, "A", looseFormula(random, depth - 1));
        return replaceAll(half, "B", looseFormula(random, static_cast<int>(random.below(depth))));
    }

    static std::string textOf(const std::string& text, Span span) {
        return text.substr(span.begin, span.end - span.begin);
    }

    /// Whether each node's span holds those of its operands, in order, and is a text with the node's own shape.
    static bool spansAgree(const std::string& text, const Syntax& node) {
        std::size_t done = node.span().begin;
        for (const Syntax& operand : node.operands) {
            if (operand.span().begin < done || operand.span().end > node.span().end || !spansAgree(text, operand)) {
                return false;
            }
            done = operand.span().end;
        }
        return node.firstToken().kind == Token::Kind::Superscript || shapeOf(textOf(text, node.span())) == shape(node);
    }

    static Scope smallScope() { return {.n = 2, .parameters = {{"a", 3}}}; }

    /// The blamed token and the cause.
    static std::string faultOf(const std::string& text) {
        try {
            Expressions graph;
            compileFormula(parseSyntax(text), smallScope(), graph);
        } catch (const UnknownNameError& error) {
            return fmt::format("{} | undeclared {}", textOf(text, error.span()), error.name());
        } catch (const FormulaError& error) {
            return fmt::format("{} | {}", textOf(text, error.span()), error.what());
        }
        return "no fault";
    }

private slots:
    void theTreeFollowsPrecedenceAndKeepsChainsFlat() {
        QCOMPARE(shapeOf("a - b + c"), "<sum a -b +c>");
        QCOMPARE(shapeOf("a - 2b/c"), "<sum a -<product 2 b /c>>");
        QCOMPARE(shapeOf("-x^2"), "<- <power x ^2>>");
        QCOMPARE(shapeOf("2^3**-a"), "<power 2 ^<power 3 **<- a>>>");
        QCOMPARE(shapeOf("x₁²y"), "<product <power x1 ²> y>");
        QCOMPARE(shapeOf("(a + b){c}"), "<product <bracket <sum a +b>> <bracket c>>");
        QCOMPARE(shapeOf("0 <= a + b ≤ 1"), "<relation 0 <=<sum a +b> ≤1>");
    }

    void theTreeNeedsNoScope() {
        QVERIFY(!parseSyntax("cost[s, t + 1] = norm(F(v))").fault);
        QCOMPARE(shapeOf("cost[s, t + 1] = norm(F(v))"), "<relation <cost s ,<sum t +1>> =<norm <F v>>>");
    }

    void spansCountBytes() {
        const SyntaxTree tree = parseSyntax(" ρ − sin(x₁) ");
        const Syntax& sine = tree.root.operands[1];
        QCOMPARE(tree.root.span(), (Span{1, 17}));
        QCOMPARE(sine.joint->span, (Span{4, 7}));
        QCOMPARE(sine.firstToken().span, (Span{8, 11}));
        QCOMPARE(sine.operands[0].span(), (Span{12, 16}));
    }

    void aTextWithAFaultHasATreeUpToIt() {
        QCOMPARE(shapeOf("a + sin(b *"), "<sum a +<sin <product b *?> unclosed>>");
        QCOMPARE(shapeOf("(a] + b"), "<bracket a unclosed>");
        QCOMPARE(shapeOf("a $ b"), "?");
        QCOMPARE(parseSyntax("(a] + b").fault.value().span(), (Span{2, 3}));
    }

    void theFirstFaultFromTheLeftIsReportedWithItsToken() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"x1 + price*(2", "price | undeclared price"},
            {"2κ₁", "κ₁ | undeclared κ1"},
            {"sinn(x1)", "sinn | undeclared sinn"},
            {"(x1 + a", "( | this bracket is never closed by ')'"},
            {"x1 22 + price", "22 | an operator is missing between 'x1' and '22'"},
            {"a(price)", "( | an operator is missing between 'a' and '('"},
            {"price + …", "… | the character '…' has no meaning in a formula"},
            {"x1 <= price", "<= | unexpected '<='"},
            {"x[1, 2]", ", | expected ']', but found ','"},
            {"x[1.5)", ") | expected ']', but found ')'"},
            {"max(x1", "max | max takes two or more arguments"},
            {"max(x1,", " | the formula ends too soon"},
            {"sin(x1, price)", "sin | sin takes one argument"},
            {"sum(x", "sum | sum takes x alone: write sum(x)"},
            {"sum(x]", "] | expected ')', but found ']'"}};
        for (const auto& [text, fault] : cases) {
            QCOMPARE(faultOf(text), fault);
        }
    }

    void aFormulaMeansWhatItsTreeSays() {
        Random random(1);
        int accepted = 0;
        for (int round = 0; round < 500; ++round) {
            const std::string text = looseFormula(random, 5);
            const SyntaxTree tree = parseSyntax(text);
            if (tree.fault) {
                continue;
            }
            ++accepted;
            QVERIFY2(spansAgree(text, tree.root), text.c_str());
            // In one graph, equal formulas are the same node.
            Expressions graph;
            const NodeId again = compileFormula(parseSyntax(fullyBracketed(tree.root)), smallScope(), graph);
            QVERIFY2(compileFormula(tree, smallScope(), graph) == again, text.c_str());
        }
        QCOMPARE_GE(accepted, 300);
    }

    void theLongestChainsAreOneNode() {
        for (const char* sign : {"+", "*", "/", "="}) {
            const SyntaxTree tree = parseSyntax(join(std::vector<std::string>(200'000, "x[1]"), sign));
            QVERIFY(!tree.fault);
            QCOMPARE(tree.root.operands.size(), 200'000U);
        }
    }

    void nestingIsLimitedWhateverNests() {
        const auto nested = [](const std::string& open, const std::string& inner, const std::string& close, int count) {
            return join(std::vector(count, open), "") + inner + join(std::vector(count, close), "");
        };
        for (const auto& [open, close] : {std::pair{"(", ")"}, {"sin(", ")"}, {"-", ""}, {"x1^", ""}}) {
            QCOMPARE(faultOf(nested(open, "sum(x)", close, limits::formulaNesting - 1)), "no fault");
            VERIFY_CONTAINS(faultOf(nested(open, "x1", close, limits::formulaNesting)), "nested too deeply");
        }
        VERIFY_CONTAINS(parseSyntax(nested("sum(", "x", ")", 100'000)).fault.value().what(), "nested too deeply");
    }
};

const bool syntaxTestAdded = addSuite<SyntaxTest>("syntax");

}  // namespace vilab::test

#include "syntax_test.moc"
