// The vocabulary of the library: vectors, matrices and the error for bad input.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <limits>
#include <stdexcept>
#include <string>

namespace vilab {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using SparseMatrix = Eigen::SparseMatrix<double>;
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

/// Where something stands in the user's input. Lines and columns count characters from 1; 0 means unknown.
struct Place {
    std::string file;
    int line = 0;
    int column = 0;
};

/// Input that cannot be used. what() reads "file:line:column: cause".
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& cause, Place place = {});

    [[nodiscard]] const std::string& cause() const { return cause_; }
    [[nodiscard]] const Place& place() const { return place_; }

private:
    std::string cause_;
    Place place_;
};

}  // namespace vilab
