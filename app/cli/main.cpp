#include "commands/dispatch.h"
#include "linalg/lapack.h"

int main(int count, char** words) {
    vilab::endBlasThreads();
    return vilab::runCommandLine({words + 1, words + count});
}
