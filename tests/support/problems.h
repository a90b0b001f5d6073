// Problems for tests, and judges of answers that do not rely on the solver's own figures.
#pragma once

#include <QTemporaryDir>

#include "document/scene.h"
#include "study/history.h"
#include "support/random.h"

namespace vilab::test {

/// Two firms a and b with a parameter `cost`, as a problem file, which the editor shows in its form.
inline constexpr const char* marketFile = VILAB_SOURCE_DIR "/tests/data/cournot-as-first-released.toml";

SourcePointer sourceFrom(const std::string& text);
Problem problemFrom(const std::string& text);
/// A model that is called test.vi, and finds its data among `files`.
SourcePointer modelSource(const std::string& text, const DataFiles& files = {});
/// The message of the InputError that `action` throws, or "no error".
std::string errorOf(const std::function<void()>& action);

Vector valueAt(const Problem& problem, const Vector& x);
Matrix jacobianAt(const Problem& problem, const Vector& x);
Matrix centralDifferences(const Problem& problem, const Vector& x);
/// α‖x − P(x − F(x)/α)‖, straight from its definition. α = 1 gives the natural residual.
double residualAt(const Problem& problem, const Vector& x, double alpha = 1);

struct Trace {
    Result result;
    std::vector<Step> steps;
};

Trace trace(const Problem& problem, const Vector& start, const Settings& settings);
Trace trace(const Problem& problem, const Vector& start, const MethodDescriptor& method, const Settings& settings);
/// A built-in example from one of its starts, with its own settings under `options`.
Trace traceExample(const std::string& id, const std::string& method, std::size_t start = 0,
                   const Instance& instance = {}, const std::map<std::string, std::string>& options = {});

enum class SetKind { Whole, Box, Polyhedron, Ellipsoids };

/// A set with the origin in it. Boxes have infinite and equal bounds; polyhedra have equalities and dependent rows.
FeasibleSet randomSet(SetKind kind, Index n, Random& random);
/// Mostly skew, with `definite` · I added to a singular symmetric part.
Matrix randomMonotoneMatrix(Index n, double definite, Random& random);
/// A strongly monotone, non-linear F with the planted solution solutions[0], and a start in C.
Problem randomMonotoneProblem(SetKind kind, Index n, Random& random);

/// A folder that goes away with it.
class Folder {
public:
    [[nodiscard]] std::string path(const std::string& name) const;
    /// Returns the path.
    std::string write(const std::string& name, const std::string& bytes) const;  // NOLINT(modernize-use-nodiscard)
    [[nodiscard]] std::string read(const std::string& name) const;

private:
    QTemporaryDir folder_;
};

}  // namespace vilab::test
