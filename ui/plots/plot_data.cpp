#include "plots/plot_data.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "plots/strokes.h"

namespace vilab {
namespace {

QString roleName(Role role) {
    switch (role) {
        case Role::Run: return "run";
        case Role::Set: return "set";
        case Role::Starts: return "starts";
        case Role::Solutions: return "solutions";
        case Role::Marks: return "marks";
        default: return "data";
    }
}

// Qt writes a number that is not finite as null.
QJsonObject seriesObject(const Series& series) {
    QJsonArray x;
    QJsonArray y;
    for (const QPointF& point : series.points) {
        x << point.x();
        y << point.y();
    }
    QJsonObject object{{"role", roleName(series.role)},
                       {"label", series.name},
                       {"colour", (series.colour.isValid() ? series.colour : series.fill).name()},
                       {"dash", dashName(series.dash)},
                       {"x", x},
                       {"y", y}};
    if (!series.texts.isEmpty()) {
        object["texts"] = QJsonArray::fromStringList(series.texts);
    }
    return object;
}

QJsonObject axisObject(const Axis& axis, double low, double high) {
    return {{"label", axis.label}, {"logarithmic", axis.logarithmic}, {"range", QJsonArray{low, high}}};
}

QJsonObject pictureObject(const QImage& picture, const PlaneRange& range) {
    QJsonArray rows;
    for (int y = 0; y < picture.height(); ++y) {
        QJsonArray colours;
        for (int x = 0; x < picture.width(); ++x) {
            colours << picture.pixelColor(x, y).name();
        }
        rows.append(colours);
    }
    return {{"range", QJsonArray{range[0], range[1], range[2], range[3]}}, {"rows", rows}};
}

QJsonArray arcsArray(const Network& network) {
    QJsonArray arcs;
    for (const Network::Arc& arc : network.arcs) {
        arcs << QJsonObject{{"from", network.names[arc.from]}, {"to", network.names[arc.to]}, {"width", arc.share}};
    }
    return arcs;
}

QJsonObject blockObject(const DrawnValues& drawn) {
    QJsonArray values;
    for (const double value : drawn.values) {
        values << value;
    }
    return {{"name", drawn.block},
            {"run", drawn.run},
            {"step", drawn.step},
            {"solution", drawn.isSolution},
            {"elements", QJsonArray::fromStringList(drawn.names)},
            {"values", values},
            {"bounds", QJsonArray::fromStringList(drawn.bounds)}};
}

QJsonObject plotObject(PlotWidget& plot) {
    const Figure figure = plot.finishedFor(plot.size(), {.forExport = true});
    const PlaneRange& range = plot.shownRange();
    QJsonArray all;
    for (const Series& series : figure.series) {
        if (series.role == Role::Run || (series.role != Role::Extent && !series.points.isEmpty())) {
            all << seriesObject(series);
        }
    }
    QJsonObject object{{"id", figure.id.isEmpty() ? plot.objectName().toLower().replace(' ', '_') : figure.id},
                       {"title", figure.title},
                       {"x_axis", axisObject(figure.x, range[0], range[1])},
                       {"y_axis", axisObject(figure.y, range[2], range[3])},
                       {"series", all}};
    if (!figure.note.isEmpty()) {
        object["note"] = figure.note;
    }
    if (!figure.picture.isNull()) {
        object["picture"] = pictureObject(figure.picture, figure.pictureRange);
    }
    if (!figure.network.arcs.empty()) {
        object["arcs"] = arcsArray(figure.network);
    }
    if (figure.values) {
        object["block"] = blockObject(figure.values());
    }
    return object;
}

}  // namespace

QByteArray plotsAsJson(const std::vector<PlotWidget*>& plots) {
    QJsonArray all;
    for (PlotWidget* plot : plots) {
        all << plotObject(*plot);
    }
    return QJsonDocument(QJsonObject{{"plots", all}}).toJson(QJsonDocument::Compact) + '\n';
}

}  // namespace vilab
