#include <algorithm>
#include <list>
#include <utility>

#include "methods/courses.h"
#include "methods/detour.h"
#include "methods/linearisation.h"

namespace vilab {
namespace {

/// The Newton course in the problem's own units for as long as that serves, which is mostly to the end. Where it does
/// not, or where its end is no answer, other courses take over for a bounded number of steps, in balanced units. If
/// they fail too, the first goes on from where it was, so its guarantee for monotone F stands.
class Hybrid final : public Method {
public:
    explicit Hybrid(RunState& run) : main_(makeNewtonCourse(run)) {}

    bool findFiniteStart(RunState& run) override { return main_->findFiniteStart(run); }
    bool changeCourse() override { return isAway() || main_->changeCourse() || doubted_; }

    std::optional<Ending> step(RunState& run) override {
        if (!takesOwnSteps(run.options)) {
            return main_->step(run);
        }
        while (true) {
            run.interrupt.check();
            if (doubted_ && run.record.k >= deadline_) {
                return returnToDoubted(run);
            }
            if (detour_ && detour_->step(run)) {
                return std::nullopt;
            }
            if (detour_) {
                if (auto ending = endDetour(run)) {
                    return ending;
                }
            } else if (!legs_.empty()) {
                if (beginLeg(run)) {
                    return std::nullopt;
                }
            } else if (resumeAt_.size() > 0) {
                // It is where the run is already, if every leg has failed at once.
                if (Vector to = std::exchange(resumeAt_, {}); to != run.current.x && jump(run, std::move(to))) {
                    return std::nullopt;
                }
            } else if (mainIsOver_ && doubted_ && doubted_->verdict != Verdict::Rough && !returned_) {
                planReturn(run);
            } else if (mainIsOver_) {
                return doubted_ ? tryElsewhere(run) : mainEnding_;
            } else if (stepOnMain(run)) {
                return std::nullopt;
            }
        }
    }

    bool goesOn(RunState& run) override {
        if (settled_ || !takesOwnSteps(run.options)) {
            return false;
        }
        // In the units of a detour the residual means something, so until it passes there, there is nothing to ask.
        if (detour_ && !detour_->hasArrived() && !detour_->hasSlowed()) {
            return true;
        }
        return !acceptOrReplan(run);
    }

private:
    using Verdict = Accuracy::Verdict;

    // The numbers of steps trade those wasted on a hopeless course against leaving one that was about to pay.
    static constexpr Detour::Plan newton{makeNewtonCourse, 100, 15};
    /// Long enough for its restarts.
    static constexpr Detour::Plan newtonThroughout{makeNewtonCourse, 250, 250};
    static constexpr Detour::Plan smoothed{makeSmoothedCourse, 100, 15};
    /// On the way out of a tail the residual rises, and so says nothing of progress.
    static constexpr Detour::Plan cautious{makeCautiousCourse, 30, 30};
    static constexpr Detour::Plan withField{makeFieldCourse, 80, 80};
    static constexpr Detour::Plan pivoting{makePivotingCourse, 2, 2};
    /// What is spent on a better answer once there is a doubtful one.
    static constexpr int stepsAfterDoubt = 400;
    static constexpr int mostRefinements = 10;
    /// The main course is slow if it has taken this many steps, and again at four times as many.
    static constexpr int slowAfter = 20;

    struct Leg {
        Detour::Plan plan;
        /// Empty for wherever the run is.
        Vector from{};
        bool balances = true;
    };

    [[nodiscard]] bool isAway() const { return detour_ || !legs_.empty() || resumeAt_.size() > 0; }

    static Jacobian jacobianAt(RunState& run, const Point& point) {
        Jacobian jacobian;
        run.differentiate(point, jacobian);
        return jacobian;
    }

    static Units unitsAt(RunState& run, const Point& point) {
        return balancedUnits(jacobianAt(run, point), run.problem.set, point.x, point.f);
    }

    static bool suitsBoxCourses(RunState& run) {
        // They write out the term u·1ᵀ of a sum.
        constexpr Index largestWithSum = 1000;
        const Index n = run.problem.size();
        return run.problem.set.isBox() && n <= largestForBoxCourses &&
               (n <= largestWithSum || jacobianAt(run, run.current).sumWeights.size() == 0);
    }

    /// Whether the balanced units at a point are far from the problem's own.
    static bool hasOddUnits(RunState& run, const Point& point) {
        constexpr double farFactor = 1e3;
        const Units units = unitsAt(run, point);
        return std::max(units.x.maxCoeff(), units.f.maxCoeff()) > farFactor ||
               std::min(units.x.minCoeff(), units.f.minCoeff()) < 1 / farFactor;
    }

