#include "problem/sign_check.h"

#include <fmt/format.h>

#include "linalg/jacobian_system.h"
#include "problem/model_parts.h"
#include "problem/monotonicity.h"
#include "subproblem/projector.h"
#include "support/random.h"

namespace vilab {
namespace {

class NegatedOperator final : public Operator {
public:
    explicit NegatedOperator(const Operator& original) : original_(original) {}

    [[nodiscard]] Index size() const override { return original_.size(); }
    [[nodiscard]] bool isAffine() const override { return original_.isAffine(); }

    void evaluate(const Vector& x, Vector& f) const override {
        original_.evaluate(x, f);
        f = -f;
    }

    bool differentiate(const Vector& x, Jacobian& jacobian) const override {
        jacobian = {};
        if (!original_.differentiate(x, jacobian)) {
            return false;
        }
        forEachEntry(jacobian, [](Index /*i*/, Index /*j*/, double& entry) { entry = -entry; });
        jacobian.sumWeights *= -1;
        if (jacobian.shared) {
            jacobian.shared->left *= -1;
        }
        return true;
    }

private:
    const Operator& original_;
};

/// Whether <F(y) − F(x), y − x> is clearly negative for some of a few pairs, and clearly positive for none. This runs
/// whenever a problem is built, and for most problems the first pair ends it.
bool fallsAlongSomePairs(const Problem& problem, const Interrupt& interrupt) {
    constexpr int pairs = 6;
    // For a skew F the angle is a right one, give or take rounding.
    constexpr double leastCosine = 1e-9;
    const Vector& centre = problem.starts.front();
    const double reach = 1 + centre.lpNorm<Eigen::Infinity>();
    Random random(1);
    Vector x;
    Vector fx;
    bool falls = false;
    for (int i = 0; i <= pairs; ++i) {
        interrupt.check();
        Vector y =
            projectOn(problem.set, centre + random.vector(centre.size(), i % 2 == 0 ? 0 : -reach, reach), interrupt);
        Vector fy(y.size());
        problem.f->evaluate(y, fy);
        if (!fy.allFinite()) {
            continue;
        }
        const double cosine = x.size() > 0 ? (fy - fx).normalized().dot((y - x).normalized()) : 0;
        if (cosine > leastCosine) {
            return false;
        }
        falls = falls || cosine < -leastCosine;
        x = std::move(y);
        fx = std::move(fy);
    }
    return falls;
}

}  // namespace

std::optional<std::string> hintAtSign(const Problem& problem, const Interrupt& interrupt) {
    // Past these sizes the projections, or the proof, would keep the user waiting.
    constexpr Index largestWithConstraints = 200;
    constexpr Index largestDecided = 1000;
    const Index size = problem.size() + problem.set.polyhedron().b.size();
    if ((!problem.set.isBox() && size > largestWithConstraints) || !fallsAlongSomePairs(problem, interrupt)) {
        return std::nullopt;
    }
    Monotonicity ofNegative;
    if (size <= largestDecided) {
        ofNegative =
            checkMonotonicity({std::make_shared<NegatedOperator>(*problem.f), problem.set, problem.starts}, interrupt);
    }
    if (ofNegative.violation) {
        return std::nullopt;
    }
    if (problem.model && !problem.model->players.empty()) {
        return fmt::format(
            "F is not monotone, but −F {}: check the signs, and whether 'minimizes' and 'maximizes' are the right way "
            "round.",
            ofNegative.decided ? "is" : "seems to be");
    }
    return fmt::format(
        "F is not monotone, but −F {}: check the sign. F should be a marginal cost or loss, not a marginal profit, so "
        "that it is ≥ 0 where x rests on its lower bound.",
        ofNegative.decided ? "is" : "seems to be");
}

}  // namespace vilab
