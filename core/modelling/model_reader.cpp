#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "language/parser.h"
#include "modelling/declaration_reader.h"
#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Two names side by side are no formula, so the first was meant for a keyword.
void refuseForeignKeyword(std::span<const Token> tokens) {
    if (tokens.size() < 3 || tokens[0].kind != Token::Kind::Name || tokens[1].kind != Token::Kind::Name ||
        !keywordOfStatement(tokens).empty()) {
        return;
    }
    const std::string word = lowerCase(tokens[0].text);
    const std::string next = lowerCase(tokens[1].text);
    const auto isObjective = [](const std::string& text) { return text.starts_with("min") || text.starts_with("max"); };
    if (isObjective(word) || isObjective(next)) {
        throw FormulaError("write 'x minimizes FORMULA' or 'x maximizes FORMULA', with the variable that is chosen",
                           tokens[isObjective(word) ? 0 : 1].span);
    }
    if (next.starts_with("compl") || next.starts_with("perp")) {
        throw FormulaError("write 'x perp FORMULA'", tokens[1].span);
    }
    if (word == "subject" || word == "constraint") {
        throw FormulaError("a constraint needs no keyword: write the relation alone", tokens[0].span);
    }
    for (const std::string_view keyword : {"set", "param", "var", "let", "start"}) {
        if (word.starts_with(keyword)) {
            throw FormulaError(fmt::format("{} is no keyword; did you mean '{}'?", inQuotes(tokens[0].text), keyword),
                               tokens[0].span);
        }
    }
}

/// What the whole text tells before any statement is read.
struct Foresight {
    std::map<std::string, int> linesOfNames;
    /// Of the sets that follow an `in`.
    std::map<std::string, std::size_t> arities;

    void look(const SyntaxTree& tree, int line) {
        const std::string_view keyword = keywordOfStatement(tree.tokens);
        const bool declares = !keyword.empty() && keyword != "start" && keyword != "place";
        int depth = 0;
        for (std::size_t i = 1; declares && i < tree.tokens.size() && tree.tokens[i].kind != Token::Kind::For; ++i) {
            const Token& token = tree.tokens[i];
            depth += token.kind == Token::Kind::Open ? 1 : (token.kind == Token::Kind::Close ? -1 : 0);
            if (token.kind == Token::Kind::Name && depth == 0 &&
                (i == 1 || tree.tokens[i - 1].kind == Token::Kind::Comma)) {
                linesOfNames.try_emplace(token.text, line);
            }
        }
        findArities(tree.root);
    }

    void findArities(const Syntax& node) {
        if (node.kind == Syntax::Kind::Membership && node.operands[1].kind == Syntax::Kind::Name) {
            arities.try_emplace(node.operands[1].firstToken().text, partsOfTuple(node.operands[0]).size());
        }
        for (const Syntax& operand : node.operands) {
            findArities(operand);
        }
    }
};

/// Reads the statements that declare nothing.
class StatementReader {
public:
    StatementReader(StatementInHand& in, Resolver& resolver, ModelFiles& files)
        : in_(in), resolver_(resolver), files_(files) {}

    void readPlain() {
        const std::span<const Syntax> items = in_.items();
        const Syntax& last = items.back();
        if (!in_.hasVerb()) {
            for (const Syntax& item : items) {
                if (item.kind == Syntax::Kind::Relation && !resolver_.isVariable(item.operands[0]) &&
                    resolver_.isVariable(item.operands[1])) {
                    refuseBoundAcrossComma(item, items);
                }
                readConstraint(item);
            }
            return;
        }
        if (last.isJoinedBy(Token::Kind::Perp) && items.size() > 2) {
            throw FormulaError("each variable needs a 'perp' of its own", items[1].joint->span);
        }
        for (const Syntax& subject : items.first(items.size() - 1)) {
            readCondition(subject, last);
        }
    }

    void readStart() {
        for (const Syntax& item : in_.items()) {
            const auto [left, right] = sidesOfDefinition(item, "start x = 1");
            ModelStatement start = open(Kind::Start);
            start.startNumber = numberOfStart(in_.tree.tokens);
            start.target = variable(*left, "start");
            if (right->kind == Syntax::Kind::Text || isBracket(*right, "[")) {
                if (left->kind != Syntax::Kind::Name || start.target.operands.empty() || in_.loop() != nullptr) {
                    throw FormulaError("a list or a file starts a whole block, as in start q = [1, 2, 3]",
                                       right->span());
                }
                readData(start, *right, left->firstToken().text, resolver_, files_);
            } else {
                start.formula = resolver_.formula(*right);
            }
            in_.add(std::move(start), resolver_);
        }
    }

