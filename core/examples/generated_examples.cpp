#include <fmt/format.h>

#include <cmath>

#include "examples/catalogue.h"
#include "examples/large_operators.h"
#include "io/toml_writing.h"
#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "support/limits.h"
#include "support/random.h"

namespace vilab {
namespace {

FeasibleSet uniformBox(Index n, double lower, double upper) {
    return FeasibleSet::box(Vector::Constant(n, lower), Vector::Constant(n, upper));
}

Problem makeEx1(const Instance& /*instance*/, Index n, const Interrupt& /*interrupt*/) {
    return {makeSineOperator(n, 2), FeasibleSet::whole(n), {Vector::Ones(n)}, {Vector::Zero(n)}};
}

Problem makeEx1Printed(const Instance& /*instance*/, Index n, const Interrupt& /*interrupt*/) {
    return {makeSineOperator(n, 1), FeasibleSet::whole(n), {Vector::Ones(n)}, {Vector::Zero(n)}};
}

Problem makeEx2(const Instance& /*instance*/, Index n, const Interrupt& /*interrupt*/) {
    return {makeTridiagonalOperator(n, 2, true), FeasibleSet::whole(n), {Vector::Ones(n)}, {Vector::Zero(n)}};
}

Problem makeEx3(const Instance& /*instance*/, Index n, const Interrupt& /*interrupt*/) {
    return {makeTriangularOperator(n), uniformBox(n, 0, infinity), {Vector::Ones(n)}, {Vector::Unit(n, n - 1)}};
}

struct Ex4Data {
    Ex4Data(Index n, std::uint64_t seed, const Interrupt& interrupt = Interrupt::never()) {
        requireDenseMemory(n, 4, "Ex 4, whose matrices are dense,");
        Random random(seed);
        const Matrix a = random.skew(n, 5);
        interrupt.check();
        m = random.skew(n, 5);
        interrupt.check();
        multiplyMatrices(a, a, m, Transposed::Left, 1, interrupt);
        q = random.vector(n, -500, 500);
        weights = random.vector(n, 0, 1);
    }

    Matrix m;
    Vector q;
    Vector weights;
};

Problem makeEx4(const Instance& instance, Index n, const Interrupt& interrupt) {
    Ex4Data data(n, instance.seed, interrupt);
    return {makeDenseOperator(std::move(data.m), data.q, instance.parameters.at("rho") * data.weights),
            uniformBox(n, 0, infinity),
            {Vector::Ones(n)}};
}

Problem makeEx5(const Instance& /*instance*/, Index n, const Interrupt& /*interrupt*/) {
    // The recurrence −xᵢ₋₁ + 4xᵢ − xᵢ₊₁ = 1 with x₀ = xₙ₊₁ = 0 has the characteristic root 2 − √3.
    const auto power = [](Index exponent) { return exponent > 60 ? 0 : std::pow(2 - std::sqrt(3.0), exponent); };
    const Vector solution =
        Vector::NullaryExpr(n, [&](Index i) { return (1 - (power(i + 1) + power(n - i)) / (1 + power(n + 1))) / 2; });
    return {makeTridiagonalOperator(n, 4, false), uniformBox(n, 0, 1), {-Vector::Ones(n)}, {solution}};
}

struct Ex6Data {
    Ex6Data(Index n, std::uint64_t seed, const Interrupt& interrupt = Interrupt::never()) {
        requireDenseMemory(n, 40, "Ex 6, whose matrices are dense,");
        if (n > limits::linearConstraints) {
            throw InputError(fmt::format("Ex 6 has n constraints, and the limit is {}", limits::linearConstraints));
        }
        Random random(seed);
        const Matrix z = random.matrix(n, n, -2, 2);
        m = random.skew(n, 2);
        m.diagonal() = random.vector(n, 0.1, 2);
        interrupt.check();
        multiplyMatrices(z, z, m, Transposed::Right, 1, interrupt);
        a = random.matrix(n, n, -1, 1);
        b = random.vector(n, 0, 1);
    }

