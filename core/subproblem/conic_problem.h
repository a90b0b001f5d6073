#pragma once

#include "subproblem/local_constraint.h"
#include "subproblem/updated_matrix.h"

namespace vilab {

/// A step and the multipliers of all rows of a ConicProblem.
struct ConicPoint {
    Vector d;
    Vector y;
};

/// A symmetric matrix W with one block for each constraint. That of a cone has a unit vector u, and the eigenvalues
/// `plus` along (1, u), `minus` along (1, −u), and `across` in all other directions.
struct ConeWeights {
    struct Spectrum {
        double plus = 0;
        double minus = 0;
        double across = 0;
    };

    /// For a linear row its weight, and in the rows of a cone after its first, u.
    Vector entries;
    std::vector<Spectrum> cones;
};

/// The affine variational inequality on bounds, rows and cones, in one form and in units in which M is about 1:
///     q + M d = Gᵀy,   s = s₀ + G d,   s ∈ K,   y ∈ K*,   <s, y> = 0.
/// K is {0} in the first rows, then half-lines, and then second-order cones {(t, u) : ‖u‖ <= t}.
class ConicProblem {
public:
    /// The rows of one cone.
    struct Block {
        Index first;
        Index size;
        const LocalConstraint* constraint;
    };

    /// The polyhedron stays the caller's. The numbers in its rows may change between loads, but not their pattern.
    ConicProblem(const Polyhedron& polyhedron, const LocalConstraints& cones, const Interrupt& interrupt);

    /// False if a number is not finite.
    bool load(LinearSystem& m, const Vector& x, const Vector& q);

    [[nodiscard]] Index size() const { return q_.size(); }
    [[nodiscard]] Index rows() const { return slackAtZero_.size(); }
    [[nodiscard]] Index equalities() const { return equalities_; }
    /// With the equalities.
    [[nodiscard]] Index linearRows() const { return std::ssize(sources_); }
    [[nodiscard]] const std::vector<Block>& cones() const { return cones_; }
    [[nodiscard]] const Vector& q() const { return q_; }
    [[nodiscard]] const Vector& slackAtZero() const { return slackAtZero_; }
    /// For each row, the size of the terms of its constraint at x, which sets the rounding in s₀.
    [[nodiscard]] const Vector& slackTerms() const { return slackTerms_; }
    [[nodiscard]] bool hasOffsets() const { return !offsets_.isZero(0); }
    /// The largest component of x, and the most by which x violates a constraint.
    [[nodiscard]] double sizeOfX() const { return sizeOfX_; }
    [[nodiscard]] double violation() const { return violation_; }
    [[nodiscard]] const Interrupt& interrupt() const { return interrupt_; }
    [[nodiscard]] int factorisations() const { return factorisations_; }

    [[nodiscard]] ConicPoint zeroPoint() const { return {Vector::Zero(size()), Vector::Zero(rows())}; }
    [[nodiscard]] ConeWeights zeroWeights() const;
    /// s = G d
    void multiplyRows(const Vector& d, Vector& s) const;
    /// force += factor·Gᵀy
    void addForceOf(const Vector& y, double factor, Vector& force) const;
    /// q + M d − Gᵀy
    void forceLeft(const ConicPoint& point, Vector& force) const;
    /// v becomes W v.
    void weigh(const ConeWeights& weights, Vector& v) const;
    /// For each row, the y that would balance q if no other row had its variables.
    void balancingMultipliers(Vector& y) const;

    /// Factors M + GᵀW G. The weights must outlive the solves.
    bool factor(const ConeWeights& weights);
    void solve(Vector& v);

    /// Between the problem's units and the caller's.
    void toOwnUnits(ConicPoint& point) const;
    void toGivenUnits(ConicPoint& point) const;
    /// Where `tight` marks a row with a single variable, gives d, in the caller's units, exactly the value for s = 0.
    void landOn(const Mask& tight, const Vector& x, Vector& d) const;
    /// From y in the caller's units: those of the polyhedron's rows, then those of the cones' own functions.
    void multipliers(const Vector& y, Vector& found) const;
    /// From y in the caller's units: force += what the cones add to F, as Σ λᵢ∇gᵢ would if they were smooth.
    void addForceOfCones(const Vector& y, Vector& force) const;

private:
    /// What a linear row stands for.
    struct Source {
        enum class Kind { Row, Lower, Upper } kind;
        Index index;
    };

    void chooseLinearRows(const LocalConstraints& cones);
    void layOut(const LocalConstraints& cones);
    void copyLinearRows();
    void scaleBlock(Index first, Index count, const Vector& x);
    void addCone(const Block& block, const ConeWeights& weights, const ConeWeights::Spectrum& spectrum);
    [[nodiscard]] UpdatedMatrix::Variables variablesOf(Index row) const;

    const Polyhedron& polyhedron_;
    const Interrupt& interrupt_;
    std::vector<Source> sources_;
    Index equalities_ = 0;
    std::vector<Block> cones_;

    /// G by rows: where each begins, its columns, its entries as given, and those in the problem's units.
    std::vector<Index> starts_;
    std::vector<Index> columns_;
    std::vector<double> given_;
    std::vector<double> values_;
    /// s = G z + offsets_ as given.
    Vector offsets_;
    Vector unitsOfStep_;
    Vector rowScales_;
    Vector q_;
    Vector slackAtZero_;
    Vector slackTerms_;
    double sizeOfX_ = 0;
    double violation_ = 0;

    UpdatedMatrix matrix_;
    LinearSystem* factored_ = nullptr;
    const ConeWeights* weights_ = nullptr;
    Mask allFree_;
    std::vector<double> plus_;
    std::vector<double> minus_;
    int factorisations_ = 0;
};

}  // namespace vilab
