#include "subproblem/one_row_projector.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "support/invariant.h"

namespace vilab {

OneRowProjector::OneRowProjector(const Polyhedron& polyhedron) : polyhedron_(polyhedron) {
    free_.reserve(std::min(polyhedron.a.cols(), polyhedron.a.nonZeros()));
    std::vector<bool> taken(polyhedron.a.cols(), false);
    for (Index row = 0; row < polyhedron.b.size() && isSeparable_; ++row) {
        for (SparseRows::InnerIterator entry(polyhedron.a, row); entry; ++entry) {
            if (entry.value() != 0) {
                isSeparable_ = isSeparable_ && !taken[entry.col()];
                taken[entry.col()] = true;
            }
        }
    }
}

double OneRowProjector::clamped(Index i, const Vector& x, double step) const {
    return std::min(std::max(step, polyhedron_.lower[i] - x[i]), polyhedron_.upper[i] - x[i]);
}

// The projection on a larger set is the one on the polyhedron if it lies in the polyhedron. So the box is tried, and
// then the box with the row that this violates most.
bool OneRowProjector::displacement(const Vector& x, const Vector& force, Vector& d) {
    if ((polyhedron_.equalities > 1 && !isSeparable_) || !std::isfinite(force.sum() + x.sum())) {
        return false;
    }
    d.resize(x.size());
    for (Index i = 0; i < x.size(); ++i) {
        d[i] = clamped(i, x, -force[i]);
    }
    if (isSeparable_) {
        for (Index row = 0; row < polyhedron_.b.size(); ++row) {
            if (row < polyhedron_.equalities || violation(row, x, d) > 0) {
                projectOnRow(row, x, force, d);
                if (violation(row, x, d) > 0) {
                    return false;
                }
            }
        }
        return std::isfinite(d.sum());
    }
    const Index row = polyhedron_.equalities == 1 ? 0 : violatedRow(x, d);
    if (row < 0) {
        return true;
    }
    projectOnRow(row, x, force, d);
    return std::isfinite(d.sum()) && violatedRow(x, d) < 0;
}

double OneRowProjector::violation(Index row, const Vector& x, const Vector& d) const {
    // Some 9 ε of the row's terms. The sums are long, so only the products and d itself bring rounding.
    constexpr double rowRounding = 2e-15;
    LongSum slack = polyhedron_.b[row];
    LongSum change = 0;
    double magnitude = 0;
    for (SparseRows::InnerIterator entry(polyhedron_.a, row); entry; ++entry) {
        slack -= entry.value() * x[entry.col()];
        change += entry.value() * d[entry.col()];
        magnitude += std::abs(entry.value()) * (std::abs(x[entry.col()]) + std::abs(d[entry.col()]));
    }
    const auto excess = static_cast<double>(row < polyhedron_.equalities ? std::abs(change - slack) : change - slack);
    return excess > rowRounding * magnitude ? excess : 0;
}

Index OneRowProjector::violatedRow(const Vector& x, const Vector& d) const {
    Index worst = -1;
    double most = 0;
    for (Index row = 0; row < polyhedron_.b.size(); ++row) {
        if (const double excess = violation(row, x, d); excess > most) {
            most = excess;
            worst = row;
        }
    }
    return worst;
}

// Variable fixing (Bitran and Hax). Project on the hyperplane as if there were no bounds; the bounds that are then
// passed either raise aᵀd or lower it, and those of the side that weighs more are active in the answer.
void OneRowProjector::projectOnRow(Index row, const Vector& x, const Vector& force, Vector& d) {
    VILAB_ASSERT(row >= 0 && row < polyhedron_.b.size());
    LongSum slack = polyhedron_.b[row];
    free_.clear();
    for (SparseRows::InnerIterator entry(polyhedron_.a, row); entry; ++entry) {
        slack -= entry.value() * x[entry.col()];
        if (entry.value() != 0) {
            free_.push_back({entry.col(), entry.value()});
        }
    }
    while (!free_.empty()) {
        // On the free components d = −force − λa, with λ = (−aᵀforce − slack) / ‖a‖², so that aᵀd = slack.
        double squaredLength = 0;
        LongSum excess = -slack;
        for (const auto& [i, weight] : free_) {
            squaredLength += weight * weight;
            d[i] = -force[i];
            excess += weight * d[i];
        }
        // The second pass removes the rounding that a force far larger than the step leaves in aᵀd.
        for (int pass = 0; pass < 2; ++pass) {
            const double multiplier = static_cast<double>(excess) / squaredLength;
            excess = -slack;
            for (const auto& [i, weight] : free_) {
                d[i] -= multiplier * weight;
                excess += weight * d[i];
            }
        }
        // What clamping a component to its bounds would add to aᵀd.
        const auto gain = [&](const Term& term) {
            return term.weight * (clamped(term.component, x, d[term.component]) - d[term.component]);
        };
        double balance = 0;
        for (const Term& term : free_) {
            balance += gain(term);
        }
        const std::size_t fixed = std::erase_if(free_, [&](const Term& term) {
            const bool onHeavierSide = balance >= 0 ? gain(term) > 0 : gain(term) < 0;
            if (onHeavierSide) {
                d[term.component] = clamped(term.component, x, d[term.component]);
                slack -= term.weight * d[term.component];
            }
            return onHeavierSide;
        });
        if (fixed == 0) {
            return;
        }
    }
}

}  // namespace vilab
