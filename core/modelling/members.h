// The members of a model's sets, and what its blocks run over.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/limits.h"

namespace vilab {

/// What a formula of a model comes to once its indices are known. A member of a set is a number or a name.
struct ModelValue {
    enum class Kind : std::uint8_t { Number, Name, Variable, Formula };

    Kind kind = Kind::Number;
    /// Among the MemberNames, among the components of x, or in the expression graph.
    int id = 0;
    double number = 0;

    static ModelValue of(double number) { return {Kind::Number, 0, number}; }
    static ModelValue named(int id) { return {Kind::Name, id}; }

    [[nodiscard]] bool isNumber() const { return kind == Kind::Number; }
    [[nodiscard]] bool is(double value) const { return isNumber() && number == value; }
    [[nodiscard]] bool dependsOnX() const { return kind >= Kind::Variable; }
    /// Equal for equal members.
    [[nodiscard]] std::uint64_t key() const;
};

/// One member for each index.
using MemberTuple = std::span<const ModelValue>;
using TupleRoom = std::array<ModelValue, limits::modelIndices>;

class MemberSet;

/// The names that are members of sets, numbered in the order in which they first come.
class MemberNames {
public:
    /// A blank in a name becomes _, so that the name can be typed, and stand in that of a variable.
    int add(std::string_view name);
    [[nodiscard]] std::optional<int> find(std::string_view name) const;
    [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

    [[nodiscard]] std::string label(const ModelValue& member) const;
    /// "north", or "(north, work)".
    [[nodiscard]] std::string label(MemberTuple tuple) const;
    /// "ship[seattle, chicago]", or the name alone for no indices.
    [[nodiscard]] std::string element(const std::string& name, MemberTuple tuple) const;
    /// "1..15", or the first few members in braces.
    [[nodiscard]] std::string outline(const MemberSet& set) const;

private:
    std::vector<std::string> names_;
    std::map<std::string, int> ids_;
};

/// Tuples of one length, without repeats, in the order in which they were added.
class MemberSet {
public:
    explicit MemberSet(std::size_t arity) : arity_(arity) {}
    /// first, first + 1, …, which takes no memory.
    static MemberSet range(double first, Index count);

    [[nodiscard]] std::size_t arity() const { return arity_; }
    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] bool isRange() const { return first_.has_value(); }
    [[nodiscard]] bool holdsNames() const { return holdsNames_; }
    [[nodiscard]] ModelValue at(Index tuple, std::size_t position) const {
        return first_ ? ModelValue::of(*first_ + static_cast<double>(tuple)) : members_[tuple * arity_ + position];
    }
    /// −1 if it is not there.
    [[nodiscard]] Index find(MemberTuple tuple) const;
    /// False if it was there already. Not for a range.
    bool add(MemberTuple tuple);

private:
    [[nodiscard]] std::size_t slotOf(MemberTuple tuple) const;

    std::size_t arity_;
    Index size_ = 0;
    std::optional<double> first_;
    bool holdsNames_ = false;
    std::vector<ModelValue> members_;
    /// A hash table of the tuples, at most half full, with −1 in its free slots. Its size is a power of two.
    std::vector<int> slots_;
};

/// All combinations of the tuples of some sets, the last running fastest. With no set, it has one element.
struct Domain {
    struct Factor {
        std::shared_ptr<const MemberSet> set;
        /// For messages. Empty if the elements were found by a loop.
        std::string name;
    };

    std::vector<Factor> factors;

    [[nodiscard]] std::size_t arity() const;
    /// As a double, since it may be far beyond any limit.
    [[nodiscard]] double count() const;
    [[nodiscard]] Index size() const { return static_cast<Index>(count()); }
    /// −1 if it is not there.
    [[nodiscard]] Index find(MemberTuple tuple) const;
    void writeTuple(Index element, ModelValue* tuple) const;
    /// The members that come in one position, in the order in which they first do.
    [[nodiscard]] MemberSet membersAt(std::size_t position) const;
    /// The one that has this position.
    [[nodiscard]] const Factor& factorAt(std::size_t position) const;
};

}  // namespace vilab
