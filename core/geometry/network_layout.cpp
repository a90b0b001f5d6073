#include "geometry/network_layout.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

#include "support/interrupt.h"

namespace vilab {
namespace {

using Spot = std::complex<double>;
using Neighbours = std::vector<std::vector<int>>;

/// Unit vectors of which no two agree, to part nodes that would lie on each other.
Spot directionNumber(int i) {
    constexpr double goldenAngle = 2.399963229728653;
    return std::polar(1.0, goldenAngle * i);
}

Neighbours neighboursIn(const Graph& graph) {
    Neighbours neighbours(graph.places.size());
    for (const auto& [from, to] : graph.arcs) {
        if (from != to) {
            neighbours[from].push_back(to);
            neighbours[to].push_back(from);
        }
    }
    for (std::vector<int>& list : neighbours) {
        std::ranges::sort(list);
        list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    return neighbours;
}

/// Goes on from `reached`, breadth first, and calls isNew(node, from) for each neighbour. Returns all that it reached.
template <typename IsNew>
std::vector<int> spreadFrom(std::vector<int> reached, const Neighbours& neighbours, const IsNew& isNew) {
    for (std::size_t i = 0; i < reached.size(); ++i) {
        const int from = reached[i];
        for (const int node : neighbours[from]) {
            if (isNew(node, from)) {
                reached.push_back(node);
            }
        }
    }
    return reached;
}

/// Lays out a connected network, with arcs of about length 1.
class PartLayout {
public:
    PartLayout(const Graph& graph, const Interrupt& interrupt)
        : graph_(graph),
          interrupt_(interrupt),
          neighbours_(neighboursIn(graph)),
          count_(static_cast<int>(graph.places.size())),
          spots_(count_) {}

    std::vector<Spot> free() {
        if (!inTwoColumns() && !onCircle()) {
            measureHops();
            scaleClassically();
            reduceStress(1);
            turn();
        }
        return spots_;
    }

    /// Around the nodes that have places. `unit` is the length of an arc if those do not tell it.
    std::vector<Spot> anchored(double unit) {
        std::vector<int> anchors;
        std::vector<bool> isSet(count_);
        for (int node = 0; node < count_; ++node) {
            if (const auto& place = graph_.places[node]) {
                spots_[node] = {(*place)[0], (*place)[1]};
                isSet[node] = true;
                anchors.push_back(node);
            }
        }
        if (std::ssize(anchors) == count_) {
            return spots_;
        }
        const Vector hops = hopsFrom(anchors.front());
        double length = 0;
        for (const int anchor : anchors) {
            length += std::abs(spots_[anchor] - spots_[anchors.front()]);
        }
        unit = length > 0 ? length / hops(anchors).sum() : unit;
        spreadFrom(anchors, neighbours_, [&](int node, int from) {
            if (isSet[node]) {
                return false;
            }
            spots_[node] = spots_[from] + unit * directionNumber(node);
            isSet[node] = true;
            return true;
        });
        measureHops();
        reduceStress(unit);
        return spots_;
    }

private:
    /// For a few sources that each supply several of a few sinks, as plants do markets.
    bool inTwoColumns() {
        constexpr std::size_t mostInColumn = 25;
        std::vector<std::array<bool, 2>> isEnd(count_);
        for (const auto& [from, to] : graph_.arcs) {
            isEnd[from][0] = isEnd[to][1] = true;
        }
        std::array<std::vector<int>, 2> columns;
        for (int node = 0; node < count_; ++node) {
            if (isEnd[node][0] == isEnd[node][1]) {
                return false;
            }
            columns.at(isEnd[node][1] ? 1 : 0).push_back(node);
        }
        const std::size_t most = std::max(columns[0].size(), columns[1].size());
        if (most > mostInColumn) {
            return false;
        }
        const auto height = static_cast<double>(most);
        for (std::size_t side = 0; side < 2; ++side) {
            const std::vector<int>& nodes = columns.at(side);
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                spots_[nodes[i]] = height * Spot(static_cast<double>(side),
                                                 -(static_cast<double>(i) + 0.5) / static_cast<double>(nodes.size()));
            }
        }
        return true;
    }

    /// Where most pairs are joined, only a circle keeps the arcs from running through other nodes.
    bool onCircle() {
        constexpr int fewestNodes = 5;
        constexpr double leastShareJoined = 0.75;
        double ends = 0;
        for (const std::vector<int>& list : neighbours_) {
            ends += static_cast<double>(list.size());
        }
        if (count_ > 2 && (count_ < fewestNodes || ends < leastShareJoined * count_ * (count_ - 1))) {
            return false;
        }
        for (int node = 0; node < count_; ++node) {
            spots_[node] = std::polar(std::max(0.5, count_ / 6.0), std::numbers::pi * (1 - 2.0 * node / count_));
        }
        return true;
    }

    [[nodiscard]] Vector hopsFrom(int source) const {
        Vector hops = Vector::Constant(count_, -1);
        hops[source] = 0;
        spreadFrom({source}, neighbours_, [&](int node, int from) {
            if (hops[node] >= 0) {
                return false;
            }
            hops[node] = hops[from] + 1;
            return true;
        });
        return hops;
    }

    /// From every node of a small network, and else from some pivots, each as far as can be from those before it.
    void measureHops() {
        constexpr int mostMeasuredWhole = 500;
        constexpr int pivotsOfLarge = 60;
        hops_.resize(count_ <= mostMeasuredWhole ? count_ : pivotsOfLarge, count_);
        Vector nearest = Vector::Constant(count_, infinity);
        for (Index i = 0; i < hops_.rows(); ++i) {
            interrupt_.check();
            pivots_.push_back(static_cast<int>(std::max_element(nearest.begin(), nearest.end()) - nearest.begin()));
            hops_.row(i) = hopsFrom(pivots_.back());
            nearest = nearest.cwiseMin(hops_.row(i).transpose());
        }
    }

    /// Brandes and Pich's pivot MDS: the two leading singular vectors of the doubly centred squared distances.
    void scaleClassically() {
        constexpr Index mostPivots = 60;
        constexpr int powerSteps = 100;
        constexpr double nudge = 0.05;
        Matrix centred = hops_.topRows(std::min(hops_.rows(), mostPivots)).cwiseAbs2();
        centred.colwise() -= Vector(centred.rowwise().mean());
        centred.rowwise() -= Eigen::RowVectorXd(centred.colwise().mean());
        const Matrix gram = centred.lazyProduct(centred.transpose());
        Matrix axes(gram.rows(), 2);
        for (int i = 0; i < gram.rows(); ++i) {
            axes.row(i) << directionNumber(i).real(), directionNumber(i).imag();
        }
        for (int step = 0; step < powerSteps; ++step) {
            axes = gram.lazyProduct(axes).eval();
            axes.col(0).normalize();
            axes.col(1) -= axes.col(0).dot(axes.col(1)) * axes.col(0);
            axes.col(1).normalize();
        }
        const Matrix points = centred.transpose().lazyProduct(axes);
        const double scale = hops_.maxCoeff() / (2 * points.rowwise().norm().maxCoeff());
        for (int node = 0; node < count_; ++node) {
            spots_[node] = scale * Spot(points(node, 0), points(node, 1)) + nudge * directionNumber(node);
        }
    }

    /// Majorisation of the stress Σ (‖pᵢ − pⱼ‖ − dᵢⱼ)² / dᵢⱼ², after Gansner, Koren and North: each node in turn goes
    /// to the weighted mean of the places at which the others would have it.
    void reduceStress(double unit) {
        constexpr Index mostSweeps = 400;
        constexpr Index mostTerms = 60'000'000;
        constexpr double settledMove = 1e-4;
        // A pivot stands for this many nodes, but never counts for more than a neighbour.
        const double crowd = static_cast<double>(count_) / static_cast<double>(hops_.rows());
        double move = infinity;
        for (Index sweep = 0; sweep < std::min(mostSweeps, mostTerms / hops_.size()) && move > settledMove * unit;
             ++sweep) {
            interrupt_.check();
            move = 0;
            for (int node = 0; node < count_; ++node) {
                if (graph_.places[node]) {
                    continue;
                }
                Spot sum;
                double weights = 0;
                const auto pull = [&](int other, double hops) {
                    const Spot away = spots_[node] - spots_[other];
                    const double length = std::sqrt(std::norm(away));
                    const double weight = std::min(1.0, crowd / (hops * hops));
                    sum +=
                        weight * (spots_[other] + hops * unit * (length > 0 ? away / length : directionNumber(node)));
                    weights += weight;
                };
                for (const int other : neighbours_[node]) {
                    pull(other, 1);
                }
                for (Index i = 0; i < hops_.rows(); ++i) {
                    if (hops_(i, node) > 1) {
                        pull(pivots_[i], hops_(i, node));
                    }
                }
                move = std::max(move, std::abs(sum / weights - spots_[node]));
                spots_[node] = sum / weights;
            }
        }
    }

    /// The long side lies level, and so do the streets of a grid. Arcs point to the right, and early nodes are above.
    void turn() {
        constexpr double leastShareOnGrid = 0.7;
        Spot centre;
        for (const Spot& spot : spots_) {
            centre += spot / static_cast<double>(count_);
        }
        // Squaring makes opposite directions agree, and squaring again those at right angles.
        Spot longSide;
        for (Spot& spot : spots_) {
            spot -= centre;
            longSide += spot * spot;
        }
        Spot rotation = std::polar(1.0, -std::arg(longSide) / 2);
        Spot streets;
        Spot heading;
        for (const auto& [from, to] : graph_.arcs) {
            const Spot way = spots_[to] - spots_[from];
            streets += from != to ? std::polar(1.0, 4 * std::arg(rotation * way)) : Spot();
            heading += way;
        }
        if (std::abs(streets) > leastShareOnGrid * static_cast<double>(graph_.arcs.size())) {
            rotation *= std::polar(1.0, -std::arg(streets) / 4);
        }
        // Less than this is no direction, and no height.
        constexpr double slight = 0.1;
        const double rightwards = (rotation * heading).real();
        if (std::abs(rightwards) > slight ? rightwards < 0 : (rotation * spots_.front()).real() > 0) {
            rotation = -rotation;
        }
        const auto offAxis =
            std::ranges::find_if(spots_, [&](const Spot& spot) { return std::abs((rotation * spot).imag()) > slight; });
        const bool flips = offAxis != spots_.end() && (rotation * *offAxis).imag() < 0;
        for (Spot& spot : spots_) {
            spot = flips ? std::conj(rotation * spot) : rotation * spot;
        }
    }

    const Graph& graph_;
    const Interrupt& interrupt_;
    Neighbours neighbours_;
    int count_;
    std::vector<Spot> spots_;
    std::vector<int> pivots_;
    /// A row for each pivot.
    Matrix hops_;
};

/// A connected part of a network, and the numbers that its nodes have in the whole.
struct NetworkPart {
    Graph graph;
    std::vector<int> nodes;
    std::vector<Spot> spots;
    bool isAnchored = false;

