#include "linalg/linear_system.h"

namespace vilab {

SparseMatrix withDiagonal(const SparseMatrix& matrix, double term) {
    SparseMatrix identity(matrix.rows(), matrix.cols());
    identity.setIdentity();
    return matrix + term * identity;  // a sparse sum stores every entry of both patterns, zero or not
}

void LinearSystem::copyTo(MatrixOut dense) {
    Vector unit = Vector::Zero(size());
    for (Index j = 0; j < size(); ++j) {
        unit[j] = 1;
        multiply(unit, dense.col(j));
        unit[j] = 0;
    }
}

void LinearSystem::split(SplitMatrix& parts) {
    Matrix dense(size(), size());
    copyTo(dense);
    parts = {withDiagonal(dense.sparseView(), 0)};
}

void IdentitySystem::split(SplitMatrix& parts) {
    parts = {withDiagonal(SparseMatrix(size(), size()), 1)};
}

}  // namespace vilab
