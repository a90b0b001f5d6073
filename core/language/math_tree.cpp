#include "language/math_tree.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "support/text.h"

namespace vilab {
namespace {

/// In brackets, unless it is one symbol or has brackets already.
Math grouped(const Math& math) {
    if (math.kind == Math::Kind::Row && math.parts.size() == 1) {
        return grouped(math.parts[0]);
    }
    const bool isOnePiece =
        math.kind == Math::Kind::Italic || math.kind == Math::Kind::Upright || math.kind == Math::Kind::Fenced;
    return isOnePiece ? math : Math::fenced("(", math, ")");
}

std::string joinedText(const std::vector<Math>& parts, std::string_view separator) {
    std::vector<std::string> texts;
    std::ranges::transform(parts, std::back_inserter(texts), linearText);
    return join(texts, separator);
}

std::string withoutMarkup(std::string text) {
    for (const auto& [markup, entity] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
        text = replaceAll(std::move(text), markup, entity);
    }
    return text;
}

/// Qt has one level of raised and lowered text, and would show 2^3^2 as 2³². So deeper ones stay on the line.
std::string htmlOf(const Math& math, bool inScript) {
    std::string html;
    switch (math.kind) {
        case Math::Kind::Row:
            for (const Math& part : math.parts) {
                html += htmlOf(part, inScript);
            }
            return html;
        case Math::Kind::Italic: return "<i>" + withoutMarkup(math.text) + "</i>";
        case Math::Kind::ThinSpace: return "&#8201;";
        case Math::Kind::Operator: return inScript ? math.text : linearText(math);
        case Math::Kind::Fenced: return math.text + htmlOf(math.parts[0], inScript) + math.closing;
        case Math::Kind::Fraction:
        case Math::Kind::Root: return htmlOf(onTheLine(math), inScript);
        case Math::Kind::Scripts:
            if (inScript) {
                return htmlOf(onTheLine(math), true);
            }
            html = htmlOf(math.parts[0], false);
            html += math.parts[1].isEmpty() ? "" : "<sub>" + htmlOf(math.parts[1], true) + "</sub>";
            html += math.parts[2].isEmpty() ? "" : "<sup>" + htmlOf(math.parts[2], true) + "</sup>";
            return html;
        default: return withoutMarkup(linearText(math));
    }
}

}  // namespace

Math Math::row(std::vector<Math> parts) {
    Math made;
    for (Math& part : parts) {
        made.append(std::move(part));
    }
    return made;
}

Math Math::scripts(Math base, Math subscript, Math superscript) {
    Math made{Kind::Scripts};
    made.parts.push_back(std::move(base));
    made.parts.push_back(std::move(subscript));
    made.parts.push_back(std::move(superscript));
    return made;
}

Math Math::fenced(std::string opening, Math inner, std::string closing) {
    Math made{Kind::Fenced, std::move(opening), {}, std::move(closing)};
    made.parts.push_back(std::move(inner));
    return made;
}

void Math::append(Math part) {
    if (part.kind == Kind::Row) {
        std::ranges::move(part.parts, std::back_inserter(parts));
    } else {
        parts.push_back(std::move(part));
    }
}

Math onTheLine(const Math& math) {
    using Kind = Math::Kind;
    if (math.kind == Kind::Fraction) {
        return Math::row({grouped(math.parts[0]), {Kind::Upright, "/"}, grouped(math.parts[1])});
    }
    if (math.kind == Kind::Root && math.parts.size() > 1) {
        const Math arguments = Math::row({math.parts[0], {Kind::Separator, ","}, math.parts[1]});
        return Math::row({{Kind::Upright, "nthroot"}, Math::fenced("(", arguments, ")")});
    }
    if (math.kind == Kind::Root) {
        return Math::row({{Kind::Upright, "√"}, Math::fenced("(", math.parts[0], ")")});
    }
    Math line = Math::row({math.parts[0]});
    if (!math.parts[1].isEmpty()) {
        line.append(Math::row({{Kind::Upright, "_"}, grouped(math.parts[1])}));
    }
    if (!math.parts[2].isEmpty()) {
        line.append(Math::row({{Kind::Upright, "^"}, grouped(math.parts[2])}));
    }
    return line;
}

std::string linearText(const Math& math) {
    switch (math.kind) {
        case Math::Kind::Row: return joinedText(math.parts, "");
        case Math::Kind::Operator: return math.text == "·" || math.text == "×" ? math.text : " " + math.text + " ";
        case Math::Kind::Relation: return " " + math.text + " ";
        case Math::Kind::Separator: return math.text + " ";
        case Math::Kind::ThinSpace:
        case Math::Kind::WideSpace: return " ";
        case Math::Kind::Scripts:
        case Math::Kind::Limits:
        case Math::Kind::Fraction:
        case Math::Kind::Root: return linearText(onTheLine(math));
        case Math::Kind::Fenced: return math.text + linearText(math.parts[0]) + math.closing;
        case Math::Kind::Flow:
        case Math::Kind::Lines: return joinedText(math.parts, "\n");
        case Math::Kind::Choice: return linearText(math.parts[1]);
        case Math::Kind::Grid: {
            std::vector<std::string> rows;
            rows.reserve(math.parts.size());
            for (const Math& cells : math.parts) {
                rows.push_back(joinedText(cells.parts, ", "));
            }
            return join(rows, "; ");
        }
        default: return math.text;
    }
}

std::string inlineHtml(const Math& math) {
    return htmlOf(math, false);
}

}  // namespace vilab
