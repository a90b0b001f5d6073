#include "problem/player_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "linalg/jacobian_system.h"
#include "problem/model_parts.h"
#include "problem/own_curvature.h"
#include "subproblem/projector.h"
#include "support/random.h"
#include "support/text.h"

namespace vilab {
namespace {

/// The solution is taken to lie within this many times the estimate of the error.
constexpr double errorsToSolution = 10;

/// Such as "q", "x, y" or "q[1,a], q[1,b], q[1,c] and 7 more". A block that is there whole goes by its name.
std::string namesOfVariables(const Problem& problem, std::vector<Index> variables) {
    constexpr std::size_t mostNames = 3;
    std::ranges::sort(variables);
    std::vector<std::string> names;
    auto next = variables.begin();
    while (next != variables.end() && names.size() < mostNames) {
        const auto block = std::ranges::find(problem.model->blocks, *next, &Block::first);
        const bool isWhole = block != problem.model->blocks.end() && block->size > 1 &&
                             variables.end() - next >= block->size && next[block->size - 1] == *next + block->size - 1;
        names.push_back(isWhole ? block->name : problem.variableName(*next));
        next += isWhole ? block->size : 1;
    }
    return join(names, ", ") + (next == variables.end() ? "" : fmt::format(" and {} more", variables.end() - next));
}

/// The Jacobian names suspects, for all players at once. Each is then tried on F or on its objective, since a second
/// derivative that should be 0 comes out with either sign.
class PlayerCheck {
public:
    PlayerCheck(const Problem& problem, const Vector& x, double error, double tolerance, const Interrupt& interrupt)
        : problem_(problem),
          interrupt_(interrupt),
          moves_(problem),
          x_(inBounds(x)),
          error_(std::isfinite(error) ? error : tolerance),
          tolerance_(tolerance) {}

    std::vector<std::string> run() {
        // A trial evaluates the whole model a few times.
        constexpr std::size_t mostTried = 24;
        constexpr std::size_t mostNamed = 3;
        const std::vector<Suspect> suspects = findSuspects();
        std::vector<std::string> warnings;
        std::size_t tried = 0;
        for (; tried < std::min(suspects.size(), mostTried) && warnings.size() < mostNamed; ++tried) {
            const Suspect& suspect = suspects[tried];
            if (suspect.bendsThroughout && slopeFalls(suspect)) {
                warnings.push_back(describeBend(suspect));
            } else if (const std::optional<Vector> better = findBetterPoint(suspect)) {
                warnings.push_back(describeStationary(suspect, *better));
            }
        }
        if (!warnings.empty() && tried < suspects.size()) {
            warnings.push_back(fmt::format("The same may hold for {}.",
                                           counted(std::ssize(suspects) - static_cast<Index>(tried), "more player")));
        }
        return warnings;
    }

private:
    struct Suspect {
        std::size_t player;
        Vector direction;
        /// Of the player's loss, along the direction, at x.
        double curvature;
        /// Whether it is negative wherever the solution may be.
        bool bendsThroughout;
    };

    [[nodiscard]] Vector inBounds(const Vector& x) const {
        return x.cwiseMax(problem_.set.polyhedron().lower).cwiseMin(problem_.set.polyhedron().upper);
    }

    /// At x, and to both sides of it, a little further than the solution can be.
    [[nodiscard]] std::vector<OwnCurvature> curvaturesAround() const {
        // As shares of 1 + |xᵢ|. The least lifts the curvature of x⁴ above rounding.
        constexpr double leastShare = 1e-7;
        constexpr double mostShare = 0.1;
        std::vector<Vector> points{x_};
        if (!problem_.f->isAffine()) {
            const Eigen::ArrayXd sizes = 1 + x_.array().abs();
            const Vector offset = (errorsToSolution * error_ + leastShare * sizes).min(mostShare * sizes) *
                                  Random(1).vector(x_.size(), 0.5, 1).array();
            points.push_back(inBounds(x_ + offset));
            points.push_back(inBounds(x_ - offset));
        }
        std::vector<OwnCurvature> curvatures;
        for (const Vector& point : points) {
            interrupt_.check();
            if (Jacobian jacobian; problem_.f->differentiate(point, jacobian)) {
                dropNonFinite(jacobian);
                curvatures.emplace_back(moves_, jacobian);
            }
        }
        return curvatures;
    }

    /// The clearest first.
    [[nodiscard]] std::vector<Suspect> findSuspects() const {
        constexpr Index playersBetweenChecks = 1024;
        const std::vector<OwnCurvature> curvatures = curvaturesAround();
        std::vector<Suspect> suspects;
        for (std::size_t player = 0; player < moves_.variables.size(); ++player) {
            interrupt_.checkInRound(static_cast<Index>(player), playersBetweenChecks);
            for (const OwnCurvature& at : curvatures) {
                if (const std::optional<Vector> found = at.findDownward(player, interrupt_)) {
                    const Vector& direction = *found;
                    const auto bends = [&](const OwnCurvature& other) { return other.along(player, direction) < 0; };
                    suspects.push_back({player, direction, curvatures.front().along(player, direction),
                                        std::ranges::all_of(curvatures, bends)});
                    break;
                }
            }
        }
        std::ranges::sort(suspects, {}, [](const Suspect& suspect) {
            return std::tuple(!suspect.bendsThroughout, suspect.curvature, suspect.player);
        });
        return suspects;
    }

