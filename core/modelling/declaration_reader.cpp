#include "modelling/declaration_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "language/parser.h"
#include "modelling/evaluator.h"
#include "support/text.h"

namespace vilab {
namespace {

bool hasName(const Syntax& node) {
    return node.kind == Syntax::Kind::Name ||
           (node.kind == Syntax::Kind::Call && node.firstToken().kind == Token::Kind::Name);
}

/// The sets of the loop in the order in which the target takes their indices, if it takes each once and they do not
/// depend on one another.
std::optional<std::vector<SetTerm>> setsInOrder(const ModelLoop& loop, const ModelTerm& target) {
    std::vector<SetTerm> sets;
    std::vector<const Binder*> taken;
    for (std::size_t next = 0; next < target.operands.size();) {
        const auto binder = std::ranges::find(loop.binders, target.operands[next].id, &Binder::firstSlot);
        if (binder == loop.binders.end() || std::ranges::count(taken, &*binder) > 0) {
            return std::nullopt;
        }
        for (int slot = binder->firstSlot; slot < binder->firstSlot + static_cast<int>(binder->set.arity); ++slot) {
            if (next == target.operands.size() || target.operands[next].kind != ModelTerm::Kind::Index ||
                target.operands[next++].id != slot) {
                return std::nullopt;
            }
        }
        std::vector<int> slots;
        collectSlots(binder->set, binder->firstSlot, slots);
        if (!slots.empty()) {
            return std::nullopt;
        }
        taken.push_back(&*binder);
        sets.push_back(binder->set);
    }
    return !loop.condition && sets.size() == loop.binders.size() ? std::optional(sets) : std::nullopt;
}

std::string axisName(const ModelLoop& loop, const ModelTerm& index) {
    for (const Binder& binder : loop.binders) {
        const int position = index.id - binder.firstSlot;
        if (index.kind == ModelTerm::Kind::Index && position >= 0 && position < static_cast<int>(binder.set.arity)) {
            if (binder.set.kind == SetTerm::Kind::Declared) {
                return binder.set.name;
            }
            return binder.names.empty() ? "index" : binder.names[position];
        }
    }
    return "index";
}

class DeclarationReader {
public:
    using Kind = ModelStatement::Kind;

    DeclarationReader(StatementInHand& in, Resolver& resolver, ModelFiles& files)
        : in_(in), model_(in.model), resolver_(resolver), files_(files) {}

    void readSet(const Syntax& item, const std::map<std::string, std::size_t>& arities) {
        const auto sides = sidesOfDefinition(item, "set T = 1..n, or set S = {north, south}");
        const Syntax& right = *sides.second;
        if (sides.first->kind != Syntax::Kind::Name || in_.loop() != nullptr) {
            throw FormulaError("a set has a plain name; for a part of another, write set A = {i for i in S if …}",
                               sides.first->span());
        }
        const Token& name = sides.first->firstToken();
        ModelStatement statement = in_.begin(Kind::Set, resolver_);
        if (right.kind == Syntax::Kind::Text) {
            const auto arity = arities.find(name.text);
            statement.sets.push_back(
                setInFile(right.firstToken(), name.text, arity != arities.end() ? arity->second : 0));
        } else {
            statement.sets.push_back(resolver_.set(right));
        }
        statement.symbol =
            resolver_.declare({ModelSymbol::Kind::Set, name.text, name.span, in_.place.line, statement.sets[0].arity});
        in_.add(std::move(statement), resolver_);
    }

    void readValues(const Syntax& item, Kind kind) {
        const bool hasRange = item.kind == Syntax::Kind::Membership && kind == Kind::Param;
        const auto sides = sidesOfDefinition(hasRange ? item.operands[0] : item,
                                             kind == Kind::Param ? "param a = 1" : "let total = x + y");
        const Syntax& right = *sides.second;
        ModelStatement statement = in_.begin(kind, resolver_);
        ModelSymbol symbol = head(*sides.first, statement);
        if (kind == Kind::Param && (right.kind == Syntax::Kind::Text || isBracket(right, "["))) {
            if (symbol.arity == 0) {
                throw FormulaError(
                    fmt::format("a list or a file needs the sets that it runs over, as in param {}[{}]", symbol.name,
                                right.operands.empty() ? "S" : fmt::format("1..{}", right.operands.size())),
                    right.span());
            }
            readData(statement, right, symbol.name, resolver_, files_);
        } else {
            statement.formula = resolver_.formula(right);
        }
        statement.reads = resolver_.takeReads();
        if (kind == Kind::Param && symbol.arity == 0 && statement.reads.empty()) {
            symbol.isSettable = addParameter(symbol.name, *statement.formula, hasRange ? &item.operands[1] : nullptr);
        }
        if (hasRange && !symbol.isSettable) {
            throw FormulaError("only a plain number can have a slider, as in param a = 1 in [0, 10]",
                               item.operands[1].span());
        }
        statement.target.id = statement.symbol = resolver_.declare(std::move(symbol));
        in_.add(std::move(statement), resolver_);
    }

