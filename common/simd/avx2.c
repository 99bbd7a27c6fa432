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

KERNEL vec clamp(vec x, vec min, vec max) {
    return _mm256_min_ps(_mm256_max_ps(x, min), max);
}

KERNEL bool any(ivec bits) {
    return !_mm256_testz_si256((__m256i)bits, (__m256i)bits);
}

KERNEL ivec round_product(vec x, float scale) {
    return round_fused_product(x, scale);
}

#include "simd/kernels.inc"
#endif
