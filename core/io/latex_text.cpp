#include "io/latex_text.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <vector>

#include "support/text.h"

namespace vilab {
namespace {

/// Widths in Computer Modern, in ems.
constexpr double narrowLetter = 0.32;
constexpr double usualLetter = 0.5;
constexpr double wideLetter = 0.75;
constexpr double scriptLetter = 0.42;

/// A byte that is not part of valid UTF-8 becomes U+FFFD.
std::u32string codePointsOf(std::string_view text) {
    std::u32string points;
    for (std::size_t at = 0; at < text.size();) {
        const auto first = static_cast<unsigned char>(text[at++]);
        if (first < 0x80) {
            points += first;
            continue;
        }
        int missing = first >= 0xF0 ? 3 : (first >= 0xE0 ? 2 : 1);
        char32_t point = first & (0x3FU >> missing);
        for (; first >= 0xC0 && missing > 0 && at < text.size() && (text[at] & 0xC0) == 0x80; --missing) {
            point = point << 6U | (text[at++] & 0x3FU);
        }
        points += missing == 0 ? point : U'\uFFFD';
    }
    return points;
}

using Spellings = std::map<char32_t, std::string>;

/// Gives each of `letters` the word at its place in `words`, between `before` and `after`.
void addSpellings(Spellings& spellings, std::u32string_view letters, std::string_view words,
                  const std::string& before = "", const std::string& after = "") {
    const std::vector<std::string_view> each = splitWords(words);
    for (std::size_t i = 0; i < letters.size(); ++i) {
        spellings[letters[i]] = fmt::format("{}{}{}", before, each.at(i), after);
    }
}

/// For math mode.
Spellings makeMathSpellings() {
    Spellings math;
    const auto addCommands = [&](std::u32string_view letters, std::string_view names) {
        addSpellings(math, letters, names, "\\");
    };
    addCommands(U"αβγδεζηθικλμνξπρςστυφχψω",
                "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau "
                "upsilon varphi chi psi omega");
    addCommands(U"ϵϑϰϖϱϕµ", "epsilon vartheta kappa varpi varrho phi mu");
    addCommands(U"ΓΔΘΛΞΠΣΥΦΨΩ\u2206\u2126", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega Delta Omega");
    addSpellings(math, U"ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "A B E Z H I K M N O P T X", "\\mathrm{", "}");
    addSpellings(math, U"άέήίόύώ", R"(\alpha \varepsilon \eta \iota o \upsilon \omega)", "\\acute{", "}");
    addSpellings(math, U"ΆΈΉΊΌΎΏ", R"(A E H I O \Upsilon \Omega)", "\\acute{\\mathrm{", "}}");
    addSpellings(math, U"ϊϋΐΰ", R"(\iota \upsilon \iota \upsilon)", "\\ddot{", "}");
    addSpellings(math, U"ℝℕℤℚℂ", "R N Z Q C", "\\mathbf{", "}");
    addCommands(U"×✗✘✕✓✔√·⋅•÷±∓∘∗★⋆",
                "times times times times surd surd surd cdot cdot bullet div pm mp circ ast star star");
    addCommands(U"≤≥≠≈≡∼≪≫∝∈∉⊂⊆⊃⊇∩∪⊥",
                "leq geq neq approx equiv sim ll gg propto in notin subset subseteq supset supseteq cap cup perp");
    addCommands(U"∞∂∇∑∏∫∅∀∃¬∧∨⊤ℓ",
                "infty partial nabla Sigma Pi smallint emptyset forall exists neg wedge vee top ell");
    addCommands(U"→←↔↑↓⇒⇐⇔↦⟨⟩‖†‡§¶",
                "rightarrow leftarrow leftrightarrow uparrow downarrow Rightarrow Leftarrow Leftrightarrow mapsto "
                "langle rangle Vert dagger ddagger mathsection mathparagraph");
    addSpellings(math, U"ο−<>|\\~$£«»", R"(o - < > | \backslash \sim \mathdollar \mathsterling \ll \gg)");
    addSpellings(math, U"°′″½¼¾", R"(^\circ ' '' \frac12 \frac14 \frac34)");
    return math;
}

/// For text mode.
Spellings makeTextSpellings() {
    Spellings text;
    addSpellings(text, U"&%#_{}", "& % # _ { }", "\\");
    // After the \\ that ends a row, a bare [ or * would be taken for its argument.
    addSpellings(text, U"[*^`\"", R"({[} {*} \^{} \`{} \texttt{\symbol{34}})");
    addSpellings(text, U"–—‐‑‘’“”„¡¿…", R"(-- --- - - ` ' `` '' ,, !` ?` \dots)", "{", "}");
    addSpellings(text, U"ßæÆœŒøØłŁıåÅ", "ss ae AE oe OE o O l L i aa AA", "{\\", "}");
    const auto addAccented = [&](const std::string& accent, std::u32string_view letters, std::string_view bases) {
        addSpellings(text, letters, bases, "\\" + accent + "{", "}");
    };
    addAccented("`", U"àèìòùÀÈÌÒÙ", "a e \\i o u A E I O U");
    addAccented("'", U"áéíóúýćĺńŕśźÁÉÍÓÚÝĆĹŃŔŚŹ", "a e \\i o u y c l n r s z A E I O U Y C L N R S Z");
    addAccented("^", U"âêîôûĉĝĥŝŵŷẑÂÊÎÔÛĈĜĤŜŴŶ", "a e \\i o u c g h s w y z A E I O U C G H S W Y");
    addAccented("\"", U"äëïöüÿÄËÏÖÜŸ", "a e \\i o u y A E I O U Y");
    addAccented("~", U"ãñõĩũÃÑÕĨŨ", "a n o \\i u A N O I U");
    addAccented("=", U"āēīōūȳĀĒĪŌŪ", "a e \\i o u y A E I O U");
    addAccented("v", U"čďěľňřšťžČĎĚĽŇŘŠŤŽ", "c d e l n r s t z C D E L N R S T Z");
    addAccented("u", U"ăğŭĂĞŬ", "a g u A G U");
    addAccented(".", U"ċėġżẋẏĊĖĠİŻ", "c e g z x y C E G I Z");
    addAccented("H", U"őűŐŰ", "o u O U");
    addAccented("r", U"ůŮ", "u U");
    // The cedilla also stands in for the ogonek and the comma below, which these fonts lack.
    addAccented("c", U"çşţșțąęįųķļņÇŞŢȘȚĄĘĮŲĶĻŅ", "c s t s t a e i u k l n C S T S T A E I U K L N");
    return text;
}

/// Raised or lowered characters, and what they are on the line.
struct Script {
    char mark;
    std::u32string_view letters;
    std::string_view plain;
};

constexpr Script raisedScript{'^', U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐʳᵗˣᵀ", "0123456789+-=()nijkmrtxT"};
constexpr Script loweredScript{'_', U"₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789+-=()aehijklmnoprstuvx"};

bool isBlankLetter(char32_t letter) {
    return letter <= U' ' || (letter >= U'\u007F' && letter <= U'\u00A0') ||
           (letter >= U'\u2000' && letter <= U'\u200A') || letter == U'\u202F';
}

double widthOfAscii(char letter) {
    if (std::string_view("fijlrt.,:;'!()[]-").find(letter) != std::string_view::npos) {
        return narrowLetter;
    }
    const bool isWide =
        (letter >= 'A' && letter <= 'Z') || std::string_view("mw+=@").find(letter) != std::string_view::npos;
    return isWide ? wideLetter : usualLetter;
}

/// Takes from the front of `rest` what is set as one: a run of raised or lowered characters, or a letter with its
/// accent.
LatexText takeGlyph(std::u32string_view& rest) {
    static const Spellings math = makeMathSpellings();
    static const Spellings text = makeTextSpellings();
    static const Spellings accents{{U'\u0300', "grave"}, {U'\u0301', "acute"}, {U'\u0302', "hat"},
                                   {U'\u0303', "tilde"}, {U'\u0304', "bar"},   {U'\u0307', "dot"},
                                   {U'\u0308', "ddot"},  {U'\u030C', "check"}};
    constexpr std::size_t longestScript = 12;
    for (const Script& script : {raisedScript, loweredScript}) {
        std::string plain;
        while (!rest.empty() && plain.size() < longestScript &&
               script.letters.find(rest[0]) != std::u32string_view::npos) {
            plain += script.plain[script.letters.find(rest[0])];
            rest.remove_prefix(1);
        }
        if (!plain.empty()) {
            return {fmt::format("${}{{{}}}$", script.mark, plain), scriptLetter * static_cast<double>(plain.size())};
        }
    }
    const char32_t letter = rest[0];
    rest.remove_prefix(1);
    const auto ascii = static_cast<char>(letter);
    const bool isLatin = (letter >= U'a' && letter <= U'z') || (letter >= U'A' && letter <= U'Z');
    const bool isGreek = letter >= U'Α' && letter <= U'ω' && math.contains(letter);
    if (!rest.empty() && accents.contains(rest[0]) && (isLatin || isGreek)) {
        const std::string base = isLatin ? fmt::format("\\mathrm{{{}}}", ascii) : math.at(letter);
        const std::string& accent = accents.at(rest[0]);
        rest.remove_prefix(1);
        return {fmt::format("$\\{}{{{}}}$", accent, base), usualLetter};
    }
    if (math.contains(letter)) {
        return {"$" + math.at(letter) + "$", isGreek ? usualLetter : wideLetter};
    }
    if (text.contains(letter)) {
        return {text.at(letter), usualLetter};
    }
    if (letter < U'\u007F') {
        // TeX would join -- into a dash, and '' into a quotation mark.
        const bool wouldJoin = (ascii == '-' || ascii == '\'') && rest.starts_with(letter);
        return {std::string(1, ascii) + (wouldJoin ? "{}" : ""), widthOfAscii(ascii)};
    }
    constexpr double widthOfCode = 4.3;
    return {fmt::format("{{[}}U+{:04X}]", static_cast<unsigned>(letter)), widthOfCode};
}

}  // namespace

LatexText latexText(std::string_view text, LongWords words) {
    // In ems. TeX reads a file by lines of limited length, so the lines of the code are kept short too.
    constexpr double longestWord = 10;
    constexpr double longestLine = 40;
    const std::u32string letters = codePointsOf(text);
    std::u32string_view rest = letters;
    LatexText result;
    double wordStart = 0;
    double lineStart = 0;
    while (!rest.empty()) {
        if (isBlankLetter(rest[0])) {
            while (!rest.empty() && isBlankLetter(rest[0])) {
                rest.remove_prefix(1);
            }
            const bool endsLine = !rest.empty() && result.width - lineStart > longestLine;
            result.code += endsLine ? '\n' : ' ';
            result.width += narrowLetter;
            wordStart = result.width;
            lineStart = endsLine ? result.width : lineStart;
            continue;
        }
        if (words == LongWords::Breakable && result.width - wordStart > longestWord) {
            result.code += "\\allowbreak\n";
            wordStart = result.width;
            lineStart = result.width;
        }
        const LatexText glyph = takeGlyph(rest);
        result.code += glyph.code;
        result.width += glyph.width;
    }
    return result;
}

LatexText latexNumber(double value) {
    if (std::isnan(value)) {
        return {};
    }
    if (std::isinf(value)) {
        return {value > 0 ? "$\\infty$" : "$-\\infty$", 1 + wideLetter};
    }
    constexpr double largestInFull = 1e15;
    const bool isWhole = value == std::floor(value) && std::abs(value) < largestInFull;
    const std::string digits =
        isWhole ? fmt::format("{:.0f}", std::abs(value)) : fmt::format("{:.3g}", std::abs(value));
    const std::size_t exponentAt = digits.find('e');
    LatexText number = latexText(digits.substr(0, exponentAt));
    if (exponentAt != std::string::npos) {
        const std::string exponent = std::to_string(std::stoi(digits.substr(exponentAt + 1)));
        const std::string factor = number.code == "1" ? "" : number.code + "{\\times}";
        number.code = fmt::format("{}10^{{{}}}", factor, exponent);
        number.width += wideLetter + 2 * usualLetter + scriptLetter * static_cast<double>(exponent.size());
    }
    if (value < 0) {
        number = {"-" + number.code, number.width + wideLetter};
    }
    if (value < 0 || exponentAt != std::string::npos) {
        number.code = "$" + number.code + "$";
    }
    return number;
}

}  // namespace vilab
