#include "subproblem/conic_problem.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "support/tolerances.h"

namespace vilab {

ConicProblem::ConicProblem(const Polyhedron& polyhedron, const LocalConstraints& cones, const Interrupt& interrupt)
    : polyhedron_(polyhedron),
      interrupt_(interrupt),
      q_(polyhedron.lower.size()),
      matrix_(size()),
      allFree_(Mask::Constant(size(), true)) {
    chooseLinearRows(cones);
    layOut(cones);
    for (Index row = 0; row < rows(); ++row) {
        matrix_.expectOuter(variablesOf(row), 1);
    }
    for (const Block& block : cones_) {
        matrix_.expectOuter(block.constraint->variables(), 2);
        plus_.resize(std::max<std::size_t>(plus_.size(), block.constraint->size()));
    }
    minus_ = plus_;
}

// A bound on a cone's axis that t >= 0 implies is left out: at the tip it would make the multipliers ambiguous.
void ConicProblem::chooseLinearRows(const LocalConstraints& cones) {
    using enum Source::Kind;
    Vector lower = polyhedron_.lower;
    Vector upper = polyhedron_.upper;
    for (const auto& constraint : cones) {
        const Cone& cone = *constraint->cone();
        if (cone.rows().row(0).nonZeros() == 1) {
            const SparseRows::InnerIterator axis(cone.rows(), 0);
            const Index i = constraint->variables()[axis.col()];
            const double tip = -cone.offsets()[0] / axis.value();
            lower[i] = axis.value() > 0 && lower[i] <= tip ? -infinity : lower[i];
            upper[i] = axis.value() < 0 && upper[i] >= tip ? infinity : upper[i];
        }
    }
    for (Index i = 0; i < size(); ++i) {
        if (lower[i] == upper[i]) {
            sources_.push_back({Lower, i});
        }
    }
    equalities_ = std::ssize(sources_) + polyhedron_.equalities;
    for (Index row = 0; row < polyhedron_.b.size(); ++row) {
        sources_.push_back({Row, row});
    }
    for (Index i = 0; i < size(); ++i) {
        if (lower[i] > -infinity && lower[i] < upper[i]) {
            sources_.push_back({Lower, i});
        }
        if (upper[i] < infinity && lower[i] < upper[i]) {
            sources_.push_back({Upper, i});
        }
    }
}

void ConicProblem::layOut(const LocalConstraints& cones) {
    starts_.push_back(0);
    for (const auto& [kind, index] : sources_) {
        if (kind == Source::Kind::Row) {
            for (SparseRows::InnerIterator entry(polyhedron_.a, index); entry; ++entry) {
                columns_.push_back(entry.col());
            }
        } else {
            columns_.push_back(index);
        }
        starts_.push_back(std::ssize(columns_));
    }
    given_.resize(columns_.size());
    for (const auto& constraint : cones) {
        interrupt_.checkInRound(std::ssize(cones_), constraintsBetweenChecks);
        const SparseRows& own = constraint->cone()->rows();
        cones_.push_back({std::ssize(starts_) - 1, own.rows(), constraint.get()});
        for (Index row = 0; row < own.rows(); ++row) {
            for (SparseRows::InnerIterator entry(own, row); entry; ++entry) {
                columns_.push_back(constraint->variables()[entry.col()]);
                given_.push_back(entry.value());
            }
            starts_.push_back(std::ssize(columns_));
        }
    }
    values_.resize(given_.size());
    slackTerms_ = slackAtZero_ = rowScales_ = offsets_ = Vector::Zero(std::ssize(starts_) - 1);
    for (const Block& block : cones_) {
        offsets_.segment(block.first, block.size) = block.constraint->cone()->offsets();
    }
}

UpdatedMatrix::Variables ConicProblem::variablesOf(Index row) const {
    return {columns_.data() + starts_[row], columns_.data() + starts_[row + 1]};
}

void ConicProblem::copyLinearRows() {
    for (Index row = 0; row < linearRows(); ++row) {
        const auto [kind, index] = sources_[row];
        Index at = starts_[row];
        if (kind == Source::Kind::Row) {
            for (SparseRows::InnerIterator entry(polyhedron_.a, index); entry; ++entry) {
                given_[at++] = -entry.value();
            }
            offsets_[row] = polyhedron_.b[index];
        } else {
            given_[at] = kind == Source::Kind::Lower ? 1 : -1;
            offsets_[row] = kind == Source::Kind::Lower ? -polyhedron_.lower[index] : polyhedron_.upper[index];
        }
    }
}

// The rows of a cone must share one factor. It brings the mean of the longest and the shortest, in the logarithm, to 1.
void ConicProblem::scaleBlock(Index first, Index count, const Vector& x) {
    double longest = 0;
    double shortest = infinity;
    double terms = 0;
    for (Index row = first; row < first + count; ++row) {
        LongSum slack = offsets_[row];
        double squares = 0;
        double ownTerms = 0;
        for (Index at = starts_[row]; at < starts_[row + 1]; ++at) {
            values_[at] = given_[at] * unitsOfStep_[columns_[at]];
            squares += values_[at] * values_[at];
            slack += given_[at] * x[columns_[at]];
            ownTerms += std::abs(given_[at] * x[columns_[at]]);
        }
        slackAtZero_[row] = static_cast<double>(slack);
        terms = std::max(terms, ownTerms);
        longest = std::max(longest, squares);
        shortest = squares > 0 ? std::min(shortest, squares) : shortest;
    }
    const double scale =
        std::isnormal(longest) ? std::ldexp(1.0, -(std::ilogb(longest) + std::ilogb(shortest)) / 4) : 1;
    for (Index at = starts_[first]; at < starts_[first + count]; ++at) {
        values_[at] *= scale;
    }
    for (Index row = first; row < first + count; ++row) {
        rowScales_[row] = scale;
        slackAtZero_[row] *= scale;
        slackTerms_[row] = scale * terms;
    }
    const double t = slackAtZero_[first];
    const double excess = first < equalities_ ? std::abs(t) : slackAtZero_.segment(first + 1, count - 1).norm() - t;
    violation_ = std::max(violation_, excess);
}

bool ConicProblem::load(LinearSystem& m, const Vector& x, const Vector& q) {
    matrix_.attach(m, interrupt_);
    matrix_.equilibrate(unitsOfStep_, interrupt_);
    q_ = q.cwiseProduct(unitsOfStep_);
    sizeOfX_ = x.cwiseQuotient(unitsOfStep_).lpNorm<Eigen::Infinity>();
    violation_ = 0;
    copyLinearRows();
    for (Index row = 0; row < linearRows(); ++row) {
        interrupt_.checkInRound(row, constraintsBetweenChecks);
        scaleBlock(row, 1, x);
    }
    for (const Block& block : cones_) {
        scaleBlock(block.first, block.size, x);
    }
    interrupt_.check();
    return q_.allFinite() && slackAtZero_.allFinite();
}

ConeWeights ConicProblem::zeroWeights() const {
    return {Vector::Zero(rows()), std::vector<ConeWeights::Spectrum>(cones_.size())};
}

void ConicProblem::multiplyRows(const Vector& d, Vector& s) const {
    for (Index row = 0; row < rows(); ++row) {
        double sum = 0;
        for (Index at = starts_[row]; at < starts_[row + 1]; ++at) {
            sum += values_[at] * d[columns_[at]];
        }
        s[row] = sum;
    }
}

void ConicProblem::addForceOf(const Vector& y, double factor, Vector& force) const {
    for (Index row = 0; row < rows(); ++row) {
        for (Index at = starts_[row]; at < starts_[row + 1]; ++at) {
            force[columns_[at]] += factor * y[row] * values_[at];
        }
    }
}

void ConicProblem::forceLeft(const ConicPoint& point, Vector& force) const {
    interrupt_.check();
    matrix_.multiply(point.d, force);
    force += q_;
    addForceOf(point.y, -1, force);
}

void ConicProblem::weigh(const ConeWeights& weights, Vector& v) const {
    v.head(linearRows()).array() *= weights.entries.head(linearRows()).array();
    for (std::size_t k = 0; k < cones_.size(); ++k) {
        const Index first = cones_[k].first;
        const Index end = first + cones_[k].size;
        const ConeWeights::Spectrum& spectrum = weights.cones[k];
        const Vector& u = weights.entries;
        double along = 0;
        for (Index i = first + 1; i < end; ++i) {
            along += u[i] * v[i];
        }
        const double plus = spectrum.plus * (v[first] + along) / 2;
        const double minus = spectrum.minus * (v[first] - along) / 2;
        v[first] = plus + minus;
        for (Index i = first + 1; i < end; ++i) {
            v[i] = spectrum.across * (v[i] - along * u[i]) + (plus - minus) * u[i];
        }
    }
}

void ConicProblem::balancingMultipliers(Vector& y) const {
    multiplyRows(q_, y);
    for (Index row = 0; row < rows(); ++row) {
        double squares = 0;
        for (Index at = starts_[row]; at < starts_[row + 1]; ++at) {
            squares += values_[at] * values_[at];
        }
        y[row] = squares > 0 ? y[row] / squares : 0;
    }
}

// GᵀW G = across·GᵀG + ½(plus − across) a aᵀ + ½(minus − across) b bᵀ, with a = Gᵀ(1, u) and b = Gᵀ(1, −u).
void ConicProblem::addCone(const Block& block, const ConeWeights& weights, const ConeWeights::Spectrum& spectrum) {
    const int* ownColumns = block.constraint->cone()->rows().innerIndexPtr();
    std::fill_n(plus_.begin(), block.constraint->size(), 0.0);
    std::fill_n(minus_.begin(), block.constraint->size(), 0.0);
    for (Index row = block.first; row < block.first + block.size; ++row) {
        matrix_.addOuter(variablesOf(row), values_.data() + starts_[row], spectrum.across);
        for (Index at = starts_[row]; at < starts_[row + 1]; ++at) {
            const double term = row == block.first ? values_[at] : weights.entries[row] * values_[at];
            const int own = ownColumns[at - starts_[block.first]];
            plus_[own] += term;
            minus_[own] += row == block.first ? term : -term;
        }
    }
    matrix_.addOuter(block.constraint->variables(), plus_.data(), (spectrum.plus - spectrum.across) / 2);
    matrix_.addOuter(block.constraint->variables(), minus_.data(), (spectrum.minus - spectrum.across) / 2);
}

bool ConicProblem::factor(const ConeWeights& weights) {
    ++factorisations_;
    matrix_.clearTerms();
    for (Index row = 0; row < linearRows(); ++row) {
        interrupt_.check();
        matrix_.addOuter(variablesOf(row), values_.data() + starts_[row], weights.entries[row]);
    }
    for (std::size_t k = 0; k < cones_.size(); ++k) {
        interrupt_.check();
        addCone(cones_[k], weights, weights.cones[k]);
    }
    weights_ = &weights;
    factored_ = &matrix_.sum();
    factored_->setShift(0);
    if (factored_->factor(allFree_, nullptr, interrupt_)) {
        return true;
    }
    // Where M is singular there may be many solutions. A shift that just survives the rounding leads to a near one.
    factored_->setShift(roundingNoise * std::max(1.0, factored_->magnitude()));
    return factored_->factor(allFree_, nullptr, interrupt_);
}

void ConicProblem::solve(Vector& v) {
    if (factored_->splitRank() == 0) {
        factored_->solve(v);
        return;
    }
    // Woodbury's formula errs along the heavy terms, which the multipliers would magnify. Refinement takes that out.
    constexpr int refinements = 2;
    const Vector right = v;
    Vector rest(size());
    Vector weighed(rows());
    factored_->solve(v);
    for (int pass = 0; pass < refinements; ++pass) {
        matrix_.multiply(v, rest);
        multiplyRows(v, weighed);
        weigh(*weights_, weighed);
        addForceOf(weighed, 1, rest);
        rest = right - rest;
        factored_->solve(rest);
        v += rest;
    }
}

void ConicProblem::toOwnUnits(ConicPoint& point) const {
    point.d.array() /= unitsOfStep_.array();
    point.y.array() /= rowScales_.array();
}

void ConicProblem::toGivenUnits(ConicPoint& point) const {
    point.d.array() *= unitsOfStep_.array();
    point.y.array() *= rowScales_.array();
}

void ConicProblem::landOn(const Mask& tight, const Vector& x, Vector& d) const {
    for (Index row = rows() - 1; row >= 0; --row) {
        if (const Index at = starts_[row]; tight[row] && starts_[row + 1] == at + 1 && given_[at] != 0) {
            d[columns_[at]] = -offsets_[row] / given_[at] - x[columns_[at]];
        }
    }
    d = d.cwiseMax(polyhedron_.lower - x).cwiseMin(polyhedron_.upper - x);
}

void ConicProblem::multipliers(const Vector& y, Vector& found) const {
    Index next = polyhedron_.b.size();
    found.resize(next + std::ssize(cones_));
    for (Index row = 0; row < linearRows(); ++row) {
        if (sources_[row].kind == Source::Kind::Row) {
            found[sources_[row].index] = row < equalities_ ? y[row] : std::max(0.0, y[row]);
        }
    }
    for (const Block& block : cones_) {
        found[next++] = block.constraint->cone()->ownMultiplier(std::max(0.0, y[block.first]));
    }
}

void ConicProblem::addForceOfCones(const Vector& y, Vector& force) const {
    for (Index row = linearRows(); row < rows(); ++row) {
        for (Index at = starts_[row]; at < starts_[row + 1]; ++at) {
            force[columns_[at]] -= y[row] * given_[at];
        }
    }
}

}  // namespace vilab
