#include "problem/own_curvature.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "linalg/bordered_system.h"
#include "linalg/jacobian_system.h"
#include "linalg/negative_curvature.h"
#include "linalg/shared_terms.h"
#include "problem/model_parts.h"
#include "problem/units.h"

namespace vilab {
namespace {

using Triplets = std::vector<Eigen::Triplet<double>>;

/// A curvature below this share of the entries beside it is put down to rounding.
constexpr double roundingInCurvature = 1e-10;

/// Some columns of a matrix. The rows that they touch are numbered from 0 in `rows`, which may hold some already.
Triplets entriesOfColumns(const SparseMatrix& matrix, const std::vector<Index>& columns, std::map<Index, Index>& rows) {
    Triplets entries;
    for (Index j = 0; j < std::ssize(columns); ++j) {
        for (SparseMatrix::InnerIterator entry(matrix, columns[j]); entry; ++entry) {
            if (entry.value() != 0) {
                entries.emplace_back(rows.try_emplace(entry.row(), std::ssize(rows)).first->second, j, entry.value());
            }
        }
    }
    return entries;
}

SparseMatrix matrixOfEntries(Index rows, Index columns, const Triplets& entries) {
    SparseMatrix matrix(rows, columns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

/// As findNegativeCurvature, among the v with A v = 0.
std::optional<Vector> findWithinEquations(const Jacobian& block, SparseRows a, double margin,
                                          const Interrupt& interrupt) {
    for (Index row = 0; row < a.rows(); ++row) {
        a.row(row) /= a.row(row).norm();
    }
    // [I Aᵀ; −A 0] (p, λ) = (v, 0) makes p the projection of v.
    IdentitySystem identity(a.cols());
    BorderedSystem system(a);
    system.attach(identity);
    if (!system.factor(Mask::Constant(system.size(), true), nullptr, interrupt)) {
        return std::nullopt;
    }
    Vector unknowns;
    return findNegativeCurvature(block, a.cols(), margin, interrupt, [&](Vector& v) {
        unknowns.setZero(system.size());
        unknowns.head(v.size()) = v;
        system.solve(unknowns);
        v = unknowns.head(v.size());
    });
}

}  // namespace

PlayersMoves::PlayersMoves(const Problem& problem) : owner(problem.size(), -1), place(problem.size(), 0) {
    const Polyhedron& set = problem.set.polyhedron();
    for (const Player& player : problem.model->players) {
        std::vector<Index>& own = variables.emplace_back(player.variables);
        std::erase_if(own, [&](Index i) { return set.lower[i] == set.upper[i]; });
        std::ranges::sort(own);
        for (int k = 0; k < std::ssize(own); ++k) {
            owner[own[k]] = static_cast<int>(variables.size()) - 1;
            place[own[k]] = k;
        }
    }
    equations.resize(0, problem.size());
    if (set.equalities > 0) {
        equations = set.a.topRows(set.equalities);
    }
}

OwnCurvature::OwnCurvature(const PlayersMoves& moves, const Jacobian& jacobian)
    : moves_(moves), within_(toSparse(jacobian)), radii_(Vector::Zero(within_.rows())) {
    within_.prune(
        [&](Index i, Index j, double /*entry*/) { return moves.owner[i] == moves.owner[j] && moves.owner[i] >= 0; });
    const SharedTerms terms = allSharedTerms(jacobian, within_.rows());
    leftByVariable_ = terms.left.transpose();
    rightByVariable_ = terms.right.transpose();
    diagonal_ = diagonalOf(terms);
    for (Index j = 0; j < within_.cols(); ++j) {
        for (SparseMatrix::InnerIterator entry(within_, j); entry; ++entry) {
            if (entry.row() == j) {
                diagonal_[j] += entry.value();
            } else {
                radii_[entry.row()] += std::abs(entry.value());
            }
        }
    }
    addRadiiOfTerms(terms);
}

// Row i of l·rᵀ has |lᵢ| Σ|rⱼ| beside its diagonal, over the other variables j of the same player.
void OwnCurvature::addRadiiOfTerms(const SharedTerms& terms) {
    Vector ofVariable = Vector::Zero(radii_.size());
    // Place 0 is for the variables of no player.
    Vector ofPlayer = Vector::Zero(std::ssize(moves_.variables) + 1);
    for (Index k = 0; k < terms.left.cols(); ++k) {
        for (SparseMatrix::InnerIterator entry(terms.right, k); entry; ++entry) {
            ofVariable[entry.row()] = std::abs(entry.value());
            ofPlayer[moves_.owner[entry.row()] + 1] += std::abs(entry.value());
        }
        for (SparseMatrix::InnerIterator entry(terms.left, k); entry; ++entry) {
            const Index i = entry.row();
            radii_[i] += std::abs(entry.value()) * (ofPlayer[moves_.owner[i] + 1] - ofVariable[i]);
        }
        for (SparseMatrix::InnerIterator entry(terms.right, k); entry; ++entry) {
            ofVariable[entry.row()] = ofPlayer[moves_.owner[entry.row()] + 1] = 0;
        }
    }
}

Jacobian OwnCurvature::blockOf(std::size_t player) const {
    const std::vector<Index>& own = moves_.variables[player];
    const Index size = std::ssize(own);
    Triplets entries;
    for (Index j = 0; j < size; ++j) {
        for (SparseMatrix::InnerIterator entry(within_, own[j]); entry; ++entry) {
            entries.emplace_back(moves_.place[entry.row()], j, entry.value());
        }
    }
    std::map<Index, Index> terms;
    const Triplets left = entriesOfColumns(leftByVariable_, own, terms);
    const Triplets right = entriesOfColumns(rightByVariable_, own, terms);
    return {matrixOfEntries(size, size, entries),
            {},
            SharedTerms{matrixOfEntries(std::ssize(terms), size, left).transpose(),
                        matrixOfEntries(std::ssize(terms), size, right).transpose()}};
}

double OwnCurvature::along(std::size_t player, const Vector& direction) const {
    if (direction.size() == 1) {
        return diagonal_[moves_.variables[player].front()];
    }
    const Jacobian block = blockOf(player);
    Vector product = std::get<SparseMatrix>(block.matrix) * direction;
    addProduct(allSharedTerms(block, direction.size()), direction, product);
    return direction.dot(product);
}

std::optional<Vector> OwnCurvature::findDownward(std::size_t player, const Interrupt& interrupt) const {
    const std::vector<Index>& own = moves_.variables[player];
    if (std::ranges::all_of(own, [&](Index i) { return diagonal_[i] >= (1 - roundingInCurvature) * radii_[i]; })) {
        return std::nullopt;
    }
    const Index size = std::ssize(own);
    std::map<Index, Index> rows;
    const Triplets equations = entriesOfColumns(moves_.equations, own, rows);
    if (size == 1) {
        return rows.empty() ? std::optional<Vector>(Vector::Ones(1)) : std::nullopt;
    }
    // In these units the diagonal is ±1, unless it is less than this share of the rest of its row.
    constexpr double leastShare = 1e-3;
    Vector units(size);
    for (Index k = 0; k < size; ++k) {
        const double entry = std::max(std::abs(diagonal_[own[k]]), leastShare * radii_[own[k]]);
        units[k] = std::isnormal(entry) ? 1 / std::sqrt(entry) : 1;
    }
    Jacobian block = blockOf(player);
    convert(block, {units, units.cwiseInverse()});
    const double margin = roundingInCurvature * absoluteProduct(block, Vector::Ones(size)).maxCoeff();
    std::optional<Vector> found = findNegativeCurvature(block, size, margin, interrupt);
    if (found && !rows.empty()) {
        const SparseMatrix a = matrixOfEntries(std::ssize(rows), size, equations) * units.asDiagonal();
        found = findWithinEquations(block, a, margin, interrupt);
    }
    return found ? std::optional<Vector>(found->cwiseProduct(units).normalized()) : std::nullopt;
}

}  // namespace vilab