    /// Bounds after a name hold for all names since the last bound, as in the mathematician's x, y >= 0. A name with a
    /// bound before it stands alone.
    void readVariables() {
        std::vector<const Syntax*> heads;
        std::vector<Bound> bounds;
        const auto declareAll = [&] {
            for (const Syntax* name : std::exchange(heads, {})) {
                readVariable(*name, bounds);
            }
            bounds.clear();
        };
        for (const Syntax& item : in_.items()) {
            const Token::Kind first = item.firstToken().kind;
            if (item.kind == Syntax::Kind::Signed && (first == Token::Kind::AtMost || first == Token::Kind::AtLeast)) {
                bounds.push_back({first, &item.operands[0]});
                continue;
            }
            if (!bounds.empty()) {
                declareAll();
            }
            std::vector<Bound> own;
            const Syntax& name = takeBounds(item, own);
            if (&name.firstToken() != &item.firstToken()) {
                declareAll();
                refuseBoundAcrossComma(item, in_.items());
            }
            heads.push_back(&name);
            bounds = std::move(own);
        }
        declareAll();
    }

private:
    /// With the sign that follows the variable.
    struct Bound {
        Token::Kind sign;
        const Syntax* formula;
    };

    SetTerm setInFile(const Token& file, const std::string& name, std::size_t arity) {
        const MembersInFile read =
            readingFileNamedAt(file.span, [&] { return files_.members(file.text, name, arity, model_.names); });
        model_.readings.push_back({name, file.text, read.reading});
        return {.kind = SetTerm::Kind::Read,
                .span = file.span,
                .name = name,
                .arity = read.members->arity(),
                .read = read.members};
    }

    /// The x[S, i] of a declaration. The sets in it add to the statement's loop.
    ModelSymbol head(const Syntax& node, ModelStatement& statement) {
        if (!hasName(node)) {
            throw FormulaError("expected a name, as in x or x[S]", node.span());
        }
        ModelLoop& loop = statement.loop;
        ModelTerm& target = statement.target = {ModelTerm::Kind::Element, node.span()};
        for (const Syntax& index : node.operands) {
            if (index.kind == Syntax::Kind::Membership) {
                resolver_.addBinder(loop, index);
            } else if (resolver_.isSet(index) || in_.loop() == nullptr) {
                resolver_.addBinder(loop, setOfHead(index, node));
            } else {
                for (const Syntax& part : partsOfTuple(index)) {
                    target.operands.push_back(resolver_.member(part));
                }
                continue;
            }
            const Binder& added = loop.binders.back();
            for (int position = 0; position < static_cast<int>(added.set.arity); ++position) {
                target.operands.push_back(
                    {.kind = ModelTerm::Kind::Index, .span = index.span(), .id = added.firstSlot + position});
            }
        }
        const Token& name = node.firstToken();
        if (target.operands.size() > limits::modelIndices) {
            throw FormulaError(fmt::format("a name may have {} at most", indicesText(limits::modelIndices)),
                               node.span());
        }
        if (target.operands.empty() && !loop.binders.empty()) {
            throw FormulaError(fmt::format("with a 'for', {0} needs its indices, as in {0}[i]; to add up, write "
                                           "sum(FORMULA for i in S)",
                                           name.text),
                               name.span);
        }
        const auto sets = setsInOrder(loop, target);
        statement.isIrregular = !sets;
        statement.sets = sets.value_or(std::vector<SetTerm>());
        const auto isUnnamed = [](const Binder& binder) { return binder.names.empty(); };
        if (!loop.binders.empty() && std::ranges::all_of(loop.binders, isUnnamed)) {
            resolver_.takeWholeBlocks(loop);
        }
        ModelSymbol symbol{ModelSymbol::Kind::Var, name.text, name.span, in_.place.line, target.operands.size()};
        if (statement.kind != Kind::Var) {
            symbol.kind = statement.kind == Kind::Param ? ModelSymbol::Kind::Param : ModelSymbol::Kind::Let;
        }
        for (const ModelTerm& index : target.operands) {
            symbol.axisNames.push_back(axisName(loop, index));
        }
        return symbol;
    }

    SetTerm setOfHead(const Syntax& index, const Syntax& head) {
        const std::string& text = index.firstToken().text;
        const bool looksLikeIndex = index.kind == Syntax::Kind::Name && text.size() == 1 && text == lowerCase(text);
        if (looksLikeIndex && resolver_.findSymbol(index.firstToken()) < 0) {
            throw FormulaError(fmt::format("the index {0} needs its set: write {1}[{0} in S], or end the line with "
                                           "'for {0} in S'",
                                           text, head.firstToken().text),
                               index.span());
        }
        return resolver_.set(index);
    }

    /// Of a formula that reads no other name. NaN if it is a member's name.
    double plainNumber(const ModelTerm& term) {
        Expressions graph;
        const ModelValue value = Evaluator(model_, graph).value(term);
        return value.isNumber() ? value.number : notANumber;
    }

