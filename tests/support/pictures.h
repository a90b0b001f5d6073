// For tests of the pictures of the iterates in the real window.
#pragma once

#include <QTest>

#include "support/driver.h"
#include "support/polygons.h"

namespace vilab::test {

inline void showAs(Driver& user, const QString& picture) {
    user.choose("How the iterates are shown", picture);
    user.finish();
}

inline QStringList iteratesPanels(Driver& user) {
    QStringList names;
    for (const PlotWidget* plot : user.window.findChildren<PlotWidget*>()) {
        if (plot->isVisible() && plot->objectName().startsWith("Iterates")) {
            names << plot->objectName();
        }
    }
    return names;
}

/// As a file would get it, with all that workers compute.
inline Figure wholeFigure(Driver& user, const QString& name) {
    auto& plot = user.find<PlotWidget>(name);
    return plot.finishedFor(plot.size(), {.forExport = true});
}

/// No points if there is no such series.
inline Polygon pointsOf(const Figure& figure, const QString& name) {
    const auto found = std::ranges::find(figure.series, name, &Series::name);
    return found == figure.series.end() ? Polygon() : polygonOf(found->points);
}

inline QStringList labelsOf(const Figure& figure) {
    QStringList texts;
    std::ranges::transform(figure.labels, std::back_inserter(texts), &Label::text);
    return texts;
}

/// The button stays down.
inline void pressAndMove(Driver& user, const QString& name, QPoint from, QPoint way) {
    auto& plot = user.find<PlotWidget>(name);
    QTest::mousePress(&plot, Qt::LeftButton, {}, from);
    QTest::mouseMove(&plot, from + way / 2);
    QTest::mouseMove(&plot, from + way);
    user.settle();
}

inline void dragBy(Driver& user, const QString& name, QPoint from, QPoint way) {
    pressAndMove(user, name, from, way);
    QTest::mouseRelease(&user.find<PlotWidget>(name), Qt::LeftButton, {}, from + way);
    user.settle();
}

}  // namespace vilab::test
