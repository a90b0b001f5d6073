#include "model/math_text.h"

#include <QRegularExpression>

#include "model/words.h"

namespace vilab {
namespace {

QString matrixHtml(const std::string& name, const Matrix& matrix) {
    QString text =
        QString("<table cellspacing=0 style='margin-top:3px'><tr><td rowspan=%1 valign=middle><i>%2</i>&nbsp;=</td>")
            .arg(matrix.rows())
            .arg(html(name));
    for (Index i = 0; i < matrix.rows(); ++i) {
        text += i > 0 ? "<tr>" : "";
        for (Index j = 0; j < matrix.cols(); ++j) {
            text += "<td align=right style='padding-left:6px'><small>" + number(matrix(i, j), 4) + "</small></td>";
        }
        text += "</tr>";
    }
    return text + "</table>";
}

}  // namespace

QString mathHtml(std::string_view formula) {
    using Pattern = QRegularExpression;
    constexpr std::size_t longestShown = 300;
    static const std::vector<std::pair<Pattern, QString>> rules{
        {Pattern("&lt;="), "≤"},
        {Pattern("&gt;="), "≥"},
        {Pattern("\\*\\*"), "^"},
        {Pattern("-"), "−"},
        {Pattern("\\bsum\\(x\\)"), "Σ<sub>j</sub>&#8201;x[j]"},
        {Pattern("\\s*\\^\\s*(?|\\(([^()<>]*)\\)|(−?[\\w.]+)(?![\\w.(\\[]))"), "<sup>\\1</sup>"},
        {Pattern("(?<![A-Za-z_])x(?|_?(\\d+)\\b|\\((\\d+)\\)|_(i)\\b)"), "x[\\1]"},
        {Pattern("(?<![A-Za-z_])([A-Za-z])\\[([^\\[\\]<>]*)\\]"), "<i>\\1</i><sub>\\2</sub>"},
        {Pattern("(\\d)(?=[a-z]{2,}\\()"), "\\1&#8201;"},
        {Pattern("\\brho\\b"), "ρ"},
        {Pattern("\\bpi\\b"), "π"},
        {Pattern("\\s*\\*\\s*(?=[\\d.−])"), "·"},
        {Pattern("\\s*\\*\\s*"), "&#8201;"},
    };
    QString text = html(formula.substr(0, longestShown)) + (formula.size() > longestShown ? "…" : "");
    for (const auto& [pattern, replacement] : rules) {
        text.replace(pattern, replacement);
    }
    return text;
}

QString statementHtml(const ProblemInfo& info) {
    QStringList lines;
    for (const std::string& line : info.operatorLines) {
        lines << mathHtml(line);
    }
    QStringList conditions;
    for (const std::string& line : info.setLines) {
        conditions << mathHtml(line);
    }
    lines << (conditions.isEmpty() ? "<i>C</i> = ℝ<sup>n</sup>"
                                   : "<i>C</i> = {&nbsp;" + conditions.join(",&nbsp; ") + "&nbsp;}");
    QString text = "<div>" + lines.join("<br>") + "</div>";
    for (const auto& [name, matrix] : info.data) {
        text += matrixHtml(name, matrix);
    }
    return text;
}

}  // namespace vilab
