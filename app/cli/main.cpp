#include "commands/dispatch.h"
#include "linalg/lapack.h"
#include "support/errand.h"

int main(int count, char** words) {
    vilab::endBlasThreads();
    const int status = vilab::runCommandLine({words + 1, words + count});
    vilab::exitIfErrandsRemain(status);
    return status;
}
