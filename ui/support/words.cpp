#include "support/words.h"

#include <QObject>
#include <QRegularExpression>
#include <QStringList>
#include <cmath>

#include "support/text.h"

namespace vilab {

QString html(std::string_view text) {
    return qt(text).toHtmlEscaped();
}

QString plainTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString powerOfTen(int exponent) {
    const QString raised = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    QString text = "10";
    for (const QChar sign : QString::number(exponent)) {
        text += sign == '-' ? QChar(u'⁻') : raised[sign.digitValue()];
    }
    return text;
}

QString number(double value, int digits) {
    const QString text = qt(roundedText(value, digits));
    return std::isfinite(value) && text.contains('e') ? scientific(value, digits) : text;
}

QString scientific(double value, int digits) {
    if (value == 0 || !std::isfinite(value)) {
        return qt(roundedText(value, digits));
    }
    const QStringList parts = QString::number(std::abs(value), 'e', digits - 1).split('e');
    const QString mantissa = QString::number(parts[0].toDouble(), 'g', digits);
    return (value < 0 ? "−" : "") + (mantissa == "1" ? "" : mantissa + "×") + powerOfTen(parts[1].toInt());
}

QString withPowersOfTen(std::string_view sentence) {
    static const QRegularExpression withExponent(R"((?<![\w.])(\d(?:\.\d+)?)e([-+−]?)(\d{1,3})\b)");
    const QString text = qt(sentence);
    QString written;
    qsizetype copied = 0;
    for (const QRegularExpressionMatch& match : withExponent.globalMatch(text)) {
        const bool isNegative = match.captured(2) == "-" || match.captured(2) == "−";
        written += text.mid(copied, match.capturedStart() - copied);
        written += match.captured(1) == "1" ? "" : match.captured(1) + "×";
        written += powerOfTen((isNegative ? -1 : 1) * match.captured(3).toInt());
        copied = match.capturedEnd();
    }
    return written + text.mid(copied);
}

QString duration(double seconds) {
    if (seconds < 0.9995e-3) {
        return QObject::tr("%1 µs").arg(number(seconds * 1e6));
    }
    return seconds < 0.9995 ? QObject::tr("%1 ms").arg(number(seconds * 1e3))
                            : QObject::tr("%1 s").arg(number(seconds));
}

QString residualName(StopRule rule) {
    return rule == StopRule::Paper ? QObject::tr("paper's residual") : QObject::tr("natural residual");
}

QString capitalised(QString text) {
    return text.replace(0, 1, text.left(1).toUpper());
}

QString statusWords(Status status, bool doubted) {
    switch (status) {
        case Status::Converged: return doubted ? QObject::tr("In doubt") : QObject::tr("Converged");
        case Status::StepLimit: return QObject::tr("Step limit");
        case Status::TimeLimit: return QObject::tr("Time limit");
        case Status::Cancelled: return QObject::tr("Stopped");
        case Status::Stalled: return QObject::tr("Stalled");
        case Status::Diverged: return QObject::tr("Diverged");
        case Status::NotFinite: return QObject::tr("Not finite");
        default: return QObject::tr("No solution");
    }
}

QString startText(const Vector& x) {
    constexpr Index mostShown = 10;
    if (x.size() > mostShown && (x.array() == x[0]).all()) {
        return QObject::tr("all %1").arg(number(x[0], 4));
    }
    QStringList parts;
    for (Index i = 0; i < std::min(x.size(), mostShown); ++i) {
        parts << number(x[i], 4);
    }
    return parts.join(", ") + (x.size() > mostShown ? ", …" : "");
}

}  // namespace vilab
