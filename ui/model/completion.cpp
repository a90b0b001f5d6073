#include "model/completion.h"

#include <QCoreApplication>
#include <QRegularExpression>
#include <algorithm>

#include "language/functions.h"
#include "support/words.h"

namespace vilab {
namespace {

struct CompletionWords {
    Q_DECLARE_TR_FUNCTIONS(Completion)
};

bool hasPattern(const QString& text, const char* pattern) {
    return text.contains(QRegularExpression(pattern, QRegularExpression::UseUnicodePropertiesOption));
}

QString meaningOfName(const OutlinedName& name) {
    const QString indices = name.indices.empty() ? "" : " " + qt(name.indices).simplified().left(40);
    switch (name.kind) {
        case OutlinedName::Kind::Set: return CompletionWords::tr("set");
        case OutlinedName::Kind::Member: return CompletionWords::tr("member of a set");
        case OutlinedName::Kind::Param: return CompletionWords::tr("parameter") + indices;
        case OutlinedName::Kind::Var: return CompletionWords::tr("variable") + indices;
        default: return CompletionWords::tr("expression") + indices;
    }
}

/// `before` is the line up to the word that is being typed.
std::vector<Completion> wordsAfter(const QString& before, const OutlinedNames& names) {
    const bool isFirst = before.trimmed().isEmpty();
    const bool wantsSet = hasPattern(before, R"((\bin\s+|∈\s*)$)");
    const bool wantsMember = before.count('[') > before.count(']') || before.count('{') > before.count('}');
    std::vector<Completion> words;
    for (const bool isLikely : {true, false}) {
        for (const auto& [word, name] : names) {
            const bool isOfSets = name.kind == OutlinedName::Kind::Set || name.kind == OutlinedName::Kind::Member;
            if ((isOfSets == (wantsSet || wantsMember)) == isLikely) {
                words.push_back({qt(word), meaningOfName(name)});
            }
        }
    }
    if (isFirst) {
        words.insert(words.begin(), openingKeywords().begin(), openingKeywords().end());
    }
    const bool mayPair =
        !isFirst && !hasPattern(before, R"(^\s*(set|param|var|let|start|place)\s|[=<>⟂]|\b(perp|m..imi.es)\b)");
    for (const Completion& keyword : innerKeywords()) {
        const bool pairs = keyword.word == "perp" || keyword.word.endsWith("imizes");
        if (mayPair || !pairs) {
            words.insert(pairs && hasPattern(before, R"([\w\]]\s+$)") ? words.begin() : words.end(), keyword);
        }
    }
    words.push_back({"prod", CompletionWords::tr("function")});
    for (const std::string_view function : functionNames()) {
        if (!names.contains(function)) {
            words.push_back({qt(function), CompletionWords::tr("function")});
        }
    }
    return words;
}

}  // namespace

const std::vector<Completion>& openingKeywords() {
    static const std::vector<Completion> keywords{{"var", "var x, y"},      {"param", "param a = 1 in [0, 5]"},
                                                  {"set", "set S = 1..n"},  {"let", "let total = x + y"},
                                                  {"start", "start x = 1"}, {"place", "place north = (1, 2)"}};
    return keywords;
}

const std::vector<Completion>& innerKeywords() {
    static const std::vector<Completion> keywords{{"perp", "x perp 2x - 1"},
                                                  {"minimizes", "x minimizes cost"},
                                                  {"maximizes", "x maximizes profit"},
                                                  {"for", "for i in S"},
                                                  {"in", "for i in S"},
                                                  {"if", "if(i = 1, a, b)"},
                                                  {"and", "i > 1 and i < n"},
                                                  {"or", "i = 1 or i = n"},
                                                  {"not", "i not in S"}};
    return keywords;
}

Completions completionsAt(const QString& line, int column, const OutlinedNames& names, bool askedFor) {
    constexpr std::size_t mostChoices = 8;
    const auto isInWord = [](QChar letter) { return letter.isLetterOrNumber() || letter == '_'; };
    int begin = column;
    while (begin > 0 && isInWord(line[begin - 1])) {
        --begin;
    }
    // The 2 of 2x is a factor.
    while (begin < column && line[begin].isDigit()) {
        ++begin;
    }
    const QString typed = line.mid(begin, column - begin);
    const QString before = line.left(begin);
    if ((!askedFor && typed.size() < 2) || (column < line.size() && isInWord(line[column])) ||
        before.count('"') % 2 == 1 || hasPattern(before, R"(^([^"#]|"[^"]*")*+#)") ||
        hasPattern(before, R"(^\s*(set|param|let|var)\s+$|^\s*var\s[^\[(]*,\s*$|\bfor\s+\(?$)")) {
        return {};
    }
    Completions found{static_cast<int>(typed.size())};
    for (const Completion& choice : wordsAfter(before, names)) {
        if (choice.word == typed && !askedFor) {
            return {};
        }
        if (choice.word.startsWith(typed, Qt::CaseInsensitive) && found.choices.size() < mostChoices) {
            found.choices.push_back(choice);
        }
    }
    return found;
}

}  // namespace vilab
