#include "io/npy_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "io/table_cells.h"
#include "support/errand.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::string_view npyMagic = "\x93NUMPY";

/// Of at most eight bytes.
std::uint64_t unsignedFromBytes(std::string_view bytes, bool bigEndian) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        value = value << 8U | static_cast<unsigned char>(bytes[bigEndian ? i : bytes.size() - 1 - i]);
    }
    return value;
}

/// IEEE 754 binary16: a sign, 5 bits of exponent with the bias 15, and 10 bits of fraction.
double halfFromBits(std::uint64_t bits) {
    const auto exponent = static_cast<int>(bits >> 10U & 0x1FU);
    const auto fraction = static_cast<double>(bits & 0x3FFU);
    double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
    if (exponent == 0x1F) {
        size = fraction == 0 ? infinity : notANumber;
    }
    return (bits & 0x8000U) != 0 ? -size : size;
}

class NpyReader {
public:
    NpyReader(std::string_view bytes, const std::string& name) : rest_(bytes), name_(name) {}

    Matrix read() {
        readHeader();
        readType();
        readShape();
        const auto needed = static_cast<std::size_t>(rows_ * columns_) * itemBytes_;
        if (rest_.size() < needed) {
            fail(fmt::format("the file is cut short: it has {} of the {} numbers that it declares",
                             rest_.size() / itemBytes_, rows_ * columns_));
        }
        if (rest_.size() > needed) {
            fail(isNpy(rest_.substr(needed)) ? "the file holds several arrays; save each to a file of its own"
                                             : "the file is damaged: it is longer than its array");
        }
        requireMemory(static_cast<double>(rows_ * columns_) * sizeof(double), "this array");
        const std::string_view order = valueOf("fortran_order");
        const bool byColumns = order.starts_with("True");
        if (!byColumns && !order.starts_with("False")) {
            failOfHeader();
        }
        Matrix values(rows_, columns_);
        constexpr Index numbersPerCheck = 4096;
        for (Index k = 0; k < values.size(); ++k) {
            if (k % numbersPerCheck == 0) {
                checkErrand();
            }
            const Index row = byColumns ? k % rows_ : k / columns_;
            const Index column = byColumns ? k / rows_ : k % columns_;
            values(row, column) = item(rest_.substr(k * itemBytes_, itemBytes_));
            if (std::isnan(values(row, column))) {
                fail(fmt::format("the entry in row {} and column {} is NaN", row + 1, column + 1));
            }
        }
        return values;
    }

private:
    [[noreturn]] void fail(const std::string& cause) const { throw InputError(cause, {name_}); }
    [[noreturn]] void failOfHeader() const { fail("the header of this NumPy file is damaged or cut short"); }

    std::string_view take(std::size_t count) {
        if (rest_.size() < count) {
            failOfHeader();
        }
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    void readHeader() {
        if (take(npyMagic.size()) != npyMagic) {
            failOfHeader();
        }
        constexpr int newestVersion = 3;
        const int version = static_cast<unsigned char>(take(2)[0]);
        if (version < 1 || version > newestVersion) {
            fail(fmt::format(
                "this NumPy file has version {}, and only 1 to {} can be read; write it as CSV with np.savetxt",
                version, newestVersion));
        }
        header_ = take(unsignedFromBytes(take(version == 1 ? 2 : 4), false));
    }

    /// The header is a Python dictionary. This is its text from the value of `key` on.
    [[nodiscard]] std::string_view valueOf(std::string_view key) const {
        const auto colon = header_.find(':', header_.find(key));
        if (colon == std::string_view::npos) {
            failOfHeader();
        }
        return trim(header_.substr(colon + 1));
    }

    void readType() {
        const std::string_view value = valueOf("descr");
        if (value.starts_with('[')) {
            fail("this NumPy array has named fields; save a plain array of numbers, such as df.to_numpy(float)");
        }
        const auto end = value.empty() ? std::string_view::npos : value.find(value[0], 1);
        const std::string_view type = end == std::string_view::npos ? "" : value.substr(1, end - 1);
        if (type.size() < 2 || std::string_view("<>|=").find(type[0]) == std::string_view::npos ||
            std::ranges::any_of(type, [](char letter) { return letter < '!' || letter > '~'; })) {
            failOfHeader();
        }
        bigEndian_ = type[0] == '>' || (type[0] != '<' && std::endian::native == std::endian::big);
        kind_ = type[1];
        itemBytes_ = wholeNumberIn(type.substr(2)).value_or(0);
        if (kind_ == 'c') {
            fail("complex arrays cannot be used: a variational inequality is real");
        }
        const bool hasUsualSize = std::has_single_bit(itemBytes_) && itemBytes_ <= sizeof(double);
        if (!hasUsualSize || std::string_view("fiub").find(kind_) == std::string_view::npos ||
            (kind_ == 'f' && itemBytes_ == 1)) {
            fail(fmt::format("this NumPy array holds {} of type {}; save array.astype(float) instead{}",
                             kind_ == 'O' ? "Python objects" : "items", inQuotes(type),
                             kind_ == 'O' ? ", or a sparse matrix with scipy.io.mmwrite" : ""));
        }
    }

    void readShape() {
        const std::string_view value = valueOf("shape");
        if (!value.starts_with('(') || value.find(')') == std::string_view::npos) {
            failOfHeader();
        }
        std::vector<Index> sides;
        for (std::string_view side : splitCells(value.substr(1, value.find(')') - 1), ',')) {
            // Python 2 wrote long integers as 3L.
            side.remove_suffix(side.ends_with('L') ? 1 : 0);
            const auto length = wholeNumberIn(side);
            if (!length) {
                failOfHeader();
            }
            sides.push_back(*length);
        }
        if (sides.size() > 2) {
            fail(fmt::format("this NumPy array has {} dimensions; a vector has one and a matrix two", sides.size()));
        }
        rows_ = sides.size() == 2 ? sides.front() : 1;
        columns_ = sides.empty() ? 1 : sides.back();
        if (rows_ == 0 || columns_ == 0) {
            fail("this NumPy array is empty");
        }
        if (std::max(rows_, columns_) > limits::size || rows_ * columns_ > limits::matrixEntries) {
            fail(fmt::format("the array is {} × {}; the limit is {} a side, and {} entries", rows_, columns_,
                             limits::size, limits::matrixEntries));
        }
    }

    [[nodiscard]] double item(std::string_view bytes) const {
        const std::uint64_t bits = unsignedFromBytes(bytes, bigEndian_);
        if (kind_ == 'i') {
            // Moving the sign bit to the top and back extends it.
            const std::size_t unused = 8 * (sizeof(bits) - itemBytes_);
            return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
        }
        if (kind_ != 'f') {
            return static_cast<double>(kind_ == 'b' ? std::min<std::uint64_t>(bits, 1) : bits);
        }
        if (itemBytes_ == sizeof(double)) {
            return std::bit_cast<double>(bits);
        }
        return itemBytes_ == sizeof(float) ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                           : halfFromBits(bits);
    }

    std::string_view rest_;
    const std::string& name_;
    std::string_view header_;
    bool bigEndian_ = false;
    /// NumPy's letter: f, i, u or b.
    char kind_ = 'f';
    std::size_t itemBytes_ = 0;
    Index rows_ = 0;
    Index columns_ = 0;
};

}  // namespace

bool isNpy(std::string_view bytes) {
    return bytes.starts_with(npyMagic);
}

Matrix parseNpy(std::string_view bytes, const std::string& name) {
    return NpyReader(bytes, name).read();
}

}  // namespace vilab
