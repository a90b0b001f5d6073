#include "common/arguments.h"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.h"

namespace vilab {

Arguments::Arguments(const std::vector<std::string>& words, const std::vector<std::string>& valued,
                     std::vector<std::string> switches) {
    switches.insert(switches.end(), {"--help", "--version"});
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (*word == "--") {
            positional_.insert(positional_.end(), word + 1, words.end());
            break;
        }
        if (!word->starts_with('-')) {
            positional_.push_back(*word);
            continue;
        }
        const auto equals = word->find('=');
        const std::string flag = *word == "-h" ? "--help" : word->substr(0, equals);
        if (std::ranges::count(switches, flag) > 0) {
            if (equals != std::string::npos) {
                throw InputError(flag + " takes no value");
            }
            values_[flag].emplace_back();
        } else if (std::ranges::count(valued, flag) == 0) {
            switches.insert(switches.end(), valued.begin(), valued.end());
            throw InputError(fmt::format("unknown flag {}{}", inQuotes(flag), suggestion(flag, switches)));
        } else if (equals != std::string::npos) {
            values_[flag].push_back(word->substr(equals + 1));
        } else if (word + 1 == words.end() || word[1].starts_with("--")) {
            throw InputError(flag + " needs a value");
        } else {
            values_[flag].push_back(*++word);
        }
    }
}

std::vector<std::string> Arguments::all(const std::string& flag) const {
    return has(flag) ? values_.at(flag) : std::vector<std::string>();
}

const std::string& Arguments::required(const std::string& flag) const {
    if (!has(flag)) {
        throw InputError(flag + " is missing");
    }
    return values_.at(flag).back();
}

Index Arguments::integer(const std::string& flag, Index least, Index most, Index otherwise) const {
    return has(flag) ? requireInteger(required(flag), flag, least, most) : otherwise;
}

std::vector<double> Arguments::numbers(const std::string& flag, std::size_t count) const {
    std::vector<double> values;
    for (const std::string_view part : split(required(flag), ',')) {
        values.push_back(requireNumber(part, "each part of " + flag));
    }
    if (values.size() != count) {
        throw InputError(
            fmt::format("{} takes {} numbers between commas, but was given {}", flag, count, values.size()));
    }
    return values;
}

void Arguments::forbidTogether(const std::string& flag, const std::string& other) const {
    if (has(flag) && has(other)) {
        throw InputError(fmt::format("give {} or {}, not both", flag, other));
    }
}

}  // namespace vilab
