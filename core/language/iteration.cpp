// The statements of a typed method: param, start, and NAME = FORMULA.
#include "language/iteration.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "language/compiler.h"
#include "language/lines.h"
#include "language/names.h"
#include "language/parser.h"
#include "language/vector_compiler.h"
#include "language/vector_kinds.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// In the order in which they take effect.
enum class MethodPart { Parameter, Start, Step };

/// A statement less its first word, if that says what it is.
struct MethodStatement : TextLine {
    MethodPart part = MethodPart::Step;
};

MethodStatement classified(const TextLine& line) {
    MethodStatement statement{line};
    const std::string word(splitWords(line.text).front());
    const std::string_view rest = trim(std::string_view(line.text).substr(word.size()));
    // start = x assigns to a name.
    if ((word == "param" || word == "start" || word == "let") && !rest.starts_with('=')) {
        statement.part =
            word == "param" ? MethodPart::Parameter : (word == "start" ? MethodPart::Start : MethodPart::Step);
        statement.offset += line.text.size() - rest.size();
        statement.text = rest;
    }
    return statement;
}

/// Throws unless it begins with NAME =.
SyntaxTree parseAssignment(std::string_view text) {
    SyntaxTree tree = parseSyntax(text, Purpose::ForMethods);
    const std::vector<Syntax>& sides = tree.root.operands;
    if (tree.root.kind == Syntax::Kind::Relation && sides[0].kind == Syntax::Kind::Name &&
        sides[1].isJoinedBy(Token::Kind::Equal)) {
        return tree;
    }
    // The lexer leaves the end alone if it has met a fault.
    if (tree.tokens.size() == 1 && tree.fault && !text.empty()) {
        throw FormulaError(*tree.fault);
    }
    const std::size_t equals = std::min(text.find('='), text.size());
    throw FormulaError("a line is NAME = FORMULA, as in x = P(x - 0.1*F(x)), and may begin with param or start",
                       {0, trim(text.substr(0, equals)).size()});
}

/// A number, which may be a formula such as 1/3. It is the part of `whole` that `text` refers to.
double constantIn(std::string_view whole, std::string_view text) {
    return readingAt(text.data() - whole.data(), [&] {
        const Scope scope{.parameters = {{"inf", infinity}}};
        const SyntaxTree tree = scope.parse(trim(text) == "∞" ? "inf" : text);
        for (const Token& token : tree.tokens) {
            if (token.kind == Token::Kind::Name && (&token + 1)->kind != Token::Kind::Open && token.text != "inf" &&
                token.text != "pi" && token.text != "π") {
                throw FormulaError("a param is a plain number; a value that follows from others goes in a start line",
                                   token.span);
            }
        }
        Expressions graph;
        const NodeId root = compileFormula(tree, scope, graph);
        if (!graph.isConstant(root) || std::isnan(graph[root].value)) {
            throw FormulaError("this is not a number", {0, text.size()});
        }
        return graph[root].value;
    });
}

/// Where the word "in" stands by itself; the text's size if nowhere.
std::size_t placeOfRange(std::string_view text) {
    for (std::size_t at = text.find(" in"); at != std::string_view::npos; at = text.find(" in", at + 1)) {
        if (at + 3 == text.size() || !isAsciiLetter(text[at + 3])) {
            return at + 1;
        }
    }
    return text.size();
}

/// `range` is the part of `text` after "in".
void readRange(std::string_view text, std::string_view range, Iteration::Parameter& parameter) {
    const Span span{text.size() - range.size(), text.size()};
    const std::size_t comma = range.find(',');
    if (comma == std::string_view::npos || (range.front() != '[' && range.front() != '(') ||
        (range.back() != ']' && range.back() != ')')) {
        throw FormulaError("a range is written in [0, 1], with a round bracket at an end that is left out", span);
    }
    parameter.low = constantIn(text, range.substr(1, comma - 1));
    parameter.high = constantIn(text, range.substr(comma + 1, range.size() - comma - 2));
    parameter.includesLow = range.front() == '[' && std::isfinite(parameter.low);
    parameter.includesHigh = range.back() == ']' && std::isfinite(parameter.high);
    if (parameter.low >= parameter.high) {
        throw FormulaError("a range must go from its lower end to its upper one", span);
    }
}

