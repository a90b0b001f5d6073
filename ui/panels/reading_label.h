#pragma once

#include <QLabel>
#include <string>
#include <vector>

namespace vilab {

/// Says in small type what was read from files or the clipboard. It takes no room while there is nothing to say.
class ReadingLabel : public QLabel {
    Q_OBJECT

public:
    explicit ReadingLabel(const QString& name);

    /// A line for each, all as plain text.
    void showReadings(QStringList readings, const std::vector<std::string>& warnings = {});
};

}  // namespace vilab