    static bool isExactHere(RunState& run) {
        // At a pole, too, F is as small as its slope times the rounding in x. But it falls beside x.
        constexpr double beside = 1 + 1e-8;
        Point probe(run.problem.size());
        run.projector.project(beside * run.current.x, probe.x);
        const bool atPole = run.evaluate(probe) && 2 * probe.f.norm() < run.current.f.norm();
        return !atPole &&
               Linearisation(run.problem.set, run.current.x, run.current.f, jacobianAt(run, run.current), run.interrupt)
                   .isExact();
    }

    static Ending limitOfRounding() {
        return {Status::Stalled, "x is a solution to its last digits, but F is too large for so small a residual",
                true};
    }

    /// A restart step. False if F is not finite there.
    static bool jump(RunState& run, Vector to) {
        run.record = {.k = run.record.k, .kind = StepKind::Restart};
        run.geometry = {};
        run.next.x = std::move(to);
        return run.evaluate(run.next);
    }

    /// False if it has made plans, or is over, in place of a step.
    bool stepOnMain(RunState& run) {
        if (mainSteps_ == nextLook_) {
            nextLook_ *= 4;
            if (run.violation && !rescued_ && mainSteps_ > slowAfter) {
                planRescue(run, run.current.x);
                return false;
            }
            if (!run.violation && hasOddUnits(run, run.current)) {
                legs_.push_back({newton});
                return false;
            }
        }
        ++mainSteps_;
        run.record = {.k = run.record.k};
        run.geometry = {};
        mainEnding_ = main_->step(run);
        mainIsOver_ = mainEnding_.has_value();
        if (rescued_ || !(mainIsOver_ || run.record.kind == StepKind::Restart)) {
            return !mainIsOver_;
        }
        if (isExactHere(run)) {
            mainEnding_ = limitOfRounding();
            mainIsOver_ = true;
        } else {
            planRescue(run, mainIsOver_ ? run.current.x : run.next.x);
        }
        return false;
    }

    /// For the first time that the main course is lost.
    void planRescue(RunState& run, const Vector& resumeAt) {
        rescued_ = true;
        resumeAt_ = resumeAt;
        if (run.problem.f->isAffine() && run.problem.set.isBox() && run.problem.size() <= largestForPivoting) {
            legs_.push_back({pivoting, run.start});
        }
        if (suitsBoxCourses(run)) {
            legs_.push_back({smoothed, run.start});
            legs_.push_back({smoothed, run.start, false});
        }
        Point start(run.problem.size());
        start.x = run.start;
        if (run.evaluate(start) && hasOddUnits(run, start)) {
            legs_.push_back({newtonThroughout, run.start});
        }
    }

    /// True if it has made a step, to where the leg begins.
    bool beginLeg(RunState& run) {
        Leg leg = std::move(legs_.front());
        legs_.pop_front();
        if (leg.from.size() > 0 && leg.from != run.current.x) {
            const bool finite = jump(run, std::exchange(leg.from, {}));
            if (finite) {
                legs_.push_front(std::move(leg));
            }
            return finite;
        }
        const Vector ones = Vector::Ones(run.problem.size());
        detour_.emplace(run, leg.balances ? unitsAt(run, run.current) : Units{ones, ones}, leg.plan);
        return false;
    }

    std::optional<Ending> endDetour(RunState& run) {
        const bool arrived = detour_->hasArrived();
        detour_.reset();
        if (run.passes()) {
            return acceptOrReplan(run) ? std::optional(Ending{Status::Converged, ""}) : std::nullopt;
        }
        if (arrived && run.accuracy().verdict == Verdict::Accurate && isExactHere(run)) {
            return limitOfRounding();
        }
        if (arrived && refinements_++ < mostRefinements) {
            legs_.push_front({newton});
        }
        return std::nullopt;
    }

    /// That of the check, unless the run has only followed a tail, or a null direction, until rounding hid the
    /// residual.
    Verdict verdictHere(RunState& run) const {
        constexpr double farBeyond = 1e3;
        const Accuracy& accuracy = run.accuracy(true);
        if (!doubted_ || unsettledEnds_ == 0) {
            return accuracy.verdict;
        }
        const bool strayed =
            run.problem.f->isAffine() && (run.current.x - doubted_->x).norm() > farBeyond * doubted_->distance;
        return accuracy.flat || strayed ? Verdict::OutOfDigits : accuracy.verdict;
    }

