// What a model asks of the files that it names. All of it throws InputError.
#pragma once

#include "modelling/members.h"

namespace vilab {

struct MembersInFile {
    std::shared_ptr<const MemberSet> members;
    /// For people: what was read, and what was skipped.
    std::string reading{};
};

struct NumbersInFile {
    /// One for each element of the domain.
    std::vector<double> numbers;
    std::string reading;
    std::vector<std::string> warnings{};
};

/// A file that has been read for a param. Which of its numbers are wanted is known only when the sets are.
class DataSheet {
public:
    virtual ~DataSheet() = default;

    [[nodiscard]] virtual NumbersInFile numbersFor(const Domain& domain, const MemberNames& names) const = 0;
};

class ModelFiles {
public:
    virtual ~ModelFiles() = default;

    /// `arity` is that with which the model uses the set, or 0 if it does not tell. New names are added to `names`.
    virtual MembersInFile members(const std::string& file, const std::string& set, std::size_t arity,
                                  MemberNames& names) = 0;
    virtual std::shared_ptr<const DataSheet> sheet(const std::string& file, const std::string& param) = 0;
};

}  // namespace vilab
