#include "problem/problem_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/sign_check.h"
#include "subproblem/projector.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr double residualOfASolution = 1e-6;

Vector valueOfF(const Problem& problem, const Vector& x) {
    Vector f(x.size());
    problem.f->evaluate(x, f);
    return f;
}

double naturalResidualAt(const Problem& problem, const Vector& x, const Vector& f, const Interrupt& interrupt) {
    return (x - projectOn(problem.set, x - f, interrupt)).norm();
}

/// Whether the residual is more than comes of writing a solution to two or three digits. A shift δ changes the natural
/// residual by at most 2‖δ‖ + ‖F(x + δ) − F(x)‖. Two shifts are tried, since F may be level along one.
bool isBeyondRounding(const Problem& problem, const Vector& x, const Vector& f, const Interrupt& interrupt) {
    const double residual = naturalResidualAt(problem, x, f, interrupt);
    if (!(residual > residualOfASolution)) {
        return false;
    }
    constexpr double halfOfSecondDecimal = 0.005;
    Vector shift = halfOfSecondDecimal * x.cwiseAbs().cwiseMax(1);
    double explained = 2 * shift.norm() + (valueOfF(problem, x + shift) - f).norm();
    for (Index i = 1; i < shift.size(); i += 2) {
        shift[i] = -shift[i];
    }
    explained += (valueOfF(problem, x + shift) - f).norm();
    return residual > explained;
}

}  // namespace

Instance ProblemSource::complete(const Instance& instance) const {
    const Index n = instance.n.value_or(info_.n);
    const bool nIsParameter = info_.isModel() && std::ranges::count(info_.parameters, "n", &Parameter::name) > 0;
    if (n != info_.n && info_.isModel() && !nIsParameter) {
        throw InputError("n can be set only in a model that has a line such as 'param n = 10'");
    }
    if (n != info_.n && !info_.resizable && !nIsParameter) {
        throw InputError(fmt::format("n is fixed at {} for this problem", info_.n));
    }
    if (n < 1 || n > limits::size) {
        throw InputError(fmt::format("n must be from 1 to {}, but is {}", limits::size, n));
    }
    Instance completed{info_.isModel() ? std::nullopt : std::optional(n), instance.seed};
    std::vector<std::string> names;
    for (const Parameter& parameter : info_.parameters) {
        completed.parameters[parameter.name] = parameter.value;
        names.push_back(parameter.name);
    }
    if (nIsParameter && instance.n) {
        completed.parameters["n"] = static_cast<double>(n);
    }
    for (const auto& [name, value] : instance.parameters) {
        if (!completed.parameters.contains(name)) {
            throw InputError(fmt::format("the problem has no parameter {}{}", inQuotes(name), suggestion(name, names)));
        }
        if (!std::isfinite(value)) {
            throw InputError(fmt::format("the parameter {} must be finite", inQuotes(name)));
        }
        completed.parameters[name] = value;
    }
    return completed;
}

Index ProblemSource::sizeOf(const Instance& instance) const {
    if (!info_.isModel()) {
        return instance.n.value_or(info_.n);
    }
    Index size = 0;
    for (const BlockSize& block : blocksOf(instance)) {
        size += block.size;
    }
    return size;
}

Problem ProblemSource::build(const Instance& instance, const std::stop_token& stop) const {
    const Interrupt interrupt(stop, infinity);
    interrupt.check();
    const Instance completed = complete(instance);
    Problem problem = make(completed, interrupt);
    interrupt.check();
    if (problem.starts.empty()) {
        const Vector nearest = projectOn(problem.set, Vector::Zero(problem.size()), interrupt);
        problem.starts.push_back(nearest.allFinite() ? nearest : problem.set.anchor());
    }
    // Solutions are listed for the default n and parameters, perhaps rounded, and perhaps for an F since edited.
    const bool isAsListed = completed == complete({.seed = instance.seed});
    std::erase_if(problem.solutions, [&](const Vector& x) {
        interrupt.check();
        const Vector f = valueOfF(problem, x);
        return isAsListed ? isBeyondRounding(problem, x, f, interrupt)
                          : !(naturalResidualAt(problem, x, f, interrupt) < residualOfASolution);
    });
    if (const auto hint = isExample() ? std::nullopt : hintAtSign(problem, interrupt)) {
        problem.warnings.push_back(*hint);
    }
    return problem;
}

}  // namespace vilab
