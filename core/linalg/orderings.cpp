#include "linalg/orderings.h"

#include <Eigen/OrderingMethods>
#include <algorithm>

#include "support/abandon.h"

namespace vilab {
namespace {

bool storesDiagonal(const SparseMatrix& matrix, Index j) {
    const int* rows = matrix.innerIndexPtr();
    return std::count(rows + matrix.outerIndexPtr()[j], rows + matrix.outerIndexPtr()[j + 1], j) > 0;
}

}  // namespace

Graph graphOf(const SparseMatrix& matrix, const Interrupt& interrupt) {
    const std::vector<char> marks(matrix.nonZeros(), 0);
    const Eigen::Map<const Graph> pattern(matrix.rows(), matrix.cols(), matrix.nonZeros(), matrix.outerIndexPtr(),
                                          matrix.innerIndexPtr(), marks.data());
    Graph identity(matrix.rows(), matrix.cols());
    identity.setIdentity();
    const Graph transposed = pattern.transpose();
    interrupt.check();
    return pattern + transposed + identity;
}

Numbers minimumDegreeOrder(const Graph& graph, const Interrupt& interrupt) {
    auto order = [copy = graph]() mutable {
        Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
        Eigen::internal::minimum_degree_ordering(copy, permutation);
        return Numbers(permutation.indices().begin(), permutation.indices().end());
    };
    // So few entries are ordered in some milliseconds, however they lie.
    constexpr Index quickUpTo = 20'000;
    return graph.nonZeros() <= quickUpTo ? order() : runAbandonable(std::move(order), interrupt);
}

Numbers multipliersLastOrder(const SparseMatrix& matrix, const Graph& graph, const Interrupt& interrupt) {
    int first = static_cast<int>(matrix.cols());
    while (first > 0 && !storesDiagonal(matrix, first - 1)) {
        --first;
    }
    if (first == 0 || first == matrix.cols()) {
        return {};
    }
    // A block is small if making it dense, with the multipliers that it touches, would add few entries.
    constexpr double mostGrowth = 16;
    double entriesLeft = mostGrowth * static_cast<double>(graph.nonZeros());
    Numbers order;
    Numbers blockOf(matrix.cols(), -1);
    Numbers touched;
    std::vector<Eigen::Triplet<char>> joined;
    for (int seed = 0; seed < first; ++seed) {
        if (blockOf[seed] >= 0) {
            continue;
        }
        const std::size_t begin = order.size();
        touched.clear();
        blockOf[seed] = seed;
        order.push_back(seed);
        for (std::size_t next = begin; next < order.size(); ++next) {
            for (Graph::InnerIterator entry(graph, order[next]); entry; ++entry) {
                if (std::exchange(blockOf[entry.index()], seed) != seed) {
                    (entry.index() < first ? order : touched).push_back(entry.index());
                }
            }
        }
        const auto front = static_cast<double>(order.size() - begin + touched.size());
        if ((entriesLeft -= front * front) < 0) {
            return {};
        }
        for (const int i : touched) {
            for (const int j : touched) {
                joined.emplace_back(i - first, j - first, 0);
            }
        }
    }
    for (int i = 0; i < matrix.cols() - first; ++i) {
        joined.emplace_back(i, i, 0);
    }
    interrupt.check();
    Graph ofMultipliers(matrix.cols() - first, matrix.cols() - first);
    ofMultipliers.setFromTriplets(joined.begin(), joined.end());
    for (const int multiplier : minimumDegreeOrder(ofMultipliers, interrupt)) {
        order.push_back(first + multiplier);
    }
    return order;
}

}  // namespace vilab
