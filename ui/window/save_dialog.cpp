#include "window/save_dialog.h"

#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <algorithm>
#include <memory>
#include <utility>

namespace vilab {
namespace {

/// With its point.
QString endingOfFilter(const QString& filter) {
    return filter.section('*', -1).chopped(1);
}

bool hasOfferedEnding(const QString& name, const QStringList& filters) {
    return std::ranges::any_of(
        filters, [&](const QString& filter) { return name.endsWith(endingOfFilter(filter), Qt::CaseInsensitive); });
}

/// When the filter changes, Qt's own dialog replaces whatever follows the last point, so that beta-0.7 would become
/// beta-0.tex. Other dialogs have no such field.
void keepTypedName(QFileDialog& dialog, const QStringList& filters) {
    auto* field = dialog.findChild<QLineEdit*>("fileNameEdit");
    if (field == nullptr) {
        return;
    }
    const auto names = std::make_shared<std::pair<QString, QString>>(field->text(), field->text());
    QObject::connect(field, &QLineEdit::textChanged, &dialog, [names](const QString& text) {
        *names = {names->second, text};
    });
    QObject::connect(&dialog, &QFileDialog::filterSelected, field, [field, names, filters](const QString& filter) {
        const QString before = names->first;
        if (!hasOfferedEnding(before, filters) &&
            field->text() == before.section('.', 0, -2) + endingOfFilter(filter)) {
            field->setText(before + endingOfFilter(filter));
        }
    });
}

bool mayReplace(QWidget* parent, const QString& title, const QString& path) {
    QMessageBox question(QMessageBox::Warning, title,
                         QFileDialog::tr("%1 exists already. Replace it?").arg(QFileInfo(path).fileName()),
                         QMessageBox::Yes | QMessageBox::No, parent);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::No);
    return question.exec() == QMessageBox::Yes;
}

}  // namespace

QString askSaveName(QWidget* parent, const QString& title, const QString& suggestion, const QStringList& filters) {
    QString typed = suggestion;
    QString path;
    QString filter = filters.first();
    do {
        // No dialog can be left to add the ending: GTK's does not say when the filter changes, and Qt's adds none to a
        // name with a point in it.
        QFileDialog dialog(parent, title);
        dialog.setAcceptMode(QFileDialog::AcceptSave);
        dialog.setOption(QFileDialog::DontConfirmOverwrite);
        dialog.setNameFilters(filters);
        dialog.selectNameFilter(filter);
        dialog.selectFile(typed);
        keepTypedName(dialog, filters);
        if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty()) {
            return {};
        }
        filter = filters.contains(dialog.selectedNameFilter()) ? dialog.selectedNameFilter() : filter;
        path = typed = dialog.selectedFiles().first();
        if (!hasOfferedEnding(path, filters)) {
            path = (path.endsWith('.') ? path.chopped(1) : path) + endingOfFilter(filter);
        }
    } while (QFileInfo::exists(path) && !mayReplace(parent, title, path));
    return path;
}

}  // namespace vilab
