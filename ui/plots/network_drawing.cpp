#include "plots/network_drawing.h"

#include <QFontMetricsF>
#include <algorithm>
#include <cmath>
#include <utility>

#include "plots/strokes.h"

namespace vilab {
namespace {

/// All lengths are in pixels.
class NetworkPainter {
public:
    NetworkPainter(QPainter& painter, const Network& network, const ToPixel& toPixel, const QRectF& area,
                   const Theme& theme)
        : painter_(painter),
          network_(network),
          area_(area),
          theme_(theme),
          metrics_(painter.font()),
          scale_(strokeScale(painter.font())) {
        std::ranges::transform(network.nodes, std::back_inserter(centres_), toPixel);
        spacing_ = usualLength();
        widest_ = std::clamp(0.18 * spacing_, 2.5, 24 * scale_);
        namesInside_ = makeRoomForNames();
        if (!namesInside_) {
            const double radius = std::clamp(0.07 * spacing_, 1.2, 6 * scale_);
            boxes_.clear();
            for (const QPointF& centre : std::as_const(centres_)) {
                boxes_.emplace_back(centre - QPointF(radius, radius), centre + QPointF(radius, radius));
            }
        }
    }

    void draw() {
        for (const Network::Arc& arc : network_.arcs) {
            if (arc.from == arc.to) {
                drawLoop(arc);
            } else if (isInView(arc)) {
                drawArrow(arc);
            }
        }
        for (qsizetype node = 0; node < centres_.size(); ++node) {
            drawNode(node);
        }
        drawWords();
    }

private:
    struct Words {
        QString text;
        QColor colour;
        /// For their centre, the best first.
        std::vector<QPointF> places{};
        /// Null for the name of a node.
        const Network::Arc* arc = nullptr;
    };

    /// The median of the arcs' lengths.
    [[nodiscard]] double usualLength() const {
        std::vector<double> lengths;
        for (const Network::Arc& arc : network_.arcs) {
            if (arc.from != arc.to) {
                lengths.push_back(QLineF(centres_[arc.from], centres_[arc.to]).length());
            }
        }
        if (lengths.empty()) {
            return area_.height() / 3;
        }
        const auto middle = lengths.begin() + std::ssize(lengths) / 2;
        std::nth_element(lengths.begin(), middle, lengths.end());
        return *middle;
    }

    [[nodiscard]] QString nameOf(qsizetype node) const {
        return metrics_.elidedText(network_.names[node], Qt::ElideMiddle, 8 * metrics_.height());
    }

    /// Says whether each node can be a box round its name, and leave the arcs room for their heads.
    bool makeRoomForNames() {
        constexpr qsizetype mostBoxes = 150;
        const double line = metrics_.height();
        if (network_.names.isEmpty() || centres_.size() > mostBoxes) {
            return false;
        }
        for (qsizetype node = 0; node < centres_.size(); ++node) {
            QRectF box(0, 0, std::max(metrics_.horizontalAdvance(nameOf(node)) + 0.9 * line, 1.5 * line), 1.5 * line);
            box.moveCenter(centres_[node]);
            if (area_.contains(centres_[node])) {
                box.moveLeft(std::max(area_.left() + 1, std::min(box.left(), area_.right() - box.width() - 1)));
            }
            const QRectF around = box.adjusted(-line, -line, line, line);
            if (std::ranges::any_of(boxes_, [&](const QRectF& other) { return other.intersects(around); })) {
                return false;
            }
            boxes_.push_back(box);
        }
        return true;
    }

    [[nodiscard]] bool isInView(const Network::Arc& arc) const {
        // The painter cannot cope with the lengths that a deep zoom gives.
        constexpr double longest = 1e5;
        const QRectF around = QRectF(centres_[arc.from], centres_[arc.to]).normalized();
        return !around.isNull() && around.width() + around.height() < longest &&
               around.adjusted(-widest_, -widest_, widest_, widest_).intersects(area_);
    }

