// toml++ with errors that name the place. Only the readers of problem, workspace and lesson files include this.
#pragma once

#include <toml++/toml.h>

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "vilab/types.h"

namespace vilab {

/// All its functions throw an InputError at the node's place.
class TomlDocument {
public:
    TomlDocument(std::string text, std::string name);

    [[nodiscard]] const toml::table& root() const { return root_; }
    [[nodiscard]] Place placeOf(const toml::node& node) const;
    [[nodiscard]] Place placeOf(const toml::key& key) const;
    /// Of a string's first character.
    [[nodiscard]] Place placeOfContent(const toml::node& node) const;
    [[noreturn]] void fail(const std::string& cause, const toml::node& node) const;
    /// Runs `action`, and gives any InputError from it the place of `node`.
    void at(const toml::node& node, const std::function<void()>& action) const;

    /// Refuses a newer format, and any key that is not among `known`.
    void requireFormat(int newest, std::string_view kindOfFile) const;
    void requireKeys(const toml::table& table, const std::vector<std::string>& known) const;

    /// Null if the key is absent.
    [[nodiscard]] const toml::table* table(const toml::table& parent, std::string_view key) const;
    [[nodiscard]] std::vector<const toml::table*> tables(const toml::table& parent, std::string_view key) const;
    /// Empty if the key is absent.
    [[nodiscard]] std::string string(const toml::table& parent, std::string_view key) const;
    /// The items of a list; a bare value counts as a list of one.
    [[nodiscard]] static std::vector<const toml::node*> items(const toml::table& parent, std::string_view key);

    [[nodiscard]] std::string string(const toml::node& node, std::string_view what) const;
    /// Also .5, 5. and 1/3, which TOML lacks, and a formula of numbers in quotation marks.
    [[nodiscard]] double number(const toml::node& node, std::string_view what) const;
    [[nodiscard]] Index integer(const toml::node& node, std::string_view what, Index least, Index most) const;
    [[nodiscard]] bool boolean(const toml::node& node, std::string_view what) const;
    /// A number is 1 × 1, and a flat list one row.
    [[nodiscard]] Matrix numbers(const toml::node& node, std::string_view what) const;
    /// A number or a formula of numbers as text, and any other string as it is.
    [[nodiscard]] std::string scalarText(const toml::node& node, std::string_view what) const;

private:
    std::string text_;
    std::string name_;
    std::vector<std::size_t> lineStarts_;
    toml::table root_;
    /// Those that toml++ has seen a stand-in for, by line and column.
    std::map<std::pair<int, int>, double> typedNumbers_;
};

}  // namespace vilab
