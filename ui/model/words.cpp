#include "model/words.h"

#include <QObject>
#include <cmath>

#include "methods/method.h"

namespace vilab {

QString html(std::string_view text) {
    return qt(text).toHtmlEscaped();
}

QString plainTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString number(double value, int digits) {
    if (!std::isfinite(value)) {
        return std::isnan(value) ? "–" : (value > 0 ? "∞" : "−∞");
    }
    const bool whole = value == std::floor(value) && std::abs(value) < 1e7;
    const char format = std::abs(value) < 1e-3 ? 'e' : 'g';
    QString text = whole ? QString::number(static_cast<int>(value))
                         : QString::number(value, format, format == 'e' ? digits - 1 : digits);
    while (text.contains('.') && text.contains("0e")) {
        text.replace("0e", "e");
    }
    return text.replace(".e", "e").replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace('-', "−");
}

QString duration(double seconds) {
    if (seconds < 0.9995e-3) {
        return QObject::tr("%1 µs").arg(number(seconds * 1e6));
    }
    return seconds < 0.9995 ? QObject::tr("%1 ms").arg(number(seconds * 1e3))
                            : QObject::tr("%1 s").arg(number(seconds));
}

QString methodName(const std::string& id) {
    return qt(findMethod(id).name);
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

QString kindWords(StepKind kind) {
    switch (kind) {
        case StepKind::Start: return QObject::tr("start");
        case StepKind::Unit: return QObject::tr("unit step");
        case StepKind::Hyperplane: return QObject::tr("hyperplane");
        case StepKind::LineSearch: return QObject::tr("line search + hyperplane");
        case StepKind::Restore: return QObject::tr("back into C");
        case StepKind::Damped: return QObject::tr("damped Newton step");
        case StepKind::Descent: return QObject::tr("descent step");
        case StepKind::Restart: return QObject::tr("restart");
        case StepKind::Extragradient: return QObject::tr("extragradient step");
        default: return QObject::tr("projection step");
    }
}

}  // namespace vilab
