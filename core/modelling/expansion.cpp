#include "modelling/expansion.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "modelling/size_estimate.h"
#include "support/text.h"

namespace vilab {

std::vector<bool> symbolsNeededFor(const Model& model, const std::function<bool(const ModelStatement&)>& isWanted) {
    std::vector<bool> needed(model.symbols.size());
    for (Index i = std::ssize(model.statements) - 1; i >= 0; --i) {
        const ModelStatement& statement = model.statements[i];
        if (statement.declares() && (needed[statement.symbol] || isWanted(statement))) {
            needed[statement.symbol] = true;
            for (const int symbol : statement.reads) {
                needed[symbol] = true;
            }
        }
    }
    return needed;
}

Expansion::Expansion(const Model& model, const std::map<std::string, double>& parameters, const Interrupt& interrupt)
    : model_(model), parameters_(parameters), graph_(interrupt), evaluator_(model, graph_) {}

void Expansion::declare(const std::vector<bool>& wanted) {
    for (const ModelStatement& statement : model_.statements) {
        if (statement.declares() && wanted[statement.symbol] && !evaluator_.symbol(statement.symbol).isReady) {
            requireWithinLimits(model_, {&statement, 1}, evaluator_);
            declare(statement);
        }
    }
}

void Expansion::declare(const ModelStatement& statement) {
    const ModelSymbol& symbol = model_.symbols[statement.symbol];
    SymbolValues& own = evaluator_.symbol(statement.symbol);
    own.domain = domainOf(statement);
    if (statement.kind == ModelStatement::Kind::Set) {
        Domain::Factor& members = own.domain.factors.front();
        members.name = symbol.name;
        evaluator_.charge(members.set->isRange() ? 0 : own.domain.count(), statement.span);
    } else if (statement.kind == ModelStatement::Kind::Var) {
        if (const double size = static_cast<double>(size_) + own.domain.count(); size > limits::size) {
            throw FormulaError(
                fmt::format("with {} the model has {:.0f} variables; the limit is {}", symbol.name, size, limits::size),
                symbol.span);
        }
        evaluator_.charge(own.domain.count(), statement.span);
        own.first = size_;
        size_ += own.domain.size();
    } else {
        evaluator_.charge(own.domain.count(), statement.span);
        computeValues(statement);
    }
    own.isReady = true;
}

void Expansion::requireVariables() const {
    if (size_ == 0) {
        throw FormulaError("the sets of all variables are empty", model_.symbols[symbolOfVariable(0)].span);
    }
}

Domain Expansion::domainOf(const ModelStatement& statement) {
    Domain domain;
    for (const SetTerm& set : statement.sets) {
        domain.factors.push_back(evaluator_.domain(set).factors.front());
    }
    if (!statement.isIrregular) {
        return domain;
    }
    const std::vector<ModelTerm>& indices = statement.target.operands;
    auto members = std::make_shared<MemberSet>(indices.size());
    evaluator_.run(statement.loop, [&] {
        TupleRoom room;
        std::ranges::transform(indices, room.begin(), [&](const ModelTerm& index) { return evaluator_.member(index); });
        const MemberTuple tuple = std::span(room).first(indices.size());
        evaluator_.charge(1, statement.span);
        if (!members->add(tuple)) {
            evaluator_.refuse(fmt::format("{} is declared twice; to add up, write sum(FORMULA for i in S)",
                                          model_.names.element(model_.symbols[statement.symbol].name, tuple)),
                              statement.target.span);
        }
    });
    return {{{members, ""}}};
}

ModelValue Expansion::constant(const ModelTerm& term, const std::string& name) {
    const ModelValue value = evaluator_.value(term);
    if (value.dependsOnX()) {
        evaluator_.refuse(fmt::format("{} cannot depend on a variable; a formula of variables is named by let", name),
                          term.span);
    }
    if (std::isnan(value.number)) {
        evaluator_.refuse(fmt::format("{} is undefined", name), term.span);
    }
    return value;
}

void Expansion::computeValues(const ModelStatement& statement) {
    const ModelSymbol& symbol = model_.symbols[statement.symbol];
    std::vector<ModelValue>& values = evaluator_.symbol(statement.symbol).values;
    if (const auto given = parameters_.find(symbol.name); symbol.isSettable && given != parameters_.end()) {
        values = {ModelValue::of(given->second)};
        return;
    }
    if (statement.hasData()) {
        values = data(statement, statement.symbol);
        return;
    }
    values.resize(evaluator_.symbol(statement.symbol).domain.size());
    evaluator_.run(statement.loop, [&] {
        const ModelValue value = statement.kind == ModelStatement::Kind::Param
                                     ? constant(*statement.formula, symbol.name)
                                     : evaluator_.value(*statement.formula);
        if (statement.kind == ModelStatement::Kind::Let && value.kind == ModelValue::Kind::Name) {
            evaluator_.refuse("a let is a number, and no member's name", statement.formula->span);
        }
        values[evaluator_.element(statement.target)] = value;
    });
}

void Expansion::takeList(const ModelTerm& list, int symbol, std::size_t level, std::vector<ModelValue>& values) {
    const std::string& name = model_.symbols[symbol].name;
    const std::vector<Domain::Factor>& factors = evaluator_.symbol(symbol).domain.factors;
    const bool isList = list.kind == ModelTerm::Kind::List;
    if (level == factors.size()) {
        if (isList) {
            throw FormulaError(fmt::format("{} runs over {}, so a number belongs here, and no list", name,
                                           counted(std::ssize(factors), "set")),
                               list.span);
        }
        values.push_back(constant(list, name));
        return;
    }
    const auto& [set, setName] = factors[level];
    const std::string members = setName.empty() ? fmt::format("{} has {}", name, counted(set->size(), "element"))
                                                : fmt::format("{} has {}", setName, counted(set->size(), "member"));
    const bool holdsRows = level + 1 < factors.size();
    const bool isFlat = isList && holdsRows && !list.operands.empty() && list.operands[0].kind != ModelTerm::Kind::List;
    if (!isList || isFlat) {
        throw FormulaError(fmt::format("{} runs over {}, so it is a list of rows, as in [[1, 2], [3, 4]]", name,
                                       counted(std::ssize(factors), "set")),
                           list.span);
    }
    if (std::ssize(list.operands) != set->size()) {
        const std::string subject = level == 0 || evaluator_.symbol(symbol).domain.size() == 0
                                        ? name
                                        : fmt::format("the row of {} that begins with {}", name,
                                                      evaluator_.elementName(symbol, std::ssize(values)));
        throw FormulaError(fmt::format("{} has {}, but {}", subject,
                                       counted(std::ssize(list.operands), holdsRows ? "row" : "number"), members),
                           list.span);
    }
    for (const ModelTerm& item : list.operands) {
        takeList(item, symbol, level + 1, values);
    }
}

std::vector<ModelValue> Expansion::data(const ModelStatement& statement, int symbol) {
    const Domain& domain = evaluator_.symbol(symbol).domain;
    const std::string& name = model_.symbols[symbol].name;
    std::vector<ModelValue> values;
    if (domain.size() == 0 && statement.sheet) {
        return values;
    }
    if (statement.sheet) {
        const NumbersInFile read =
            readingFileNamedAt(statement.textSpan, [&] { return statement.sheet->numbersFor(domain, model_.names); });
        readings_.push_back({name, statement.text, read.reading});
        warnings_.insert(warnings_.end(), read.warnings.begin(), read.warnings.end());
        std::ranges::transform(read.numbers, std::back_inserter(values), ModelValue::of);
        return values;
    }
    // A start is a point, and so may be one flat list however many indices its block has.
    const std::vector<ModelTerm>& items = statement.formula->operands;
    if (statement.kind == ModelStatement::Kind::Start && !items.empty() && std::ssize(items) == domain.size() &&
        items.front().kind != ModelTerm::Kind::List) {
        std::ranges::transform(items, std::back_inserter(values),
                               [&](const ModelTerm& item) { return constant(item, "a start"); });
        return values;
    }
    takeList(*statement.formula, symbol, 0, values);
    return values;
}

std::vector<BlockSize> Expansion::blocks() const {
    std::vector<BlockSize> blocks;
    for (int id = 0; id < std::ssize(model_.symbols); ++id) {
        if (const ModelSymbol& symbol = model_.symbols[id]; symbol.kind == ModelSymbol::Kind::Var) {
            blocks.push_back({symbol.name, evaluator_.symbol(id).domain.size(), symbol.arity > 0});
        }
    }
    return blocks;
}

int Expansion::symbolOfVariable(Index i) const {
    int id = static_cast<int>(model_.symbols.size()) - 1;
    while (model_.symbols[id].kind != ModelSymbol::Kind::Var || evaluator_.symbol(id).first > i) {
        --id;
    }
    return id;
}

std::string Expansion::variableName(Index i) const {
    const int symbol = symbolOfVariable(i);
    return evaluator_.elementName(symbol, i - evaluator_.symbol(symbol).first);
}

}  // namespace vilab
