#include "io/variable_labels.h"

#include <map>

#include "support/text.h"

namespace vilab {
namespace {

/// The k of xk, x_k, x[k] and x(k), and of x.k as R mends those.
std::optional<std::int64_t> componentInLabel(std::string_view label) {
    if (!label.starts_with('x') && !label.starts_with('X')) {
        return std::nullopt;
    }
    std::string digits(label.substr(1));
    std::erase_if(digits, [](char sign) { return std::string_view("_[]().").find(sign) != std::string_view::npos; });
    return wholeNumberIn(digits);
}

}  // namespace

std::vector<std::size_t> placesOfVariables(const Cells& labels, const std::vector<std::string>& names) {
    std::map<std::string_view, std::size_t> exact;
    std::multimap<std::string, std::size_t> folded;
    std::map<std::int64_t, std::size_t> numbered;
    for (std::size_t place = 0; place < labels.size(); ++place) {
        exact.emplace(labels[place], place);
        folded.emplace(lowerCase(labels[place]), place);
        if (const auto component = componentInLabel(labels[place])) {
            numbered.emplace(*component, place);
        }
    }
    const std::int64_t firstNumber = numbered.contains(0) ? 0 : 1;
    std::vector<std::size_t> places;
    std::vector<bool> taken(labels.size());
    for (std::size_t i = 0; i < labels.size(); ++i) {
        std::optional<std::size_t> place;
        if (i < names.size() && exact.contains(names[i])) {
            place = exact.at(names[i]);
        } else if (i < names.size() && folded.count(lowerCase(names[i])) == 1) {
            place = folded.find(lowerCase(names[i]))->second;
        } else if (const auto found = numbered.find(firstNumber + static_cast<std::int64_t>(i));
                   found != numbered.end()) {
            place = found->second;
        }
        if (!place || taken[*place]) {
            break;
        }
        taken[*place] = true;
        places.push_back(*place);
    }
    return places;
}

}  // namespace vilab
