#include "language/set_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Each link of a chain keeps the text as its name, so that of a very long one is cut.
std::string nameOfConstraint(const std::string& text) {
    constexpr std::size_t mostBytes = 400;
    if (text.size() <= mostBytes) {
        return text;
    }
    const auto continuesCharacter = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; };
    std::size_t end = mostBytes;
    while (end > 0 && continuesCharacter(text[end])) {
        --end;
    }
    return text.substr(0, end) + "…";
}

void requireSmooth(const PlacedText& constraint, NodeId g, const Expressions& expressions) {
    for (const NodeId id : expressions.reachable({g})) {
        const Op op = expressions[id].op;
        if (op == Op::Abs || op == Op::Min || op == Op::Max) {
            throw InputError(fmt::format("the constraint {} is not smooth: write abs, min or max as several "
                                         "constraints, as in -1 <= x1 <= 1",
                                         inQuotes(constraint.text)),
                             constraint.place);
        }
        if (isStep(op)) {
            throw InputError(fmt::format("the constraint {} is not smooth: sign, floor, ceil and mod of x jump",
                                         inQuotes(constraint.text)),
                             constraint.place);
        }
    }
}

[[noreturn]] void refuseDoubleCone(const PlacedText& constraint) {
    throw InputError(fmt::format("the constraint {} allows two opposite cones, which together are not convex: for "
                                 "a^2 + b^2 <= t^2 write norm(a, b) <= t, or add a bound that makes t >= 0",
                                 inQuotes(constraint.text)),
                     constraint.place);
}

/// Whether the bound has a variable that no part has. Along it, ‖parts‖² − bound² is concave.
bool hasOwnAxis(const NormBound& norm) {
    std::set<Index> inParts;
    for (const LinearForm& part : norm.parts) {
        for (const auto& entry : part.coefficients) {
            inParts.insert(entry.first);
        }
    }
    return std::ranges::any_of(norm.bound.coefficients,
                               [&](const auto& entry) { return !inParts.contains(entry.first); });
}

}  // namespace

SetBuilder::SetBuilder(Vector lower, Vector upper, const Interrupt& interrupt)
    : interrupt_(interrupt), set_{std::move(lower), std::move(upper)} {}

// A short text can stand for many numbers, as sum(x) does.
void SetBuilder::countEntries(std::size_t entries, const Place& place) {
    entries_ += entries;
    // While the matrix is laid out, each is held four times.
    constexpr double bytesPerEntry = 56;
    requireMemory(bytesPerEntry * static_cast<double>(entries_), "the coefficients of the constraints");
    if (entries_ > static_cast<std::size_t>(limits::matrixEntries)) {
        throw InputError(fmt::format("the constraints have more than {} coefficients", limits::matrixEntries), place);
    }
}

void SetBuilder::addRows(const SparseRows& a, const Vector& b, bool areEqualities) {
    for (Index i = 0; i < a.rows(); ++i) {
        interrupt_.check();
        rows_.push_back({{}, b[i], areEqualities, fmt::format("row {} of A{}", i + 1, areEqualities ? "eq" : "")});
        for (SparseRows::InnerIterator entry(a, i); entry; ++entry) {
            rows_.back().coefficients.emplace_back(entry.col(), entry.value());
        }
    }
}

// A constraint on one variable is a bound, which keeps the set a box. One that would cross the other bound stays a row,
// so that the error can name it.
bool SetBuilder::tightenBound(const Row& row) {
    if (row.coefficients.size() != 1) {
        return false;
    }
    const auto [i, coefficient] = row.coefficients.front();
    const double limit = row.right / coefficient + 0.0;
    const double lower = row.isEquality || coefficient < 0 ? std::max(set_.lower[i], limit) : set_.lower[i];
    const double upper = row.isEquality || coefficient > 0 ? std::min(set_.upper[i], limit) : set_.upper[i];
    if (!(lower <= upper) || !std::isfinite(limit)) {
        return false;
    }
    set_.lower[i] = lower;
    set_.upper[i] = upper;
    return true;
}

