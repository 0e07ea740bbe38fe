/* The compiler- and system-specific hints that the kernels use. Each is optional. */
#ifndef DIRMINCUT_PLATFORM_H
#define DIRMINCUT_PLATFORM_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#if defined(__GNUC__)
#define dmc_prefetch(address) __builtin_prefetch(address)
#else
#define dmc_prefetch(address) ((void)0)
#endif

/* The position of the lowest bit that is set. One must be. */
#if defined(__GNUC__)
#define dmc_lowest_bit(bits) __builtin_ctzll(bits)
#else
static inline int dmc_lowest_bit(uint64_t bits) {
    int position = 0;
    while (!(bits >> position & 1)) position++;
    return position;
}
#endif

/* A broken invariant ends the checked build as a sanitizer would, also in code that cannot raise. */
#ifdef DMC_CHECKED
#include <stdio.h>
#define dmc_require(holds, invariant) \
    ((holds) ? (void)0 : (fprintf(stderr, "broken invariant: %s\n", invariant), abort()))
#else
#define DMC_CHECKED 0
#define dmc_require(holds, invariant) ((void)0)
#endif

/* Small buffers share blocks of this size, but not where a sanitizer guards each one. */
#if defined(__SANITIZE_ADDRESS__)
#define DMC_SHARED_CHUNK ((size_t)0)
#else
#define DMC_SHARED_CHUNK ((size_t)8192)
#endif

/* Release the block with free(). Graph searches jump all over their arrays, so large blocks
   ask for huge pages, which spare most page faults and TLB misses. Under AddressSanitizer a
   block keeps its exact size, so that any overrun is seen. */
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>
static inline void *dmc_allocate(size_t size) {
    const size_t huge_page = (size_t)1 << 21;
    void *block;
    if (size < huge_page / 2) return malloc(size ? size : 1);
    size = (size + huge_page - 1) & ~(huge_page - 1);
    if (posix_memalign(&block, huge_page, size)) return NULL;
    madvise(block, size, MADV_HUGEPAGE);
    return block;
}
#else
static inline void *dmc_allocate(size_t size) { return malloc(size ? size : 1); }
#endif

#endif
