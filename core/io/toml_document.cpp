#include "io/toml_document.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/text_file.h"
#include "io/toml_scan.h"
#include "language/compiler.h"
#include "language/parser.h"
#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

Place toPlace(const std::string& name, const toml::source_position& position) {
    return {name, static_cast<int>(position.line), static_cast<int>(position.column)};
}

std::string inPlainWords(const std::string& description) {
    const auto says = [&](std::string_view words) { return description.find(words) != std::string::npos; };
    if (says("expected '=', saw")) {
        return R"(expected '=' after the key: a line reads as in F = ["x1 - 1"] or constraints = ["x1 >= 0"])";
    }
    if (says("expected comma or closing ']'")) {
        return "a comma is missing before this, or the ']' that closes the list";
    }
    if (says("cannot redefine existing")) {
        return fmt::format("{} is given twice",
                           description.substr(std::min(description.find('\''), description.size())));
    }
    if (says("key-value pair: expected value") || says("key-value pair: encountered end-of-file")) {
        return "a key needs '=' and a value on its own line";
    }
    return replaceAll(description, "Error while parsing ", "bad ");
}

/// The value of a formula without variables or parameters, such as sqrt(2)/2.
std::optional<double> valueOfConstant(const std::string& formula) {
    try {
        const SyntaxTree tree = parseSyntax(formula);
        Expressions graph;
        const NodeId root = compileFormula(tree, {}, graph);
        const bool namesSize = std::ranges::count(tree.tokens, "n", &Token::text) > 0;
        const bool isNumber = graph.isConstant(root) && !namesSize && std::isfinite(graph[root].value);
        return isNumber ? std::optional(graph[root].value) : std::nullopt;
    } catch (const FormulaError&) {
        return std::nullopt;
    }
}

}  // namespace

TomlDocument::TomlDocument(std::string text, std::string name) : text_(std::move(text)), name_(std::move(name)) {
    for (const std::string_view line : split(text_, '\n')) {
        lineStarts_.push_back(line.data() - text_.data());
    }
    const std::string_view whole = text_;
    const auto refuse = [&](const TomlFault& fault) {
        throw InputError(fault.cause, placeAfter({name_, 1, 1}, whole.substr(0, fault.span.begin)));
    };
    const TomlScan scan = scanToml(text_);
    if (const auto fault = unsafeForTomlParser(scan.text)) {
        refuse(*fault);
    }
    checkErrand();
    try {
        root_ = toml::parse(scan.text);
        checkErrand();
    } catch (const toml::parse_error& error) {
        const Place place = toPlace(name_, error.source().begin);
        const std::size_t offset = offsetOf(text_, place.line, place.column);
        for (const TomlFault& advice : scan.advice) {
            if (advice.span.begin <= offset && offset <= advice.span.end) {
                refuse(advice);
            }
        }
        throw InputError(inPlainWords(std::string(error.description())), place);
    }
    Place place{"", 1, 1};
    std::size_t done = 0;
    for (const auto& [offset, value] : scan.numbers) {
        place = placeAfter(place, whole.substr(done, offset - done));
        done = offset;
        typedNumbers_[{place.line, place.column}] = value;
    }
}

Place TomlDocument::placeOf(const toml::key& key) const {
    return toPlace(name_, key.source().begin);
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
                             placeOf(key));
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
    const toml::source_position& position = node.source().begin;
    if (const auto typed = typedNumbers_.find({position.line, position.column}); typed != typedNumbers_.end()) {
        return typed->second;
    }
    if (node.is_string()) {
        const auto value = valueOfConstant(node.as_string()->get());
        if (!value) {
            fail(fmt::format("{} needs a number here, or a formula of numbers alone such as \"2*pi\"", what), node);
        }
        return *value;
    }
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
        checkErrand();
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
    if (!node.is_string()) {
        return exactText(number(node, what));
    }
    const std::string text = string(node, what);
    const auto value = parseNumber(text) ? std::nullopt : valueOfConstant(text);
    return value ? exactText(*value) : text;
}

}  // namespace vilab
