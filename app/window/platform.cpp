#include "window/platform.h"

#include <cstdio>
#include <cstdlib>

#include "vilab/types.h"

namespace vilab {
namespace {

void printQtMessage(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    // The platform without a screen says of each thing that it does not do, such as propagateSizeHints().
    if (!message.startsWith("This plugin does not support")) {
        std::fprintf(stderr, "%s\n", qPrintable(qFormatLogMessage(type, context, message)));
    }
}

/// Qt aborts if it cannot reach the display, with the advice to install the program again.
void leaveIfNoDisplay(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    if (type == QtFatalMsg) {
        std::fputs("vilab: the display cannot be opened; without one, use --export or vilab-cli\n", stderr);
        std::_Exit(2);
    }
    printQtMessage(type, context, message);
}

}  // namespace

std::unique_ptr<QApplication> startApplication(bool showsWindow, char** words) {
    if (!showsWindow) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        // GTK's theme would open the display by itself.
        qunsetenv("QT_QPA_PLATFORMTHEME");
    } else if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM") && qEnvironmentVariableIsEmpty("DISPLAY") &&
               qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")) {
        throw InputError("there is no display; without one, use --export or vilab-cli");
    }
    // Qt is given the program's name alone, and keeps a reference to the count.
    static int count = 1;
    qInstallMessageHandler(showsWindow ? leaveIfNoDisplay : printQtMessage);
    auto application = std::make_unique<QApplication>(count, words);
    if (showsWindow) {
        qInstallMessageHandler(nullptr);
    }
    return application;
}

}  // namespace vilab