    Matrix m;
    Matrix a;
    Vector b;
};

Problem makeEx6(const Instance& instance, Index n, const Interrupt& interrupt) {
    const Ex6Data data(n, instance.seed, interrupt);
    return {makeDenseOperator(data.m, Vector::Zero(n), Vector::Zero(n)),
            FeasibleSet({Vector::Constant(n, -infinity), Vector::Constant(n, infinity), data.a.sparseView(), data.b},
                        {}, interrupt),
            {Vector::Ones(n)},
            {Vector::Zero(n)}};
}

void requireEditable(Index n) {
    constexpr Index mostWrittenOut = 200;
    if (n > mostWrittenOut) {
        throw InputError(fmt::format("this example's matrix is written out up to n = {} only", mostWrittenOut));
    }
}

std::string writeEx3(const Instance& /*instance*/, Index n) {
    requireEditable(n);
    Jacobian m;
    makeTriangularOperator(n)->differentiate(Vector::Zero(n), m);
    return fmt::format("M = {}\nq = -1\nstarts = 1\n\n[set]\nlower = 0\n", tomlRows(toDense(m)));
}

std::string writeEx4(const Instance& instance, Index n) {
    requireEditable(n);
    const Ex4Data data(n, instance.seed);
    std::vector<std::string> formulas;
    for (Index i = 0; i < n; ++i) {
        formulas.push_back(fmt::format("rho*{}*atan(x{})", data.weights[i], i + 1));
    }
    return fmt::format("F = {}\nM = {}\nq = {}\nstarts = 1\n\n[parameters]\nrho = {}\n\n[set]\nlower = 0\n",
                       tomlStrings(formulas), tomlRows(data.m), tomlList(data.q),
                       tomlNumber(instance.parameters.at("rho")));
}

std::string writeEx6(const Instance& instance, Index n) {
    requireEditable(n);
    const Ex6Data data(n, instance.seed);
    return fmt::format("M = {}\nstarts = 1\nsolutions = 0\n\n[set]\nA = {}\nb = {}\n", tomlRows(data.m),
                       tomlRows(data.a), tomlList(data.b));
}

struct Recipe {
    const char* id;
    const char* name;
    const char* description;
    const char* notes;
    std::vector<std::string> operatorLines;
    std::vector<std::string> setLines;
    Problem (*make)(const Instance&, Index n, const Interrupt&);
    /// The problem file: its lines after n and one indexed F, or else a function that writes it.
    const char* fileLines = "";
    std::string (*write)(const Instance&, Index n) = nullptr;
    Index n = 100;
    bool seeded = false;
    std::vector<Parameter> parameters{};
};

class GeneratedExample final : public ProblemSource {
public:
    explicit GeneratedExample(Recipe recipe) : ProblemSource(describe(recipe)), recipe_(std::move(recipe)) {}

    [[nodiscard]] bool isGenerated() const override { return true; }

    [[nodiscard]] ProblemText text(const Instance& instance) const override {
        const Instance completed = complete(instance);
        const Index n = completed.n.value_or(info().n);
        const std::string& line = recipe_.operatorLines.front();
        const std::string body =
            recipe_.write != nullptr
                ? recipe_.write(completed, n)
                : fmt::format("n = {}\nF = {}\n{}", n, tomlString(line.substr(line.find('=') + 2)), recipe_.fileLines);
        return {fmt::format("name = {}\nsource = {}\n{}\n[solver]\n{}", tomlString(info().name),
                            tomlString(info().source), body, tomlSettings(info().solver))};
    }

private:
    static ProblemInfo describe(const Recipe& recipe) {
        ProblemInfo info;
        info.origin = Origin::Example;
        info.id = recipe.id;
        info.group = "paper";
        info.name = recipe.name;
        info.description = recipe.description;
        info.notes = recipe.notes;
        info.source = "Ye, Li and Han, arXiv:2505.12263";
        info.operatorLines = recipe.operatorLines;
        info.setLines = recipe.setLines;
        info.n = recipe.n;
        info.resizable = true;
        info.seeded = recipe.seeded;
        info.parameters = recipe.parameters;
        info.solver = {.stop = StopRule::Paper, .tolerance = 1e-5, .maxSteps = 2000};
        return info;
    }

