#include "io/toml_document.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text_file.h"
#include "support/text.h"

namespace vilab {
namespace {

Place toPlace(const std::string& name, const toml::source_position& position) {
    return {name, static_cast<int>(position.line), static_cast<int>(position.column)};
}

/// The position just past the comment or the string that begins at `at`.
std::size_t skipCommentOrString(std::string_view text, std::size_t at) {
    if (text[at] == '#') {
        return std::min(text.find('\n', at), text.size());
    }
    const std::string triple(3, text[at]);
    const std::string_view quote = text.substr(at, text.substr(at).starts_with(triple) ? 3 : 1);
    for (at += quote.size(); at < text.size() && !text.substr(at).starts_with(quote);) {
        at += quote[0] == '"' && text[at] == '\\' ? 2 : 1;
    }
    return at + quote.size();
}

}  // namespace

TomlDocument::TomlDocument(std::string text, std::string name) : text_(std::move(text)), name_(std::move(name)) {
    for (const std::string_view line : split(text_, '\n')) {
        lineStarts_.push_back(line.data() - text_.data());
    }
    requireShallowKeys();
    try {
        root_ = toml::parse(text_);
    } catch (const toml::parse_error& error) {
        std::string cause(error.description());
        cause = replaceAll(std::move(cause), "Error while parsing ", "bad ");
        throw InputError(cause, toPlace(name_, error.source().begin));
    }
}

// toml++ limits the nesting of values, but recurses without limit on dotted keys. It also stumbles over some
// characters beyond ASCII, which TOML allows in strings and comments only.
void TomlDocument::requireShallowKeys() const {
    constexpr int mostDots = 16;
    int dots = 0;
    for (std::size_t at = 0; at < text_.size();) {
        const char letter = text_[at];
        if (letter == '#' || letter == '"' || letter == '\'') {
            at = skipCommentOrString(text_, at);
            continue;
        }
        dots = letter == '.' ? dots + 1 : (letter == ',' || letter == '\n' || letter == '=' ? 0 : dots);
        if (dots > mostDots || static_cast<unsigned char>(letter) >= 0x80) {
            throw InputError(dots > mostDots ? "too many dots: a comma may be missing"
                                             : "only plain ASCII may stand outside quotation marks: check for curly "
                                               "quotes, a typographic minus or a non-breaking space",
                             placeAfter({name_, 1, 1}, std::string_view(text_).substr(0, at)));
        }
        ++at;
    }
}

Place TomlDocument::placeOf(const toml::node& node) const {
    return toPlace(name_, node.source().begin);
}

Place TomlDocument::placeOfContent(const toml::node& node) const {
    const Place place = placeOf(node);
    std::string_view rest = std::string_view(text_).substr(lineStarts_.at(place.line - 1));
    // On a line of megabytes, counting up to each of its strings would take quadratic time.
    rest = place.column < 10000 ? rest.substr(offsetOf(rest, 1, place.column)) : "\"";
    const bool triple = rest.starts_with(R"(""")") || rest.starts_with("'''");
    return placeAfter(place, rest.substr(0, triple ? (rest.substr(3).starts_with('\n') ? 4 : 3) : 1));
}

void TomlDocument::fail(const std::string& cause, const toml::node& node) const {
    throw InputError(cause, placeOf(node));
}

void TomlDocument::at(const toml::node& node, const std::function<void()>& action) const {
    try {
        action();
    } catch (const InputError& error) {
        fail(error.what(), node);
    }
}

void TomlDocument::requireFormat(int newest, std::string_view kindOfFile) const {
    const toml::node* format = root_.get("format");
    if (format != nullptr && integer(*format, "format", 1, 1'000'000) > newest) {
        fail(fmt::format("this {} has format {}, and so comes from a newer VI Lab; this one reads format {}",
                         kindOfFile, number(*format, "format"), newest),
             *format);
    }
}

void TomlDocument::requireKeys(const toml::table& table, const std::vector<std::string>& known) const {
    for (const auto& [key, value] : table) {
        if (std::ranges::find(known, key.str()) == known.end()) {
            throw InputError(fmt::format("unknown key {}{}", inQuotes(key.str()), suggestion(key.str(), known)),
                             toPlace(name_, key.source().begin));
        }
    }
}

const toml::table* TomlDocument::table(const toml::table& parent, std::string_view key) const {
    const toml::node* node = parent.get(key);
    if (node != nullptr && !node->is_table()) {
        fail(fmt::format("{0} must be a section, headed [{0}]", key), *node);
    }
    return node != nullptr ? node->as_table() : nullptr;
}

std::vector<const toml::table*> TomlDocument::tables(const toml::table& parent, std::string_view key) const {
    std::vector<const toml::table*> found;
    for (const toml::node* item : items(parent, key)) {
        if (!item->is_table()) {
            fail(fmt::format("{0} must be sections, each headed [[{0}]]", key), *item);
        }
        found.push_back(item->as_table());
    }
    return found;
}

std::string TomlDocument::string(const toml::table& parent, std::string_view key) const {
    const toml::node* node = parent.get(key);
    return node != nullptr ? string(*node, key) : "";
}

std::vector<const toml::node*> TomlDocument::items(const toml::table& parent, std::string_view key) {
    std::vector<const toml::node*> found;
    const toml::node* node = parent.get(key);
    if (node != nullptr && node->is_array()) {
        for (const toml::node& item : *node->as_array()) {
            found.push_back(&item);
        }
    } else if (node != nullptr) {
        found.push_back(node);
    }
    return found;
}

std::string TomlDocument::string(const toml::node& node, std::string_view what) const {
    if (!node.is_string()) {
        fail(fmt::format("{} must be text in quotation marks", what), node);
    }
    return node.as_string()->get();
}

double TomlDocument::number(const toml::node& node, std::string_view what) const {
    if (node.is_integer()) {
        return static_cast<double>(node.as_integer()->get());
    }
    if (!node.is_floating_point() || std::isnan(node.as_floating_point()->get())) {
        fail(fmt::format("{} needs a number here", what), node);
    }
    return node.as_floating_point()->get();
}

Index TomlDocument::integer(const toml::node& node, std::string_view what, Index least, Index most) const {
    const std::string text = exactText(number(node, what));
    Index value = 0;
    at(node, [&] { value = requireInteger(text, what, least, most); });
    return value;
}

bool TomlDocument::boolean(const toml::node& node, std::string_view what) const {
    if (!node.is_boolean()) {
        fail(fmt::format("{} must be true or false", what), node);
    }
    return node.as_boolean()->get();
}

Matrix TomlDocument::numbers(const toml::node& node, std::string_view what) const {
    const toml::array* list = node.as_array();
    if (list == nullptr) {
        return Matrix::Constant(1, 1, number(node, what));
    }
    const bool nested = !list->empty() && list->front().is_array();
    const std::size_t width = nested ? list->front().as_array()->size() : list->size();
    const std::size_t height = nested ? list->size() : std::min<std::size_t>(width, 1);
    std::vector<double> values;
    for (std::size_t i = 0; i < height; ++i) {
        const toml::array* row = nested ? (*list)[i].as_array() : list;
        if (row == nullptr || row->size() != width) {
            fail(fmt::format("the rows of {} differ: the first is a list of {}", what,
                             counted(static_cast<Index>(width), "number")),
                 (*list)[i]);
        }
        for (const toml::node& item : *row) {
            values.push_back(number(item, what));
        }
    }
    return Eigen::Map<const Matrix>(values.data(), static_cast<Index>(width), static_cast<Index>(height)).transpose();
}

std::string TomlDocument::scalarText(const toml::node& node, std::string_view what) const {
    return node.is_string() ? string(node, what) : exactText(number(node, what));
}

}  // namespace vilab
