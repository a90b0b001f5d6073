#include "support/words.h"

#include <QObject>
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
    const qsizetype at = text.indexOf('e');
    if (at < 0) {
        return text;
    }
    const QString mantissa = text.left(at);
    const QString power = powerOfTen(text.mid(at + 1).replace("−", "-").toInt());
    return std::abs(QString(mantissa).replace("−", "-").toDouble()) == 1 ? mantissa.chopped(1) + power
                                                                         : mantissa + "×" + power;
}

QString duration(double seconds) {
    if (seconds < 0.9995e-3) {
        return QObject::tr("%1 µs").arg(number(seconds * 1e6));
    }
    return seconds < 0.9995 ? QObject::tr("%1 ms").arg(number(seconds * 1e3))
                            : QObject::tr("%1 s").arg(number(seconds));
}

QString statusWords(Status status) {
    switch (status) {
        case Status::Converged: return QObject::tr("Converged");
        case Status::StepLimit: return QObject::tr("Step limit");
        case Status::TimeLimit: return QObject::tr("Time limit");
        case Status::Cancelled: return QObject::tr("Stopped");
        case Status::Stalled: return QObject::tr("Stalled");
        case Status::Diverged: return QObject::tr("Diverged");
        case Status::NotFinite: return QObject::tr("F not finite");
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