    void readPlace() {
        constexpr std::string_view example = "place north = (0, 1)";
        for (const Syntax& item : in_.items()) {
            const auto [left, right] = sidesOfDefinition(item, example);
            if (partsOfTuple(*right).size() != 2) {
                throw FormulaError(fmt::format("a place has two coordinates, as in {}", example), right->span());
            }
            ModelStatement place = open(Kind::Place);
            place.target = resolver_.member(*left);
            place.formula = {ModelTerm::Kind::List, right->span()};
            for (const Syntax& coordinate : right->operands) {
                place.formula->operands.push_back(resolver_.formula(coordinate));
            }
            in_.add(std::move(place), resolver_);
        }
    }

private:
    using Kind = ModelStatement::Kind;

    /// With the indices of its `for` in scope. Without one, it may have whole blocks, which then give it a loop.
    ModelStatement open(Kind kind) {
        in_.wholeBlocks = {};
        ModelStatement statement = in_.begin(kind, resolver_);
        if (in_.loop() == nullptr) {
            resolver_.takeWholeBlocks(in_.wholeBlocks);
        }
        return statement;
    }

    ModelTerm variable(const Syntax& node, std::string_view word) {
        if (resolver_.isVariable(node)) {
            return resolver_.formula(node);
        }
        // An unknown name has a better message.
        resolver_.formula(node);
        throw FormulaError(fmt::format("{} is no variable, and '{}' needs one{}", inQuotes(resolver_.written(node)),
                                       word, word == "start" ? "" : " before it"),
                           node.span());
    }

    [[noreturn]] void refuseBareFormula(const Syntax& item) {
        const Token& first = item.firstToken();
        if (first.kind == Token::Kind::Plus || first.kind == Token::Kind::Minus || first.kind == Token::Kind::AtMost ||
            first.kind == Token::Kind::AtLeast) {
            throw FormulaError(fmt::format("if this goes on from the line above, put the {} at the end of that line",
                                           inQuotes(first.text)),
                               first.span);
        }
        if (item.kind != Syntax::Kind::Membership && item.kind != Syntax::Kind::Logic) {
            // An unknown name has a better message.
            open(Kind::Constraint);
            resolver_.formula(item);
        }
        throw FormulaError(
            "this says nothing yet: write 'x perp FORMULA', 'x minimizes FORMULA', or a constraint with <=, >= or =",
            item.span());
    }

    void readConstraint(const Syntax& item) {
        if (item.kind != Syntax::Kind::Relation) {
            refuseBareFormula(item);
        }
        ModelStatement constraint = open(Kind::Constraint);
        constraint.formula = {ModelTerm::Kind::Comparison, item.span()};
        for (const Syntax& side : item.operands) {
            constraint.formula->operands.push_back(resolver_.formula(side));
            constraint.formula->operands.back().sign = signBefore(side);
        }
        constraint.text = resolver_.written(item);
        in_.add(std::move(constraint), resolver_);
    }

    /// In "0 <= x perp F >= 0" the subject is the variable with its bounds.
    const Syntax& readBoundsOf(const Syntax& subject) {
        const auto isVariable = [this](const Syntax& side) { return resolver_.isVariable(side); };
        if (subject.kind != Syntax::Kind::Relation || std::ranges::count_if(subject.operands, isVariable) != 1) {
            return subject;
        }
        readConstraint(subject);
        return *std::ranges::find_if(subject.operands, isVariable);
    }

    void readCondition(const Syntax& subject, const Syntax& formula) {
        const bool isPerp = formula.isJoinedBy(Token::Kind::Perp);
        const Syntax& chosen = readBoundsOf(subject);
        ModelStatement condition = open(
            isPerp ? Kind::Perp : (formula.isJoinedBy(Token::Kind::Minimizes) ? Kind::Minimizes : Kind::Maximizes));
        if (chosen.kind == Syntax::Kind::Relation) {
            throw FormulaError(
                fmt::format("a variable stands before '{}', and its formula after it", formula.joint->text),
                chosen.span());
        }
        condition.target = variable(chosen, formula.joint->text);
        if (condition.target.operands.empty() || chosen.kind != Syntax::Kind::Name) {
            // One variable cannot be paired with each element of a block.
            resolver_.takeNoWholeBlocks();
        }
        if (formula.kind != Syntax::Kind::Relation) {
            condition.formula = resolver_.formula(formula);
        } else if (!isPerp || formula.operands.size() > 2) {
            throw FormulaError(isPerp ? "'perp' takes one relation; the bounds belong to the variable"
                                      : "an objective is a formula; write a constraint on a line of its own",
                               formula.operands.back().joint->span);
        } else {
            const Token::Kind sign = signBefore(formula.operands[1]);
            ModelTerm difference{ModelTerm::Kind::Chain, formula.span()};
            difference.operands.push_back(resolver_.formula(formula.operands[0]));
            difference.operands.push_back(resolver_.formula(formula.operands[1]));
            if (sign == Token::Kind::AtMost) {
                std::swap(difference.operands[0], difference.operands[1]);
            }
            difference.operands[1].joint = Op::Subtract;
            condition.formula = std::move(difference);
            condition.isInequality = sign != Token::Kind::Equal;
        }
        in_.add(std::move(condition), resolver_);
    }