void SetBuilder::addRelation(const PlacedText& constraint, const Relation& relation, Expressions& expressions,
                             const Remark* remark) {
    const auto& [text, place] = constraint;
    std::optional<LinearForm> form = linearForm(expressions, relation.difference, set_.lower.size());
    if (!form && relation.isEquality) {
        throw InputError(fmt::format("the equality {} is non-linear, so the set is not convex", inQuotes(text)), place);
    }
    if (!form) {
        addNonlinear(constraints_.emplace_back(constraint), relation.difference, expressions);
        return;
    }
    const auto isFinite = [](const auto& entry) { return std::isfinite(entry.second); };
    if (remark != nullptr && (std::isnan(form->constant) || !std::ranges::all_of(form->coefficients, isFinite))) {
        throw InputError(fmt::format("the constraint {} is undefined: {}", inQuotes(text), remark->words), place);
    }
    countEntries(form->coefficients.size(), place);
    Row row{std::move(form->coefficients), -form->constant, relation.isEquality, nameOfConstraint(text)};
    if (!tightenBound(row)) {
        rows_.push_back(std::move(row));
        constraints_.push_back(constraint);
    }
}

void SetBuilder::addNonlinear(const PlacedText& constraint, NodeId g, Expressions& expressions) {
    const Index n = set_.lower.size();
    std::optional<NormBound> norm = readNormBound(expressions, g, n);
    if (norm) {
        for (const LinearForm& part : norm->parts) {
            countEntries(part.coefficients.size(), constraint.place);
        }
        countEntries(norm->bound.coefficients.size(), constraint.place);
        if (norm->written != NormBound::Written::AsSquaredCone) {
            curved_.push_back(makeNormConstraint(nameOfConstraint(constraint.text), *norm));
            return;
        }
        const bool mayBeConvex = !hasOwnAxis(*norm);
        squaredCones_.push_back({&constraint, curved_.size(), *std::move(norm)});
        if (!mayBeConvex) {
            curved_.emplace_back();
            return;
        }
    } else {
        requireSmooth(constraint, g, expressions);
    }
    try {
        curved_.push_back(makeFormulaConstraint(nameOfConstraint(constraint.text), expressions, g, n));
    } catch (const InputError& error) {
        throw InputError(error.cause(), constraint.place);
    }
}

void SetBuilder::settleSquaredCones() {
    for (auto& [constraint, place, norm] : squaredCones_) {
        interrupt_.check();
        const int sign = signWithin(norm.bound, set_.lower, set_.upper);
        if (sign == 0 && !curved_[place]) {
            refuseDoubleCone(*constraint);
        }
        if (sign == 0) {
            doubtfulCones_.push_back(constraint);
            continue;
        }
        norm.bound.constant *= sign;
        for (auto& entry : norm.bound.coefficients) {
            entry.second *= sign;
        }
        curved_[place] = makeNormConstraint(nameOfConstraint(constraint->text), norm);
    }
}

// The equalities come first.
void SetBuilder::layOutRows() {
    set_.equalities = std::ranges::count(rows_, true, &Row::isEquality);
    set_.a.resize(std::ssize(rows_), set_.lower.size());
    set_.b.resize(std::ssize(rows_));
    set_.rowNames.resize(rows_.size());
    std::vector<Eigen::Triplet<double>> entries;
    Index nextEquality = 0;
    Index nextInequality = set_.equalities;
    for (Row& row : rows_) {
        interrupt_.check();
        const Index i = row.isEquality ? nextEquality++ : nextInequality++;
        for (const auto& [column, value] : row.coefficients) {
            entries.emplace_back(i, column, value);
        }
        set_.b[i] = row.right;
        set_.rowNames[i] = std::move(row.name);
    }
    rows_ = {};
    interrupt_.check();
    set_.a.setFromTriplets(entries.begin(), entries.end());
}

FeasibleSet SetBuilder::finish(const Place& ofBounds, const Place& ofSet) {
    settleSquaredCones();
    layOutRows();
    const bool crossed = (set_.lower.array() > set_.upper.array()).any();
    try {
        return {std::move(set_), std::move(curved_), interrupt_};
    } catch (const InputError& error) {
        const auto named = std::ranges::find_if(constraints_, [&](const PlacedText& constraint) {
            return error.cause().find(inQuotes(constraint.text)) != std::string::npos;
        });
        if (named == constraints_.end()) {
            throw InputError(error.cause(), crossed ? ofBounds : ofSet);
        }
        if (std::ranges::count(doubtfulCones_, &*named) > 0 && error.cause().find("not convex") != std::string::npos) {
            refuseDoubleCone(*named);
        }
        throw InputError(error.cause(), named->place);
    }
}

}  // namespace vilab
