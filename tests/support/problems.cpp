#include "support/problems.h"

#include <fstream>
#include <sstream>

#include "examples/catalogue.h"
#include "io/problem_file.h"
#include "linalg/jacobian_system.h"
#include "methods/registry.h"

namespace vilab::test {
namespace {

/// ‖A(x − centre)‖² <= 1
class Ellipsoid final : public ConvexConstraint {
public:
    Ellipsoid(const Matrix& a, Vector centre) : form_(a.transpose() * a), centre_(std::move(centre)) {}

    [[nodiscard]] std::string name() const override { return "ellipsoid"; }
    [[nodiscard]] double value(const Vector& x) const override { return (x - centre_).dot(form_ * (x - centre_)) - 1; }
    void gradient(const Vector& x, Vector& gradient) const override { gradient = 2 * form_ * (x - centre_); }
    void addHessian(const Vector& /*x*/, double weight, Matrix& sum) const override { sum += 2 * weight * form_; }

private:
    Matrix form_;
    Vector centre_;
};

}  // namespace

SourcePointer sourceFrom(const std::string& text) {
    return sourceFromDefinition(readProblemDefinition(text, "test.toml", {}));
}

Problem problemFrom(const std::string& text) {
    return sourceFrom(text)->build();
}

SourcePointer modelSource(const std::string& text, const DataFiles& files) {
    const ProblemText model{.content = text, .notation = "model", .path = "test.vi", .data = {.embedded = files}};
    return notationOf(model).read(model, model.path);
}

std::string errorOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

Vector valueAt(const Problem& problem, const Vector& x) {
    Vector f(x.size());
    problem.f->evaluate(x, f);
    return f;
}

Matrix jacobianAt(const Problem& problem, const Vector& x) {
    Jacobian jacobian;
    problem.f->differentiate(x, jacobian);
    return toDense(jacobian);
}

Matrix centralDifferences(const Problem& problem, const Vector& x) {
    Matrix differences(x.size(), x.size());
    for (Index j = 0; j < x.size(); ++j) {
        const Vector h = 1e-6 * Vector::Unit(x.size(), j);
        differences.col(j) = (valueAt(problem, x + h) - valueAt(problem, x - h)) / 2e-6;
    }
    return differences;
}

double residualAt(const Problem& problem, const Vector& x, double alpha) {
    return alpha * (x - problem.set.project(x - valueAt(problem, x) / alpha)).norm();
}

Trace trace(const Problem& problem, const Vector& start, const Settings& settings) {
    return trace(problem, start, *findMethod(settings.method), settings);
}

Trace trace(const Problem& problem, const Vector& start, const MethodDescriptor& method, const Settings& settings) {
    Trace made;
    const std::vector<Index> components = keptComponents(problem.size());
    made.result =
        solve(problem, start, method, settings, {[&](const StepView& view) {
                  made.steps.push_back(keepStep(view, problem, components, problem.size() <= largestWithStepVectors));
              }});
    return made;
}

Trace traceExample(const std::string& id, const std::string& method, std::size_t start, const Instance& instance,
                   const std::map<std::string, std::string>& options) {
    const SourcePointer source = findExample(id);
    const Problem problem = source->build(instance);
    Settings settings = source->info().solver;
    settings.method = method;
    for (const auto& [name, value] : options) {
        settings.options[name] = value;
    }
    return trace(problem, problem.starts.at(start), settings);
}

FeasibleSet randomSet(SetKind kind, Index n, Random& random) {
    Polyhedron set{Vector::Constant(n, -infinity), Vector::Constant(n, infinity)};
    for (Index i = 0; i < n && kind != SetKind::Whole; ++i) {
        const Index shape = random.below(8);
        set.lower[i] = shape < 2 ? -infinity : (shape < 5 ? 0 : random.uniform(-2, 0));
        set.upper[i] =
            shape % 2 == 1 ? infinity : (shape == 4 && kind != SetKind::Ellipsoids ? 0 : random.uniform(0.1, 2));
    }
    if (kind == SetKind::Polyhedron) {
        const Index rows = 4 + std::min<Index>(n, 20);
        Matrix a = random.matrix(rows, n, -1, 1);
        set.b = random.vector(rows, -0.5, 1).cwiseMax(0);
        set.equalities = 2 * random.below(2);
        set.b.head(2).setZero();
        a.row(1) = 3 * a.row(0);
        a.row(rows - 1) = a.row(2) + a.row(3);
        set.b[rows - 1] = set.b[2] + set.b[3];
        set.a = a.sparseView();
    }
    ConvexConstraints curved;
    for (int i = 0; i < 2 && kind == SetKind::Ellipsoids; ++i) {
        const Matrix a = Matrix::Identity(n, n) + random.matrix(n, n, -0.5, 0.5);
        const Vector centre = random.vector(n, -1, 1);
        curved.push_back(std::make_shared<Ellipsoid>(a, 0.7 * centre / (a * centre).norm()));
    }
    return FeasibleSet(std::move(set), std::move(curved));
}

Matrix randomMonotoneMatrix(Index n, double definite, Random& random) {
    const Matrix factor = random.matrix(n, (n + 2) / 3, -1, 1);
    return factor * factor.transpose() + random.skew(n, 2) + definite * Matrix::Identity(n, n);
}

Problem randomMonotoneProblem(SetKind kind, Index n, Random& random) {
    FeasibleSet set = randomSet(kind, n, random);
    const Matrix m = randomMonotoneMatrix(n, 1, random);
    // p − P(p) is normal to C at P(p), so F(P(p)) = P(p) − p makes P(p) the solution.
    const Vector outside = random.vector(n, -2, 2);
    const Vector solution = set.project(outside);
    const Vector start = set.project(random.vector(n, -3, 3));
    const auto f = [=](const Vector& x) {
        return Vector(m * (x - solution) + Vector((x - solution).array().atan()) + solution - outside);
    };
    const auto jacobian = [=](const Vector& x) {
        return Matrix(m + Matrix(Vector(1 / (1 + (x - solution).array().square())).asDiagonal()));
    };
    return {makeOperator(n, f, jacobian), std::move(set), {start}, {solution}};
}

std::string Folder::path(const std::string& name) const {
    return folder_.path().toStdString() + "/" + name;
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
}

std::string Folder::read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
    return bytes.str();
}

}  // namespace vilab::test