Iteration::Parameter readParameter(const MethodStatement& statement, VectorCompiler& compiler) {
    const std::string blanked = replaceAll(statement.text, "\t", " ");
    const std::string_view text = blanked;
    const std::size_t in = placeOfRange(text);
    const SyntaxTree tree = parseAssignment(text.substr(0, in));
    const Token& name = tree.root.firstToken();
    if (std::ranges::count(splitWords("start method stop tol max_steps time_limit"), name.text) > 0) {
        throw FormulaError(fmt::format("{} is a setting of every run; choose another name", inQuotes(name.text)),
                           name.span);
    }
    Iteration::Parameter parameter{name.text, statement.comment};
    const std::size_t begin = tree.root.operands[1].joint->span.end;
    if (const std::size_t second = text.find('=', begin); second != std::string_view::npos) {
        throw FormulaError("each param needs a line of its own", {second, second + 1});
    }
    const std::string_view typed = trim(text.substr(begin, in - begin));
    const std::size_t offset = statement.offset + (typed.data() - text.data());
    parameter.valueSpan = {offset, offset + typed.size()};
    parameter.value = constantIn(text, text.substr(begin, in - begin));
    if (in < text.size()) {
        readRange(text, trim(text.substr(in + 2)), parameter);
    }
    const double value = parameter.value;
    if (!(value > parameter.low || (parameter.includesLow && value == parameter.low)) ||
        !(value < parameter.high || (parameter.includesHigh && value == parameter.high))) {
        throw FormulaError(std::isfinite(value) ? fmt::format("{} lies outside its range", exactText(value))
                                                : "a param must be finite",
                           tree.root.operands[1].span());
    }
    parameter.slot = compiler.declareNumber(name, value);
    return parameter;
}

Iteration::Line readLine(const MethodStatement& statement, VectorCompiler& compiler) {
    const SyntaxTree tree = parseAssignment(statement.text);
    std::vector<std::string> words;
    std::ranges::transform(splitWords(statement.text), std::back_inserter(words),
                           [](std::string_view word) { return std::string(word); });
    Iteration::Line line{tree.root.firstToken().text, join(words, " "), statement.comment, statement.number};
    compiler.compileAssignment(tree, statement.part == MethodPart::Start, line);
    return line;
}

void addStatement(const MethodStatement& statement, VectorCompiler& compiler, Iteration& iteration) {
    if (statement.part == MethodPart::Parameter) {
        iteration.parameters.push_back(readParameter(statement, compiler));
    } else {
        iteration.lines.push_back(readLine(statement, compiler));
        iteration.startLines += statement.part == MethodPart::Start ? 1 : 0;
    }
    if (iteration.lines.size() > limits::methodLines || iteration.parameters.size() > limits::methodParameters) {
        throw FormulaError(
            fmt::format("a method has at most {} lines and {} params", limits::methodLines, limits::methodParameters),
            {0, statement.text.size()});
    }
}

}  // namespace

Iteration readIteration(std::string_view text) {
    if (text.size() > limits::methodBytes) {
        throw FormulaError(
            fmt::format("the method is {} characters long; the limit is {}", text.size(), limits::methodBytes));
    }
    const TextLines all = splitIntoStatements(text);
    std::vector<MethodStatement> statements;
    std::set<std::string> assigned;
    for (const TextLine& line : all.lines) {
        const std::string& rest = statements.emplace_back(classified(line)).text;
        assigned.emplace(withGreekLetter(trim(std::string_view(rest).substr(0, rest.find('=')))));
    }
    std::ranges::stable_sort(statements, {}, &MethodStatement::part);
    Iteration iteration{std::string(text), all.heading};
    VectorCompiler compiler(iteration, std::move(assigned));
    for (const MethodStatement& statement : statements) {
        readingAt(statement.offset, [&] { addStatement(statement, compiler, iteration); });
    }
    if (std::none_of(iteration.lines.begin() + iteration.startLines, iteration.lines.end(),
                     [](const Iteration::Line& line) { return line.target == Iteration::x; })) {
        const std::size_t end = all.lines.empty() ? 0 : all.lines.back().offset + all.lines.back().text.size();
        throw FormulaError("no line of the step sets x; add one such as x = P(x - 0.1*F(x))", {end, end});
    }
    tellPointsFromDirections(iteration);
    return iteration;
}

}  // namespace vilab
