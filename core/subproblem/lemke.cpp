#include "subproblem/lemke.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <type_traits>
#include <utility>

#include "linalg/double_double.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// The box problem as y >= 0, M y + q >= 0, yᵀ(M y + q) = 0, with u = origin + Σ sign · y.
/// A free unknown gives two y. A second bound gives a multiplier, coupled skew-symmetrically to keep M monotone.
struct StandardForm {
    struct Term {
        Index unknown;
        double sign;
    };

    explicit StandardForm(const BoxVi& vi) : origin(Vector::Zero(vi.q.size())) {
        for (Index i = 0; i < origin.size(); ++i) {
            const bool hasLower = std::isfinite(vi.lower[i]);
            const bool hasUpper = std::isfinite(vi.upper[i]);
            if (hasLower) {
                origin[i] = vi.lower[i];
            } else if (hasUpper) {
                origin[i] = vi.upper[i];
            }
            if (vi.lower[i] == vi.upper[i]) {
                continue;
            }
            if (hasLower && hasUpper) {
                capped.push_back(std::ssize(terms));
            }
            if (hasLower || !hasUpper) {
                terms.push_back({i, 1});
            }
            if (!hasLower) {
                terms.push_back({i, -1});
            }
        }
        fill(vi);
    }

    /// With u = origin + T y, and E picking the terms that have a second bound:
    /// M = [TᵀK T  Eᵀ; −E  0] and q = (Tᵀ(K·origin + q), upper − lower).
    void fill(const BoxVi& vi) {
        Matrix k(origin.size(), origin.size());
        vi.k.copyTo(k);
        const Vector atOrigin = k * origin + vi.q;
        const Index count = std::ssize(terms);
        const Index size = count + std::ssize(capped);
        m.setZero(size, size);
        q.resize(size);
        for (Index j = 0; j < count; ++j) {
            q[j] = terms[j].sign * atOrigin[terms[j].unknown];
            for (Index i = 0; i < count; ++i) {
                m(i, j) = terms[i].sign * terms[j].sign * k(terms[i].unknown, terms[j].unknown);
            }
        }
        for (Index j = count; j < size; ++j) {
            const Index term = capped[j - count];
            m(term, j) = 1;
            m(j, term) = -1;
            q[j] = vi.upper[terms[term].unknown] - vi.lower[terms[term].unknown];
        }
    }

    /// M ← D M D with rows and columns of like size (Ruiz), since the pivoting tolerances are relative. Returns D.
    /// With `exactly` D holds powers of two, so that a skew part stays skew to the last digit.
    Vector equilibrate(bool exactly) {
        // Each pass about halves the orders of magnitude between rows, and a rough balance is enough.
        constexpr int passes = 4;
        // A row that holds nothing but rounding noise must not be blown up at once to the size of the others.
        constexpr double largestFactor = 1e2;
        Vector scaling = Vector::Ones(q.size());
        for (int pass = 0; pass < passes; ++pass) {
            const Vector largest =
                m.cwiseAbs().rowwise().maxCoeff().cwiseMax(m.cwiseAbs().colwise().maxCoeff().transpose());
            Vector factor = (largest.array() > 0).select(largest.array().rsqrt().min(largestFactor), 1);
            if (exactly) {
                factor = factor.unaryExpr([](double value) { return std::ldexp(1, std::ilogb(value)); });
            }
            m = factor.asDiagonal() * m * factor.asDiagonal();
            scaling.array() *= factor.array();
        }
        q.array() *= scaling.array();
        return scaling;
    }

    [[nodiscard]] Vector displacement(const Vector& y) const {
        Vector u = Vector::Zero(origin.size());
        for (Index j = 0; j < std::ssize(terms); ++j) {
            u[terms[j].unknown] += terms[j].sign * y[j];
        }
        return u;
    }

    [[nodiscard]] Sides sides(const BoxVi& vi, const Vector& y) const {
        Sides sides(origin.size(), Side::Lower);
        for (Index j = 0; j < std::ssize(terms); ++j) {
            const auto [i, sign] = terms[j];
            const bool bounded = std::isfinite(sign > 0 ? vi.lower[i] : vi.upper[i]);
            if (!bounded || y[j] > 0) {
                sides[i] = Side::Free;
            } else {
                sides[i] = sign > 0 ? Side::Lower : Side::Upper;
            }
        }
        for (Index j = 0; j < std::ssize(capped); ++j) {
            if (y[std::ssize(terms) + j] > 0) {
                sides[terms[capped[j]].unknown] = Side::Upper;
            }
        }
        return sides;
    }

    Vector origin;
    std::vector<Term> terms;
    std::vector<Index> capped;
    Matrix m;
    Vector q;
};

