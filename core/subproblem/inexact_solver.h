#pragma once

#include "subproblem/projector.h"
#include "vilab/solve.h"

namespace vilab {

/// The subproblem by projections with Barzilai-Borwein steps, stopped as soon as the paper's conditions (3.4) hold:
/// with e = z − P(z − φ(z)), ‖e‖ <= σ‖z − x‖ and <e, φ(z) + z − x> <= σ‖z − x‖², where σ = ρμ.
///
/// Those steps need not converge for a non-symmetric matrix. When they stop improving, extragradient steps go on from
/// the best point; these do converge for every monotone matrix.
class InexactSolver {
public:
    InexactSolver(const FeasibleSet& set, const Interrupt& interrupt);

    /// Writes d = z − x and e, and both tests to the record. False if they were not met within the iteration limit.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, double sigma, Vector& d, Vector& e,
               StepRecord& record);

private:
    struct Trial {
        Vector d;
        Vector phi;
    };

    /// to = the projection of from.d − τ·direction
    void advance(const Trial& from, const Vector& direction, double tau, Trial& to);
    /// Each returns the next step size.
    double spectralStep(double tau);
    double extragradientStep(double tau);

    const Interrupt& interrupt_;
    Projector stepProjector_;
    Projector errorProjector_;
    LinearSystem* m_ = nullptr;
    const Vector* x_ = nullptr;
    const Vector* q_ = nullptr;
    Trial current_;
    Trial next_;
    Trial best_;
    Vector shifted_;
};

}  // namespace vilab
