#include "study/history.h"

#include <algorithm>

#include "language/iteration.h"
#include "study/solution_report.h"
#include "subproblem/set_blocks.h"

namespace vilab {

std::vector<Index> keptComponents(Index n) {
    const Index count = std::min(n, mostKeptComponents);
    std::vector<Index> components(count);
    for (Index i = 0; i < count; ++i) {
        components[i] = i < 2 ? i : i * (n - 1) / (count - 1);
    }
    return components;
}

bool isOutside(const FeasibleSet& set, const Vector& x) {
    if (set.isWhole() || set.contains(x)) {
        return false;
    }
    // contains() is exact on the bounds, and strict on the rest.
    constexpr double shareOfSize = 1e-7;
    const double slack = shareOfSize * x.lpNorm<Eigen::Infinity>();
    const Polyhedron& polyhedron = set.polyhedron();
    Vector excess = polyhedron.a * x - polyhedron.b;
    excess.head(polyhedron.equalities) = excess.head(polyhedron.equalities).cwiseAbs();
    Vector gradient;
    const auto holds = [&](const auto& constraint) {
        const double value = constraint->tangent(x, gradient);
        return value <= 0 || value <= slack * gradient.norm();
    };
    return (polyhedron.lower - x).cwiseMax(x - polyhedron.upper).maxCoeff() > slack || (excess.array() > slack).any() ||
           !std::ranges::all_of(SetBlocks::constraintsOf(set), holds);
}

bool keepsVectorsOfSteps(const MethodDescriptor& method, Index n) {
    // No more than twice what z, y, v and x̂ take at the largest n.
    constexpr Index mostNumbersOfLines = 8 * largestWithStepVectors;
    return n <= largestWithStepVectors &&
           (!method.iteration || n * std::ssize(method.iteration->lines) <= mostNumbersOfLines);
}

Step keepStep(const StepView& view, const Problem& problem, const std::vector<Index>& components, bool withVectors) {
    const auto copy = [&](const Vector* vector) { return vector != nullptr && withVectors ? *vector : Vector(); };
    Step step{view.record,
              view.x(components),
              copy(view.z),
              copy(view.y),
              copy(view.v),
              copy(view.xHat),
              view.b != nullptr ? *view.b : Matrix(),
              distanceToSolution(problem, view.x),
              {},
              isOutside(problem.set, view.x)};
    if (view.lines != nullptr) {
        for (const LineValue& value : *view.lines) {
            step.lines.push_back({value.number, copy(&value.vector)});
        }
    }
    return step;
}

void History::add(Step step) {
    if (!steps_.empty() && steps_.back().record.k % stride_ != 0) {
        steps_.pop_back();
    }
    if (steps_.size() >= capacity_) {
        stride_ *= 2;
        std::erase_if(steps_, [&](const Step& kept) { return kept.record.k % stride_ != 0; });
    }
    steps_.push_back(std::move(step));
}

std::size_t History::countUpTo(int k) const {
    return std::ranges::upper_bound(steps_, k, {}, [](const Step& step) { return step.record.k; }) - steps_.begin();
}

}  // namespace vilab
