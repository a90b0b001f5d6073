#include "model/math_text.h"

#include <QStringList>

#include "language/typesetter.h"
#include "support/words.h"

namespace vilab {
namespace {

QString matrixHtml(const std::string& name, const Matrix& matrix) {
    QString text =
        QString("<table cellspacing=0 style='margin-top:3px'><tr><td rowspan=%1 valign=middle>%2&nbsp;=</td>")
            .arg(matrix.rows())
            .arg(mathHtml(name));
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
    return qt(typeset(formula));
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
    lines << (conditions.isEmpty() ? "<i>C</i> = ℝ<sup><i>n</i></sup>"
                                   : "<i>C</i> = {&nbsp;" + conditions.join(",&nbsp; ") + "&nbsp;}");
    QString text = "<div>" + lines.join("<br>") + "</div>";
    for (const auto& [name, matrix] : info.data) {
        text += matrixHtml(name, matrix);
    }
    return text;
}

}  // namespace vilab
