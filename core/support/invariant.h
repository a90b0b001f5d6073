// VILAB_ASSERT states what the code itself guarantees. Input, NaN and overflow must never be able to make it false:
// those get an InputError or a status.
//
// Every build with a sanitizer checks it, whatever NDEBUG says. In the others the condition is compiled, so that it
// cannot go stale, but never evaluated.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace vilab {

[[noreturn]] inline void failInvariant(const char* condition, const char* file, int line) {
    std::fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
    std::abort();
}

}  // namespace vilab

#ifdef VILAB_CHECK_INVARIANTS
#define VILAB_ASSERT(condition) ((condition) ? void() : ::vilab::failInvariant(#condition, __FILE__, __LINE__))
#else
#define VILAB_ASSERT(condition) static_cast<void>(false && (condition))
#endif