    /// At a point whose residual has passed. Says whether it is the answer.
    bool acceptOrReplan(RunState& run) {
        const Verdict verdict = verdictHere(run);
        const double distance = run.accuracy().distance;
        if (verdict <= Verdict::Unknown || (verdict == Verdict::Rough && refinements_ >= mostRefinements)) {
            return true;
        }
        const bool mainWaits = resumeAt_.size() > 0;
        if (!doubted_) {
            deadline_ =
                mainWaits ? run.settings.maxSteps : std::min(run.settings.maxSteps, run.record.k + stepsAfterDoubt);
        }
        // Far down a tail, a zero that rounding has made can look like a solution that is merely far.
        const Verdict worstToKeep = unsettledEnds_ == 0 ? Verdict::Far : Verdict::Rough;
        if (!doubted_ || (verdict <= worstToKeep &&
                          std::pair(verdict, distance) < std::pair(doubted_->verdict, doubted_->distance))) {
            doubted_ = {run.current.x, verdict, distance};
        }
        // An affine F has no tail: Newton's steps find its solution, or there is none to find here.
        const bool affine = run.problem.f->isAffine();
        unsettledEnds_ += verdict > Verdict::Far ? 1 : 0;
        constexpr int mostUnsettledIfAffine = 3;
        if (affine && (verdict == Verdict::OutOfDigits || unsettledEnds_ >= mostUnsettledIfAffine)) {
            deadline_ = run.record.k;
        }
        const bool refinable = verdict <= Verdict::Far || affine;
        const bool followsField =
            detour_ && (detour_->method() == makeCautiousCourse || detour_->method() == makeFieldCourse);
        if (detour_ && (followsField ? !refinable : !detour_->hasArrived())) {
            return false;
        }
        detour_.reset();
        // The main course would only come here again. If it was left elsewhere, it has its turn first.
        mainIsOver_ = mainIsOver_ || !mainWaits;
        if (!refinable || refinements_ >= mostRefinements) {
            if (!mainWaits) {
                planReturn(run);
            }
        } else if (run.record.k != refinedAt_) {
            refinedAt_ = run.record.k;
            ++refinements_;
            legs_.push_front({newton});
        }
        return false;
    }

    /// Of the components that have vanished on the way to where F is undefined, or −1.
    static Index leastCollapsed(RunState& run) {
        constexpr double vanished = 1e-3;
        const Eigen::ArrayXd shares = (run.current.x.array() / run.start.array()).abs();
        Index least = -1;
        const double share = (shares <= vanished).select(shares, -1).maxCoeff(&least);
        return share >= 0 && run.passes() && run.accuracy().verdict == Verdict::Undefined ? least : -1;
    }

    /// For the first time that a course has ended where F only fades.
    void planReturn(RunState& run) {
        if (std::exchange(returned_, true)) {
            return;
        }
        const bool onBox = suitsBoxCourses(run);
        if (const Index price = onBox ? leastCollapsed(run) : -1; price >= 0) {
            // Prices matter only by their ratios, and by Walras' law the equation of a fixed one follows from the rest.
            legs_.push_back({{makeNewtonCourse, 40, 15, price}, run.start});
            legs_.push_back({{makeSmoothedCourse, 60, 15, price}, run.start});
        }
        if (onBox) {
            legs_.push_back({withField, run.start, false});
        }
        // F grows by orders of magnitude on the way out of a tail, so the units are found anew several times.
        constexpr int renewals = 5;
        legs_.push_back({cautious, run.start});
        legs_.insert(legs_.end(), renewals, {cautious});
        legs_.push_back({newton, run.start});
        if (onBox) {
            legs_.push_back({smoothed, run.start});
        }
    }

    /// With a doubtful answer in hand and the plans used up: Newton's and the cautious course, from seeded points.
    std::optional<Ending> tryElsewhere(RunState& run) {
        constexpr int mostAttempts = 40;
        while (attempts_ < mostAttempts && doubted_ && doubted_->verdict != Verdict::Rough) {
            const Vector point = pointAround(run.start, 1 + run.start.lpNorm<Eigen::Infinity>(), ++attempts_);
            if (jump(run, projectOn(run.problem.set, point, run.interrupt))) {
                constexpr int brief = 30;
                legs_.push_back({{attempts_ % 2 == 0 ? makeCautiousCourse : makeNewtonCourse, brief, brief}});
                return std::nullopt;
            }
        }
        return returnToDoubted(run);
    }

    /// Nothing better was found, so the run ends at the best point whose residual passed.
    std::optional<Ending> returnToDoubted(RunState& run) {
        settled_ = true;
        if (!doubted_ || doubted_->x == run.current.x || !jump(run, doubted_->x)) {
            return Ending{Status::Stalled, "no better point was found"};
        }
        return std::nullopt;
    }

    struct DoubtedPoint {
        Vector x;
        Verdict verdict;
        double distance;
    };

    std::unique_ptr<Method> main_;
    int mainSteps_ = 0;
    int nextLook_ = slowAfter;
    bool mainIsOver_ = false;
    std::optional<Ending> mainEnding_;
    /// Where the main course goes on after the legs; empty for wherever they end.
    Vector resumeAt_;
    std::list<Leg> legs_;
    std::optional<Detour> detour_;
    bool rescued_ = false;
    bool returned_ = false;
    int refinements_ = 0;
    int refinedAt_ = -1;
    int attempts_ = 0;
    int unsettledEnds_ = 0;
    std::optional<DoubtedPoint> doubted_;
    int deadline_ = 0;
    bool settled_ = false;
};

}  // namespace

std::unique_ptr<Method> makeHybrid(RunState& run) {
    return std::make_unique<Hybrid>(run);
}

}  // namespace vilab
