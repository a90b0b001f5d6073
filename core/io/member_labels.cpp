#include "io/member_labels.h"

#include <algorithm>

#include "support/text.h"

namespace vilab {

MemberLabels::MemberLabels(const Domain& domain, std::size_t position, const MemberNames& names)
    : names_(names), members_(domain.membersAt(position)), setName_(domain.factorAt(position).name) {
    setName_ = setName_.empty() ? "its set" : setName_;
    for (Index member = 0; members_.holdsNames() && member < size(); ++member) {
        const auto [entry, added] = byLowerCase_.try_emplace(lowerCase(label(member)), member);
        entry->second = added ? member : -1;
    }
}

Index MemberLabels::find(std::string_view cell) const {
    if (const auto id = members_.holdsNames() ? names_.find(cell) : std::nullopt) {
        const ModelValue member = ModelValue::named(*id);
        return members_.find({&member, 1});
    }
    if (const auto number = parseNumber(cell)) {
        const ModelValue member = ModelValue::of(*number);
        return members_.find({&member, 1});
    }
    const auto found = byLowerCase_.find(replaceAll(lowerCase(cell), " ", "_"));
    return found != byLowerCase_.end() ? found->second : -1;
}

Index MemberLabels::countIn(const Cells& cells) const {
    std::vector<Index> found;
    for (const std::string_view cell : cells) {
        if (const Index member = find(cell); member >= 0) {
            found.push_back(member);
        }
    }
    std::ranges::sort(found);
    return std::unique(found.begin(), found.end()) - found.begin();
}

}  // namespace vilab
