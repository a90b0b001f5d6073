#include <algorithm>
#include <cmath>

#include "methods/method.h"
#include "methods/run_state.h"

namespace vilab {
namespace {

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
        constexpr double nu = 0.9;
        StepRecord& record = run.record;
        record.kind = StepKind::Extragradient;
        run.geometry.y = &y_.x;
        for (; record.backtracks < mostShortenings; ++record.backtracks) {
            const bool finite = projectedStep(run, run.current.f, tau_, d_, y_);
            const double change = (y_.f - run.current.f).norm();
            const double length = d_.norm();
            record.stepSize = tau_;
            record.lineSearchTest = {tau_ * change, nu * length, true, finite && tau_ * change <= nu * length};
            // On a rotation the contraction is best at τ = 1 / (√2 L), and length / change estimates 1 / L.
            const double ideal = change > 0 ? 0.7 * length / change : infinity;
            if (record.lineSearchTest.passed && projectedStep(run, y_.f, tau_, d_, run.next)) {
                tau_ = std::min(2 * tau_, ideal);
                return std::nullopt;
            }
            tau_ *= finite ? std::clamp(ideal / tau_, 0.1, 0.7) : 0.5;
        }
        if (y_.f.allFinite() && !record.lineSearchTest.passed) {
            return Ending{Status::Stalled, "no step size is short enough for how fast F changes here"};
        }
        run.next = y_.f.allFinite() ? run.next : y_;
        return Ending{Status::NotFinite, "however short the step is made"};
    }

private:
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
