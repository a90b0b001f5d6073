#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>

#include "problem/iterates_mode.h"
#include "problem/problem_text.h"
#include "support/interrupt.h"
#include "vilab/solve.h"

namespace vilab {

struct Parameter {
    std::string name;
    double value = 0;
    /// The ends of its slider.
    double min = 0;
    double max = 0;
    /// Without one it is only typed, and its ends serve as those of a sweep.
    bool hasSlider = true;
    /// Whether it counts something, as the n of 1..n does.
    bool isWhole = false;
};

/// A block of a model's variables, as far as it is known without building the model.
struct BlockSize {
    std::string name;
    Index size = 1;
    bool hasIndices = false;
};

/// x from [0] to [1], y from [2] to [3].
using PlaneRange = std::array<double, 4>;

enum class Origin { User, Example };

/// What was read from a data file.
struct FileReading {
    /// The key that names the file, such as "M".
    std::string key;
    std::string file;
    /// For people: the shape, and what was skipped.
    std::string words;
    bool fromPipe = false;
};

/// What can be said of a problem before it is built.
struct ProblemInfo {
    Origin origin = Origin::User;
    /// Of an example: its name on the command line, and its heading in lists.
    std::string id;
    std::string group;
    std::string name;
    std::string description;
    /// Where it departs from its source.
    std::string notes;
    std::string source;
    /// F and C for people to read, a line each, and the small matrices that those lines name.
    std::vector<std::string> operatorLines;
    std::vector<std::string> setLines;
    std::vector<std::pair<std::string, Matrix>> data;
    Index n = 0;
    bool resizable = false;
    bool seeded = false;
    std::vector<Parameter> parameters;
    Settings solver;
    /// How the window should first show it: the spellings of method entries, the picture, and its range.
    std::vector<std::string> methods;
    std::optional<IteratesMode> iterates;
    std::optional<PlaneRange> range;
    /// Of a model: the block to draw.
    std::string block;
    std::vector<std::string> warnings;
    /// Equal for problems whose F and C are written alike, whatever their names, starts and parameters; 0 if unknown.
    std::size_t fingerprint = 0;
    std::vector<FileReading> readings;
    /// Of a model, which has no lines for F and C: its statements, for people to read.
    std::vector<std::string> statements;

    [[nodiscard]] bool isModel() const { return !statements.empty(); }
};

/// The choices that make one problem out of a family.
struct Instance {
    std::optional<Index> n{};
    std::uint64_t seed = 1;
    std::map<std::string, double> parameters{};

    bool operator==(const Instance&) const = default;
};

/// A built-in example or a user's problem, in whatever notation. It is immutable.
class ProblemSource {
public:
    virtual ~ProblemSource() = default;

    [[nodiscard]] const ProblemInfo& info() const { return info_; }
    [[nodiscard]] bool isExample() const { return info_.origin == Origin::Example; }

    /// Checks `instance`, and fills in n and all parameters. A model's n becomes its parameter of that name, if it has
    /// one, and is left empty. Throws InputError.
    [[nodiscard]] Instance complete(const Instance& instance) const;
    /// The number of variables. For an instance that cannot be built, it means nothing.
    [[nodiscard]] Index sizeOf(const Instance& instance) const;
    /// Those of a model, in the order of x. None for any other problem, or if the instance cannot be built.
    [[nodiscard]] virtual std::vector<BlockSize> blocksOf(const Instance& /*instance*/) const { return {}; }
    /// Throws InputError, or Interrupted once `stop` is requested.
    [[nodiscard]] Problem build(const Instance& instance = {}, const std::stop_token& stop = {}) const;
    /// As it was written. A generated one is written out for `instance`, and throws InputError if that is too large.
    [[nodiscard]] virtual ProblemText text(const Instance& instance) const = 0;
    /// Those that were read, from wherever.
    [[nodiscard]] virtual DataFiles dataFiles() const { return {}; }
    /// Whether code makes it, and not a text.
    [[nodiscard]] virtual bool isGenerated() const { return false; }

protected:
    explicit ProblemSource(ProblemInfo info) : info_(std::move(info)) {}

    /// `instance` is complete.
    [[nodiscard]] virtual Problem make(const Instance& instance, const Interrupt& interrupt) const = 0;

private:
    ProblemInfo info_;
};

using SourcePointer = std::shared_ptr<const ProblemSource>;

}  // namespace vilab
