// The ways in which a problem can be written down. Workspaces and the editor work through this, and assume none.
#pragma once

#include "problem/problem_source.h"

namespace vilab {

/// What the window has changed of the things that a text also states. What is absent is to stay as it is.
struct TextChanges {
    std::optional<std::string> name{};
    std::optional<Index> n{};
    std::vector<Parameter> parameters{};
    std::optional<std::vector<Vector>> starts{};
    std::optional<std::vector<Vector>> solutions{};
    /// Whether n can be changed, which the way that points are written should not take away.
    bool resizable = false;
    /// From the names of data files to their new ones.
    std::map<std::string, std::string> dataFiles{};
    /// With `starts`: those that the text has so far, if they are known, and the blocks of a model.
    std::vector<Vector> startsBefore{};
    std::vector<BlockSize> blocks{};
};

/// All functions throw InputError for a text that they cannot read.
class Notation {
public:
    virtual ~Notation() = default;

    [[nodiscard]] virtual std::string id() const = 0;
    /// Of its files, such as ".toml".
    [[nodiscard]] virtual std::string extension() const = 0;
    /// Finds the errors that can be found without building the problem, and places them in `nameInErrors`.
    [[nodiscard]] virtual SourcePointer read(const ProblemText& text, const std::string& nameInErrors) const = 0;
    /// Empty if the content gives none.
    [[nodiscard]] virtual std::string nameIn(const std::string& content) const = 0;
    /// Leaves all else, comments too, as it was.
    [[nodiscard]] virtual std::string withChanges(std::string content, const TextChanges& changes) const = 0;
};

/// Problem files come first.
const std::vector<std::shared_ptr<const Notation>>& notations();
/// To be called before any other thread reads a problem.
void addNotation(std::shared_ptr<const Notation> notation);

/// Throws InputError if this release does not know the text's notation.
const Notation& notationOf(const ProblemText& text);

/// A file with an unknown ending counts as a problem file. Both throw InputError.
ProblemText readProblemText(const std::filesystem::path& path);
SourcePointer readProblemFile(const std::filesystem::path& path);

}  // namespace vilab
