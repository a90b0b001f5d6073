#pragma once

#include <filesystem>

#include "io/text_file.h"
#include "language/placed_text.h"
#include "problem/problem_source.h"

namespace vilab {

inline constexpr int problemFormat = 1;

/// A matrix or a vector as a problem file gives it.
struct GivenNumbers {
    enum class Form { Absent, Number, List, File, Formula };

    Form form = Form::Absent;
    /// The file's name or the formula.
    std::string text;
    Place place;
    SparseMatrix values;

    [[nodiscard]] bool given() const { return form != Form::Absent; }
    [[nodiscard]] bool hasOwnSize() const { return form == Form::List || form == Form::File; }
};

/// A problem file that has been read, with its data files. Its formulas and sizes are not yet checked.
struct ProblemDefinition {
    std::string text;
    Place place;
    ProblemInfo info;
    std::optional<Index> declaredSize;
    Place sizePlace;
    std::vector<PlacedText> variables;
    std::vector<PlacedText> formulas;
    Place formulasPlace;
    bool indexed = false;
    GivenNumbers m, q, starts, solutions, lower, upper, a, b, aEq, bEq;
    std::vector<PlacedText> constraints;
    Place setPlace;
    DataFiles dataFiles;
    /// With one, there are no variables, formulas, matrices, parameters or set beside it.
    std::optional<PlacedText> model;
};

/// `name` is the file's name for messages. Throws InputError.
ProblemDefinition readProblemDefinition(std::string text, const std::string& name, const DataLocation& location);

/// What the keys of F, C, the parameters and the starts say, without judging it: no data file is read, and a string
/// stays a string. Throws InputError if the text is not TOML, or a key is unknown or of the wrong type.
ProblemDefinition readProblemOutline(std::string text);

/// Checks the sizes, and compiles the formulas, for a complete `instance`. Throws InputError or Interrupted.
Problem buildProblem(const ProblemDefinition& definition, const Instance& instance, const Interrupt& interrupt);

/// The starts or the solutions as points. `what` is one of them in messages. Throws InputError.
std::vector<Vector> pointsOf(const GivenNumbers& given, Index n, const std::string& what);

/// Sets n, whether it may change, and the lines that show F and C. Throws InputError.
void describeDefinition(ProblemDefinition& definition);

}  // namespace vilab
