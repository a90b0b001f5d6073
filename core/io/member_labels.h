// Finds the members of a model's set among the labels of a table.
#pragma once

#include <map>

#include "io/table_cells.h"
#include "modelling/members.h"

namespace vilab {

/// The members that one index of a domain takes.
class MemberLabels {
public:
    MemberLabels(const Domain& domain, std::size_t position, const MemberNames& names);

    [[nodiscard]] const MemberSet& members() const { return members_; }
    [[nodiscard]] Index size() const { return members_.size(); }
    [[nodiscard]] const std::string& setName() const { return setName_; }
    [[nodiscard]] std::string label(Index member) const { return names_.label(members_.at(member, 0)); }

    /// −1 if the cell is none of them. A name may be in another letter case, if that leaves no doubt.
    [[nodiscard]] Index find(std::string_view cell) const;
    /// How many different members the cells hold.
    [[nodiscard]] Index countIn(const Cells& cells) const;

private:
    const MemberNames& names_;
    MemberSet members_;
    std::string setName_;
    /// −1 where two members differ in case alone.
    std::map<std::string, Index> byLowerCase_;
};

}  // namespace vilab
