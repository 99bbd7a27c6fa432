/* avx2.c: the kernels on eight lanes, for x86-64 with AVX2 and FMA. Only these functions use those
 * instructions, so the binary still loads on any x86-64. */
#include "simd/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define KERNELS ob_avx2_kernels
#define NAME "AVX2"
#define LANES 8
#define TARGET __attribute__((target("avx2,fma")))
#include "simd/vector.inc"

KERNEL vec multiply_add(vec a, vec b, vec c) {
    return _mm256_fmadd_ps(a, b, c);
}

KERNEL vec least(vec a, vec b) {
    return _mm256_min_ps(a, b);
}

KERNEL vec most(vec a, vec b) {
    return _mm256_max_ps(a, b);
}

KERNEL ivec larger(ivec a, ivec b) {
    return (ivec)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

KERNEL unsigned lane_bits(ivec mask) {
    return (unsigned)_mm256_movemask_ps((__m256)mask);
}

KERNEL ivec with_sign_of(ivec sizes, vec x) {
    return (ivec)_mm256_sign_epi32((__m256i)sizes, (__m256i)x);
}

KERNEL ivec round_product(vec x, float scale) {
    return round_fused_product(x, scale);
}

#include "simd/kernels.inc"
#endif
