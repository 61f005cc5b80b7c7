/* What Cython cannot say: target attributes, restrict, vector types, prefetching and bit casts. */
#ifndef STRANDEXT_SIMD_H
#define STRANDEXT_SIMD_H

#include <stdint.h>
#include <string.h>

#if defined(__GNUC__)
#define SX_PORTABLE __attribute__((flatten))
#else
#define SX_PORTABLE
#endif

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#define SX_AVX2 __attribute__((target("avx2,fma"), flatten))
#define SX_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,avx2,fma"), flatten))
#define SX_HAS_AVX2 (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#define SX_HAS_AVX512 \
    (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && \
     __builtin_cpu_supports("avx512vl"))
#else
#define SX_AVX2
#define SX_AVX512
#define SX_HAS_AVX2 0
#define SX_HAS_AVX512 0
#endif

/* row -= factor * other, for eight doubles. Compilers would unroll so short a loop into scalars.
   `wide` is a constant that says whether the CPU's vectors hold more than two. */
static inline void sx_subtract_lanes(double *row, double factor, const double *other, int wide) {
#if defined(__GNUC__)
    typedef double two __attribute__((vector_size(16), aligned(8), may_alias));
    typedef double four __attribute__((vector_size(32), aligned(8), may_alias));
    if (wide)
        for (int i = 0; i < 2; i++) ((four *)row)[i] -= factor * ((const four *)other)[i];
    else
        for (int i = 0; i < 4; i++) ((two *)row)[i] -= factor * ((const two *)other)[i];
#else
    for (int i = 0; i < 8; i++) row[i] -= factor * other[i];
#endif
}

/* Ask for the record that is so many ahead of this one. There need be no such record. */
static inline void sx_prefetch(const void *record, size_t size, int ahead) {
#if defined(__GNUC__)
    uintptr_t start = (uintptr_t)record + (uintptr_t)ahead * size;
    for (size_t i = 0; i < size; i += 64) __builtin_prefetch((const void *)(start + i));
#endif
}

static inline uint64_t sx_to_bits(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline double sx_from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

#endif
