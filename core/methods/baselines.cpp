#include <algorithm>
#include <cmath>

#include "methods/method.h"
#include "methods/run_state.h"

namespace vilab {
namespace {

/// 200 halvings take τ down by 60 orders of magnitude, which allows for a huge F at a poor start.
constexpr int mostShortenings = 200;

/// to = P(x − τ·direction), with F evaluated there. False if that is not finite.
bool projectedStep(RunState& run, const Vector& direction, double tau, Vector& d, Point& to) {
    run.interrupt.check();
    run.projector.displacement(run.current.x, direction, tau, d);
    addStep(run.problem.set, run.current.x, d, to.x);
    return run.evaluate(to);
}

/// x⁺ = P(x − τF(x)). The step is shortened only where F is undefined.
class ProjectionMethod final : public Method {
public:
    explicit ProjectionMethod(const RunState& run) : d_(run.problem.size()) {}

    std::optional<Ending> step(RunState& run) override {
        StepRecord& record = run.record;
        record.kind = StepKind::Projection;
        record.stepSize = run.options.tau;
        for (; record.backtracks < mostShortenings; ++record.backtracks, record.stepSize /= 2) {
            if (projectedStep(run, run.current.f, record.stepSize, d_, run.next)) {
                return std::nullopt;
            }
        }
        return Ending{Status::NotFinite, "however short the step is made"};
    }

private:
    Vector d_;
};

/// y = P(x − τF(x)) and x⁺ = P(x − τF(y)), with τ‖F(y) − F(x)‖ <= ν‖y − x‖ (Khobotov's rule).
class Extragradient final : public Method {
public:
    explicit Extragradient(const RunState& run)
        : y_(run.problem.size()), d_(run.problem.size()), tau_(run.options.tau) {}

    std::optional<Ending> step(RunState& run) override {
        StepRecord& record = run.record;
        record.kind = StepKind::Extragradient;
        run.geometry.y = &y_.x;
        for (; record.backtracks < mostShortenings; ++record.backtracks) {
            const bool finite = projectedStep(run, run.current.f, tau_, d_, y_);
            const double change = (y_.f - run.current.f).norm();
            const double length = d_.norm();
            record.stepSize = tau_;
            record.lineSearchTest = {tau_ * change, nu * length, true, finite && tau_ * change <= nu * length};
            const double ideal = change > 0 ? idealShare * length / change : infinity;
            if (record.lineSearchTest.passed && projectedStep(run, y_.f, tau_, d_, run.next)) {
                tau_ = std::min(mostGrowth * tau_, ideal);
                return std::nullopt;
            }
            tau_ *= finite ? std::clamp(ideal / tau_, strongestCut, mildestCut) : blindCut;
        }
        if (y_.f.allFinite() && !record.lineSearchTest.passed) {
            return Ending{Status::Stalled, "no step size is short enough for how fast F changes here"};
        }
        // The message names the component that is not finite at run.next.
        if (!y_.f.allFinite()) {
            run.next = y_;
        }
        return Ending{Status::NotFinite, "however short the step is made"};
    }

private:
    /// For monotone F a step lowers the squared distance to every solution by at least (1 − ν²)‖y − x‖².
    static constexpr double nu = 0.9;
    /// About 1/√2: on a rotation the contraction is best at τ = 1 / (√2 L), and length / change estimates 1 / L.
    static constexpr double idealShare = 0.7;
    /// That estimate holds only near x, so τ follows it by limited factors: up after a step, and down after a refusal.
    static constexpr double mostGrowth = 2;
    static constexpr double strongestCut = 0.1;
    static constexpr double mildestCut = 0.7;
    /// Where F(y) is not finite there is no estimate.
    static constexpr double blindCut = 0.5;

    Point y_;
    Vector d_;
    double tau_;
};

}  // namespace

std::unique_ptr<Method> makeExtragradient(RunState& run) {
    return std::make_unique<Extragradient>(run);
}

std::unique_ptr<Method> makeProjection(RunState& run) {
    return std::make_unique<ProjectionMethod>(run);
}

}  // namespace vilab
