// The window's words for the library's values, and text that is safe to show.
#pragma once

#include <QString>
#include <string_view>

#include "vilab/solve.h"

namespace vilab {

inline QString qt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// For rich text: whatever a user wrote stays text.
QString html(std::string_view text);
/// For a tooltip, which Qt would otherwise take for markup if it looked like it.
QString plainTip(const QString& text);

/// The one way in which the window writes a power of ten: "10⁻⁷".
QString powerOfTen(int exponent);
/// For reading, to `digits` digits: "0.25", "1.5×10⁻⁷"; a dash for NaN. It cannot be typed back into a field.
QString number(double value, int digits = 3);
/// As number(), but always with its power of ten, unless it is 0: "2.5×10⁻¹".
QString scientific(double value, int digits);
/// One of the library's sentences, with its "1.5e-07" written as number() writes it.
QString withPowersOfTen(std::string_view sentence);
QString duration(double seconds);

/// "paper's residual" or "natural residual": the one name of each.
QString residualName(StopRule rule);
QString capitalised(QString text);

QString statusWords(Status status, bool doubted = false);
/// "25, 0, 0" to a few digits, or "all 1" for a long constant vector.
QString startText(const Vector& x);

}  // namespace vilab
