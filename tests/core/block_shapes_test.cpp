#include <algorithm>
#include <numeric>

#include "io/notation.h"
#include "study/block_shape.h"
#include "support/interrupt.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class BlockShapesTest : public QObject {
    Q_OBJECT

private:
    static Problem model(const std::string& text) {
        const ProblemText written{.content = text, .notation = "model"};
        return notationOf(written).read(written, "test.vi")->build();
    }

    /// Of a block u that has these indices.
    static BlockShape shapeOver(const std::string& sets) {
        const Problem problem = model(
            "set Few = 1..3\nset Long = 1..9\nset Longer = 0..19\nset Names = {a, b}\n"
            "set Arcs = {(a, b), (b, c), (c, a)}\nvar u[" +
            sets + "]\nu minimizes sum(u)^2");
        return shapeOf(chooseGroup(problem.model));
    }

    static Graph unplaced(int nodes, const std::vector<std::array<int, 2>>& arcs) {
        Graph graph{.arcs = arcs};
        graph.places.resize(nodes);
        return graph;
    }

    static Graph streets(int columns, int rows) {
        Graph graph = unplaced(columns * rows, {});
        for (int node = 0; node < columns * rows; ++node) {
            if (node % columns > 0) {
                graph.arcs.push_back({node - 1, node});
            }
            if (node >= columns) {
                graph.arcs.push_back({node - columns, node});
            }
        }
        return graph;
    }

    static double leastGap(const std::vector<PlanePoint>& points) {
        double least = infinity;
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                least = points[i].allFinite() ? std::min(least, (points[i] - points[j]).norm()) : -infinity;
            }
        }
        return least;
    }

    /// The scale of a run of one variable through these values.
    static std::pair<double, double> scaleOf(const std::vector<double>& values, bool diverges = false) {
        const Problem problem = model("var x\nx perp x");
        PointHistory history(1'000'000, 100);
        for (int k = 0; k < std::ssize(values); ++k) {
            history.add(modelPoint(problem, k, Vector::Constant(1, values[k])));
        }
        const ValueSpan span = steadySpan(chooseGroup(problem.model), history, diverges, 1e-6);
        return {span.low, span.high};
    }

