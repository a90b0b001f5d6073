#include <QApplication>
#include <QTemporaryDir>

#include "support/errand.h"
#include "support/suite.h"

int main(int count, char** words) {
    // Tests need no display, and must not touch the user's settings.
    const QTemporaryDir home;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"}) {
        qputenv(variable, home.path().toUtf8());
    }
    const QApplication application(count, words);
    QApplication::setOrganizationName("vilab");
    const auto& suites = vilab::test::suites();
    const auto suite = suites.find(count > 1 ? words[1] : "");
    if (suite == suites.end()) {
        std::fputs("usage: vilab-tests SUITE [Qt Test arguments], where SUITE is one of:\n", stderr);
        for (const auto& entry : suites) {
            std::fprintf(stderr, "  %s\n", entry.first.c_str());
        }
        return 2;
    }
    const int status = QTest::qExec(suite->second().get(), count - 1, words + 1);
    vilab::exitIfErrandsRemain(status);
    return status;
}
