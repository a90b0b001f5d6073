#include "io/model_changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "language/parser.h"
#include "modelling/statement_in_hand.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Only a number that is written plainly, perhaps with a sign.
std::optional<double> writtenNumber(const Syntax& node) {
    const bool isSigned = node.kind == Syntax::Kind::Signed;
    const Syntax& digits = isSigned ? node.operands[0] : node;
    if (digits.kind != Syntax::Kind::Number) {
        return std::nullopt;
    }
    return (isSigned && node.firstToken().kind == Token::Kind::Minus ? -1 : 1) * digits.firstToken().value;
}

std::string startLines(const Vector& x, int number, const std::vector<BlockSize>& blocks) {
    std::vector<std::string> numbers;
    std::string lines;
    const std::string keyword = number == 0 ? "start " : fmt::format("start {}: ", number + 1);
    Index first = 0;
    for (const BlockSize& block : blocks) {
        const Vector values = x.segment(first, block.size);
        first += block.size;
        if (!block.hasIndices) {
            numbers.push_back(fmt::format("{} = {}", block.name, exactText(values[0])));
        } else if (block.size > 0) {
            const bool isLevel = (values.array() == values[0]).all();
            lines += fmt::format(fmt::runtime(isLevel ? "{}{} = {}\n" : "{}{} = [{}]\n"), keyword, block.name,
                                 pointEntry(values, ", "));
        }
    }
    return (numbers.empty() ? "" : keyword + join(numbers, ", ") + "\n") + lines;
}

class ModelEditor {
public:
    ModelEditor(const std::string& text, const TextChanges& changes) : text_(text), changes_(changes) {}

    std::string edit() {
        for (const TextLine& line : splitIntoStatements(text_, Purpose::ForModels).lines) {
            const bool mayChange = (!changes_.parameters.empty() && line.text.starts_with("param")) ||
                                   (changes_.starts && line.text.starts_with("start")) ||
                                   (!changes_.dataFiles.empty() && line.text.find('"') != std::string::npos);
            if (mayChange) {
                editStatement(line);
            }
        }
        std::ranges::sort(edits_, {}, [](const Edit& edit) { return edit.span.begin; });
        std::string edited;
        std::size_t done = 0;
        for (const auto& [span, words] : edits_) {
            edited += text_.substr(done, span.begin - done) + words;
            done = span.end;
        }
        edited += text_.substr(done);
        const std::string starts = newStarts();
        return edited + (starts.empty() || edited.empty() || edited.ends_with('\n') ? "" : "\n") + starts;
    }

private:
    struct Edit {
        Span span;
        std::string words;
    };

    void editStatement(const TextLine& line) {
        const SyntaxTree tree = parseStatement(line);
        if (tree.fault) {
            throw FormulaError(*tree.fault);
        }
        const std::string_view keyword = keywordOfStatement(tree.tokens);
        if (keyword == "start" && changes_.starts && !keepsStart(numberOfStart(tree.tokens))) {
            removeLine(line);
            return;
        }
        for (const Syntax& item : tree.root.operands) {
            if (keyword == "param" && tree.root.kind == Syntax::Kind::Statement) {
                editParameter(item);
            }
        }
        for (const Token& token : tree.tokens) {
            if (const auto file = changes_.dataFiles.find(token.text);
                token.kind == Token::Kind::Text && file != changes_.dataFiles.end()) {
                if (file->second.find_first_of("\"\n") != std::string::npos) {
                    throw FormulaError(fmt::format("a model cannot name the file {}", inQuotes(file->second)),
                                       token.span);
                }
                edits_.push_back({token.span, '"' + file->second + '"'});
            }
        }
    }

    /// A start that has not moved keeps its formulas.
    bool keepsStart(int number) {
        const std::vector<Vector>& starts = *changes_.starts;
        const std::vector<Vector>& before = changes_.startsBefore;
        const bool stays = number < std::ssize(starts) && number < std::ssize(before) &&
                           starts[number].size() == before[number].size() && starts[number] == before[number];
        if (stays) {
            kept_.insert(number);
        }
        return stays;
    }

    /// A comment after it stays.
    void removeLine(const TextLine& line) {
        Span span{line.offset, std::min(text_.find_first_not_of(" \t", line.offset + line.text.size()), text_.size())};
        if (span.end == text_.size() || text_[span.end] == '\n') {
            span.begin = std::string_view(text_).substr(0, span.begin).rfind('\n') + 1;
            span.end = std::min(span.end + 1, text_.size());
        }
        edits_.push_back({span, ""});
    }

    void editParameter(const Syntax& item) {
        const bool hasRange = item.kind == Syntax::Kind::Membership;
        const Syntax& definition = hasRange ? item.operands[0] : item;
        if (definition.kind != Syntax::Kind::Relation || definition.operands[0].kind != Syntax::Kind::Name) {
            return;
        }
        const auto changed = std::ranges::find(changes_.parameters, definition.firstToken().text, &Parameter::name);
        if (changed == changes_.parameters.end()) {
            return;
        }
        const double value = changed->value;
        edits_.push_back({definition.operands[1].span(), exactText(value)});
        if (hasRange && item.operands[1].operands.size() == 2) {
            const std::vector<Syntax>& ends = item.operands[1].operands;
            if (value < writtenNumber(ends[0]).value_or(changed->min)) {
                edits_.push_back({ends[0].span(), exactText(value)});
            } else if (value > writtenNumber(ends[1]).value_or(changed->max)) {
                edits_.push_back({ends[1].span(), exactText(value)});
            }
        }
    }

    [[nodiscard]] std::string newStarts() const {
        std::string lines;
        Index size = 0;
        for (const BlockSize& block : changes_.blocks) {
            size += block.size;
        }
        for (int number = 0; changes_.starts && number < std::ssize(*changes_.starts); ++number) {
            const Vector& x = (*changes_.starts)[number];
            if (x.size() != size) {
                throw FormulaError("a start does not fit the model's variables");
            }
            lines += kept_.contains(number) ? "" : startLines(x, number, changes_.blocks);
        }
        return lines;
    }

    const std::string& text_;
    const TextChanges& changes_;
    std::vector<Edit> edits_;
    /// The starts whose lines stay.
    std::set<int> kept_;
};

}  // namespace

std::string modelWithChanges(const std::string& model, const TextChanges& changes) {
    if (changes.parameters.empty() && !changes.starts && changes.dataFiles.empty()) {
        return model;
    }
    try {
        return ModelEditor(model, changes).edit();
    } catch (const FormulaError& error) {
        throw InputError(error.what(), placeAfter({"", 1, 1}, std::string_view(model).substr(0, error.span().begin)));
    }
}

}  // namespace vilab
