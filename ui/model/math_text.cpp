#include "model/math_text.h"

#include <QRegularExpression>

#include "language/typesetter.h"
#include "support/words.h"

namespace vilab {

QString mathHtml(std::string_view formula) {
    return qt(inlineHtml(typeset(formula)));
}

QString withPowersOfTen(std::string_view sentence) {
    static const QRegularExpression scientific(R"((?<![\w.])(\d(?:\.\d+)?)e([-+−]?)(\d{1,3})\b)");
    const QString text = qt(sentence);
    QString written;
    qsizetype copied = 0;
    for (const QRegularExpressionMatch& match : scientific.globalMatch(text)) {
        const bool isNegative = match.captured(2) == "-" || match.captured(2) == "−";
        written += text.mid(copied, match.capturedStart() - copied);
        written += match.captured(1) == "1" ? "" : match.captured(1) + "×";
        written += powerOfTen((isNegative ? -1 : 1) * match.captured(3).toInt());
        copied = match.capturedEnd();
    }
    return written + text.mid(copied);
}

}  // namespace vilab
