// The hybrid method beside PETSc's SNES with LU. Both call the same F and Jacobian, on one core, from the same start,
// and both answers are judged by the natural residual. PETSc's vectors and matrix are set up off the clock.
#include <fmt/format.h>
#include <petscsnes.h>

#include "examples/catalogue.h"
#include "language/formula_operator.h"
#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "support/interrupt.h"

namespace vilab {
namespace {

constexpr double tolerance = 1e-8;
constexpr int repeats = 3;

/// A membrane on [−2, 2]², held at 0 on the edge, over the unit hemisphere.
Problem obstacleProblem(Index side) {
    const Index n = side * side;
    const auto position = [&](Index i) { return 4.0 * static_cast<double>(i + 1) / static_cast<double>(side + 1) - 2; };
    std::vector<Eigen::Triplet<double>> entries;
    Vector lower(n);
    for (Index i = 0; i < n; ++i) {
        const double radius = std::hypot(position(i % side), position(i / side));
        lower[i] = radius < 1 ? std::sqrt(1 - radius * radius) : 1 - radius;
        entries.emplace_back(i, i, 2);
        if (i % side > 0) {
            entries.emplace_back(i, i - 1, -1);
        }
        if (i >= side) {
            entries.emplace_back(i, i - side, -1);
        }
    }
    SparseMatrix half(n, n);
    half.setFromTriplets(entries.begin(), entries.end());
    Expressions none;
    return {makeFormulaOperator(half + SparseMatrix(half.transpose()), Vector::Zero(n), none, {}, false),
            FeasibleSet::box(lower, Vector::Constant(n, infinity)),
            {lower.cwiseMax(0)}};
}

class PetscRun {
public:
    PetscRun(const Problem& problem, const std::string& type)
        : problem_(problem), x_(problem.set.project(problem.starts[0])), f_(x_.size()) {
        const auto n = static_cast<PetscInt>(x_.size());
        problem.f->differentiate(x_, jacobian_);
        if (std::holds_alternative<Matrix>(jacobian_.matrix)) {
            MatCreateSeqDense(PETSC_COMM_SELF, n, n, nullptr, &matrix_);
        } else {
            rows_ = toSparse(jacobian_);
            MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, n, n, rows_.outerIndexPtr(), rows_.innerIndexPtr(),
                                      rows_.valuePtr(), &matrix_);
        }
        const Polyhedron& box = problem.set.polyhedron();
        storage_ = {x_, f_, box.lower.cwiseMax(PETSC_NINFINITY), box.upper.cwiseMin(PETSC_INFINITY)};
        for (std::size_t i = 0; i < vectors_.size(); ++i) {
            VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, storage_.at(i).data(), &vectors_.at(i));
        }
        SNESCreate(PETSC_COMM_SELF, &snes_);
        SNESSetType(snes_, type.c_str());
        SNESSetFunction(snes_, vectors_[1], evaluate, this);
        SNESSetJacobian(snes_, matrix_, matrix_, differentiate, this);
        if (type != SNESNEWTONLS) {
            SNESVISetVariableBounds(snes_, vectors_[2], vectors_[3]);
        }
        // The semismooth residual can be somewhat below the natural one.
        SNESSetTolerances(snes_, tolerance / 2, 0, 0, 200, 100000);
        KSP linear = nullptr;
        PC preconditioner = nullptr;
        SNESGetKSP(snes_, &linear);
        KSPSetType(linear, KSPPREONLY);
        KSPGetPC(linear, &preconditioner);
        PCSetType(preconditioner, PCLU);
    }

    ~PetscRun() {
        SNESDestroy(&snes_);
        MatDestroy(&matrix_);
        for (Vec& vector : vectors_) {
            VecDestroy(&vector);
        }
    }

    /// Infinite if the answer is not accurate enough.
    double seconds() {
        const Stopwatch clock;
        SNESSolve(snes_, nullptr, vectors_[0]);
        const double taken = clock.seconds();
        return solve(problem_, storage_[0], {.tolerance = tolerance, .maxSteps = 0}).converged() ? taken : infinity;
    }

private:
    void read(Vec x) {
        const PetscScalar* values = nullptr;
        VecGetArrayRead(x, &values);
        x_ = Eigen::Map<const Vector>(values, x_.size());
        VecRestoreArrayRead(x, &values);
    }

