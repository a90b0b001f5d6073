#include "io/param_file.h"

#include <fmt/format.h>

#include <mutex>

#include "io/data_file.h"
#include "io/labelled_table.h"
#include "io/matrix_market.h"
#include "io/npy_file.h"
#include "support/hash.h"
#include "support/text.h"

namespace vilab {
namespace {

NumbersInFile numbersInOrder(const ParamFile& file, const Domain& domain, Warnings warnings) {
    const std::vector<Domain::Factor>& sets = domain.factors;
    if (sets.size() > 2) {
        throw InputError(fmt::format("{} runs over {} sets, so its file needs a row for each number, which begins with "
                                     "its members",
                                     file.param, sets.size()),
                         {file.path});
    }
    const bool isVector = sets.size() == 1;
    const TableRequest request{isVector ? TableShape::Vector : TableShape::Any, {}, isVector ? file.param : ""};
    DataTable table = parseData(*file.content, file.path, request, warnings);
    const Index rows = sets[0].set->size();
    const Index columns = isVector ? 1 : sets[1].set->size();
    fitTable(table, {isVector ? TableUse::Kind::PerConstraint : TableUse::Kind::ConstraintRows, columns, rows},
             warnings);
    const SparseMatrix& values = table.values;
    if (isVector && std::min(values.rows(), values.cols()) > 1) {
        throw InputError(
            fmt::format("the file has {} columns, and none is headed {}", values.cols(), inQuotes(file.param)),
            {file.path});
    }
    if (isVector ? values.size() != rows : (values.rows() != rows || values.cols() != columns)) {
        throw InputError(isVector ? fmt::format("the file has {}, but {} needs {}", counted(values.size(), "number"),
                                                file.param, rows)
                                  : fmt::format("the file has {} × {} numbers, but {} needs {} × {}", values.rows(),
                                                values.cols(), file.param, rows, columns),
                         {file.path});
    }
    const Matrix byRows = Matrix(values).transpose();
    return {{byRows.data(), byRows.data() + byRows.size()}, table.reading(), std::move(warnings)};
}

std::uint64_t signatureOf(const Domain& domain) {
    std::uint64_t hash = 1;
    for (const Domain::Factor& factor : domain.factors) {
        const MemberSet& set = *factor.set;
        hash = mixedHash(hash, set.size());
        for (Index tuple = 0; tuple < set.size(); ++tuple) {
            for (std::size_t position = 0; position < set.arity(); ++position) {
                hash = mixedHash(hash, set.at(tuple, position).key());
            }
        }
    }
    return hash;
}

class ParamSheet final : public DataSheet {
public:
    explicit ParamSheet(ParamFile file) : file_(std::move(file)) {}

    [[nodiscard]] NumbersInFile numbersFor(const Domain& domain, const MemberNames& names) const override {
        const std::uint64_t signature = signatureOf(domain);
        if (const std::lock_guard lock(mutex_); last_ && lastSignature_ == signature) {
            return *last_;
        }
        const std::string& text = *file_.content;
        Warnings warnings;
        std::optional<NumbersInFile> read;
        if (!isNpy(text) && !isMatrixMarket(text, file_.path)) {
            read = numbersByName(file_, domain, names, warnings);
        }
        if (!read) {
            read = numbersInOrder(file_, domain, std::move(warnings));
        }
        const std::lock_guard lock(mutex_);
        lastSignature_ = signature;
        last_ = read;
        return *std::move(read);
    }

private:
    ParamFile file_;
    mutable std::mutex mutex_;
    mutable std::uint64_t lastSignature_ = 0;
    mutable std::optional<NumbersInFile> last_;
};

}  // namespace

std::shared_ptr<const DataSheet> makeDataSheet(ParamFile file) {
    return std::make_shared<ParamSheet>(std::move(file));
}

}  // namespace vilab
