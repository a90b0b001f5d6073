#include "language/model_outline.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "language/parser.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Where the line that has this byte ends, or else the last of the indented lines after it.
std::size_t endOfIndentedLines(std::string_view text, std::size_t at) {
    std::size_t end = text.find('\n', at);
    while (end < text.size() - 1 && (text[end + 1] == ' ' || text[end + 1] == '\t')) {
        end = text.find('\n', end + 1);
    }
    return std::min(end, text.size());
}

/// The last statement is the one whose brackets are left open.
std::vector<TextLine> splitWithOpenBrackets(std::string_view text) {
    const auto isOpening = [](char letter) { return letter == '(' || letter == '[' || letter == '{'; };
    const std::string closers(std::ranges::count_if(text, isOpening), ')');
    std::vector<TextLine> lines = splitIntoStatements(std::string(text) + "\n" + closers, Purpose::ForModels).lines;
    std::string& last = lines.back().text;
    last = std::string(trim(std::string_view(last).substr(0, last.size() - closers.size())));
    return lines;
}

/// Up to a comma, so that no name is cut in two.
SyntaxTree parseBeginning(std::string_view statement) {
    const bool isLong = statement.size() > longestOutlined;
    const std::size_t end =
        isLong ? std::min(statement.rfind(',', longestOutlined), longestOutlined) : statement.size();
    return parseSyntax(statement.substr(0, end), Purpose::ForModels);
}

void addMembersOf(const Syntax& node, OutlinedNames& names) {
    if (node.kind == Syntax::Kind::Name) {
        names.try_emplace(node.firstToken().text, OutlinedName{OutlinedName::Kind::Member});
    } else if (node.kind == Syntax::Kind::Bracket) {
        for (const Syntax& operand : node.operands) {
            addMembersOf(operand, names);
        }
    }
}

/// Of the sides of 0 <= x <= top, the first whose name is new. Null if there is none.
const Syntax* newNameIn(const Syntax& item, const OutlinedNames& names) {
    if (item.kind == Syntax::Kind::Name || item.kind == Syntax::Kind::Call) {
        const auto known = names.find(item.firstToken().text);
        return known == names.end() || known->second.kind == OutlinedName::Kind::Member ? &item : nullptr;
    }
    if (item.kind == Syntax::Kind::Membership) {
        return newNameIn(item.operands[0], names);
    }
    if (item.kind != Syntax::Kind::Relation) {
        return nullptr;
    }
    if (item.operands.size() == 3 || item.operands[1].isJoinedBy(Token::Kind::Equal)) {
        return newNameIn(item.operands[item.operands[1].isJoinedBy(Token::Kind::Equal) ? 0 : 1], names);
    }
    const Syntax* left = newNameIn(item.operands[0], names);
    return left != nullptr ? left : newNameIn(item.operands[1], names);
}

void addNamesOf(std::string_view statement, OutlinedName::Kind kind, OutlinedNames& names) {
    const SyntaxTree tree = parseBeginning(statement);
    const Syntax& whole = tree.root.kind == Syntax::Kind::Loop ? tree.root.operands[0] : tree.root;
    for (const Syntax& item : whole.operands) {
        const Syntax* declared = newNameIn(item, names);
        if (declared == nullptr) {
            continue;
        }
        OutlinedName name{kind};
        if (declared->kind == Syntax::Kind::Call) {
            const std::size_t begin = declared->openingBracket().span.begin;
            name.indices = statement.substr(begin, declared->span().end - begin);
        }
        names.insert_or_assign(declared->firstToken().text, std::move(name));
        const bool listsMembers = kind == OutlinedName::Kind::Set && item.kind == Syntax::Kind::Relation &&
                                  item.operands[1].kind == Syntax::Kind::Bracket;
        if (listsMembers) {
            addMembersOf(item.operands[1], names);
        }
    }
}

}  // namespace

std::vector<TextLine> statementsSoFar(std::string_view model) {
    // Each open bracket costs a pass over the rest of the text.
    constexpr int mostOpenBrackets = 10;
    std::vector<TextLine> all;
    std::size_t begin = 0;
    for (int pass = 0; pass <= mostOpenBrackets && begin < model.size(); ++pass) {
        std::string_view part = model.substr(begin);
        std::vector<TextLine> lines;
        try {
            lines = splitIntoStatements(part, Purpose::ForModels).lines;
        } catch (const FormulaError& error) {
            part = part.substr(0, endOfIndentedLines(part, error.span().begin));
            lines = splitWithOpenBrackets(part);
        }
        const auto linesBefore = static_cast<int>(std::ranges::count(model.substr(0, begin), '\n'));
        for (TextLine& line : lines) {
            line.offset += begin;
            line.number += linesBefore;
            all.push_back(std::move(line));
        }
        begin += part.size();
    }
    return all;
}

std::vector<Token> tokensSoFar(std::string_view text) {
    for (;;) {
        try {
            return tokenise(text, Purpose::ForModels);
        } catch (const FormulaError& error) {
            text = text.substr(0, std::min(error.span().begin, text.size() - 1));
        }
    }
}

std::string_view keywordOfText(std::string_view statement) {
    constexpr std::size_t enoughForKeyword = 40;
    return keywordOfStatement(tokensSoFar(statement.substr(0, enoughForKeyword)));
}

OutlinedNames namesDeclaredIn(const std::vector<std::string>& statements) {
    using enum OutlinedName::Kind;
    static const std::map<std::string_view, OutlinedName::Kind> kinds{
        {"set", Set}, {"param", Param}, {"var", Var}, {"let", Let}};
    // The editor asks at every key.
    constexpr std::size_t mostBytesRead = 30'000;
    OutlinedNames names;
    std::size_t read = 0;
    for (const std::string& statement : statements) {
        const auto kind = kinds.find(std::string_view(statement).substr(0, statement.find_first_of(" \t")));
        if (kind != kinds.end() && read < mostBytesRead && !keywordOfText(statement).empty()) {
            addNamesOf(statement, kind->second, names);
            read += std::min(statement.size(), longestOutlined);
        }
    }
    return names;
}

std::vector<std::string> textsOf(const std::vector<TextLine>& statements) {
    std::vector<std::string> texts;
    std::ranges::transform(statements, std::back_inserter(texts), &TextLine::text);
    return texts;
}

std::vector<std::string> filesNamedIn(std::string_view model) {
    std::vector<std::string> files;
    for (const TextLine& line : statementsSoFar(model)) {
        if (line.text.find('"') == std::string::npos || keywordOfText(line.text).empty()) {
            continue;
        }
        const std::vector<Token> tokens = parseBeginning(line.text).tokens;
        for (std::size_t i = 1; i < tokens.size(); ++i) {
            if (tokens[i].kind == Token::Kind::Text && tokens[i - 1].kind == Token::Kind::Equal) {
                files.push_back(tokens[i].text);
            }
        }
    }
    return files;
}

}  // namespace vilab