/// w − M y − cover·t = q in the revised form, which keeps the inverse of the basis.
/// Variables are numbered w: 0 … n − 1, y: n … 2n − 1, t: 2n.
template <typename Number>
class LemkeTableau {
    using Numbers = Eigen::Matrix<Number, Eigen::Dynamic, 1>;
    using Square = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic>;

public:
    explicit LemkeTableau(const StandardForm& form)
        : form_(form),
          n_(form.q.size()),
          inverse_(Square::Identity(n_, n_)),
          values_(form.q.cast<Number>()),
          basis_(n_) {
        std::iota(basis_.begin(), basis_.end(), 0);
    }

    /// Writes the solution or the ray to y.
    LemkeResult::End run(Vector& y, int& pivots, const Interrupt& interrupt) {
        y.setZero(n_);
        // t enters in the row of the least q. Of equal ones the lexicographic rule needs the last.
        Index row = 0;
        if (n_ == 0 || values_.reverse().minCoeff(&row) >= 0) {
            return LemkeResult::End::Solution;
        }
        // The rows of upper bounds are not covered, so a bounded box can never be left along a ray.
        column_.setZero(n_);
        column_.head(std::ssize(form_.terms)).setConstant(-1);
        artificialRow_ = n_ - 1 - row;
        Index leaving = exchange(artificialRow_, 2 * n_);
        const Index mostPivots = basePivots + pivotsPerRow * n_;
        for (pivots = 1; pivots < mostPivots; ++pivots) {
            interrupt.check();
            VILAB_ASSERT(basis_[artificialRow_] == 2 * n_ && leaving < 2 * n_);
            const Index entering = enterComplementOf(leaving);
            row = blockingRow();
            if (row < 0) {
                return endOnRay(entering, y);
            }
            leaving = exchange(row, entering);
            if (row == artificialRow_) {
                readY(values_, y);
                return LemkeResult::End::Solution;
            }
        }
        return LemkeResult::End::GaveUp;
    }

    /// Lemke and Howson's path, which has no t: y[label] enters, and the path ends when it or its w leaves. The first
    /// pivots go as far as it takes to make a column's rows feasible. In a game, two of them make all rows so.
    LemkeResult::End runFromLabel(Index label, Vector& y, int& pivots, const Interrupt& interrupt) {
        constexpr int mostFirstPivots = 4;
        y.setZero(n_);
        Index leaving = label;
        for (pivots = 0; pivots < basePivots + pivotsPerRow * n_ && label < n_; ++pivots) {
            interrupt.check();
            const Index entering = enterComplementOf(leaving);
            const bool feasible =
                pivots >= mostFirstPivots || values_.minCoeff() >= -gatheredRounding * largest(values_);
            const Index row = feasible ? blockingRow() : lastRowToBecomeFeasible();
            if (row < 0) {
                break;
            }
            leaving = exchange(row, entering);
            if (leaving % n_ == label) {
                readY(values_, y);
                return LemkeResult::End::Solution;
            }
        }
        return LemkeResult::End::GaveUp;
    }

private:
    /// Rounding, as a share of that in doubles.
    static constexpr double fineness = std::is_same_v<Number, double> ? 1 : 1e-15;
    /// The usual path has a few pivots for each row, but the longest has 2ⁿ, and rounding can make one cycle.
    static constexpr Index basePivots = 200;
    static constexpr Index pivotsPerRow = 30;
    /// Relative to the largest of its vector, an entry below this is taken for the rounding that the updates of the
    /// inverse have gathered: it is no pivot, and as the value of t it is zero.
    static constexpr double gatheredRounding = 1e-12 * fineness;
    /// How far below zero a pivot may push a value, relative to the largest. Ratios that only rounding separates thus
    /// count as ties (Harris's test).
    static constexpr double tieSlack = 1e-14 * fineness;
    /// Entries of the inverse that agree to this are equal for the lexicographic rule, lest rounding decide the order.
    static constexpr double lexicographicTolerance = 1e-11 * fineness;

    static Number largest(const Numbers& numbers) { return numbers.cwiseAbs().maxCoeff(); }

    /// The complement of the variable that left enters: yᵢ for wᵢ, and wᵢ for yᵢ. Sets its column, and returns it.
    Index enterComplementOf(Index leaving) {
        const Index entering = leaving < n_ ? leaving + n_ : leaving - n_;
        VILAB_ASSERT(std::ranges::find(basis_, entering) == basis_.end());
        if (entering < n_) {
            column_ = inverse_.col(entering);
        } else if constexpr (std::is_same_v<Number, double>) {
            column_ = -inverse_ * form_.m.col(leaving);
        } else {
            column_.setZero();
            for (Index j = 0; j < n_; ++j) {
                if (form_.m(j, leaving) != 0) {
                    column_ -= Number(form_.m(j, leaving)) * inverse_.col(j);
                }
            }
        }
        return entering;
    }

    /// Of the negative rows that the entering variable raises, or −1 if there is none.
    [[nodiscard]] Index lastRowToBecomeFeasible() const {
        Index last = -1;
        for (Index row = 0; row < n_; ++row) {
            if (values_[row] < 0 && column_[row] < 0 &&
                (last < 0 || values_[row] / column_[row] >= values_[last] / column_[last])) {
                last = row;
            }
        }
        return last;
    }

