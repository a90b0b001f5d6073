#pragma once

#include "problem/problem_source.h"

namespace vilab {

/// The paper's examples, then the gallery.
const std::vector<SourcePointer>& catalogue();

/// Null if no built-in example has this id.
SourcePointer findExample(const std::string& id);

/// What the command line takes when it names no problem.
SourcePointer firstExample();

/// What the window shows when it has nothing else: two variables, on which the paper's point is plain.
SourcePointer openingExample();

/// A built-in example or, failing that, a problem file. Throws InputError.
SourcePointer openProblem(const std::string& idOrPath);

/// The examples that need code, because they are large or random: Ex 1 to 6.
std::vector<SourcePointer> generatedExamples();

}  // namespace vilab
