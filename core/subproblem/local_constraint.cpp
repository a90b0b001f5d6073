#include "subproblem/local_constraint.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "support/text.h"

namespace vilab {
namespace {

/// Beside the work on a longer vector, its allocation does not count.
constexpr Index longestLent = 64;

/// Two of each size, for a point and a gradient. One that is on loan is empty here.
std::array<Vector, 2>& spareVectors(Index size) {
    thread_local std::array<std::array<Vector, 2>, longestLent + 1> spare;
    return spare[size];
}

}  // namespace

ScratchVector::ScratchVector(Index size) {
    if (size <= longestLent) {
        auto& spare = spareVectors(size);
        vector_.swap(spare[spare[0].size() > 0 ? 0 : 1]);
    }
    vector_.resize(size);
}

ScratchVector::~ScratchVector() {
    if (vector_.size() <= longestLent) {
        auto& spare = spareVectors(vector_.size());
        vector_.swap(spare[spare[0].size() == 0 ? 0 : 1]);
    }
}

void sortWithoutRepeats(std::vector<Index>& indices) {
    std::ranges::sort(indices);
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

Index positionIn(const std::vector<Index>& ascending, Index index) {
    return std::ranges::lower_bound(ascending, index) - ascending.begin();
}

LocalConstraint::LocalConstraint(std::shared_ptr<const ConvexConstraint> inner, std::vector<Index> variables)
    : inner_(std::move(inner)), variables_(std::move(variables)), cone_(dynamic_cast<const Cone*>(inner_.get())) {}

void LocalConstraint::gather(const Vector& x, Vector& own) const {
    own.resize(size());
    for (Index i = 0; i < size(); ++i) {
        own[i] = x[variables_[i]];
    }
}

double LocalConstraint::value(const Vector& x) const {
    ScratchVector own(size());
    gather(x, *own);
    return inner_->value(*own);
}

double LocalConstraint::tangent(const Vector& x, Vector& ownGradient) const {
    ScratchVector own(size());
    gather(x, *own);
    ownGradient.resize(size());
    inner_->gradient(*own, ownGradient);
    return inner_->value(*own);
}

void LocalConstraint::gradient(const Vector& x, Vector& gradient) const {
    ScratchVector own(size());
    tangent(x, *own);
    gradient.setZero(x.size());
    for (Index i = 0; i < size(); ++i) {
        gradient[variables_[i]] = (*own)[i];
    }
}

void LocalConstraint::addHessian(const Vector& x, double weight, Matrix& sum) const {
    ScratchVector own(size());
    gather(x, *own);
    Matrix block = Matrix::Zero(size(), size());
    inner_->addHessian(*own, weight, block);
    for (Index j = 0; j < size(); ++j) {
        for (Index i = 0; i < size(); ++i) {
            sum(variables_[i], variables_[j]) += block(i, j);
        }
    }
}

std::shared_ptr<const LocalConstraint> asLocal(const std::shared_ptr<const ConvexConstraint>& constraint, Index n) {
    if (auto local = std::dynamic_pointer_cast<const LocalConstraint>(constraint)) {
        return local;
    }
    std::vector<Index> all(n);
    std::iota(all.begin(), all.end(), 0);
    return std::make_shared<LocalConstraint>(constraint, std::move(all));
}

std::shared_ptr<const ConvexConstraint> onVariables(const std::shared_ptr<const ConvexConstraint>& constraint,
                                                    const std::vector<Index>& variables) {
    std::vector<Index> distinct = variables;
    sortWithoutRepeats(distinct);
    if (distinct.empty() || distinct.size() < variables.size() || distinct.front() < 0) {
        throw InputError(fmt::format("the constraint {} needs one or more distinct variables, counted from 0",
                                     inQuotes(constraint->name())));
    }
    const auto local = asLocal(constraint, std::ssize(variables));
    std::vector<Index> renamed;
    for (const Index own : local->variables()) {
        if (own >= std::ssize(variables)) {
            throw InputError(fmt::format("the constraint {} is given {}, but has more", inQuotes(constraint->name()),
                                         counted(std::ssize(variables), "variable")));
        }
        renamed.push_back(variables[own]);
    }
    return std::make_shared<LocalConstraint>(local->inner(), std::move(renamed));
}

}  // namespace vilab
