#include "modelling/members.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/hash.h"
#include "support/text.h"

namespace vilab {
namespace {

std::string withoutBlanks(std::string_view name) {
    std::string joined;
    for (const std::string_view word : splitWords(name)) {
        joined += joined.empty() ? "" : "_";
        joined += word;
    }
    return joined;
}

}  // namespace

std::uint64_t ModelValue::key() const {
    // No member is NaN, so the names can have its bits.
    constexpr std::uint64_t bitsOfNaN = 0x7FF4'0000'0000'0000;
    return isNumber() ? std::bit_cast<std::uint64_t>(number + 0.0) : bitsOfNaN + id;
}

int MemberNames::add(std::string_view name) {
    const auto [entry, added] = ids_.try_emplace(withoutBlanks(name), static_cast<int>(names_.size()));
    if (added) {
        names_.push_back(entry->first);
    }
    return entry->second;
}

std::optional<int> MemberNames::find(std::string_view name) const {
    const auto found = ids_.find(withoutBlanks(name));
    return found != ids_.end() ? std::optional(found->second) : std::nullopt;
}

std::string MemberNames::label(const ModelValue& member) const {
    if (!member.isNumber()) {
        return names_[member.id];
    }
    constexpr double largestInFull = 1e15;
    const bool isWhole = member.number == std::floor(member.number) && std::abs(member.number) < largestInFull;
    return isWhole ? std::to_string(static_cast<std::int64_t>(member.number)) : exactText(member.number);
}

std::string MemberNames::label(MemberTuple tuple) const {
    std::vector<std::string> labels;
    for (const ModelValue& member : tuple) {
        labels.push_back(label(member));
    }
    return labels.size() == 1 ? labels.front() : "(" + join(labels, ", ") + ")";
}

std::string MemberNames::element(const std::string& name, MemberTuple tuple) const {
    const std::string indices = label(tuple);
    return tuple.empty() ? name
                         : name + "[" + (tuple.size() > 1 ? indices.substr(1, indices.size() - 2) : indices) + "]";
}

std::string MemberNames::outline(const MemberSet& set) const {
    if (set.isRange() && set.size() > 0) {
        return label(set.at(0, 0)) + ".." + label(set.at(set.size() - 1, 0));
    }
    constexpr Index mostShown = 4;
    std::vector<std::string> labels;
    for (Index tuple = 0; tuple < std::min(set.size(), mostShown); ++tuple) {
        std::vector<ModelValue> members(set.arity());
        for (std::size_t position = 0; position < set.arity(); ++position) {
            members[position] = set.at(tuple, position);
        }
        labels.push_back(label(members));
    }
    return "{" + join(labels, ", ") + (set.size() > mostShown ? ", …}" : "}");
}

MemberSet MemberSet::range(double first, Index count) {
    MemberSet set(1);
    set.first_ = first;
    set.size_ = count;
    return set;
}

std::size_t MemberSet::slotOf(MemberTuple tuple) const {
    std::uint64_t hash = 0;
    for (const ModelValue& member : tuple) {
        hash = mixedHash(hash, member.key());
    }
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = hash & mask;
    while (slots_[slot] >= 0 && !std::ranges::equal(tuple, MemberTuple(members_).subspan(slots_[slot] * arity_, arity_),
                                                    {}, &ModelValue::key, &ModelValue::key)) {
        slot = (slot + 1) & mask;
    }
    return slot;
}

Index MemberSet::find(MemberTuple tuple) const {
    if (!first_) {
        return slots_.empty() ? -1 : slots_[slotOf(tuple)];
    }
    const double offset = tuple[0].number - *first_;
    const bool isInside = tuple[0].isNumber() && offset >= 0 && offset < static_cast<double>(size_);
    return isInside && offset == std::floor(offset) ? static_cast<Index>(offset) : -1;
}

bool MemberSet::add(MemberTuple tuple) {
    if (std::ssize(slots_) <= 2 * size_) {
        constexpr std::size_t fewestSlots = 8;
        slots_.assign(std::max(fewestSlots, 4 * slots_.size()), -1);
        for (int known = 0; known < size_; ++known) {
            slots_[slotOf(MemberTuple(members_).subspan(known * arity_, arity_))] = known;
        }
    }
    int& slot = slots_[slotOf(tuple)];
    if (slot >= 0) {
        return false;
    }
    slot = static_cast<int>(size_++);
    holdsNames_ = holdsNames_ || !std::ranges::all_of(tuple, &ModelValue::isNumber);
    members_.insert(members_.end(), tuple.begin(), tuple.end());
    return true;
}

std::size_t Domain::arity() const {
    std::size_t arity = 0;
    for (const Factor& factor : factors) {
        arity += factor.set->arity();
    }
    return arity;
}

double Domain::count() const {
    double count = 1;
    for (const Factor& factor : factors) {
        count *= static_cast<double>(factor.set->size());
    }
    return count;
}

Index Domain::find(MemberTuple tuple) const {
    Index element = 0;
    for (const Factor& factor : factors) {
        const Index place = factor.set->find(tuple.first(factor.set->arity()));
        if (place < 0) {
            return -1;
        }
        element = element * factor.set->size() + place;
        tuple = tuple.subspan(factor.set->arity());
    }
    return element;
}

void Domain::writeTuple(Index element, ModelValue* tuple) const {
    tuple += arity();
    for (Index factor = std::ssize(factors) - 1; factor >= 0; --factor) {
        const MemberSet& set = *factors[factor].set;
        tuple -= set.arity();
        for (std::size_t position = 0; position < set.arity(); ++position) {
            tuple[position] = set.at(element % set.size(), position);
        }
        element /= set.size();
    }
}

const Domain::Factor& Domain::factorAt(std::size_t position) const {
    const Factor* factor = factors.data();
    for (; position >= factor->set->arity(); ++factor) {
        position -= factor->set->arity();
    }
    return *factor;
}

MemberSet Domain::membersAt(std::size_t position) const {
    const Factor& factor = factorAt(position);
    for (const Factor* earlier = factors.data(); earlier != &factor; ++earlier) {
        position -= earlier->set->arity();
    }
    if (factor.set->arity() == 1) {
        return *factor.set;
    }
    MemberSet members(1);
    for (Index tuple = 0; tuple < factor.set->size(); ++tuple) {
        const ModelValue member = factor.set->at(tuple, position);
        members.add({&member, 1});
    }
    return members;
}

}  // namespace vilab