    [[nodiscard]] Problem make(const Instance& instance, const Interrupt& interrupt) const override {
        return recipe_.make(instance, instance.n.value_or(info().n), interrupt);
    }

    Recipe recipe_;
};

}  // namespace

std::vector<SourcePointer> generatedExamples() {
    const std::vector<Recipe> recipes{
        {"ex1",
         "Ex 1 · Sine equation",
         "A system of equations whose components do not interact.",
         "The paper prints x − sin x, but its INM figures are those of 2x − sin x, which is used here.",
         {"F[i] = 2x[i] - sin(x[i])"},
         {},
         makeEx1,
         "starts = 1\nsolutions = 0\n"},
        {"ex1-printed",
         "Ex 1 · as printed",
         "The Jacobian vanishes at the solution, so convergence is only linear.",
         "This is the printed formula. It does not give the paper's table.",
         {"F[i] = x[i] - sin(x[i])"},
         {},
         makeEx1Printed,
         "starts = 1\nsolutions = 0\n"},
        {"ex2",
         "Ex 2 · Tridiagonal exponential",
         "A system of equations with a tridiagonal Jacobian.",
         "",
         {"F[i] = 2x[i] - x[i-1] - x[i+1] + exp(x[i]) - 1"},
         {},
         makeEx2,
         "starts = 1\nsolutions = 0\n"},
        {"ex3",
         "Ex 3 · Triangular LCP",
         "A linear complementarity problem with the solution (0, …, 0, 1).",
         "The paper does not state the set; the non-negative orthant is used.",
         {"F[i] = x[i] + 2(x[i+1] + … + x[n]) - 1"},
         {"x[i] >= 0"},
         makeEx3,
         "",
         writeEx3},
        {"ex4",
         "Ex 4 · Random NCP",
         "A dense random complementarity problem. A and S are skew-symmetric and uniform on (−5, 5), q is uniform on "
         "(−500, 500), and a on (0, 1).",
         "The paper states neither the set nor ρ; the orthant and ρ = 1 are used. Its random data are not published.",
         {"F(x) = (AᵀA + S)x + q + g(x)", "g[i] = rho*a[i]*arctan(x[i])"},
         {"x[i] >= 0"},
         makeEx4,
         "",
         writeEx4,
         100,
         true,
         {{"rho", 1, 0, 100}}},
        {"ex5",
         "Ex 5 · Tridiagonal on a box",
         "An affine problem whose solution lies inside the box.",
         "The paper reports a residual of 0 after one or three steps. A regularised step does not land on an interior "
         "solution, so that cannot be reproduced.",
         {"F[i] = 4x[i] - x[i-1] - x[i+1] - 1"},
         {"0 <= x[i] <= 1"},
         makeEx5,
         "starts = -1\n\n[set]\nlower = 0\nupper = 1\n"},
        {"ex6",
         "Ex 6 · Random polyhedron",
         "A strongly monotone linear map on a random polyhedron. The solution is 0.",
         "The paper states no distributions. Here Z and the skew S are uniform on (−2, 2), the diagonal D on (0.1, 2), "
         "the "
         "n rows of Q on (−1, 1), and b on (0, 1).",
         {"F(x) = (ZZᵀ + S + D)x"},
         {"Q*x <= b"},
         makeEx6,
         "",
         writeEx6,
         5,
         true},
    };
    std::vector<SourcePointer> sources;
    sources.reserve(recipes.size());
    for (const Recipe& recipe : recipes) {
        sources.push_back(std::make_shared<GeneratedExample>(recipe));
    }
    return sources;
}

}  // namespace vilab
