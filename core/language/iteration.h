// A typed method, compiled: operations on numbers and on whole vectors. It is immutable, and knows no problem.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "language/expression.h"
#include "language/formula_error.h"

namespace vilab {

/// Where a value is kept while the method runs.
struct Slot {
    int index = 0;
    bool isVector = false;

    bool operator==(const Slot&) const = default;
};

struct Operation {
    enum class Code {
        Arithmetic,  ///< `op` of a and b, component by component; a number stands for all components
        Copy,
        Field,  ///< F(a)
        Project,
        Dot,
        Norm,
        Fold,  ///< `op` over the components of a
        Less,  ///< this and the next two give 1 or 0
        AtMost,
        Equal,
        Skip,       ///< the next `skipped` operations
        SkipUnless  ///< the same, if a is 0
    };

    Code code;
    Slot target{};
    Slot a{};
    Slot b{};
    Op op = Op::Constant;
    int skipped = 0;
};

struct Iteration {
    struct Parameter {
        std::string name;
        std::string comment;
        Slot slot{};
        double value = 0;
        double low = -infinity;
        double high = infinity;
        bool includesLow = false;
        bool includesHigh = false;
        /// Of its value, in the whole text.
        Span valueSpan{};
    };

    /// NAME = FORMULA
    struct Line {
        std::string name;
        std::string text;
        std::string comment;
        /// In the text, from 1.
        int number = 0;
        Slot target{};
        std::vector<Operation> operations{};
        /// Whether it gives a place, as x is, and not a direction, as F(x) and x − y are.
        bool isPoint = false;
    };

    /// The slots of the names that are given.
    static constexpr Slot x{0, true};
    static constexpr Slot k{0, false};
    static constexpr Slot n{1, false};

    /// As it was typed, and the comments at its top.
    std::string text;
    std::string heading{};
    std::vector<Parameter> parameters{};
    /// The first `startLines` run once, and the others in every step.
    std::vector<Line> lines{};
    int startLines = 0;
    /// What the slots of numbers hold at first, and how many vectors there are.
    std::vector<double> numbers{0, 0};
    int vectors = 1;
};

/// Throws a FormulaError whose span is in the whole text.
Iteration readIteration(std::string_view text);

}  // namespace vilab
