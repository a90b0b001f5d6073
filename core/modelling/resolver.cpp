#include "modelling/resolver.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "language/names.h"
#include "support/text.h"

namespace vilab {

bool isBracket(const Syntax& node, std::string_view opening) {
    return node.kind == Syntax::Kind::Bracket && node.openingBracket().text == opening;
}

std::span<const Syntax> partsOfTuple(const Syntax& node) {
    return isBracket(node, "(") && node.operands.size() > 1 ? std::span(node.operands) : std::span(&node, 1);
}

std::string indicesText(std::size_t count) {
    return count == 1 ? "1 index" : fmt::format("{} indices", count);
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

}  // namespace vilab
