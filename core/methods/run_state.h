#pragma once

#include <optional>

#include "methods/accuracy.h"
#include "methods/descriptor.h"
#include "subproblem/projector.h"

namespace vilab {

/// A point with F at it. Its measures are computed when first asked for.
struct Point {
    explicit Point(Index n) : x(n), f(n) {}

    /// A point whose F is known.
    void assign(Vector point, Vector value);
    void forgetMeasures();

    Vector x;
    Vector f;
    std::optional<double> residual;
    std::optional<double> naturalResidual;
    double merit = notANumber;
    std::optional<Accuracy> accuracy;
};

/// Two consecutive iterates with <F(y) − F(x), y − x> < 0.
struct MonotonicityViolation {
    int step;
    double product;
};

/// What the driver and a method share during one run.
class RunState {
public:
    RunState(const Problem& problem, const MethodDescriptor& method, const Settings& settings, const Control& control);
    /// For a part of the run `whole` that works on another form of its problem.
    RunState(const Problem& problem, const RunState& whole);

    /// Computes point.f from point.x, and says whether it is finite.
    bool evaluate(Point& point);
    /// By differences if F brings no Jacobian. Entries that are not finite become zero, with a warning.
    void differentiate(const Point& point, Jacobian& jacobian);

    /// These four may throw Interrupted, unless the point has the measure already.
    double residual(Point& point);
    double merit(Point& point);
    double naturalResidual(Point& point);
    /// The residual that the stopping rule names.
    double stoppingResidual(Point& point);
    /// That of the current point, if it has been computed.
    [[nodiscard]] std::optional<double> knownResidual() const {
        return settings.stop == StopRule::Paper ? current.residual : current.naturalResidual;
    }
    /// Computes both residuals of the current point, as far as the grace after an interruption allows.
    void measureCurrent();
    /// P(x), with the same grace.
    [[nodiscard]] Vector projectStart(const Vector& x) const;
    /// Whether the stopping residual is below the tolerance at the current point.
    bool passes() { return stoppingResidual(current) < settings.tolerance; }
    [[nodiscard]] Candidate candidate(const Point& point) const;
    /// Of the current point. Without `sharp`, one that is Accurate may be called Rough.
    const Accuracy& accuracy(bool sharp = false);

    /// Each warning is kept once.
    void warn(const std::string& warning);

    const Problem& problem;
    const MethodDescriptor& method;
    const Settings& settings;
    const Options options;
    const bool observed;
    Interrupt interrupt;
    Projector projector;
    Point current;
    /// A step writes its new point here.
    Point next;
    StepRecord record;
    /// The vectors of the step, for the observer.
    struct Geometry {
        const Vector* z = nullptr;
        const Vector* y = nullptr;
        const Vector* v = nullptr;
        const Vector* xHat = nullptr;
        const Matrix* b = nullptr;
        const std::vector<LineValue>* lines = nullptr;
    } geometry;
    std::optional<MonotonicityViolation> violation;
    std::int64_t fEvaluations = 0;
    std::int64_t jacobianEvaluations = 0;
    std::vector<std::string> warnings;
    /// The first point, and the solutions that a study has confirmed. The driver sets them.
    Vector start;
    TrustedSolutions* trusted = nullptr;

private:
    RunState(const Problem& problem, const MethodDescriptor& method, const Settings& settings, bool observed,
             Interrupt clock, double grace);

    /// A stopped run should still tell its residual, where that is quick.
    Interrupt lenient_;
    /// Separate projectors keep separate warm starts, as x − F/α and x − F mostly land on different faces.
    Projector paperProjector_;
    Projector naturalProjector_;
    Vector displacement_;
};

}  // namespace vilab