    [[nodiscard]] Eigen::AlignedBox2d box() const {
        Eigen::AlignedBox2d around;
        for (const Spot& spot : spots) {
            around.extend(PlanePoint(spot.real(), spot.imag()));
        }
        return around;
    }
};

std::vector<NetworkPart> partsOf(const Graph& graph) {
    const Neighbours neighbours = neighboursIn(graph);
    std::vector<int> partOf(neighbours.size(), -1);
    std::vector<int> numberInPart(neighbours.size());
    std::vector<NetworkPart> parts;
    for (int node = 0; node < std::ssize(neighbours); ++node) {
        if (partOf[node] < 0) {
            partOf[node] = static_cast<int>(parts.size());
            parts.emplace_back();
            spreadFrom({node}, neighbours,
                       [&](int other, int from) { return std::exchange(partOf[other], partOf[from]) < 0; });
        }
        NetworkPart& part = parts[partOf[node]];
        numberInPart[node] = static_cast<int>(part.nodes.size());
        part.nodes.push_back(node);
        part.graph.places.push_back(graph.places[node]);
        part.isAnchored = part.isAnchored || graph.places[node];
    }
    for (const auto& [from, to] : graph.arcs) {
        parts[partOf[from]].graph.arcs.push_back({numberInPart[from], numberInPart[to]});
    }
    return parts;
}

/// The distance between nodes that were spread evenly among the given places.
double spacingOfPlaces(const Graph& graph) {
    Eigen::AlignedBox2d box;
    for (const auto& place : graph.places) {
        if (place) {
            box.extend(PlanePoint((*place)[0], (*place)[1]));
        }
    }
    const double side = box.isEmpty() ? 0 : box.sizes().maxCoeff();
    return side > 0 ? side / std::sqrt(static_cast<double>(graph.places.size())) : 1;
}

}  // namespace

std::vector<PlanePoint> layOutNetwork(const Graph& graph, const std::stop_token& stop) {
    const Interrupt interrupt(stop, infinity);
    const double unit = spacingOfPlaces(graph);
    std::vector<NetworkPart> parts = partsOf(graph);
    Eigen::AlignedBox2d anchored;
    double area = 0;
    for (NetworkPart& part : parts) {
        PartLayout layout(part.graph, interrupt);
        part.spots = part.isAnchored ? layout.anchored(unit) : layout.free();
        if (part.isAnchored) {
            anchored.extend(part.box());
        } else {
            area += (part.box().sizes().array() + 1).prod();
        }
    }
    // The free parts go in rows, below those that have places.
    const PlanePoint origin = anchored.isEmpty() ? PlanePoint(0, 0) : PlanePoint(anchored.min() - PlanePoint(0, unit));
    const double rowLength = std::sqrt(area);
    PlanePoint corner(0, 0);
    double bottom = 0;
    std::vector<PlanePoint> points(graph.places.size());
    for (const NetworkPart& part : parts) {
        const Eigen::AlignedBox2d box = part.box();
        const PlanePoint shift = corner - PlanePoint(box.min().x(), box.max().y());
        for (std::size_t i = 0; i < part.nodes.size(); ++i) {
            const PlanePoint point(part.spots[i].real(), part.spots[i].imag());
            points[part.nodes[i]] = part.isAnchored ? point : PlanePoint(origin + unit * (point + shift));
        }
        if (!part.isAnchored) {
            bottom = std::min(bottom, corner.y() - box.sizes().y() - 1);
            corner.x() += box.sizes().x() + 1;
            corner = corner.x() > rowLength ? PlanePoint(0, bottom) : corner;
        }
    }
    return points;
}

}  // namespace vilab
