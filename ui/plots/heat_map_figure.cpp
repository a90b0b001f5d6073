#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/run_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

enum class Contact { Free, Lower, Upper, Beyond };

/// The selected run as a table, with a row for each kept component and a column for each kept step.
class IterateTable {
public:
    explicit IterateTable(const Run& run)
        : steps_(run.history.steps()),
          kept_(keptComponents(run.problem->size())),
          lower_(run.problem->set.polyhedron().lower(kept_)),
          upper_(run.problem->set.polyhedron().upper(kept_)) {}

    [[nodiscard]] int rows() const { return static_cast<int>(kept_.size()); }
    [[nodiscard]] Index component(int row) const { return kept_[row]; }
    [[nodiscard]] double value(int row, int column) const { return steps_[column].x[row]; }
    [[nodiscard]] bool hasLowerBounds() const { return lower_.maxCoeff() > -infinity; }
    [[nodiscard]] bool hasUpperBounds() const { return upper_.minCoeff() < infinity; }

    [[nodiscard]] bool startsBeyondBounds() const {
        const Vector& x = steps_.front().x;
        return steps_.front().outsideSet && (x.array() < lower_.array() || x.array() > upper_.array()).any();
    }

    /// The methods land on a bound exactly. Only a start can be beyond one.
    [[nodiscard]] Contact contact(int row, int column) const {
        if (column == 0 && steps_.front().outsideSet && (value(row, 0) < lower_[row] || value(row, 0) > upper_[row])) {
            return Contact::Beyond;
        }
        if (value(row, column) <= lower_[row]) {
            return Contact::Lower;
        }
        return value(row, column) >= upper_[row] ? Contact::Upper : Contact::Free;
    }

    /// The values at the ends of the colour scale. They leave out the outer hundredths, as a far start may be.
    [[nodiscard]] std::pair<double, double> scale() const {
        constexpr std::size_t mostSampled = 50'000;
        const std::size_t stride = 1 + steps_.size() * kept_.size() / mostSampled;
        std::vector<double> values;
        for (std::size_t column = 0; column < steps_.size(); column += stride) {
            for (int row = 0; row < rows(); ++row) {
                const int at = static_cast<int>(column);
                if (contact(row, at) == Contact::Free && std::isfinite(value(row, at))) {
                    values.push_back(value(row, at));
                }
            }
        }
        std::ranges::sort(values);
        const std::size_t outer = values.size() / 100;
        return values.empty() ? std::pair(0.0, 1.0) : std::pair(values[outer], values[values.size() - 1 - outer]);
    }

    /// How many are at a bound in this column, and since which step it has been just those.
    [[nodiscard]] QString activeWords(int column) const {
        const auto sameAs = [&](int earlier) {
            for (int row = 0; row < rows(); ++row) {
                if (contact(row, earlier) != contact(row, column)) {
                    return false;
                }
            }
            return true;
        };
        int since = column;
        while (since > 0 && sameAs(since - 1)) {
            --since;
        }
        int count = 0;
        for (int row = 0; row < rows(); ++row) {
            const Contact here = contact(row, column);
            count += here == Contact::Lower || here == Contact::Upper ? 1 : 0;
        }
        const QString words = QObject::tr("%1 of %2 at a bound").arg(count).arg(rows());
        if (since == column) {
            return QObject::tr("%1 at step %2").arg(words).arg(steps_[column].record.k);
        }
        return QObject::tr("%1, the same since step %2").arg(words).arg(steps_[since].record.k);
    }

private:
    const std::vector<Step>& steps_;
    std::vector<Index> kept_;
    Vector lower_;
    Vector upper_;
};

/// Colours that the scale of the values does not have.
QColor contactColour(Contact contact, const Theme& theme) {
    return contact == Contact::Beyond ? QColor(0xF781D0) : colourAtBound(contact == Contact::Lower, theme);
}

void addHeatLegend(Figure& figure, const IterateTable& table, std::pair<double, double> scale, const Theme& theme) {
    figure.legend.push_back(colourScale("xᵢ", "≤ " + number(scale.first), "≥ " + number(scale.second)));
    if (table.hasLowerBounds()) {
        figure.legend.push_back(
            {QObject::tr("at its lower bound"), contactColour(Contact::Lower, theme), Marker::Square});
    }
    if (table.hasUpperBounds()) {
        figure.legend.push_back(
            {QObject::tr("at its upper bound"), contactColour(Contact::Upper, theme), Marker::Square});
    }
    if (table.startsBeyondBounds()) {
        figure.legend.push_back({QObject::tr("beyond a bound"), contactColour(Contact::Beyond, theme), Marker::Square});
    }
}

}  // namespace

