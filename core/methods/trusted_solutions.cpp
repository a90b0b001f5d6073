#include "methods/trusted_solutions.h"

#include <algorithm>

namespace vilab {
namespace {

/// Each costs every run a comparison. A line of solutions would fill any list.
constexpr std::size_t mostTrusted = 16;
/// Only this share of a solution's reach is used, so that a run's own correction would agree.
constexpr double safeShare = 0.7;

}  // namespace

void TrustedSolutions::offer(const Accuracy& accuracy) {
    if (collects_ && accuracy.trustedWithin > 0 && !vouchFor(accuracy.solution, true)) {
        const std::scoped_lock lock(mutex_);
        offers_.push_back(accuracy);
    }
}

void TrustedSolutions::takeOffers() {
    std::ranges::sort(offers_, [](const Accuracy& a, const Accuracy& b) {
        if (a.trustedWithin != b.trustedWithin) {
            return a.trustedWithin > b.trustedWithin;
        }
        return std::lexicographical_compare(a.solution.begin(), a.solution.end(), b.solution.begin(), b.solution.end());
    });
    for (Accuracy& offer : offers_) {
        if (known_.size() < mostTrusted && !vouchFor(offer.solution, true)) {
            known_.push_back(std::move(offer));
        }
    }
    offers_.clear();
    collects_ = known_.size() < mostTrusted;
}

std::optional<Accuracy> TrustedSolutions::vouchFor(const Vector& x, bool sharp) const {
    for (const Accuracy& known : known_) {
        const double apart = (x - known.solution).lpNorm<Eigen::Infinity>();
        if (apart <= safeShare * (sharp ? known.accurateWithin : known.trustedWithin)) {
            return Accuracy{apart <= known.accurateWithin ? Accuracy::Verdict::Accurate : Accuracy::Verdict::Rough,
                            (x - known.solution).norm()};
        }
    }
    return std::nullopt;
}

}  // namespace vilab