    /// From a node's centre to where an arc in this direction is clear of it.
    [[nodiscard]] double clearance(int node, QPointF way) const {
        const QRectF& box = boxes_[node];
        if (!namesInside_) {
            return box.width() / 2 + 0.04 * std::min(spacing_, 100.0);
        }
        const QPointF corner(way.x() > 0 ? box.right() : box.left(), way.y() > 0 ? box.bottom() : box.top());
        const QPointF reach = corner - centres_[node];
        return std::fmin(std::abs(reach.x() / way.x()), std::abs(reach.y() / way.y())) + 3 * scale_;
    }

    [[nodiscard]] double widthOf(const Network::Arc& arc) const { return std::max(0.9 * scale_, arc.share * widest_); }

    /// An arc with an opposite keeps to its right, as traffic does, and has a barb on that side only.
    void drawArrow(const Network::Arc& arc) {
        const double whole = QLineF(centres_[arc.from], centres_[arc.to]).length();
        const QPointF along = (centres_[arc.to] - centres_[arc.from]) / whole;
        const QPointF right(-along.y(), along.x());
        const double width = widthOf(arc);
        const double gap = std::min(1.5 * scale_, 0.03 * spacing_);
        const double begin = std::min(clearance(arc.from, along), 0.4 * whole);
        const double end = whole - std::min(clearance(arc.to, -along), 0.4 * whole);
        const double barb = 0.2 * width + std::min(3.5 * scale_, 0.07 * spacing_);
        const double neck = end - std::min(0.6 * width + 2.2 * barb, 0.6 * (end - begin));
        const double middle = arc.hasOpposite ? gap + width / 2 : 0;
        const auto at = [&](double forward, double aside) {
            return centres_[arc.from] + forward * along + (middle + aside) * right;
        };
        QPolygonF outline{at(neck, width / 2), at(neck, width / 2 + barb), at(end, arc.hasOpposite ? -width / 2 : 0),
                          at(neck, -width / 2 - (arc.hasOpposite ? 0 : barb)), at(neck, -width / 2)};
        if (arc.share > 0) {
            outline << at(begin, -width / 2) << at(begin, width / 2);
        } else {
            painter_.setPen(QPen(arc.colour, width, Qt::DashLine, Qt::FlatCap));
            painter_.drawLine(at(begin, 0), at(neck, 0));
        }
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(arc.colour);
        painter_.drawPolygon(outline);
        if (arc.text.isEmpty() || end - begin < 2.5 * metrics_.height()) {
            return;
        }
        const QSizeF size = sizeOf(arc.text);
        const double aside =
            width / 2 + 2 + (size.width() * std::abs(right.x()) + size.height() * std::abs(right.y())) / 2;
        std::vector<QPointF> places;
        // Arcs that cross often do so in their middles.
        for (const double share : {0.42, 0.25, 0.65, 0.85}) {
            places.push_back(at(std::lerp(begin, neck, share), aside));
            if (!arc.hasOpposite) {
                places.push_back(at(std::lerp(begin, neck, share), -aside));
            }
        }
        numbers_.push_back({arc.text, arc.share > 0 ? arc.colour : theme_.muted(), places, &arc});
    }

    void drawLoop(const Network::Arc& arc) {
        const double radius = std::min(0.15 * spacing_, 14 * scale_) + widthOf(arc) / 2;
        const QPointF centre(centres_[arc.from].x(), boxes_[arc.from].top() - 0.6 * radius);
        if (!area_.contains(centres_[arc.from])) {
            return;
        }
        painter_.setPen(QPen(arc.colour, widthOf(arc), arc.share > 0 ? Qt::SolidLine : Qt::DashLine));
        painter_.setBrush(Qt::NoBrush);
        painter_.drawEllipse(centre, radius, radius);
        const QPointF aside(radius + (widthOf(arc) + sizeOf(arc.text).width()) / 2 + 2, 0);
        numbers_.push_back({arc.text, arc.colour, {centre + aside, centre - aside}, &arc});
    }

    void drawNode(qsizetype node) {
        const QRectF& box = boxes_[node];
        if (!box.intersects(area_)) {
            return;
        }
        painter_.setPen(namesInside_ ? QPen(theme_.ink(), scale_) : QPen(Qt::NoPen));
        painter_.setBrush(namesInside_ ? theme_.paper() : theme_.ink());
        painter_.drawRoundedRect(box, box.height() / 2, box.height() / 2);
        if (namesInside_) {
            painter_.drawText(box, Qt::AlignCenter, nameOf(node));
        }
    }

