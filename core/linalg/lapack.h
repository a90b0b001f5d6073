// The few routines of OpenBLAS that beat Eigen's own, which is built for any x86-64.
#pragma once

#include <cstddef>

#include "support/interrupt.h"
#include "vilab/types.h"

// NOLINTBEGIN(readability-identifier-naming): Fortran's names
extern "C" {
void dgetrf_(const int* m, const int* n, double* a, const int* lda, int* pivots, int* info);
void dpotrf_(const char* triangle, const int* n, double* a, const int* lda, int* info, std::size_t);
void dgttrf_(const int* n, double* below, double* diagonal, double* above, double* above2, int* pivots, int* info);
void dgttrs_(const char* transpose, const int* n, const int* columns, const double* below, const double* diagonal,
             const double* above, const double* above2, const int* pivots, double* b, const int* ldb, int* info,
             std::size_t);
void dgbtrf_(const int* m, const int* n, const int* below, const int* above, double* bands, const int* ld, int* pivots,
             int* info);
void dgbtrs_(const char* transpose, const int* n, const int* below, const int* above, const int* columns,
             const double* bands, const int* ld, const int* pivots, double* b, const int* ldb, int* info, std::size_t);
void dgemm_(const char* transposeA, const char* transposeB, const int* m, const int* n, const int* k,
            const double* alpha, const double* a, const int* lda, const double* b, const int* ldb, const double* beta,
            double* c, const int* ldc, std::size_t, std::size_t);
void dlaswp_(const int* columns, double* a, const int* lda, const int* first, const int* last, const int* pivots,
             const int* increment);
void dtrsm_(const char* side, const char* triangle, const char* transpose, const char* diagonal, const int* m,
            const int* n, const double* alpha, const double* a, const int* lda, double* b, const int* ldb, std::size_t,
            std::size_t, std::size_t, std::size_t);
void dsyrk_(const char* triangle, const char* transpose, const int* n, const int* k, const double* alpha,
            const double* a, const int* lda, const double* beta, double* c, const int* ldc, std::size_t, std::size_t);
void dsyev_(const char* job, const char* triangle, const int* n, double* a, const int* lda, double* values,
            double* work, const int* workSize, int* info, std::size_t, std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace vilab {

/// The work of one call to BLAS that may be interrupted after it: about a tenth of a second.
inline constexpr double flopsBetweenChecks = 4e9;

/// Runs are spread over the cores, so each gets one BLAS thread. This also keeps results free of the core count.
/// Each thread must call it before it calls BLAS.
void useOneBlasThread();
/// For the start of main(). OpenBLAS's idle threads would spin on every core for the first tenth of a second.
void endBlasThreads();

enum class Transposed { Neither, Left, Right };

/// c = a b + keep · c, with one factor transposed on request.
void multiplyMatrices(const Eigen::Ref<const Matrix>& a, const Eigen::Ref<const Matrix>& b, Eigen::Ref<Matrix> c,
                      Transposed transposed = Transposed::Neither, double keep = 0);
/// The same, in tiles if it is large. An interruption leaves c spoilt.
void multiplyMatrices(const Eigen::Ref<const Matrix>& a, const Eigen::Ref<const Matrix>& b, Eigen::Ref<Matrix> c,
                      Transposed transposed, double keep, const Interrupt& interrupt);

struct EigenDecomposition {
    /// Ascending.
    Vector values;
    Matrix vectors;
};

/// Of the symmetric part of a square matrix.
EigenDecomposition symmetricEigen(const Matrix& matrix);

}  // namespace vilab