    [[nodiscard]] Vector moved(Vector point, const Suspect& suspect, double length) const {
        point(moves_.variables[suspect.player]) += length * suspect.direction;
        return point;
    }

    [[nodiscard]] double sizeOfOwn(const Suspect& suspect) const {
        return x_(moves_.variables[suspect.player]).lpNorm<Eigen::Infinity>();
    }

    /// Of the player's loss, along the direction.
    [[nodiscard]] double slopeAt(const Vector& point, const Suspect& suspect) const {
        interrupt_.check();
        Vector f(point.size());
        problem_.f->evaluate(point, f);
        return suspect.direction.dot(f(moves_.variables[suspect.player]));
    }

    /// Whether F changes as the curvature says, to a factor of 2, over a step of some length. Rounding would not.
    [[nodiscard]] bool slopeFalls(const Suspect& suspect) const {
        const double here = slopeAt(x_, suspect);
        const double size = sizeOfOwn(suspect);
        for (const double length : {1e-3 * (1 + size), 1e-6 * (1 + size), 1e-4 * size}) {
            for (const double step : {length, -length}) {
                const double ratio = (slopeAt(moved(x_, suspect, step), suspect) - here) / (step * suspect.curvature);
                if (2 * ratio > 1 && ratio < 2) {
                    return true;
                }
            }
        }
        return false;
    }

    [[nodiscard]] double lossAt(const Vector& point, std::size_t player) const {
        interrupt_.check();
        std::vector<double> objectives(moves_.variables.size());
        problem_.model->computeObjectives(point, objectives.data());
        return problem_.model->players[player].maximises ? -objectives[player] : objectives[player];
    }

    /// A point of C nearby at which the loss is clearly below both its value and its tangent at x. A convex loss never
    /// is below its tangent.
    [[nodiscard]] std::optional<Vector> findBetterPoint(const Suspect& suspect) {
        constexpr double roundingInLoss = 1e-11;
        if (!problem_.model->computeObjectives) {
            return std::nullopt;
        }
        if (inSet_.size() == 0) {
            inSet_ = projectOn(problem_.set, x_, interrupt_);
        }
        const double loss = lossAt(inSet_, suspect.player);
        const double slope = slopeAt(inSet_, suspect);
        for (const double share : {0.01, 0.03, 0.1, 0.3}) {
            const double length = share * (1 + sizeOfOwn(suspect));
            const double clear = errorsToSolution * tolerance_ * length + roundingInLoss * std::abs(loss);
            for (const double step : {length, -length}) {
                Vector point = moved(inSet_, suspect, step);
                if (problem_.set.contains(point) &&
                    lossAt(point, suspect.player) < loss + std::min(0.0, slope * step) - clear) {
                    return point;
                }
            }
        }
        return std::nullopt;
    }

    /// "The objective minimized over x", with a proviso if that may stand for several players.
    [[nodiscard]] std::string subjectOf(const Suspect& suspect) const {
        const Player& player = problem_.model->players[suspect.player];
        const std::string names = namesOfVariables(problem_, player.variables);
        const char* verb = player.maximises ? "maximized" : "minimized";
        return player.maybeSeveral
                   ? fmt::format("If one player chooses {}, then the objective {} over them", names, verb)
                   : fmt::format("The objective {} over {}", verb, names);
    }

    [[nodiscard]] const char* faultOf(const Suspect& suspect) const {
        return problem_.model->players[suspect.player].maximises ? "not concave (its negative is not convex)"
                                                                 : "not convex";
    }

    [[nodiscard]] std::string describeBend(const Suspect& suspect) const {
        return fmt::format(
            "{} is {} here, so that player may do better elsewhere, and this point may be no equilibrium.",
            subjectOf(suspect), faultOf(suspect));
    }

    [[nodiscard]] std::string describeStationary(const Suspect& suspect, const Vector& better) const {
        const std::vector<Index>& own = moves_.variables[suspect.player];
        const std::string where =
            own.size() == 1 ? fmt::format("at {} = {}", problem_.variableName(own[0]), roundedText(better[own[0]], 4))
                            : "nearby";
        return fmt::format(
            "{} is only stationary here, and {}: that player does better {}, so this point is no equilibrium.",
            subjectOf(suspect), faultOf(suspect), where);
    }

    const Problem& problem_;
    const Interrupt& interrupt_;
    PlayersMoves moves_;
    Vector x_;
    double error_;
    double tolerance_;
    /// The projection of x, once it is needed.
    Vector inSet_;
};

}  // namespace

std::vector<std::string> checkPlayers(const Problem& problem, const Vector& x, double error, double tolerance,
                                      const Interrupt& interrupt) {
    if (!problem.model || problem.model->players.empty()) {
        return {};
    }
    return PlayerCheck(problem, x, error, tolerance, interrupt).run();
}

bool questionsEquilibrium(const std::string& warning) {
    return warning.ends_with("no equilibrium.");
}

}  // namespace vilab
