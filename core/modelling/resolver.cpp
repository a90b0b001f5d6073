#include "modelling/resolver.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "language/names.h"
#include "language/parser.h"
#include "support/text.h"

namespace vilab {
namespace {

using TermKind = ModelTerm::Kind;

ModelTerm termOf(TermKind kind, Span span, ModelTerm operand) {
    ModelTerm term{kind, span};
    term.operands.push_back(std::move(operand));
    return term;
}

ModelTerm functionOf(std::string_view name, Span span, ModelTerm operand) {
    ModelTerm term = termOf(TermKind::Function, span, std::move(operand));
    term.function = findFunction(name);
    return term;
}

/// "q[i]" or "ship[i, j]".
std::string withIndices(const ModelSymbol& symbol) {
    return symbol.name + (symbol.arity == 1 ? "[i]" : (symbol.arity == 2 ? "[i, j]" : "[i, j, …]"));
}

void collectSlots(const ModelLoop& loop, int end, std::vector<int>& slots) {
    for (const Binder& binder : loop.binders) {
        collectSlots(binder.set, end, slots);
    }
    if (loop.condition) {
        collectSlots(*loop.condition, end, slots);
    }
}

/// Looks among the conditions that must all hold for one that gives an index of the binder a value known before it.
void findKnownIndex(Binder& binder, const ModelTerm& condition) {
    if (condition.kind == TermKind::All) {
        for (const ModelTerm& part : condition.operands) {
            findKnownIndex(binder, part);
        }
    }
    if (condition.kind != TermKind::Comparison || condition.operands.size() != 2 ||
        condition.operands[1].sign != Token::Kind::Equal) {
        return;
    }
    for (const std::size_t side : {0, 1}) {
        const ModelTerm& index = condition.operands[side];
        const ModelTerm& other = condition.operands[1 - side];
        const int position = index.id - binder.firstSlot;
        // Anything more could fail to have a value, in a case that an earlier condition keeps out.
        const bool isKnown =
            other.kind == TermKind::Constant || (other.kind == TermKind::Index && other.id < binder.firstSlot);
        if (index.kind == TermKind::Index && position >= 0 && position < static_cast<int>(binder.set.arity) &&
            isKnown) {
            binder.known = other;
            binder.positionOfKnown = position;
        }
    }
}

}  // namespace

bool isBracket(const Syntax& node, std::string_view opening) {
    return node.kind == Syntax::Kind::Bracket && node.openingBracket().text == opening;
}

std::span<const Syntax> partsOfTuple(const Syntax& node) {
    return isBracket(node, "(") && node.operands.size() > 1 ? std::span(node.operands) : std::span(&node, 1);
}

std::string indicesText(std::size_t count) {
    return count == 1 ? "1 index" : fmt::format("{} indices", count);
}

void collectSlots(const SetTerm& set, int end, std::vector<int>& slots) {
    for (const ModelTerm& term : set.terms) {
        collectSlots(term, end, slots);
    }
    if (set.loop) {
        collectSlots(*set.loop, end, slots);
    }
}

void collectSlots(const ModelTerm& term, int end, std::vector<int>& slots) {
    if (term.kind == TermKind::Index && term.id < end && std::ranges::count(slots, term.id) == 0) {
        slots.push_back(term.id);
    }
    for (const ModelTerm& operand : term.operands) {
        collectSlots(operand, end, slots);
    }
    if (term.loop) {
        collectSlots(*term.loop, end, slots);
    }
    if (term.set) {
        collectSlots(*term.set, end, slots);
    }
}

std::string writtenText(std::string_view statement, Span span) {
    std::string text;
    for (const std::string_view word : splitWords(statement.substr(span.begin, span.end - span.begin))) {
        text += text.empty() ? "" : " ";
        text += word;
    }
    return text;
}

void Resolver::beginStatement(const TextLine& line) {
    text_ = line.text;
    offset_ = line.offset;
    line_ = line.number;
}

void Resolver::closeLoops() {
    slots_.clear();
    ofWholeBlocks_ = nullptr;
}

std::vector<int> Resolver::takeReads() {
    return std::exchange(reads_, {});
}

std::string Resolver::written(const Syntax& node) const {
    const Span span = node.span();
    return writtenText(text_, {span.begin - offset_, std::max(span.begin, span.end) - offset_});
}

int Resolver::findSymbol(const Token& name) const {
    for (const std::string& spelling : spellingsOf(name)) {
        if (const auto found = symbols_.find(spelling); found != symbols_.end()) {
            return found->second;
        }
    }
    return -1;
}

int Resolver::declare(ModelSymbol symbol) {
    if (isReservedFunction(symbol.name) || symbol.name == "prod") {
        throw FormulaError(fmt::format("{} is the name of a function", inQuotes(symbol.name)), symbol.span);
    }
    const auto [entry, added] = symbols_.try_emplace(symbol.name, static_cast<int>(model_.symbols.size()));
    if (!added) {
        const bool isInPieces = symbol.arity > 0 && symbol.kind == model_.symbols[entry->second].kind &&
                                (symbol.kind == ModelSymbol::Kind::Let || symbol.kind == ModelSymbol::Kind::Param);
        throw FormulaError(
            fmt::format("{} is already declared on line {}{}", inQuotes(symbol.name),
                        model_.symbols[entry->second].line,
                        isInPieces ? "; give all its elements at once, with if(t = 1, a, b) for cases" : ""),
            symbol.span);
    }
    model_.symbols.push_back(std::move(symbol));
    return entry->second;
}

int Resolver::findSlot(const std::string& name) const {
    const auto found = std::find(slots_.rbegin(), slots_.rend(), name);
    return static_cast<int>(slots_.rend() - found) - 1;
}

bool Resolver::isIndex(const Syntax& node) const {
    return node.kind == Syntax::Kind::Name && findSlot(node.firstToken().text) >= 0;
}

bool Resolver::names(const Syntax& node, ModelSymbol::Kind kind) const {
    const bool hasName = node.kind == Syntax::Kind::Name || node.kind == Syntax::Kind::Call;
    const int symbol = hasName && !isIndex(node) ? findSymbol(node.firstToken()) : -1;
    return symbol >= 0 && model_.symbols[symbol].kind == kind;
}

bool Resolver::isSet(const Syntax& node) const {
    return node.kind == Syntax::Kind::Range || isBracket(node, "{") || names(node, ModelSymbol::Kind::Set);
}

bool Resolver::isVariable(const Syntax& node) const {
    return names(node, ModelSymbol::Kind::Var);
}

void Resolver::refuseUnknown(const Token& name, bool hasIndices) const {
    const std::string& text = name.text;
    if (const auto later = linesOfNames_.find(text); later != linesOfNames_.end()) {
        if (later->second == line_) {
            throw FormulaError(
                fmt::format("{} is used on the line that declares it; what depends on itself, as a stock "
                            "does on the last period's, is a var with an equation after its perp",
                            inQuotes(text)),
                name.span);
        }
        throw FormulaError(fmt::format("{} is used before line {} has declared it", inQuotes(text), later->second),
                           name.span);
    }
    const std::size_t digits = text.find_last_not_of("0123456789") + 1;
    const std::string stem = text.substr(0, digits > 1 && text[digits - 1] == '_' ? digits - 1 : digits);
    std::string hint;
    if (const auto block = symbols_.find(stem); block != symbols_.end() && model_.symbols[block->second].arity == 1) {
        hint = fmt::format("; write {}[{}] for an element", stem, text.substr(digits));
    } else if (findFunction(text) != nullptr) {
        hint = fmt::format("; the function needs brackets, as in {}(…)", text);
    } else {
        std::vector<std::string> known = model_.names.all();
        for (const auto& symbol : symbols_) {
            known.push_back(symbol.first);
        }
        // A single letter is near every other.
        const std::string near = characterCount(text) > 1 ? suggestion(text, known) : "";
        hint = near.starts_with("; did you mean") ? near : "";
    }
    const std::string cause = fmt::format("unknown name {}{}", inQuotes(text), hint);
    if (hasIndices) {
        throw FormulaError(cause, name.span);
    }
    throw UnknownNameError(cause, name.span, text);
}

ModelTerm Resolver::formula(const Syntax& node) {
    switch (node.kind) {
        case Syntax::Kind::Number: return {.span = node.span(), .constant = ModelValue::of(node.firstToken().value)};
        case Syntax::Kind::Name: return named(node);
        case Syntax::Kind::Call: return call(node);
        case Syntax::Kind::Power:
        case Syntax::Kind::Product:
        case Syntax::Kind::Sum: return chain(node);
        case Syntax::Kind::Bracket:
            if (node.operands.size() == 1) {
                return formula(node.operands[0]);
            }
            throw FormulaError(isBracket(node, "(") ? "a formula is one number, and not several between commas; "
                                                      "write decimals with a point"
                                                    : "a list cannot stand here; declare it first, as in "
                                                      "param c[S] = [1, 2, 3]",
                               node.span());
        case Syntax::Kind::Signed:
            if (node.firstToken().kind == Token::Kind::Plus) {
                return formula(node.operands[0]);
            }
            if (node.firstToken().kind == Token::Kind::Minus) {
                ModelTerm negated = termOf(TermKind::Function, node.span(), formula(node.operands[0]));
                negated.op = Op::Negate;
                return negated;
            }
            break;
        case Syntax::Kind::Text: return member(node);
        case Syntax::Kind::Range: throw FormulaError("a range is a set, and cannot stand in a formula", node.span());
        case Syntax::Kind::Loop:
            throw FormulaError("'for' belongs at the end of a statement, or inside sum(…), prod(…), min(…) or max(…)",
                               node.operands[1].joint->span);
        default: break;
    }
    throw FormulaError("a condition is no number; write if(condition, 1, 0)", node.span());
}

ModelTerm Resolver::member(const Syntax& node) {
    const Token& token = node.firstToken();
    if (node.kind == Syntax::Kind::Text) {
        const auto id = model_.names.find(token.text);
        if (!id) {
            throw FormulaError(fmt::format("no set has the member {}{}", inQuotes(token.text),
                                           suggestion(token.text, model_.names.all())),
                               token.span);
        }
        return {.span = token.span, .constant = ModelValue::named(*id)};
    }
    if (node.kind != Syntax::Kind::Name || isIndex(node)) {
        return formula(node);
    }
    const int symbol = findSymbol(token);
    const auto id = model_.names.find(token.text);
    const bool isParam = symbol >= 0 && model_.symbols[symbol].kind == ModelSymbol::Kind::Param;
    if (id && (!isParam || model_.symbols[symbol].arity > 0)) {
        return {.span = token.span, .constant = ModelValue::named(*id)};
    }
    ModelTerm term = named(node);
    term.member = id.value_or(-1);
    return term;
}

ModelTerm Resolver::named(const Syntax& node) {
    const Token& name = node.firstToken();
    if (isIndex(node)) {
        return {.kind = TermKind::Index, .span = name.span, .id = findSlot(name.text)};
    }
    if (const int symbol = findSymbol(name); symbol >= 0) {
        const ModelSymbol& declared = model_.symbols[symbol];
        return declared.arity > 0 && declared.kind != ModelSymbol::Kind::Set ? wholeBlock(symbol, name.span)
                                                                             : element(node, symbol);
    }
    if (const auto id = model_.names.find(name.text)) {
        return {.span = name.span, .constant = ModelValue::named(*id)};
    }
    if (name.text == "pi" || name.text == "π" || (name.isBuiltIn && name.text == "e")) {
        return {.span = name.span, .constant = ModelValue::of(name.text == "e" ? std::numbers::e : std::numbers::pi)};
    }
    if (lowerCase(name.text) == "inf" || lowerCase(name.text) == "infinity") {
        return {.span = name.span, .constant = ModelValue::of(infinity)};
    }
    refuseUnknown(name, false);
}

ModelTerm Resolver::wholeBlock(int symbol, Span span) {
    const ModelSymbol& block = model_.symbols[symbol];
    if (ofWholeBlocks_ == nullptr) {
        throw FormulaError(
            fmt::format("{} needs {} here, as in {}", block.name, indicesText(block.arity), withIndices(block)), span);
    }
    reads_.push_back(symbol);
    ModelLoop& loop = *ofWholeBlocks_;
    if (loop.binders.empty()) {
        addBinder(loop, {SetTerm::Kind::Declared, span, block.name, block.arity, symbol});
    } else {
        const Binder& last = loop.binders.back();
        const std::size_t arity = last.firstSlot + last.set.arity - loop.binders.front().firstSlot;
        if (arity != block.arity) {
            throw FormulaError(fmt::format("{} has {}, and cannot be taken element by element with something that has "
                                           "{}; write the indices, as in sum(A[i, j] * x[j] for j in S)",
                                           block.name, indicesText(block.arity), arity),
                               span);
        }
        loop.alongside.emplace_back(symbol, span);
    }
    ModelTerm term{.kind = TermKind::Element, .span = span, .id = symbol};
    for (int position = 0; position < static_cast<int>(block.arity); ++position) {
        term.operands.push_back({.kind = TermKind::Index, .span = span, .id = loop.binders[0].firstSlot + position});
    }
    return term;
}

ModelTerm Resolver::element(const Syntax& node, int symbol) {
    const ModelSymbol& declared = model_.symbols[symbol];
    const Token& name = node.firstToken();
    if (declared.kind == ModelSymbol::Kind::Set) {
        throw FormulaError(
            fmt::format("{0} is a set, and no number; write sum(1 for i in {0}) for its size", name.text), name.span);
    }
    reads_.push_back(symbol);
    ModelTerm term{.kind = TermKind::Element, .span = node.span(), .id = symbol};
    for (const Syntax& operand : node.operands) {
        for (const Syntax& index : partsOfTuple(operand)) {
            try {
                term.operands.push_back(member(index));
            } catch (const UnknownNameError& error) {
                const bool looksLikeIndex = characterCount(error.name()) == 1;
                throw FormulaError(error.what() + (looksLikeIndex ? fmt::format("; an index needs its set, as in 'for "
                                                                                "{} in S'",
                                                                                error.name())
                                                                  : ""),
                                   error.span());
            }
        }
    }
    if (term.operands.size() != declared.arity) {
        throw FormulaError(
            fmt::format("{} has {}, but is given {}", name.text, indicesText(declared.arity), term.operands.size()),
            node.span());
    }
    return term;
}

ModelTerm Resolver::chain(const Syntax& node) {
    const Syntax& first = node.operands[0];
    if (node.kind == Syntax::Kind::Power && first.kind == Syntax::Kind::Name && first.firstToken().text == "e" &&
        !isIndex(first) && findSymbol(first.firstToken()) < 0) {
        return functionOf("exp", node.span(), formula(node.operands[1]));
    }
    ModelTerm term{TermKind::Chain, node.span()};
    for (const Syntax& operand : node.operands) {
        term.operands.push_back(formula(operand));
        term.operands.back().joint = operationBefore(operand, node.kind);
    }
    return term;
}

ModelTerm Resolver::call(const Syntax& node) {
    const Token& name = node.firstToken();
    if (name.kind == Token::Kind::If) {
        if (node.operands.size() != 3) {
            throw FormulaError("if takes a condition and two formulas: if(condition, a, b)", name.span);
        }
        ModelTerm choice = termOf(TermKind::Choice, node.span(), condition(node.operands[0]));
        choice.operands.push_back(formula(node.operands[1]));
        choice.operands.push_back(formula(node.operands[2]));
        return choice;
    }
    const int symbol = findSymbol(name);
    if (findSlot(name.text) >= 0 || (symbol >= 0 && model_.symbols[symbol].arity == 0)) {
        throw FormulaError(fmt::format("{0} is one number, and takes no index; write {0}*(…) for a product", name.text),
                           name.span);
    }
    if (symbol >= 0) {
        return element(node, symbol);
    }
    const FormulaFunction* function = findFunction(name.text);
    if (name.text == "sum" || name.text == "prod") {
        return fold(node, name.text == "sum" ? Op::Add : Op::Multiply);
    }
    if (function == nullptr) {
        if (node.openingBracket().text == "(" && !linesOfNames_.contains(name.text)) {
            throw FormulaError(whyNoFunction(name.text), name.span);
        }
        refuseUnknown(name, true);
    }
    if (function->takes == FormulaFunction::Takes::OneOrMore || function->takes == FormulaFunction::Takes::TwoOrMore) {
        return fold(node, function->op);
    }
    requireArguments(*function, node);
    ModelTerm term{.kind = TermKind::Function, .span = node.span(), .op = function->op, .function = function};
    for (const Syntax& argument : node.operands) {
        term.operands.push_back(formula(argument));
    }
    return term;
}

ModelTerm Resolver::fold(const Syntax& call, Op op) {
    const int outerSlots = static_cast<int>(slots_.size());
    ModelTerm term{.kind = TermKind::Fold, .span = call.span(), .op = op};
    // Of several arguments, max(0, q) is taken for each q, as NumPy's maximum is.
    const bool isByElement = call.operands.size() > 1 && (op == Op::Min || op == Op::Max);
    for (const Syntax& argument : call.operands) {
        if (argument.kind == Syntax::Kind::Membership) {
            throw FormulaError(fmt::format("write {}(FORMULA for i in S)", call.firstToken().text), argument.span());
        }
        term.operands.push_back(isByElement && argument.kind != Syntax::Kind::Loop ? formula(argument)
                                                                                   : each(argument));
    }
    const auto runs = [](const ModelTerm& operand) { return operand.kind == TermKind::Each; };
    if (call.operands.size() == 1 && !runs(term.operands[0]) && op != Op::Hypot) {
        throw FormulaError(
            fmt::format("there is nothing for {0} to run over; write {0}(FORMULA for i in S), or give it "
                        "a whole block",
                        call.firstToken().text),
            call.span());
    }
    // Elsewhere norm(x, 1) is the sum of the absolute values.
    if (op == Op::Hypot && call.operands.size() == 2 && runs(term.operands[0]) &&
        call.operands[1].kind == Syntax::Kind::Number) {
        throw FormulaError("norm is the Euclidean norm, and takes no order", call.operands[1].span());
    }
    collectSlots(term, outerSlots, term.usedSlots);
    if (std::ranges::any_of(term.operands, runs) && std::ssize(term.usedSlots) < outerSlots &&
        term.usedSlots.size() <= limits::modelIndices) {
        term.id = model_.foldCount++;
    }
    return term;
}

ModelTerm Resolver::each(const Syntax& argument) {
    const std::size_t outerSlots = slots_.size();
    const bool isLoop = argument.kind == Syntax::Kind::Loop;
    ModelLoop loop;
    ModelLoop* const outer = std::exchange(ofWholeBlocks_, isLoop ? nullptr : &loop);
    if (isLoop) {
        loop = openLoop(argument);
    }
    ModelTerm body = formula(isLoop ? argument.operands[0] : argument);
    ofWholeBlocks_ = outer;
    slots_.resize(outerSlots);
    if (loop.binders.empty()) {
        return body;
    }
    ModelTerm term = termOf(TermKind::Each, argument.span(), std::move(body));
    term.loop = std::make_shared<const ModelLoop>(std::move(loop));
    return term;
}

ModelTerm Resolver::condition(const Syntax& node) {
    if (node.kind == Syntax::Kind::Relation) {
        return comparison(node);
    }
    if (node.kind == Syntax::Kind::Membership) {
        return membership(node);
    }
    if (node.kind == Syntax::Kind::Bracket && node.operands.size() == 1) {
        return condition(node.operands[0]);
    }
    if (node.kind == Syntax::Kind::Signed && node.firstToken().kind == Token::Kind::Not) {
        return termOf(TermKind::Not, node.span(), condition(node.operands[0]));
    }
    if (node.kind != Syntax::Kind::Logic) {
        throw FormulaError(fmt::format("{} is no condition; compare it with something, as in '{} > 0'",
                                       inQuotes(written(node)), node.kind == Syntax::Kind::Name ? written(node) : "a"),
                           node.span());
    }
    ModelTerm term{node.operands[1].isJoinedBy(Token::Kind::And) ? TermKind::All : TermKind::Any, node.span()};
    for (const Syntax& operand : node.operands) {
        term.operands.push_back(condition(operand));
    }
    return term;
}

ModelTerm Resolver::comparison(const Syntax& node) {
    ModelTerm term{TermKind::Comparison, node.span()};
    // Beside an index, a name that is both is the member; elsewhere it is the variable.
    const bool hasIndex = std::ranges::any_of(node.operands, [this](const Syntax& side) { return isIndex(side); });
    for (const Syntax& side : node.operands) {
        term.operands.push_back(hasIndex ? member(side) : formula(side));
        term.operands.back().sign = side.joint != nullptr ? side.joint->kind : Token::Kind::End;
    }
    return term;
}

ModelTerm Resolver::membership(const Syntax& node) {
    ModelTerm term{TermKind::Membership, node.span()};
    for (const Syntax& part : partsOfTuple(node.operands[0])) {
        term.operands.push_back(member(part));
    }
    term.set = std::make_shared<const SetTerm>(set(node.operands[1]));
    if (term.set->arity != term.operands.size()) {
        throw FormulaError(fmt::format("each member of {} has {}", term.set->name, indicesText(term.set->arity)),
                           node.operands[0].span());
    }
    return node.operands[1].isJoinedBy(Token::Kind::Not) ? termOf(TermKind::Not, node.span(), std::move(term)) : term;
}

ModelTerm Resolver::data(const Syntax& node) {
    if (!isBracket(node, "[")) {
        return formula(node);
    }
    ModelTerm list{TermKind::List, node.span()};
    for (const Syntax& operand : node.operands) {
        list.operands.push_back(data(operand));
    }
    return list;
}

SetTerm Resolver::set(const Syntax& node) {
    constexpr std::size_t longestName = 40;
    if (isBracket(node, "{")) {
        SetTerm set = listed(node);
        set.name = node.span().end - node.span().begin <= longestName ? written(node) : "{…}";
        return set;
    }
    if (isBracket(node, "(") && node.operands.size() == 1) {
        return set(node.operands[0]);
    }
    if (node.kind == Syntax::Kind::Range) {
        const std::size_t earlierReads = reads_.size();
        SetTerm range{SetTerm::Kind::Range, node.span(), written(node)};
        range.terms.push_back(formula(node.operands[0]));
        range.terms.push_back(formula(node.operands[1]));
        counting_.insert(counting_.end(), reads_.begin() + static_cast<std::ptrdiff_t>(earlierReads), reads_.end());
        return range;
    }
    const bool isName = node.kind == Syntax::Kind::Name;
    const int symbol = isName ? findSymbol(node.firstToken()) : -1;
    if (symbol >= 0 && model_.symbols[symbol].kind == ModelSymbol::Kind::Set) {
        reads_.push_back(symbol);
        return {SetTerm::Kind::Declared, node.span(), written(node), model_.symbols[symbol].arity, symbol};
    }
    if (isName && symbol < 0 && !isIndex(node) && !model_.names.find(node.firstToken().text)) {
        refuseUnknown(node.firstToken(), true);
    }
    const bool isCount = node.kind == Syntax::Kind::Number || (symbol >= 0 && model_.symbols[symbol].arity == 0);
    throw FormulaError(fmt::format("{} is no set; write {}", inQuotes(written(node)),
                                   isCount ? "1.." + written(node) : "a set's name, 1..n or {a, b}"),
                       node.span());
}

SetTerm Resolver::listed(const Syntax& node) {
    SetTerm set{SetTerm::Kind::Listed, node.span()};
    const std::size_t outerSlots = slots_.size();
    std::span<const Syntax> tuples = node.operands;
    if (tuples.size() == 1 && tuples[0].kind == Syntax::Kind::Range) {
        return this->set(tuples[0]);
    }
    if (tuples.size() == 1 && tuples[0].kind == Syntax::Kind::Loop) {
        set.loop = std::make_shared<const ModelLoop>(openLoop(tuples[0]));
        tuples = std::span(tuples[0].operands).first(1);
    }
    // {1, n} has the value of n. Among names, as in {m, n, o}, it is a name whatever else n may be.
    const auto isOnlyName = [this](const Syntax& part) {
        return part.kind == Syntax::Kind::Name && !isIndex(part) && findSymbol(part.firstToken()) < 0;
    };
    const bool holdsNames = std::ranges::any_of(
        tuples, [&](const Syntax& tuple) { return std::ranges::any_of(partsOfTuple(tuple), isOnlyName); });
    set.arity = tuples.empty() ? 1 : partsOfTuple(tuples[0]).size();
    for (const Syntax& tuple : tuples) {
        if (partsOfTuple(tuple).size() != set.arity || set.arity > limits::modelIndices) {
            throw FormulaError(fmt::format("every member must have as many indices as the first, and at most {}",
                                           limits::modelIndices),
                               tuple.span());
        }
        for (const Syntax& part : partsOfTuple(tuple)) {
            const std::string& text = part.firstToken().text;
            const bool isBare = part.kind == Syntax::Kind::Name && !isIndex(part);
            const bool isNew = part.kind == Syntax::Kind::Text || (isBare && holdsNames && !set.loop);
            if (isNew && trim(text).empty()) {
                throw FormulaError("a member needs a name", part.span());
            }
            const bool isName = isNew || (isBare && model_.names.find(text));
            set.terms.push_back(
                isName ? ModelTerm{.span = part.span(), .constant = ModelValue::named(model_.names.add(text))}
                       : formula(part));
        }
    }
    slots_.resize(outerSlots);
    return set;
}

int Resolver::takeSlots(const std::vector<std::string>& names, std::size_t count, Span span) {
    // Each index is a level of recursion when the loops run.
    constexpr std::size_t mostSlots = 64;
    const int first = static_cast<int>(slots_.size());
    if (slots_.size() + count > mostSlots) {
        throw FormulaError(fmt::format("more than {} indices are in use here", mostSlots), span);
    }
    slots_.insert(slots_.end(), names.begin(), names.end());
    slots_.resize(first + count);
    model_.slotCount = std::max(model_.slotCount, static_cast<int>(slots_.size()));
    return first;
}

void Resolver::addBinder(ModelLoop& loop, SetTerm set) {
    const int first = takeSlots({}, set.arity, set.span);
    loop.binders.push_back({{}, first, std::move(set)});
}

void Resolver::addBinder(ModelLoop& loop, const Syntax& membership) {
    if (membership.kind != Syntax::Kind::Membership || !membership.operands[1].isJoinedBy(Token::Kind::In)) {
        throw FormulaError("expected an index and its set, as in 'i in S'; a condition follows 'if'",
                           membership.span());
    }
    Binder binder{.set = set(membership.operands[1])};
    const std::span<const Syntax> indices = partsOfTuple(membership.operands[0]);
    const int firstOfLoop = loop.binders.empty() ? static_cast<int>(slots_.size()) : loop.binders[0].firstSlot;
    const bool someAreNew = !std::ranges::all_of(indices, [this](const Syntax& index) { return isIndex(index); });
    for (const Syntax& index : indices) {
        const std::string& name = index.firstToken().text;
        if (index.kind != Syntax::Kind::Name) {
            throw FormulaError("an index is a name, such as i", index.span());
        }
        // Other languages take (t, b) for the pairs that begin with t, or else for a new t.
        if (std::ranges::count(binder.names, name) > 0 || findSlot(name) >= firstOfLoop ||
            (someAreNew && isIndex(index))) {
            throw FormulaError(fmt::format("{0} is already an index here; take a new name, and to fix it add a "
                                           "condition, as in '(a, b) in Arcs if a = {0}'",
                                           name),
                               index.span());
        }
        if (const int symbol = findSymbol(index.firstToken()); symbol >= 0) {
            model_.remarks.push_back({index.span(), fmt::format("in this loop the index {0} hides the {0} of line {1}",
                                                                name, model_.symbols[symbol].line)});
        }
        binder.names.push_back(name);
    }
    if (indices.size() != binder.set.arity) {
        throw FormulaError(
            fmt::format("each member of {} has {}; write '{} in {}'", binder.set.name, indicesText(binder.set.arity),
                        binder.set.arity == 1 ? "i" : (binder.set.arity == 2 ? "(a, b)" : "(a, b, …)"),
                        binder.set.name),
            membership.operands[0].span());
    }
    binder.firstSlot = takeSlots(binder.names, indices.size(), membership.span());
    loop.binders.push_back(std::move(binder));
}

ModelLoop Resolver::openLoop(const Syntax& node) {
    ModelLoop loop;
    ModelLoop* const outer = std::exchange(ofWholeBlocks_, nullptr);
    for (const Syntax& clause : std::span(node.operands).subspan(1)) {
        if (clause.isJoinedBy(Token::Kind::If)) {
            loop.condition = condition(clause);
        } else {
            addBinder(loop, clause);
        }
    }
    ofWholeBlocks_ = outer;
    for (Binder& binder : loop.binders) {
        if (loop.condition && binder.set.kind == SetTerm::Kind::Declared) {
            findKnownIndex(binder, *loop.condition);
        }
    }
    return loop;
}

}  // namespace vilab
