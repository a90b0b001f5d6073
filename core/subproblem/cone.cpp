#include "subproblem/cone.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "subproblem/local_constraint.h"
#include "support/invariant.h"
#include "support/text.h"

namespace vilab {

Cone::Cone(std::string name, const SparseRows& rows, Vector offsets, Form form)
    : name_(std::move(name)), rows_(rows), offsets_(std::move(offsets)), form_(form) {
    rows_.prune([](Index /*row*/, Index /*column*/, double entry) { return entry != 0; });
    VILAB_ASSERT(rows_.rows() == offsets_.size() && (form == Form::Norm || hasConstantRadius()));
}

double Cone::component(Index row, const Vector& x) const {
    return rowProduct(rows_, row, x) + offsets_[row];
}

double Cone::squaredLength(const Vector& x) const {
    LongSum sum = 0;
    for (Index row = 1; row < rows_.rows(); ++row) {
        const double u = component(row, x);
        sum += u * u;
    }
    return static_cast<double>(sum);
}

double Cone::value(const Vector& x) const {
    const double t = component(0, x);
    return form_ == Form::Squared ? squaredLength(x) - t * t : std::sqrt(squaredLength(x)) - t;
}

// With u = A x + b and t = <c, x> + d, it is 2 Aᵀu, or Aᵀu/‖u‖ − c.
void Cone::gradient(const Vector& x, Vector& gradient) const {
    const double divisor = form_ == Form::Squared ? 0.5 : std::sqrt(squaredLength(x));
    gradient.setZero(x.size());
    for (Index row = 0; row < (divisor == 0 ? 1 : rows_.rows()); ++row) {
        const double share = row == 0 ? -1 : component(row, x) / divisor;
        for (SparseRows::InnerIterator entry(rows_, row); entry; ++entry) {
            gradient[entry.col()] += share * entry.value();
        }
    }
}

// 2 AᵀA, or (AᵀA − v vᵀ)/‖u‖ with v = Aᵀu/‖u‖.
void Cone::addHessian(const Vector& x, double weight, Matrix& sum) const {
    const double divisor = form_ == Form::Squared ? 0.5 : std::sqrt(squaredLength(x));
    if (divisor == 0) {
        return;
    }
    ScratchVector lent(form_ == Form::Norm ? x.size() : 0);
    Vector& v = (*lent).setZero();
    for (Index row = 1; row < rows_.rows(); ++row) {
        const double share = v.size() > 0 ? component(row, x) / divisor : 0;
        for (SparseRows::InnerIterator first(rows_, row); first; ++first) {
            for (SparseRows::InnerIterator second(rows_, row); second; ++second) {
                sum(first.col(), second.col()) += weight / divisor * (first.value() * second.value());
            }
            if (share != 0) {
                v[first.col()] += share * first.value();
            }
        }
    }
    for (Index j = 0; j < v.size(); ++j) {
        sum.col(j) -= weight / divisor * v[j] * v;
    }
}

double Cone::ownMultiplier(double ofNorm) const {
    return form_ == Form::Squared ? ofNorm / (2 * offsets_[0]) : ofNorm;
}

double Cone::excess(const Vector& x) const {
    const double g = value(x);
    if (g <= 0) {
        return 0;
    }
    ScratchVector slope(x.size());
    gradient(x, *slope);
    return g / (*slope).norm();
}

std::shared_ptr<const ConvexConstraint> coneFromEntries(std::string name, std::vector<ConeEntry> entries,
                                                        Vector offsets, Cone::Form form) {
    std::erase_if(entries, [](const ConeEntry& entry) { return entry.value() == 0; });
    // A constraint needs a variable, even if it does not depend on it.
    if (entries.empty()) {
        entries.emplace_back(0, 0, 0.0);
    }
    std::vector<Index> variables(entries.size());
    std::ranges::transform(entries, variables.begin(), &ConeEntry::col);
    sortWithoutRepeats(variables);
    for (ConeEntry& entry : entries) {
        entry = {entry.row(), positionIn(variables, entry.col()), entry.value()};
    }
    SparseRows rows(offsets.size(), std::ssize(variables));
    rows.setFromTriplets(entries.begin(), entries.end());
    return std::make_shared<LocalConstraint>(std::make_shared<Cone>(std::move(name), rows, std::move(offsets), form),
                                             std::move(variables));
}

std::shared_ptr<const ConvexConstraint> makeCone(std::string name, const Matrix& a, const Vector& b, const Vector& c,
                                                 double d) {
    if (a.rows() < 1 || a.cols() < 1 || b.size() != a.rows() || c.size() != a.cols()) {
        throw InputError(fmt::format("the sizes of the cone {} disagree: A is {} × {}, b has {} and c has {}",
                                     inQuotes(name), a.rows(), a.cols(), b.size(), c.size()));
    }
    if (!a.allFinite() || !b.allFinite() || !c.allFinite() || !std::isfinite(d)) {
        throw InputError(fmt::format("the cone {} holds a number that is not finite", inQuotes(name)));
    }
    std::vector<ConeEntry> entries;
    for (Index j = 0; j < a.cols(); ++j) {
        for (Index row = 0; row <= a.rows(); ++row) {
            if (const double entry = row == 0 ? c[j] : a(row - 1, j); entry != 0) {
                entries.emplace_back(row, j, entry);
            }
        }
    }
    Vector offsets(1 + b.size());
    offsets[0] = d;
    offsets.tail(b.size()) = b;
    return coneFromEntries(std::move(name), std::move(entries), std::move(offsets), Cone::Form::Norm);
}

}  // namespace vilab
