#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace vilab {

/// The bytes of a text from `begin` up to, but not including, `end`.
struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;

    bool operator==(const Span&) const = default;
};

/// A fault in a formula, and the token to blame. The span is empty where there is no such token, as at the end.
class FormulaError : public std::runtime_error {
public:
    explicit FormulaError(const std::string& cause, Span span = {}) : std::runtime_error(cause), span_(span) {}

    [[nodiscard]] Span span() const { return span_; }

private:
    Span span_;
};

/// The one fault that a declaration would mend.
class UnknownNameError : public FormulaError {
public:
    UnknownNameError(const std::string& cause, Span span, std::string name)
        : FormulaError(cause, span), name_(std::move(name)) {}

    [[nodiscard]] const std::string& name() const { return name_; }

private:
    std::string name_;
};

}  // namespace vilab
