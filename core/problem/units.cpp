#include "problem/units.h"

#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"

namespace vilab {
namespace {

/// Sizes that differ by less cost the solvers few digits, and are common within one system of units.
constexpr double likeSize = 1e4;
/// A sweep about halves the orders of magnitude that are out of balance.
constexpr int mostSweeps = 30;
/// Above this order a Jacobian with the term u·1ᵀ is not written out, and so all components of x get one unit.
constexpr Index largestWrittenOut = 500;

bool areOfLikeSize(const Vector& sizes) {
    return sizes.maxCoeff() <= likeSize * (sizes.array() > 0).select(sizes, infinity).minCoeff();
}

double nearestPowerOfTwo(double value) {
    // So that the product of two units is still an ordinary double.
    constexpr double largestExponent = 480;
    return std::exp2(std::clamp(std::round(std::log2(value)), -largestExponent, largestExponent));
}

/// The largest entry of each column of A, once x is in `units` and the largest entry of each row is 1.
Vector columnSizes(const SparseRows& a, const Vector& units) {
    Vector sizes = Vector::Zero(a.cols());
    for (Index row = 0; row < a.rows(); ++row) {
        double largest = 0;
        for (SparseRows::InnerIterator entry(a, row); entry; ++entry) {
            largest = std::max(largest, std::abs(entry.value()) * units[entry.col()]);
        }
        for (SparseRows::InnerIterator entry(a, row); entry && largest > 0; ++entry) {
            sizes[entry.col()] = std::max(sizes[entry.col()], std::abs(entry.value()) * units[entry.col()] / largest);
        }
    }
    return sizes;
}

/// Raises the largest entries of the rows and of the columns to those of the shared terms.
void includeTerms(const SharedTerms& terms, Vector& rows, Vector& columns) {
    rows = rows.cwiseMax(largestInRows(terms.left, terms.right));
    columns = columns.cwiseMax(largestInRows(terms.right, terms.left));
}

/// Brings Sᵢⱼ = (tᵢ gᵢ) Jᵢⱼ (gⱼ / tⱼ) into balance. g scales row and column alike, as in Ruiz's method, and t trades
/// one against the other, as in Osborne's.
class Balancer {
public:
    Balancer(const Jacobian& jacobian, const FeasibleSet& set)
        : g(Vector::Ones(set.size())), t(g), jacobian_(jacobian), set_(set) {
        measure();
        // The diagonal shows the units exactly, whatever the other entries are.
        g = (diagonal_.array() > 0).select(diagonal_.array().rsqrt(), 1);
        for (int sweep = 0; sweep < mostSweeps && improve(); ++sweep) {
        }
    }

    Vector g;
    Vector t;

private:
    void measure() {
        diagonal_ = rows_ = columns_ = Vector::Zero(g.size());
        const Vector left = g.cwiseProduct(t);
        const Vector right = g.cwiseQuotient(t);
        forEachEntry(jacobian_, [&](Index i, Index j, double entry) {
            const double scaled = left[i] * entry * right[j];
            if (i == j) {
                diagonal_[i] = scaled;
            } else {
                rows_[i] = std::max(rows_[i], std::abs(scaled));
                columns_[j] = std::max(columns_[j], std::abs(scaled));
            }
        });
        if (jacobian_.shared) {
            SharedTerms terms = *jacobian_.shared;
            scaleTerms(terms, left, right);
            diagonal_ += diagonalOf(terms);
            includeTerms(terms, rows_, columns_);
        }
        diagonal_ = diagonal_.cwiseAbs();
    }

    bool improve() {
        // With a diagonal of 1, a monotone matrix has |Sᵢⱼ + Sⱼᵢ| <= 2, and so never comes near this.
        constexpr double lopsided = 16;
        measure();
        const Vector inConstraints = columnSizes(set_.polyhedron().a, g);
        bool changed = false;
        for (Index i = 0; i < g.size(); ++i) {
            const double row = std::max(rows_[i], diagonal_[i]);
            const double column = std::max(columns_[i], diagonal_[i]);
            const double ratio = row > 0 && column > 0 ? column / row : 1;
            const bool traded = set_.isBox() && (ratio > lopsided || ratio < 1 / lopsided);
            const double size = row > 0 || column > 0 ? std::max(row, column) : inConstraints[i] * inConstraints[i];
            if (traded) {
                // Half of the way, in the logarithm, since the other end of the entry moves too.
                t[i] *= std::sqrt(std::sqrt(ratio));
                changed = true;
            } else if (size > 0 && (size > 2 || 2 * size < 1)) {
                g[i] /= std::sqrt(size);
                changed = true;
            }
        }
        return changed;
    }