    static PetscErrorCode evaluate(SNES /*snes*/, Vec x, Vec f, void* context) {
        auto& run = *static_cast<PetscRun*>(context);
        run.read(x);
        run.problem_.f->evaluate(run.x_, run.f_);
        PetscScalar* values = nullptr;
        VecGetArrayWrite(f, &values);
        std::copy(run.f_.begin(), run.f_.end(), values);
        return VecRestoreArrayWrite(f, &values);
    }

    static PetscErrorCode differentiate(SNES /*snes*/, Vec x, Mat matrix, Mat /*preconditioner*/, void* context) {
        auto& run = *static_cast<PetscRun*>(context);
        run.read(x);
        run.problem_.f->differentiate(run.x_, run.jacobian_);
        PetscScalar* values = nullptr;
        if (const auto* dense = std::get_if<Matrix>(&run.jacobian_.matrix)) {
            MatDenseGetArray(matrix, &values);
            std::copy_n(dense->data(), dense->size(), values);
            MatDenseRestoreArray(matrix, &values);
        } else {
            MatSeqAIJGetArray(matrix, &values);
            run.copyRows(values);
            MatSeqAIJRestoreArray(matrix, &values);
        }
        MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY);
        return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
    }

    void copyRows(PetscScalar* values) const {
        // The one sparse Jacobian here is symmetric, so its columns are its rows.
        if (const auto* sparse = std::get_if<SparseMatrix>(&jacobian_.matrix)) {
            std::copy_n(sparse->valuePtr(), sparse->nonZeros(), values);
            return;
        }
        const auto& [below, above, bands] = std::get<BandMatrix>(jacobian_.matrix);
        for (Index i = 0; i < bands.rows(); ++i) {
            for (SparseRows::InnerIterator entry(rows_, i); entry; ++entry) {
                *values++ = bands(i, below + entry.col() - i);
            }
        }
    }

    const Problem& problem_;
    Vector x_;
    Vector f_;
    Jacobian jacobian_;
    SparseRows rows_;
    /// The solution, the residual and the two bounds.
    std::array<Vector, 4> storage_;
    std::array<Vec, 4> vectors_{};
    Mat matrix_ = nullptr;
    SNES snes_ = nullptr;
};

void compare(const char* name, const Problem& problem) {
    double ours = infinity;
    double best = infinity;
    std::map<std::string, double> theirs{{SNESVINEWTONRSLS, infinity}, {SNESVINEWTONSSLS, infinity}};
    if (problem.set.isWhole()) {
        theirs[SNESNEWTONLS] = infinity;
    }
    for (int repeat = 0; repeat < repeats; ++repeat) {
        const Stopwatch clock;
        const bool converged =
            solve(problem, problem.starts[0], {.method = "hybrid", .tolerance = tolerance}).converged();
        ours = std::min(ours, converged ? clock.seconds() : infinity);
        for (auto& [type, seconds] : theirs) {
            seconds = std::min(seconds, PetscRun(problem, type).seconds());
            best = std::min(best, seconds);
        }
    }
    fmt::print("{}: hybrid {:.3g} s", name, ours);
    for (const auto& [type, seconds] : theirs) {
        fmt::print(", {} {:.3g} s", type, seconds);
    }
    fmt::print("; hybrid / PETSc's best = {:.2f}\n", ours / best);
}

}  // namespace
}  // namespace vilab

int main(int count, char** words) try {
    using namespace vilab;
    PetscInitialize(&count, &words, nullptr, nullptr);
    useOneBlasThread();
    compare("Ex 2, n = 1,000,000", findExample("ex2")->build({.n = 1'000'000}));
    compare("Ex 5, n = 1,000,000", findExample("ex5")->build({.n = 1'000'000}));
    compare("Ex 4, n = 1000", findExample("ex4")->build({.n = 1000}));
    compare("obstacle, 128 x 128", obstacleProblem(128));
    return PetscFinalize();
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
