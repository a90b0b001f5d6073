#include "window/help.h"

#include <QFile>
#include <QMessageBox>
#include <QRegularExpression>
#include <QTextBrowser>

#include "panels/controls.h"

namespace vilab {
namespace {

/// The pages of docs/, without their screenshots, since the window itself is at hand.
class ManualBrowser final : public QTextBrowser {
public:
    QVariant loadResource(int /*type*/, const QUrl& name) override {
        static const QRegularExpression picture(R"(!\[[^\]]*\]\([^)]*\))");
        QFile file(":/docs/" + name.fileName());
        return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()).remove(picture) : QVariant();
    }
};

}  // namespace

void showHelp(QWidget* parent, const QString& page) {
    // A window of its own, so that it can go behind the one that it explains.
    auto* dialog = new QWidget;
    QObject::connect(parent, &QObject::destroyed, dialog, [dialog] { delete dialog; });
    dialog->setAttribute(Qt::WA_QuitOnClose, false);
    dialog->setWindowIcon(parent->windowIcon());
    dialog->addAction("", Qt::Key_Escape, dialog, &QWidget::close);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("VI Lab help"));
    auto* browser = new ManualBrowser;
    browser->setAccessibleName(dialog->windowTitle());
    browser->setOpenExternalLinks(true);
    browser->document()->setDocumentMargin(14);
    browser->setSource(QUrl("qrc:/docs/" + page));
    QVBoxLayout* layout = column(dialog, 4);
    layout->addLayout(row(
        {button(QObject::tr("‹ Back"), QObject::tr("The page before"), [browser] { browser->backward(); }), nullptr}));
    layout->addWidget(browser);
    dialog->resize(760, 640);
    dialog->show();
}

void showAbout(QWidget* parent) {
    QMessageBox::about(
        parent, QObject::tr("About VI Lab"),
        QObject::tr(
            "<h3>VI Lab %1</h3><p>A workbench for seeing how variational inequalities get solved.</p>"
            "<p>IRQN: Y. Ye, Q. Li and D. Han, <i>Inexact Regularized Quasi-Newton Algorithm for Solving Monotone "
            "Variational Inequality Problems</i>, arXiv:2505.12263.<br>INM: M. V. Solodov and B. F. Svaiter, SIAM "
            "Journal on Optimization 10(2), 605–625, 2000.</p>"
            "<p>Free software under the GNU GPL, version 3 or later, with no warranty.</p>"
            "<p>It uses Qt (LGPL-3.0), QCustomPlot (GPL-3.0-or-later), Eigen (MPL-2.0), OpenBLAS (BSD-3-Clause), "
            "and toml++, {fmt} and nlohmann/json (MIT).</p>")
            .arg(VILAB_VERSION));
}

}  // namespace vilab
