#include "panels/reading_label.h"

#include "panels/column_parts.h"
#include "support/words.h"

namespace vilab {

ReadingLabel::ReadingLabel(const QString& name) {
    setObjectName(name);
    setTextFormat(Qt::PlainText);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    setWordWrap(true);
    setMinimumWidth(1);
    setFont(smallerFont(font()));
    hide();
}

void ReadingLabel::showReadings(QStringList readings, const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        readings << "⚠ " + qt(warning);
    }
    // A warning must not be overlooked.
    setForegroundRole(warnings.empty() ? QPalette::PlaceholderText : QPalette::WindowText);
    setText(readings.join('\n'));
    setHidden(readings.isEmpty());
}

}  // namespace vilab
