#pragma once

#include <map>
#include <string>
#include <vector>

#include "vilab/types.h"

namespace vilab {

/// A command line. All its functions throw an InputError that names the flag.
class Arguments {
public:
    /// `valued` flags take a value, as "--n 5" or "--n=5"; `switches` take none. --help and --version are always known.
    Arguments(const std::vector<std::string>& words, const std::vector<std::string>& valued,
              std::vector<std::string> switches);

    [[nodiscard]] const std::vector<std::string>& positional() const { return positional_; }
    [[nodiscard]] bool has(const std::string& flag) const { return values_.contains(flag); }
    [[nodiscard]] std::vector<std::string> all(const std::string& flag) const;
    /// The last one given.
    [[nodiscard]] const std::string& required(const std::string& flag) const;
    [[nodiscard]] Index integer(const std::string& flag, Index least, Index most, Index otherwise) const;
    /// Exactly `count` numbers between commas.
    [[nodiscard]] std::vector<double> numbers(const std::string& flag, std::size_t count) const;
    void forbidTogether(const std::string& flag, const std::string& other) const;

private:
    std::vector<std::string> positional_;
    std::map<std::string, std::vector<std::string>> values_;
};

}  // namespace vilab