    bool addParameter(const std::string& name, const ModelTerm& formula, const Syntax* range) {
        const double value = plainNumber(formula);
        const double reach = value != 0 ? std::abs(value) : 1;
        if (!std::isfinite(2 * reach)) {
            return false;
        }
        Parameter parameter{name, value, value - reach, value + reach, range != nullptr};
        if (range != nullptr) {
            parameter.isWhole = range->kind == Syntax::Kind::Range;
            if ((!parameter.isWhole && !isBracket(*range, "[")) || range->operands.size() != 2 ||
                !range->isJoinedBy(Token::Kind::In)) {
                throw FormulaError("write a slider's ends as in [0, 10], or as in 1..10 for whole numbers",
                                   range->span());
            }
            const ModelTerm low = resolver_.formula(range->operands[0]);
            const ModelTerm high = resolver_.formula(range->operands[1]);
            if (!resolver_.takeReads().empty()) {
                throw FormulaError("a slider's ends are plain numbers", range->span());
            }
            parameter.min = plainNumber(low);
            parameter.max = plainNumber(high);
            if (!(parameter.min <= value && value <= parameter.max && std::isfinite(parameter.max - parameter.min))) {
                throw FormulaError(fmt::format("the slider of {} needs finite ends with its value, {}, between them",
                                               name, exactText(value)),
                                   range->span());
            }
        }
        model_.parameters.push_back(std::move(parameter));
        return true;
    }

    /// Returns the variable of x, x >= 0, 0 <= x, 0 <= x <= 1 or x in [0, 1].
    const Syntax& takeBounds(const Syntax& item, std::vector<Bound>& bounds) const {
        if (item.kind == Syntax::Kind::Membership) {
            const Syntax& range = item.operands[1];
            if (!isBracket(range, "[") || range.operands.size() != 2 || !range.isJoinedBy(Token::Kind::In)) {
                throw FormulaError("write x[S] for a variable over a set, and x in [0, 1] for its bounds",
                                   range.span());
            }
            bounds.push_back({Token::Kind::AtLeast, &range.operands[0]});
            bounds.push_back({Token::Kind::AtMost, &range.operands[1]});
            return item.operands[0];
        }
        if (item.kind != Syntax::Kind::Relation) {
            return item;
        }
        const std::vector<Syntax>& sides = item.operands;
        const auto isNew = [this](const Syntax& side) {
            return hasName(side) && resolver_.findSymbol(side.firstToken()) < 0 &&
                   (side.kind == Syntax::Kind::Name || side.openingBracket().text == "[");
        };
        const std::size_t own = sides.size() > 2 || (!isNew(sides[0]) && isNew(sides[1])) ? 1 : 0;
        for (std::size_t i = 1; i < sides.size(); ++i) {
            const Token::Kind sign = signBefore(sides[i]);
            if (sign == Token::Kind::Equal) {
                throw FormulaError(
                    "var takes bounds only: write 'start x = 1' for a start, 'x = 1' on a line of its "
                    "own to fix it, or let for a named formula",
                    sides[i].joint->span);
            }
            if (i > 2 || (i == 2 && sign != signBefore(sides[1]))) {
                throw FormulaError("write two bounds as in 0 <= x <= 1, or as in x >= 0, <= 1", sides[i].joint->span);
            }
            const Token::Kind turned = sign == Token::Kind::AtMost ? Token::Kind::AtLeast : Token::Kind::AtMost;
            bounds.push_back(i == own ? Bound{turned, &sides[0]} : Bound{sign, &sides[i]});
        }
        return sides[own];
    }

    void readVariable(const Syntax& name, const std::vector<Bound>& bounds) {
        ModelStatement statement = in_.begin(Kind::Var, resolver_);
        ModelSymbol symbol = head(name, statement);
        statement.target.id = statement.symbol = resolver_.declare(std::move(symbol));
        statement.reads = resolver_.takeReads();
        model_.statements.push_back(statement);
        for (const auto& [sign, formula] : bounds) {
            ModelStatement constraint{Kind::Constraint, statement.span, statement.place};
            constraint.formula = {ModelTerm::Kind::Comparison, formula->span(), {statement.target}};
            constraint.formula->operands.push_back(resolver_.formula(*formula));
            constraint.formula->operands.back().sign = sign;
            constraint.loop = statement.loop;
            constraint.text = fmt::format("{} {} {}", resolver_.written(name),
                                          sign == Token::Kind::AtMost ? "<=" : ">=", resolver_.written(*formula));
            constraint.reads = resolver_.takeReads();
            model_.statements.push_back(std::move(constraint));
        }
        resolver_.closeLoops();
    }

    StatementInHand& in_;
    Model& model_;
    Resolver& resolver_;
    ModelFiles& files_;
};

}  // namespace

void readDeclaration(StatementInHand& in, Resolver& resolver, ModelFiles& files,
                     const std::map<std::string, std::size_t>& arities) {
    const std::string_view keyword = keywordOfStatement(in.tree.tokens);
    DeclarationReader reader(in, resolver, files);
    if (keyword == "var") {
        reader.readVariables();
        return;
    }
    for (const Syntax& item : in.items()) {
        if (keyword == "set") {
            reader.readSet(item, arities);
        } else {
            reader.readValues(item, keyword == "param" ? ModelStatement::Kind::Param : ModelStatement::Kind::Let);
        }
    }
}

}  // namespace vilab
