#include "linalg/lapack.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

extern "C" void openblas_set_num_threads(int count);  // NOLINT(readability-identifier-naming)
extern "C" int openblas_get_parallel();               // NOLINT(readability-identifier-naming)
// A build of OpenBLAS without threads lacks this one.
extern "C" [[gnu::weak]] int blas_thread_shutdown_();  // NOLINT(readability-identifier-naming)

#include "support/invariant.h"

namespace vilab {

void useOneBlasThread() {
    thread_local bool isSet = false;
    if (std::exchange(isSet, true)) {
        return;
    }
    // In OpenBLAS's build with OpenMP the count is a setting of each thread. In the others it is one for all, and to
    // set it again would bring back the threads that endBlasThreads() has ended.
    constexpr int withOpenMp = 2;
    static std::mutex mutex;
    static bool isSetForAll = false;
    const std::scoped_lock lock(mutex);
    if (!isSetForAll) {
        openblas_set_num_threads(1);
        isSetForAll = openblas_get_parallel() != withOpenMp;
    }
}

void endBlasThreads() {
    useOneBlasThread();
    if (blas_thread_shutdown_ != nullptr) {
        blas_thread_shutdown_();
    }
}

void multiplyMatrices(const Eigen::Ref<const Matrix>& a, const Eigen::Ref<const Matrix>& b, Eigen::Ref<Matrix> c,
                      Transposed transposed, double keep) {
    useOneBlasThread();
    const auto stride = [](const auto& matrix) { return std::max(1, static_cast<int>(matrix.outerStride())); };
    const int rows = static_cast<int>(c.rows());
    const int columns = static_cast<int>(c.cols());
    const int inner = static_cast<int>(transposed == Transposed::Left ? a.rows() : a.cols());
    VILAB_ASSERT(rows == (transposed == Transposed::Left ? a.cols() : a.rows()));
    VILAB_ASSERT(inner == (transposed == Transposed::Right ? b.cols() : b.rows()));
    VILAB_ASSERT(columns == (transposed == Transposed::Right ? b.rows() : b.cols()));
    const int strideA = stride(a);
    const int strideB = stride(b);
    const int strideC = stride(c);
    const double one = 1;
    dgemm_(transposed == Transposed::Left ? "T" : "N", transposed == Transposed::Right ? "T" : "N", &rows, &columns,
           &inner, &one, a.data(), &strideA, b.data(), &strideB, &keep, c.data(), &strideC, 1, 1);
}

void multiplyMatrices(const Eigen::Ref<const Matrix>& a, const Eigen::Ref<const Matrix>& b, Eigen::Ref<Matrix> c,
                      Transposed transposed, double keep, const Interrupt& interrupt) {
    // A multiple of every kernel's own tile, so that each entry is summed as in a single call.
    constexpr Index unit = 192;
    const bool left = transposed == Transposed::Left;
    const bool right = transposed == Transposed::Right;
    const auto inner = static_cast<double>(std::max<Index>(left ? a.rows() : a.cols(), 1));
    const Index side = unit * std::max<Index>(1, std::lround(std::sqrt(flopsBetweenChecks / (2 * inner)) / unit));
    for (Index j = 0; j < c.cols(); j += side) {
        const Index columns = std::min(side, c.cols() - j);
        for (Index i = 0; i < c.rows(); i += side) {
            interrupt.check();
            const Index rows = std::min(side, c.rows() - i);
            multiplyMatrices(left ? a.block(0, i, a.rows(), rows) : a.block(i, 0, rows, a.cols()),
                             right ? b.block(j, 0, columns, b.cols()) : b.block(0, j, b.rows(), columns),
                             c.block(i, j, rows, columns), transposed, keep);
        }
    }
}

EigenDecomposition symmetricEigen(const Matrix& matrix) {
    useOneBlasThread();
    const int n = static_cast<int>(matrix.rows());
    EigenDecomposition result{Vector::Constant(n, notANumber), (matrix + matrix.transpose()) / 2};
    if (n > 0 && result.vectors.allFinite()) {
        // dsyev is quickest with (block size + 2) · n, and LAPACK's usual block has 32 columns.
        constexpr int blockSize = 32;
        const int workSize = (blockSize + 2) * n;
        Vector work(workSize);
        int info = 0;
        dsyev_("V", "L", &n, result.vectors.data(), &n, result.values.data(), work.data(), &workSize, &info, 1, 1);
        VILAB_ASSERT(info >= 0);  // a negative one names a bad argument
    }
    return result;
}

}  // namespace vilab
