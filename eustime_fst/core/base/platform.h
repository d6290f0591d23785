/* All that the native core asks of the compiler and the operating system. */

#ifndef EUSTIME_PLATFORM_H
#define EUSTIME_PLATFORM_H

#include <stdint.h>
#include <stdlib.h>

#ifdef _MSC_VER
#include <intrin.h>

static inline int eustime_lowest_bit(uint64_t bits) {
    unsigned long place;
    _BitScanForward64(&place, bits);
    return (int)place;
}
static inline void eustime_prefetch(const void* place) {
#ifdef _M_ARM64
    __prefetch(place);
#else
    _mm_prefetch((const char*)place, _MM_HINT_T0);
#endif
}
#else
static inline int eustime_lowest_bit(uint64_t bits) { return __builtin_ctzll(bits); }
/* The empty statement has an effect, or GCC would drop a call to a function that only prefetches. */
static inline void eustime_prefetch(const void* place) {
    __builtin_prefetch(place);
    __asm__ volatile("");
}
#endif

/* Zeroed memory. */
#ifdef _WIN32
static inline void* eustime_claim(size_t size) { return calloc(size, 1); }
static inline void eustime_give_back(void* block, size_t size) { free(block); }
#else
#include <sys/mman.h>

/* A large block is mapped, and asks for huge pages: the word cache is read at random, and on small pages
   the misses of address translation cost as much as those of the data. */
#define EUSTIME_LARGE ((size_t)2 << 20)
static inline void* eustime_claim(size_t size) {
    void* block;
    if (size < EUSTIME_LARGE) return calloc(size, 1);
    block = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (block == MAP_FAILED) return NULL;
#ifdef MADV_HUGEPAGE
    madvise(block, size, MADV_HUGEPAGE);
#endif
    return block;
}
static inline void eustime_give_back(void* block, size_t size) {
    if (size < EUSTIME_LARGE) free(block); else munmap(block, size);
}
#endif

#endif