private slots:
    void theIndicesChooseThePicture() {
        const std::vector<std::tuple<std::string, ShapeKind, int, int, int>> cases{
            {"Names", ShapeKind::Bars, 2, 0, 0},
            {"Few", ShapeKind::Bars, 3, 0, 0},
            {"Long", ShapeKind::Curves, 1, 9, 1},
            {"Names, Long", ShapeKind::Curves, 2, 9, 1},
            {"Long, Few, Names", ShapeKind::Curves, 6, 9, 1},
            {"Names, Few", ShapeKind::Table, 2, 3, 1},
            {"Few, Few, Names, Long", ShapeKind::Table, 18, 9, 1},
            {"Long, Longer", ShapeKind::Grid, 20, 9, 1},
            {"Long, Few, Longer", ShapeKind::Grid, 20, 9, 3},
            {"Arcs", ShapeKind::Network, 3, 3, 0},
            {"Few, Arcs", ShapeKind::Table, 3, 3, 1}};
        for (const auto& [sets, kind, rows, columns, tiles] : cases) {
            const BlockShape shape = shapeOver(sets);
            QVERIFY2(shape.kind == kind && shape.rows.count() == rows && shape.columns.count() == columns &&
                         shape.tiles.count() == tiles,
                     sets.c_str());
            if (kind == ShapeKind::Table || kind == ShapeKind::Grid) {
                std::vector<int> drawn = shape.cells.elements;
                std::erase(drawn, -1);
                std::ranges::sort(drawn);
                std::vector<int> all(shape.group.size());
                std::iota(all.begin(), all.end(), 0);
                QVERIFY2(drawn == all, sets.c_str());
            }
        }
    }

    void aTableReadsDownAndAGridUp() {
        const BlockShape table = shapeOver("Names, Names, Few");
        QCOMPARE(table.group.elementName(table.cells.at(2, 1)), "u[a,b,3]");
        QCOMPARE(table.rows.labels[1], "a, b");
        const BlockShape grid = shapeOver("Long, Longer");
        QCOMPARE(grid.group.elementName(grid.cells.at(8, 0)), "u[9,19]");
        QCOMPARE(grid.group.elementName(grid.cells.at(1, 19)), "u[2,0]");
    }

    void scalarsAreShownTogetherAndANetworkComesFirst() {
        const Problem problem = model(
            "set Arcs = {(a, b)}\nset T = 1..9\nvar x, q[T], y, flow[Arcs]\nlet s = x + y\nlet t = x - y\n"
            "x perp x\ny perp y\nq minimizes sum(q)^2\nflow minimizes sum(flow)^2");
        std::vector<std::string> names;
        std::ranges::transform(groupsOf(problem.model), std::back_inserter(names), &BlockGroup::name);
        QVERIFY(names == std::vector<std::string>({"x, y", "q", "flow", "s, t"}));
        QCOMPARE(chooseGroup(problem.model).name(), "flow");
        QCOMPARE(chooseGroup(problem.model, {"gone", "y"}).place(1), 10);
    }

    void pointsAreThinnedToTheirBudgetAndKeepTheirEnds() {
        const Problem problem = model("set S = 1..1000\nvar u[S]\nlet total = sum(u)\nu[i] perp 2u[i] for i in S");
        constexpr std::size_t budget = 200'000;
        PointHistory history(budget, 4096);
        for (int k = 0; k <= 1001; ++k) {
            if (history.wants(k) || k == 1001) {
                history.add(modelPoint(problem, k, Vector::Constant(1000, k)));
            }
            VERIFY_AT_MOST(history.points().size() * 2001 * sizeof(double), budget);
        }
        QCOMPARE_GT(history.bytes(), budget / 2);
        const ModelPointPointer kept = history.at(2 * history.stride() - 1);
        QCOMPARE(kept->k, history.stride());
        QVERIFY(kept->values[999] == kept->k && kept->values[1000] == 1000 * kept->k && kept->f[0] == 2 * kept->k);
        history.shrinkTo(0);
        QVERIFY(history.points().size() == 2 && history.at(1000)->k == 0 && history.last()->k == 1001);
    }

    void theScaleHoldsARunButNotWhatWouldDwarfItsEnd() {
        QCOMPARE(scaleOf({0, 5, -1, 2}), std::pair(-1.0, 5.0));
        QCOMPARE(scaleOf({1000, 1e6, 3, 2}), std::pair(2.0, 3.0));
        QCOMPARE(scaleOf({4, 1, 1e-9}), std::pair(1e-9, 4.0));
        QCOMPARE(scaleOf({1, -2, 1e9, 1e100, infinity}, true), std::pair(-2.0, 1.0));
        QCOMPARE(scaleOf({0, 1e-12}), std::pair(0.0, 1.0));
        QCOMPARE(scaleOf({7}), std::pair(0.0, 7.0));
    }

    void braessNetworkIsADiamondFromLeftToRight() {
        const auto at = layOutNetwork(unplaced(4, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}));
        QVERIFY(at[0].x() < at[1].x() && at[1].x() < at[3].x() && at[1].y() > at[0].y() && at[0].y() > at[2].y());
        VERIFY_AT_MOST(std::abs(at[0].y() - at[3].y()) + std::abs(at[1].x() - at[2].x()), 0.01);
    }

    void streetsComeOutAsAGrid() {
        // The second is too large for all its distances to be measured.
        for (const auto& [columns, rows] : {std::pair(15, 15), std::pair(40, 20)}) {
            const Graph graph = streets(columns, rows);
            const std::vector<PlanePoint> at = layOutNetwork(graph);
            QCOMPARE_GT(leastGap(at), 0.5);
            double slopes = 0;
            for (const auto& [from, to] : graph.arcs) {
                const PlanePoint way = (at[to] - at[from]).cwiseAbs();
                const bool isLevel = way.x() > way.y();
                const PlanePoint first = (at[1] - at[0]).cwiseAbs();
                QCOMPARE(isLevel == (first.x() > first.y()), to == from + 1);
                slopes += way.minCoeff() / way.maxCoeff();
            }
            VERIFY_AT_MOST(slopes / static_cast<double>(graph.arcs.size()), 0.15);
        }
    }

    void anyNetworkKeepsItsPlacesAndItsNodesApart() {
        Random random(7);
        for (int trial = 0; trial < 200; ++trial) {
            const int count = 2 + trial % 23;
            const auto anyNode = [&] { return static_cast<int>(random.below(count)); };
            Graph graph = unplaced(count, {});
            for (int arc = 0; arc < count * (1 + trial % 4) / 2; ++arc) {
                graph.arcs.push_back({anyNode(), anyNode()});
            }
            for (int node = 0; node < count && trial % 3 == 0; node += 1 + trial % 5) {
                graph.places[node] = {1.0 * node, 1.0 * (node * node % 7)};
            }
            const std::vector<PlanePoint> at = layOutNetwork(graph);
            QCOMPARE_GT(leastGap(at), 0.02);
            QVERIFY(at == layOutNetwork(graph));
            for (int node = 0; node < count; ++node) {
                const auto& place = graph.places[node];
                QVERIFY(!place || at[node] == PlanePoint((*place)[0], (*place)[1]));
            }
        }
    }

    void aLayoutCanBeStopped() {
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Interrupted, layOutNetwork(streets(30, 30), stop.get_token()));
    }
};

const bool blockShapesTestAdded = addSuite<BlockShapesTest>("block_shapes");

}  // namespace vilab::test

#include "block_shapes_test.moc"