    [[nodiscard]] QSizeF sizeOf(const QString& text) const {
        return {metrics_.horizontalAdvance(text) + 4, metrics_.height() - 2};
    }

    /// Whether a number there could be taken for that of another arc.
    [[nodiscard]] bool isNearAnother(const Words& words, QPointF place, double gap) const {
        return words.arc != nullptr && std::ranges::any_of(network_.arcs, [&](const Network::Arc& other) {
                   const double reach = (other.hasOpposite ? 1 : 0.5) * widthOf(other) + gap;
                   QRectF box({}, sizeOf(words.text) + 2 * QSizeF(reach, reach));
                   box.moveCenter(place);
                   return std::minmax(other.from, other.to) != std::minmax(words.arc->from, words.arc->to) &&
                          clipped({centres_[other.from], centres_[other.to]}, box);
               });
    }

    /// Words that would crowd the arcs are left out, until a zoom makes room.
    void drawWords() {
        constexpr std::size_t mostNodesNamed = 400;
        constexpr std::size_t mostArcsNumbered = 120;
        std::vector<Words> all;
        std::vector<QRectF> taken;
        for (qsizetype node = 0; node < centres_.size() && taken.size() <= mostNodesNamed; ++node) {
            if (!area_.contains(centres_[node])) {
                continue;
            }
            taken.push_back(boxes_[node]);
            if (!namesInside_ && !network_.names.isEmpty()) {
                const QSizeF half = (sizeOf(nameOf(node)) + boxes_[node].size()) / 2;
                Words& name = all.emplace_back(Words{nameOf(node), theme_.ink()});
                for (const QPointF side : {QPointF(1, -1), QPointF(-1, -1), QPointF(1, 1), QPointF(-1, 1)}) {
                    name.places.push_back(centres_[node] + QPointF(side.x() * half.width(), side.y() * half.height()));
                }
            }
        }
        const auto isCrowding = [&](const Words& words) {
            return sizeOf(words.text).width() + 1.5 * metrics_.height() > spacing_;
        };
        constexpr std::size_t alwaysNamed = 30;
        if (taken.size() > mostNodesNamed || (taken.size() > alwaysNamed && std::ranges::any_of(all, isCrowding))) {
            return;
        }
        if (numbers_.size() <= mostArcsNumbered && spacing_ > 4.5 * metrics_.height()) {
            all.insert(all.end(), numbers_.begin(), numbers_.end());
        }
        for (const Words& words : all) {
            // Places that are well clear of other arcs come first, and those on one last.
            std::vector<QPointF> places = words.places;
            for (const double gap : {metrics_.height(), 3 * scale_}) {
                std::stable_partition(places.begin(), places.end(),
                                      [&](QPointF place) { return !isNearAnother(words, place, gap); });
            }
            for (const QPointF& place : places) {
                QRectF box({}, sizeOf(words.text));
                box.moveCenter(place);
                if (area_.contains(box) &&
                    std::ranges::none_of(taken, [&](const QRectF& other) { return other.intersects(box); })) {
                    drawHaloText(painter_, taken.emplace_back(box), words.text, words.colour, theme_);
                    break;
                }
            }
        }
    }

    QPainter& painter_;
    const Network& network_;
    QRectF area_;
    Theme theme_;
    QFontMetricsF metrics_;
    double scale_;
    QPolygonF centres_;
    std::vector<QRectF> boxes_;
    bool namesInside_ = false;
    double spacing_ = 0;
    /// Of an arc whose share is 1.
    double widest_ = 0;
    std::vector<Words> numbers_;
};

}  // namespace

void drawNetwork(QPainter& painter, const Network& network, const ToPixel& toPixel, const QRectF& area,
                 const Theme& theme) {
    if (!network.nodes.isEmpty()) {
        NetworkPainter(painter, network, toPixel, area, theme).draw();
    }
}

}  // namespace vilab
