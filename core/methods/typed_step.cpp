// Runs the operations of a typed method.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "language/iteration.h"
#include "methods/merit.h"
#include "methods/run_state.h"
#include "methods/typed_method.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Bit for bit, so that 0 and −0 differ, as they may for F.
bool isSamePoint(const Vector& a, const Vector& b) {
    return a[0] == b[0] && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

class TypedStep final : public Method {
public:
    TypedStep(const Iteration& iteration, RunState& run)
        : iteration_(iteration), run_(run), n_(run.problem.size()), numbers_(iteration.numbers) {
        int calls = 0;
        for (const Iteration::Line& line : iteration.lines) {
            calls += static_cast<int>(std::ranges::count(line.operations, Code::Field, &Operation::code));
        }
        const int remembered = std::min(calls, mostRemembered);
        if (n_ >= longVector) {
            requireMemory(static_cast<double>(n_) * sizeof(double) * (iteration.vectors + 2 * remembered),
                          "the vectors of this method");
        }
        vectors_.resize(iteration.vectors);
        for (Vector& vector : vectors_) {
            vector.resize(n_);
        }
        recent_.reserve(remembered);
        while (std::ssize(recent_) < remembered) {
            recent_.emplace_back(n_).x.setConstant(notANumber);
        }
        numbers_[Iteration::n.index] = static_cast<double>(n_);
        for (const Iteration::Parameter& parameter : iteration.parameters) {
            numbers_[parameter.slot.index] = run.options.own.at(parameter.name);
        }
        values_.resize(run.observed ? iteration.lines.size() : 0);
    }

    std::optional<Ending> step(RunState& run) override {
        run.record.kind = typedStepKind;
        run.geometry.lines = &values_;
        Vector& x = vectors_[Iteration::x.index];
        if (run.record.k == 1) {
            x = run.current.x;
        }
        firstLine_ = run.record.k == 1 ? 0 : iteration_.startLines;
        for (int line = firstLine_; line < std::ssize(iteration_.lines); ++line) {
            numbers_[Iteration::k.index] = line < iteration_.startLines ? 0 : run.record.k;
            if (auto ending = runLine(line)) {
                return ending;
            }
        }
        if (const Point* known = findKnown(x)) {
            run.next.x = known->x;
            run.next.f = known->f;
            run.next.forgetMeasures();
            return std::nullopt;
        }
        if (!x.allFinite()) {
            return blameValue(std::ssize(iteration_.lines), "x is not finite");
        }
        run.next.x = x;
        if (!run.evaluate(run.next)) {
            return Ending{Status::NotFinite, "at the new x"};
        }
        return std::nullopt;
    }

private:
    using Code = Operation::Code;

    /// Methods look back a step or two, and each point that is remembered takes two vectors.
    static constexpr int mostRemembered = 4;
    /// From this length on an operation takes far longer than a look at the clock.
    static constexpr Index longVector = 1000;

    std::optional<Ending> runLine(int position) {
        const Iteration::Line& line = iteration_.lines[position];
        const std::vector<Operation>& operations = line.operations;
        for (std::size_t i = 0; i < operations.size(); ++i) {
            const Operation& operation = operations[i];
            if (n_ >= longVector) {
                run_.interrupt.check();
            }
            if (operation.code == Code::Skip || operation.code == Code::SkipUnless) {
                i += operation.code == Code::Skip || numbers_[operation.a.index] == 0 ? operation.skipped : 0;
            } else if (operation.code != Code::Field) {
                compute(operation);
            } else if (!evaluateField(operation)) {
                const std::string where = fmt::format("the point at which line {} asks for F", line.number);
                return run_.next.x.allFinite() ? Ending{Status::NotFinite, "at " + where}
                                               : blameValue(position, where + " is not finite");
            }
        }
        if (run_.observed) {
            readValue(line.target, values_[position]);
        }
        return std::nullopt;
    }

    /// In place, so that no step after the first allocates.
    void readValue(Slot slot, LineValue& value) const {
        if (!slot.isVector) {
            value.number = numbers_[slot.index];
            return;
        }
        value.vector = vectors_[slot.index];
        value.number = safeNorm(value.vector);
    }

    /// Names the first line of this step, before `end`, whose value is not finite.
    [[nodiscard]] Ending blameValue(std::ptrdiff_t end, std::string otherwise) const {
        for (std::ptrdiff_t i = firstLine_; i < end; ++i) {
            const Iteration::Line& line = iteration_.lines[i];
            LineValue value;
            readValue(line.target, value);
            if (!std::isfinite(value.number)) {
                const bool isUndefined = line.target.isVector ? value.vector.hasNaN() : std::isnan(value.number);
                otherwise = fmt::format("line {} of the method makes {} {}", line.number, inQuotes(line.name),
                                        isUndefined ? "undefined" : "infinite");
                break;
            }
        }
        return {.status = Status::NotFinite, .cause = std::move(otherwise), .byMethod = true};
    }

    /// A point at which F has been evaluated. Until a step writes run.next, that holds the iterate before.
    [[nodiscard]] const Point* findKnown(const Vector& x) const {
        if (isSamePoint(run_.current.x, x)) {
            return &run_.current;
        }
        if (run_.record.k > 1 && isSamePoint(run_.next.x, x)) {
            return &run_.next;
        }
        const auto found = std::ranges::find_if(recent_, [&](const Point& point) { return isSamePoint(point.x, x); });
        return found != recent_.end() ? &*found : nullptr;
    }

    /// Where F is not finite, it leaves the point in run.next, for the message.
    bool evaluateField(const Operation& operation) {
        const Vector& at = vectors_[operation.a.index];
        const Point* known = findKnown(at);
        if (known == nullptr) {
            run_.interrupt.check();
            Point& point = recent_[oldest_];
            oldest_ = oldest_ + 1 < std::ssize(recent_) ? oldest_ + 1 : 0;
            point.x = at;
            if (!run_.evaluate(point)) {
                run_.next = point;
                return false;
            }
            known = &point;
        }
        vectors_[operation.target.index] = known->f;
        return true;
    }

    void project(const Vector& from, Vector& target) {
        // A bound must not hide that a component is undefined.
        if (!from.allFinite()) {
            target.setConstant(notANumber);
            return;
        }
        run_.interrupt.check();
        run_.projector.project(from, target);
    }

    void compute(const Operation& operation) {
        const auto [code, target, a, b, op, skipped] = operation;
        const auto vector = [this](Slot slot) -> const Vector& { return vectors_[slot.index]; };
        switch (code) {
            case Code::Arithmetic: arithmetic(operation); break;
            case Code::Project: project(vector(a), vectors_[target.index]); break;
            case Code::Dot: numbers_[target.index] = vector(a).dot(vector(b)); break;
            case Code::Norm: numbers_[target.index] = safeNorm(vector(a)); break;
            case Code::Fold: numbers_[target.index] = fold(op, vector(a)); break;
            case Code::Less: numbers_[target.index] = numbers_[a.index] < numbers_[b.index] ? 1 : 0; break;
            case Code::AtMost: numbers_[target.index] = numbers_[a.index] <= numbers_[b.index] ? 1 : 0; break;
            case Code::Equal: numbers_[target.index] = numbers_[a.index] == numbers_[b.index] ? 1 : 0; break;
            default:
                if (target.isVector) {
                    vectors_[target.index] = vectors_[a.index];
                } else {
                    numbers_[target.index] = numbers_[a.index];
                }
        }
    }

    static double fold(Op op, const Vector& v) {
        return withArithmetic(op, [&](auto combine) { return std::accumulate(v.begin() + 1, v.end(), v[0], combine); });
    }

    void arithmetic(const Operation& operation) {
        const auto first = [this](Slot slot) {
            return slot.isVector ? vectors_[slot.index].data() : &numbers_[slot.index];
        };
        const double* a = first(operation.a);
        const double* b = first(operation.b);
        double* target = first(operation.target);
        const Index count = operation.target.isVector ? n_ : 1;
        const Index strideOfA = operation.a.isVector ? 1 : 0;
        const Index strideOfB = operation.b.isVector ? 1 : 0;
        withArithmetic(operation.op, [&](auto combine) {
            for (Index i = 0; i < count; ++i) {
                target[i] = combine(a[i * strideOfA], b[i * strideOfB]);
            }
        });
    }

    const Iteration& iteration_;
    RunState& run_;
    Index n_;
    std::vector<double> numbers_;
    std::vector<Vector> vectors_;
    /// The latest points at which the lines have evaluated F, in a ring.
    std::vector<Point> recent_;
    int oldest_ = 0;
    int firstLine_ = 0;
    /// For the observer only.
    std::vector<LineValue> values_;
};

}  // namespace

std::unique_ptr<Method> makeTypedStep(const Iteration& iteration, RunState& run) {
    return std::make_unique<TypedStep>(iteration, run);
}

}  // namespace vilab
