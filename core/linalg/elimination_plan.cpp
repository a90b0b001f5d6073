#include "linalg/elimination_plan.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/orderings.h"
#include "support/invariant.h"

namespace vilab {
namespace {

Numbers inverseOf(const Numbers& order) {
    Numbers inverse(order.size());
    for (int k = 0; k < std::ssize(order); ++k) {
        inverse[order[k]] = k;
    }
    return inverse;
}

/// Each takes about as long as its column has entries.
constexpr Index unknownsBetweenChecks = 4096;

/// The parent of k is the first later unknown that its column of L reaches, or −1 (Liu's algorithm).
Numbers eliminationTree(const Graph& graph, const Numbers& order, const Interrupt& interrupt) {
    const Numbers place = inverseOf(order);
    Numbers parent(order.size(), -1);
    Numbers ancestor(order.size(), -1);
    for (int k = 0; k < std::ssize(order); ++k) {
        interrupt.checkInRound(k, unknownsBetweenChecks);
        for (Graph::InnerIterator entry(graph, order[k]); entry; ++entry) {
            for (int i = place[entry.index()]; i != -1 && i < k;) {
                const int next = std::exchange(ancestor[i], k);
                parent[i] = next == -1 ? k : parent[i];
                i = next;
            }
        }
    }
    return parent;
}

/// Renumbers the tree so that each subtree is consecutive, which changes no fill.
void postorder(Numbers& order, Numbers& parent) {
    const int n = static_cast<int>(order.size());
    Numbers sizes(n, 1);
    for (int k = 0; k < n; ++k) {
        if (parent[k] >= 0) {
            sizes[parent[k]] += sizes[k];
        }
    }
    // From the roots down, each node takes the last place that is left below its parent.
    Numbers place(n);
    Numbers lastLeft(n);
    int lastForRoots = n - 1;
    for (int k = n - 1; k >= 0; --k) {
        int& last = parent[k] >= 0 ? lastLeft[parent[k]] : lastForRoots;
        place[k] = last;
        last -= sizes[k];
        lastLeft[k] = place[k] - 1;
    }
    const Numbers oldOrder = order;
    const Numbers oldParent = parent;
    for (int k = 0; k < n; ++k) {
        order[place[k]] = oldOrder[k];
        parent[place[k]] = oldParent[k] >= 0 ? place[oldParent[k]] : -1;
    }
}

// The entries in each column of L, with its diagonal, in time linear in those of A (Gilbert, Ng and Peyton). Row i of
// L is a subtree with the root i. It is counted by +1 at each of its leaves, and −1 where two successive leaves meet
// and above its root; a column's count is the sum over the column's own subtree.
Numbers columnCounts(const Graph& graph, const Numbers& order, const Numbers& parent, const Interrupt& interrupt) {
    const int n = static_cast<int>(order.size());
    const Numbers place = inverseOf(order);
    Numbers counts(n, 0);
    Numbers lastInRow(n, -1);
    Numbers group(n);
    std::iota(group.begin(), group.end(), 0);
    const auto meeting = [&](int node) {
        while (group[node] != node) {
            node = group[node] = group[group[node]];
        }
        return node;
    };
    for (int k = 0; k < n; ++k) {
        interrupt.checkInRound(k, unknownsBetweenChecks);
        for (Graph::InnerIterator entry(graph, order[k]); entry; ++entry) {
            if (const int row = place[entry.index()]; row >= k) {
                // For an entry that is no leaf, the meeting is at k itself, and the two cancel.
                ++counts[k];
                if (const int last = std::exchange(lastInRow[row], k); last >= 0) {
                    --counts[meeting(last)];
                }
            }
        }
        if (parent[k] >= 0) {
            counts[parent[k]] += counts[k] - 1;
            group[k] = parent[k];
        }
    }
    return counts;
}

struct Tree {
    Numbers order;
    Numbers parent{};
    Numbers counts{};
    double operations = 0;
};

Tree treeOf(const Graph& graph, Numbers order, const Interrupt& interrupt) {
    Tree tree{std::move(order)};
    tree.parent = eliminationTree(graph, tree.order, interrupt);
    postorder(tree.order, tree.parent);
    tree.counts = columnCounts(graph, tree.order, tree.parent, interrupt);
    for (const double count : tree.counts) {
        tree.operations += count * count;
    }
    return tree;
}

/// The share of zeros that a front may store in order to be one front and not two.
constexpr double zeroShare = 0.15;

/// An unknown joins the front of the child just before it if that stores few zeros. Returns where the fronts end.
Numbers joinChains(const Numbers& parent, const Numbers& counts) {
    // A front costs about as much to set up as this many entries cost to work on.
    constexpr double freeZeros = 8;
    Numbers ends;
    double width = 0;
    double needed = 0;
    for (int k = 0; k < std::ssize(parent); ++k) {
        const double joined = (width + 1) * counts[k] + width * (width + 1) / 2;
        if (k == 0 || parent[k - 1] != k || joined - (needed + counts[k]) > freeZeros + zeroShare * joined) {
            ends.push_back(k);
            width = needed = 0;
        }
        ++width;
        needed += counts[k];
        ends.back() = k + 1;
    }
    return ends;
}

/// Under some dense rows lie many narrow fronts, each of which would leave its parent a whole dense block. So one joins
/// the sibling before it if both reach most of the parent's rows.
Numbers joinSiblings(const Numbers& ends, const Numbers& parent, const Numbers& counts) {
    constexpr int smallestParent = 8;
    Numbers joined{0};
    for (const int end : ends) {
        const int first = joined.back();
        const int above = parent[end - 1];
        const int half = above >= 0 && counts[above] >= smallestParent ? counts[above] / 2 : 0;
        if (first > 0 && parent[first - 1] == above && end - joined[joined.size() - 2] <= half &&
            std::min(counts[first - 1], counts[end - 1]) > half) {
            joined.back() = end;
        } else {
            joined.push_back(end);
        }
    }
    return {joined.begin() + 1, joined.end()};
}

/// Returns the node of each unknown.
Numbers formNodes(const Numbers& parent, const Numbers& counts, EliminationPlan& plan) {
    Numbers nodeOf;
    for (const int end : joinSiblings(joinChains(parent, counts), parent, counts)) {
        nodeOf.resize(end, static_cast<int>(plan.nodes.size()));
        plan.nodes.push_back({end});
    }
    for (const EliminationPlan::Node& node : plan.nodes) {
        if (const int above = parent[node.unknownsEnd - 1]; above >= 0) {
            ++plan.nodes[nodeOf[above]].children;
        }
    }
    const Vector sizes = Eigen::Map<const Eigen::VectorXi>(counts.data(), std::ssize(counts)).cast<double>();
    // L and U; and beside them the largest front, and what its children leave to it.
    plan.bytes = sizeof(double) * (2 * (1 + zeroShare) * sizes.sum() + 3 * std::pow(sizes.maxCoeff(), 2));
    return nodeOf;
}

/// An entry belongs to the front of whichever of its row and column is eliminated first.
void assignEntries(const SparseMatrix& matrix, const Numbers& nodeOf, EliminationPlan& plan,
                   const Interrupt& interrupt) {
    const Numbers place = inverseOf(plan.original);
    const auto forEach = [&](const auto& visit) {
        for (int j = 0; j < matrix.cols(); ++j) {
            interrupt.checkInRound(j, unknownsBetweenChecks);
            for (int source = matrix.outerIndexPtr()[j]; source < matrix.outerIndexPtr()[j + 1]; ++source) {
                const EliminationPlan::Entry entry{place[matrix.innerIndexPtr()[source]], place[j], source};
                visit(plan.nodes[nodeOf[std::min(entry.row, entry.column)]].entriesEnd, entry);
            }
        }
    };
    forEach([](int& count, const EliminationPlan::Entry& /*entry*/) { ++count; });
    int before = 0;
    for (EliminationPlan::Node& node : plan.nodes) {
        before += std::exchange(node.entriesEnd, before);
    }
    plan.entries.resize(matrix.nonZeros());
    forEach([&](int& end, const EliminationPlan::Entry& entry) { plan.entries[end++] = entry; });
}

}  // namespace

EliminationPlan planElimination(const SparseMatrix& matrix, const Interrupt& interrupt) {
    VILAB_ASSERT(matrix.isCompressed() && matrix.rows() == matrix.cols());
    const Graph graph = graphOf(matrix, interrupt);
    Tree tree = treeOf(graph, minimumDegreeOrder(graph, interrupt), interrupt);
    if (Numbers order = multipliersLastOrder(matrix, graph, interrupt); !order.empty()) {
        // It puts off few pivots, which is worth this factor in the operations that can be foreseen.
        constexpr double preference = 2;
        if (Tree other = treeOf(graph, std::move(order), interrupt); other.operations <= preference * tree.operations) {
            tree = std::move(other);
        }
    }
    EliminationPlan plan{.original = std::move(tree.order), .operations = tree.operations};
    const Numbers nodeOf = formNodes(tree.parent, tree.counts, plan);
    assignEntries(matrix, nodeOf, plan, interrupt);
    return plan;
}

// Each level of a breadth-first search parts the levels before it from those after. Such a separator becomes a dense
// block of the factors, and the widest stands for them all.
double guessOperations(const SparseMatrix& matrix) {
    std::vector<bool> reached(matrix.cols(), false);
    Numbers queue;
    queue.reserve(matrix.cols());
    std::size_t widest = 0;
    for (int seed = 0; seed < matrix.cols(); ++seed) {
        std::size_t next = queue.size();
        if (!reached[seed]) {
            reached[seed] = true;
            queue.push_back(seed);
        }
        while (next < queue.size()) {
            widest = std::max(widest, queue.size() - next);
            for (const std::size_t end = queue.size(); next < end; ++next) {
                for (SparseMatrix::InnerIterator entry(matrix, queue[next]); entry; ++entry) {
                    if (!reached[entry.index()]) {
                        reached[entry.index()] = true;
                        queue.push_back(entry.index());
                    }
                }
            }
        }
    }
    // Nested dissection of a square grid takes about this many times the cube of its side.
    constexpr double perCube = 10;
    return perCube * std::pow(static_cast<double>(widest), 3);
}

}  // namespace vilab