    void readY(const Numbers& basic, Vector& y) const {
        for (Index row = 0; row < n_; ++row) {
            if (basis_[row] >= n_ && basis_[row] < 2 * n_) {
                y[basis_[row] - n_] = std::max(0.0, static_cast<double>(basic[row]));
            }
        }
    }

    LemkeResult::End endOnRay(Index entering, Vector& y) const {
        if (values_[artificialRow_] <= gatheredRounding * form_.q.lpNorm<Eigen::Infinity>()) {
            readY(values_, y);
            return LemkeResult::End::Solution;
        }
        readY(-column_, y);
        if (entering >= n_) {
            y[entering - n_] = 1;
        }
        return LemkeResult::End::Ray;
    }

    /// The ratio test: the row with the least value / column among those with column > 0, or −1 if there is none.
    /// Among ties t leaves first, then the lexicographically least row.
    [[nodiscard]] Index blockingRow() const {
        const Number smallestPivot = gatheredRounding * largest(column_);
        const Number slack = tieSlack * largest(values_);
        Number longest = infinity;
        for (Index row = 0; row < n_; ++row) {
            if (column_[row] > smallestPivot) {
                longest = std::min(longest, (std::max<Number>(0, values_[row]) + slack) / column_[row]);
            }
        }
        Index best = -1;
        for (Index row = 0; row < n_; ++row) {
            if (column_[row] > smallestPivot && values_[row] / column_[row] <= longest) {
                if (row == artificialRow_) {
                    return row;
                }
                if (best < 0 || comesBefore(row, best)) {
                    best = row;
                }
            }
        }
        return best;
    }

    [[nodiscard]] bool comesBefore(Index row, Index other) const {
        for (Index j = 0; j < n_; ++j) {
            using std::abs;
            const Number mine = inverse_(row, j) / column_[row];
            const Number theirs = inverse_(other, j) / column_[other];
            if (abs(mine - theirs) > lexicographicTolerance * (1 + abs(mine))) {
                return mine < theirs;
            }
        }
        return false;
    }

    /// A Gauss-Jordan step, which turns column_ into the unit vector of `row`. Returns the variable that leaves.
    Index exchange(Index row, Index entering) {
        VILAB_ASSERT(column_[row] != 0);
        const Eigen::Matrix<Number, 1, Eigen::Dynamic> pivotRow = inverse_.row(row) / column_[row];
        const Number value = values_[row] / column_[row];
        for (Index j = 0; j < n_; ++j) {
            if (pivotRow[j] != 0) {
                inverse_.col(j) -= pivotRow[j] * column_;
            }
        }
        values_ -= value * column_;
        inverse_.row(row) = pivotRow;
        values_[row] = value;
        return std::exchange(basis_[row], entering);
    }

    const StandardForm& form_;
    Index n_;
    Square inverse_;
    Numbers values_;
    Numbers column_;
    std::vector<Index> basis_;
    Index artificialRow_ = -1;
};

/// `follow` takes the standard form, and writes y and the number of pivots.
template <typename Follow>
LemkeResult solveInStandardForm(const BoxVi& vi, const Vector& slack, const Follow& follow) {
    VILAB_ASSERT(vi.hasSize(vi.q.size()));
    LemkeResult result;
    StandardForm form(vi);
    if (!form.m.allFinite() || !form.q.allFinite()) {
        return result;
    }
    for (Index j = 0; j < std::ssize(form.terms) && slack.size() > 0; ++j) {
        form.q[j] += slack[form.terms[j].unknown];
    }
    const Vector scaling = form.q.size() > 0 ? form.equilibrate(slack.size() > 0) : Vector();
    Vector y;
    result.end = follow(form, y, result.pivots);
    y.array() *= scaling.array();
    result.u = form.displacement(y);
    if (result.end == LemkeResult::End::Solution) {
        result.u += form.origin;
        result.sides = form.sides(vi, y);
    }
    return result;
}

}  // namespace

LemkeResult solveByLemke(const BoxVi& vi, const Interrupt& interrupt) {
    return solveInStandardForm(vi, {}, [&](const StandardForm& form, Vector& y, int& pivots) {
        return LemkeTableau<double>(form).run(y, pivots, interrupt);
    });
}

LemkeResult solveByPreciseLemke(const BoxVi& vi, const Vector& slack, const Interrupt& interrupt) {
    return solveInStandardForm(vi, slack, [&](const StandardForm& form, Vector& y, int& pivots) {
        return LemkeTableau<DoubleDouble>(form).run(y, pivots, interrupt);
    });
}

LemkeResult solveByLemkeHowson(const BoxVi& vi, Index label, const Interrupt& interrupt) {
    return solveInStandardForm(vi, {}, [&](const StandardForm& form, Vector& y, int& pivots) {
        return LemkeTableau<double>(form).runFromLabel(label, y, pivots, interrupt);
    });
}

}  // namespace vilab