QColor colourAtBound(bool isLower, const Theme& theme) {
    if (isLower) {
        return theme.dark ? 0x9AA0A6 : 0xD5D8DC;
    }
    return 0xD55E00;
}

LegendEntry colourScale(const QString& name, const QString& low, const QString& high) {
    constexpr int stops = 16;
    LegendEntry scale{.text = name, .low = low, .high = high};
    for (int i = 0; i <= stops; ++i) {
        scale.gradient << Theme::scale(1.0 * i / stops);
    }
    return scale;
}

Figure heatMapFigure(const RunsOnShow& shown, const Theme& theme) {
    const Run* run = shown.selectedRun();
    Figure figure{
        QObject::tr("Heat map"), {QObject::tr("step"), false, true}, {QObject::tr("component i"), false, true}};
    figure.message = shown.message;
    if (run == nullptr || run->history.empty()) {
        return figure;
    }
    const IterateTable table(*run);
    const auto n = static_cast<double>(run->problem->size());
    const auto stride = static_cast<double>(run->history.stride());
    const auto columns = static_cast<int>(run->history.countUpTo(shown.revealed));
    const auto scale = table.scale();
    figure.title = QObject::tr("Components of %1").arg(run->label());
    if (table.rows() < run->problem->size()) {
        figure.title += " " + QObject::tr("(%1 samples)").arg(table.rows());
    }
    figure.x.range = {-stride / 2, (static_cast<double>(run->history.steps().size()) - 0.5) * stride};
    figure.y = axisOfComponents(*run->problem);
    figure.y.range = {0.5, n + 0.5};
    figure.pictureRange = {-stride / 2, (columns - 0.5) * stride, 0.5, n + 0.5};
    figure.picture = QImage(columns, table.rows(), QImage::Format_RGB32);
    constexpr int shades = 256;
    std::array<QRgb, shades> palette{};
    for (int i = 0; i < shades; ++i) {
        palette.at(i) = Theme::scale(i / (shades - 1.0)).rgb();
    }
    std::array<QRgb, 4> marks{};
    for (const Contact contact : {Contact::Lower, Contact::Upper, Contact::Beyond}) {
        marks.at(static_cast<std::size_t>(contact)) = contactColour(contact, theme).rgb();
    }
    for (int column = 0; column < columns; ++column) {
        for (int row = 0; row < table.rows(); ++row) {
            const double share = (table.value(row, column) - scale.first) / (scale.second - scale.first);
            const Contact contact = table.contact(row, column);
            figure.picture.setPixel(column, table.rows() - 1 - row,
                                    contact == Contact::Free
                                        ? palette.at(qRound((shades - 1) * (share > 0 ? std::min(share, 1.0) : 0)))
                                        : marks.at(static_cast<std::size_t>(contact)));
        }
    }
    addHeatLegend(figure, table, scale, theme);
    if (table.hasLowerBounds() || table.hasUpperBounds()) {
        figure.note = table.activeWords(static_cast<int>(run->history.countUpTo(shown.cursor)) - 1);
    }
    if (!shown.staysAtEnd && shown.cursor < shown.revealed) {
        figure.rules.push_back({Qt::Vertical, static_cast<double>(shown.cursor), theme.paper()});
    }
    figure.cellAt = [table, run, n, stride, columns, index = shown.selected](QPointF point) -> std::optional<CellHit> {
        const double column = std::round(point.x() / stride);
        const double row = std::floor((point.y() - 0.5) / n * table.rows());
        if (!(column >= 0 && column < columns && row >= 0 && row < table.rows())) {
            return std::nullopt;
        }
        const Step& step = run->history.steps()[static_cast<int>(column)];
        const QString name = qt(run->problem->variableName(table.component(static_cast<int>(row))));
        return CellHit{QObject::tr("step %1: %2 = %3")
                           .arg(QString::number(step.record.k), name, number(step.x[static_cast<int>(row)], 8)),
                       {index, step.record.k}};
    };
    return figure;
}

}  // namespace vilab