    const Jacobian& jacobian_;
    const FeasibleSet& set_;
    Vector diagonal_;
    /// The largest entries off the diagonal.
    Vector rows_;
    Vector columns_;
};

}  // namespace

bool isBalanced(const Jacobian& jacobian, const FeasibleSet& set) {
    const Index n = set.size();
    const bool hasSum = jacobian.sumWeights.size() > 0;
    Vector rows = hasSum ? Vector(jacobian.sumWeights.cwiseAbs()) : Vector::Zero(n);
    Vector columns = Vector::Constant(n, rows.maxCoeff());
    forEachEntry(jacobian, [&](Index i, Index j, double entry) {
        rows[i] = std::max(rows[i], std::abs(entry));
        columns[j] = std::max(columns[j], std::abs(entry));
    });
    if (jacobian.shared) {
        includeTerms(*jacobian.shared, rows, columns);
    }
    return areOfLikeSize(rows) && areOfLikeSize(columns) &&
           (set.isBox() || areOfLikeSize(columnSizes(set.polyhedron().a, Vector::Ones(n))));
}

Units balancedUnits(const Jacobian& jacobian, const FeasibleSet& set, const Vector& x, const Vector& f) {
    const Index n = set.size();
    const bool hasSum = jacobian.sumWeights.size() > 0;
    if (hasSum && n <= largestWrittenOut) {
        return balancedUnits({toDense(jacobian), {}}, set, x, f);
    }
    if (hasSum && jacobian.shared) {
        return balancedUnits({jacobian.matrix, {}, allSharedTerms(jacobian, n)}, set, x, f);
    }
    Units units;
    if (hasSum) {
        double largest = jacobian.sumWeights.lpNorm<Eigen::Infinity>();
        forEachEntry(jacobian,
                     [&](Index /*i*/, Index /*j*/, double entry) { largest = std::max(largest, std::abs(entry)); });
        units = {Vector::Ones(n), Vector::Constant(n, nearestPowerOfTwo(largest > 0 ? largest : 1))};
    } else {
        const Balancer balancer(jacobian, set);
        const Vector g = balancer.g.unaryExpr(&nearestPowerOfTwo);
        const Vector t = balancer.t.unaryExpr(&nearestPowerOfTwo);
        units = {g.cwiseQuotient(t), g.cwiseProduct(t).cwiseInverse()};
    }
    // One more factor on both x and F leaves the Jacobian as it is.
    const Polyhedron& box = set.polyhedron();
    const Vector step =
        (-f.cwiseQuotient(units.f).cwiseProduct(units.x)).cwiseMax(box.lower - x).cwiseMin(box.upper - x);
    const double size = x.cwiseAbs().cwiseMax(step.cwiseAbs()).cwiseQuotient(units.x).maxCoeff();
    const double factor = size > 0 && size < infinity ? nearestPowerOfTwo(size) : 1;
    return {factor * units.x, factor * units.f};
}

// Rows and columns in turn are divided by the geometric mean of their entries, which undoes any change of units.
Vector unitsOfConstraints(const SparseRows& a, const Interrupt& interrupt) {
    std::vector<std::pair<Index, double>> logs;
    Vector logUnits = Vector::Zero(a.cols());
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
        Vector excess = Vector::Zero(a.cols());
        Vector counts = Vector::Zero(a.cols());
        for (Index row = 0; row < a.rows(); ++row) {
            interrupt.check();
            logs.clear();
            double sum = 0;
            for (SparseRows::InnerIterator entry(a, row); entry; ++entry) {
                if (entry.value() != 0) {
                    sum += logs.emplace_back(entry.col(), std::log2(std::abs(entry.value())) + logUnits[entry.col()])
                               .second;
                }
            }
            for (const auto& [column, logarithm] : logs) {
                excess[column] += logarithm - sum / static_cast<double>(logs.size());
                counts[column] += 1;
            }
        }
        logUnits -= excess.cwiseQuotient(counts.cwiseMax(1));
    }
    return logUnits.unaryExpr([](double logarithm) { return nearestPowerOfTwo(std::exp2(logarithm)); });
}

}  // namespace vilab
