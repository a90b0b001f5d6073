#pragma once

#include <QStringList>
#include <QWidget>

namespace vilab {

/// Asks for the name of a file to write. Each filter is like "LaTeX (*.tex)". A name that has the ending of none of
/// them gets that of the chosen one, and the question about overwriting is asked of the name so completed.
/// Empty if cancelled.
QString askSaveName(QWidget* parent, const QString& title, const QString& suggestion, const QStringList& filters);

}  // namespace vilab
