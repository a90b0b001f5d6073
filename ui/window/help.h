#pragma once

#include <QWidget>

namespace vilab {

/// The manual, in a window of its own, at a page such as "user-guide.md".
void showHelp(QWidget* parent, const QString& page);
void showAbout(QWidget* parent);

}  // namespace vilab