    StatementInHand& in_;
    Resolver& resolver_;
    ModelFiles& files_;
};

void remarkOnUnusedParameters(Model& model) {
    std::set<int> read;
    for (const ModelStatement& statement : model.statements) {
        read.insert(statement.reads.begin(), statement.reads.end());
    }
    for (int id = 0; id < std::ssize(model.symbols); ++id) {
        if (const ModelSymbol& symbol = model.symbols[id]; symbol.isSettable && !read.contains(id)) {
            model.remarks.push_back(
                {symbol.span, fmt::format("the parameter {} is never used", inQuotes(symbol.name))});
        }
    }
}

void markCounts(Model& model, const std::vector<int>& counting) {
    for (const int symbol : std::set(counting.begin(), counting.end())) {
        const auto parameter = std::ranges::find(model.parameters, model.symbols[symbol].name, &Parameter::name);
        if (parameter != model.parameters.end() && parameter->value == std::floor(parameter->value)) {
            parameter->isWhole = true;
            parameter->min = parameter->hasSlider ? parameter->min : std::min(parameter->value, 1.0);
        }
    }
}

}  // namespace

SyntaxTree parseStatement(const TextLine& line) {
    SyntaxTree tree = parseSyntax(line.text, Purpose::ForModels);
    const auto moved = [&](Span span) { return Span{span.begin + line.offset, span.end + line.offset}; };
    for (Token& token : tree.tokens) {
        token.span = moved(token.span);
    }
    if (tree.fault) {
        tree.fault = FormulaError(tree.fault->what(), moved(tree.fault->span()));
    }
    return tree;
}

Model readModel(std::string_view text, ModelFiles& files) {
    const TextLines all = splitIntoStatements(text, Purpose::ForModels);
    Model model{all.heading};
    std::deque<SyntaxTree> trees;
    Foresight foresight;
    for (const TextLine& line : all.lines) {
        checkErrand();
        foresight.look(trees.emplace_back(parseStatement(line)), line.number);
    }
    Resolver resolver(model, std::move(foresight.linesOfNames));
    for (const TextLine& line : all.lines) {
        checkErrand();
        const SyntaxTree& tree = trees.front();
        if (tree.fault) {
            refuseForeignKeyword(tree.tokens);
            throw FormulaError(*tree.fault);
        }
        const std::size_t lineBegins = text.substr(0, line.offset).rfind('\n') + 1;
        StatementInHand in{model, tree,
                           placeAfter({"", line.number, 1}, text.substr(lineBegins, line.offset - lineBegins))};
        resolver.beginStatement(line);
        const std::string_view keyword = keywordOfStatement(tree.tokens);
        if (!keyword.empty() && in.hasVerb()) {
            throw FormulaError(fmt::format("'{}' needs a line of its own", in.items().back().joint->text),
                               in.items().back().joint->span);
        }
        StatementReader reader(in, resolver, files);
        if (keyword.empty()) {
            reader.readPlain();
        } else if (keyword == "start") {
            reader.readStart();
        } else if (keyword == "place") {
            reader.readPlace();
        } else {
            readDeclaration(in, resolver, files, foresight.arities);
        }
        model.lines.push_back(writtenText(line.text, {0, line.text.size()}));
        trees.pop_front();
    }
    if (std::ranges::count(model.symbols, ModelSymbol::Kind::Var, &ModelSymbol::kind) == 0) {
        throw FormulaError("the model has no variables; declare them, as in 'var x, y'");
    }
    remarkOnUnusedParameters(model);
    markCounts(model, resolver.counting());
    return model;
}

}  // namespace vilab
