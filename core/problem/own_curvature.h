#pragma once

#include <optional>
#include <vector>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// What each player of a model can move while the others stand still.
struct PlayersMoves {
    explicit PlayersMoves(const Problem& problem);

    /// For each player, its variables that are not fixed, in the order of x.
    std::vector<std::vector<Index>> variables;
    /// For each variable, its player or −1, and its place in that player's list.
    std::vector<int> owner;
    std::vector<int> place;
    /// The rows of C's equations.
    SparseMatrix equations;
};

/// The Hessian of each player's loss in its own variables, at one point. It is that player's block of the Jacobian.
/// Directions have a component for each of the player's PlayersMoves::variables.
class OwnCurvature {
public:
    /// `moves` must outlive it.
    OwnCurvature(const PlayersMoves& moves, const Jacobian& jacobian);

    /// A direction of length 1 that keeps the equations of C, and along which the player's loss bends down.
    [[nodiscard]] std::optional<Vector> findDownward(std::size_t player, const Interrupt& interrupt) const;
    /// vᵀH v
    [[nodiscard]] double along(std::size_t player, const Vector& direction) const;

private:
    void addRadiiOfTerms(const SharedTerms& terms);
    [[nodiscard]] Jacobian blockOf(std::size_t player) const;

    const PlayersMoves& moves_;
    /// The entries that join two variables of one player.
    SparseMatrix within_;
    /// Lᵀ and Rᵀ of the shared terms, so that a column belongs to a variable.
    SparseMatrix leftByVariable_;
    SparseMatrix rightByVariable_;
    Vector diagonal_;
    /// Of Gershgorin's discs, or a little more.
    Vector radii_;
};

}  // namespace vilab
