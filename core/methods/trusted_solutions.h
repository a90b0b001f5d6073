#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "methods/accuracy.h"

namespace vilab {

/// The solutions that the runs of a study have confirmed, with one problem and one tolerance. A later run that ends
/// beside one of them needs no correction of its own.
///
/// Runs work in batches, and see only what earlier batches found, so that no result depends on the threads.
class TrustedSolutions {
public:
    /// From any thread.
    void offer(const Accuracy& accuracy);
    /// Between batches, while no run is going on.
    void takeOffers();
    /// What a correction of x would find, if x is well within the reach of a solution. `sharp` asks for Accurate only.
    [[nodiscard]] std::optional<Accuracy> vouchFor(const Vector& x, bool sharp) const;

private:
    std::vector<Accuracy> known_;
    /// Until the list is full.
    bool collects_ = true;
    std::mutex mutex_;
    std::vector<Accuracy> offers_;
};

}  // namespace vilab
