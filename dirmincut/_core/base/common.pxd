# Types and arithmetic shared by all kernels.
from libc.stdint cimport int32_t, int64_t, uint64_t

ctypedef int32_t index_t  # a vertex or an arc
ctypedef int64_t weight_t  # never negative


# The last field of an object that a hot loop writes to. Without it, another thread's object could
# lie in the same cache line, which would then travel between their cores at every write.
cdef struct Padding:
    char unused[128]


cdef extern from "platform.h" nogil:
    # An uncuttable arc. Sums stop here instead of wrapping, so it also means "too heavy".
    const weight_t INFINITE "INT64_MAX"
    # Write `if CHECKED: require(...)`. It is a constant, so a release drops the whole test.
    const bint CHECKED "DMC_CHECKED"
    void require "dmc_require"(bint holds, const char* invariant)
    void prefetch "dmc_prefetch"(const void* address)
    int lowest_bit "dmc_lowest_bit"(uint64_t bits)


cdef inline weight_t saturating_add(weight_t a, weight_t b) noexcept nogil:
    return INFINITE if b > INFINITE - a else a + b
