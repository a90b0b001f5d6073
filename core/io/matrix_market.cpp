#include "io/matrix_market.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/errand.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

bool hasBanner(std::string_view text) {
    const std::string start = lowerCase(trim(text).substr(0, 14));
    return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

class MatrixMarketReader {
public:
    MatrixMarketReader(std::string_view text, const std::string& name, Warnings& warnings)
        : text_(text), rest_(trim(text)), name_(name), warnings_(warnings) {}

    SparseMatrix read() {
        readBanner();
        readSize();
        for (Index count = 0; count < declared_; ++count) {
            if (!nextLine()) {
                fail(fmt::format("the file ends after {} of the {} entries that it declares", count, declared_), rest_);
            }
            readEntry();
        }
        if (nextLine()) {
            fail(fmt::format("the file has more than the {} entries that it declares", declared_), words_[0]);
        }
        SparseMatrix matrix(rows_, columns_);
        matrix.setFromTriplets(entries_.begin(), entries_.end());
        return matrix;
    }

private:
    [[nodiscard]] Place placeOf(std::string_view word) const {
        return placeAfter({name_, 1, 1}, text_.substr(0, word.data() - text_.data()));
    }

    [[noreturn]] void fail(const std::string& cause, std::string_view word) const {
        throw InputError(cause, placeOf(word));
    }

    void takeLine() {
        checkErrand();
        const auto end = std::min(rest_.find('\n'), rest_.size());
        words_ = splitWords(rest_.substr(0, end));
        rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }

    /// Skips comments and empty lines.
    bool nextLine() {
        while (!rest_.empty()) {
            takeLine();
            if (!words_.empty() && !words_[0].starts_with('%')) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] std::string keyword(std::size_t position, const std::vector<std::string>& choices) const {
        std::string word = lowerCase(words_[position]);
        if (word == "complex" || word == "hermitian") {
            fail("complex matrices cannot be used: a variational inequality is real", words_[position]);
        }
        if (std::ranges::find(choices, word) == choices.end()) {
            fail(fmt::format("expected {}, but found {}", join(choices, " or "), inQuotes(words_[position])),
                 words_[position]);
        }
        return word;
    }

    void readBanner() {
        const std::string_view start = rest_;
        takeLine();
        if (!hasBanner(start) || words_.size() != 5) {
            fail("the first line must read like '%%MatrixMarket matrix coordinate real general'", start);
        }
        isVector_ = keyword(1, {"matrix", "vector"}) == "vector";
        isArray_ = keyword(2, {"coordinate", "array"}) == "array";
        isPattern_ = keyword(3, {"real", "double", "integer", "pattern"}) == "pattern";
        const std::string symmetry = keyword(4, {"general", "symmetric", "skew-symmetric"});
        mirror_ = symmetry == "general" ? 0 : (symmetry == "symmetric" ? 1 : -1);
        if (isArray_ && isPattern_) {
            fail("an array cannot be a pattern", words_[3]);
        }
    }

    void requireWords(std::size_t count, std::string_view what) const {
        if (words_.size() != count) {
            fail(fmt::format("{} must have {}, but has {}", what, counted(static_cast<Index>(count), "number"),
                             words_.size()),
                 words_[0]);
        }
    }

    [[nodiscard]] Index integer(std::size_t position, std::string_view what, Index least, Index most) const {
        try {
            return requireInteger(words_[position], what, least, most);
        } catch (const InputError& error) {
            fail(error.cause(), words_[position]);
        }
    }

    void readSize() {
        if (!nextLine()) {
            fail("the line with the size is missing", rest_);
        }
        requireWords((isVector_ ? 1 : 2) + (isArray_ ? 0 : 1), "the line with the size");
        rows_ = integer(0, "the number of rows", 1, limits::size);
        columns_ = isVector_ ? 1 : integer(1, "the number of columns", 1, limits::size);
        if (mirror_ != 0 && rows_ != columns_) {
            fail("a symmetric or skew-symmetric matrix must be square", words_[0]);
        }
        if (isArray_) {
            declared_ = mirror_ == 0 ? rows_ * columns_ : rows_ * (rows_ + mirror_) / 2;
        } else {
            declared_ = integer(words_.size() - 1, "the number of entries", 0, limits::matrixEntries);
        }
        if (declared_ > limits::matrixEntries) {
            fail(fmt::format("the matrix has {} entries; the limit is {}", declared_, limits::matrixEntries),
                 words_[0]);
        }
        row_ = mirror_ < 0 ? 1 : 0;
    }

    void readEntry() {
        const std::size_t indices = isArray_ ? 0 : (isVector_ ? 1 : 2);
        requireWords(indices + (isPattern_ ? 0 : 1), "an entry");
        const auto value = isPattern_ ? 1 : parseNumber(words_.back());
        if (!value) {
            fail(inQuotes(words_.back()) + " is not a number", words_.back());
        }
        if (!isArray_) {
            add(integer(0, "the row", 1, rows_) - 1, isVector_ ? 0 : integer(1, "the column", 1, columns_) - 1, *value);
            return;
        }
        if (*value != 0) {
            add(row_, column_, *value);
        }
        if (++row_ == rows_) {
            ++column_;
            row_ = mirror_ == 0 ? 0 : column_ + (mirror_ < 0 ? 1 : 0);
        }
    }

    void add(Index row, Index column, double value) {
        entries_.emplace_back(row, column, value);
        if (mirror_ == 0) {
            return;
        }
        if (row != column) {
            entries_.emplace_back(column, row, mirror_ * value);
            (row > column ? usesLower_ : usesUpper_) = true;
        }
        if (mirror_ < 0 && row == column && value != 0 && !std::exchange(warnedOfDiagonal_, true)) {
            warn("a skew-symmetric matrix should have no diagonal entry; it was kept.");
        }
        if (usesLower_ && usesUpper_ && !std::exchange(warnedOfTriangles_, true)) {
            warn(
                "entries stand on both sides of the diagonal; each was mirrored, so a pair given twice counts double.");
        }
    }

    void warn(const std::string& text) { warnings_.emplace_back(InputError(text, placeOf(words_[0])).what()); }

    std::string_view text_;
    std::string_view rest_;
    const std::string& name_;
    Warnings& warnings_;
    std::vector<std::string_view> words_;
    bool isVector_ = false;
    bool isArray_ = false;
    bool isPattern_ = false;
    /// A(j, i) = mirror · A(i, j); 0 for a general matrix.
    int mirror_ = 0;
    Index rows_ = 0;
    Index columns_ = 0;
    Index declared_ = 0;
    /// Where the next number of an array goes.
    Index row_ = 0;
    Index column_ = 0;
    bool usesLower_ = false;
    bool usesUpper_ = false;
    bool warnedOfDiagonal_ = false;
    bool warnedOfTriangles_ = false;
    std::vector<Eigen::Triplet<double>> entries_;
};

}  // namespace

SparseMatrix parseMatrixMarket(std::string_view text, const std::string& name, Warnings& warnings) {
    return MatrixMarketReader(text, name, warnings).read();
}

bool isMatrixMarket(std::string_view text, const std::string& name) {
    return lowerCase(text.substr(0, 4096)).find("%matrixmarket") != std::string::npos ||
           lowerCase(name).ends_with(".mtx");
}

}  // namespace vilab
