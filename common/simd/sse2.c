/* sse2.c: the kernels on four lanes, for any x86-64. */
#include "simd/kernels.h"

#ifdef __x86_64__
#include <emmintrin.h>

#define KERNELS ob_sse2_kernels
#define NAME "SSE2"
#define LANES 4
#define TARGET
#include "simd/vector.inc"

KERNEL vec multiply_add(vec a, vec b, vec c) {
    return a * b + c;
}

KERNEL vec clamp(vec x, vec min, vec max) {
    return _mm_min_ps(_mm_max_ps(x, min), max);
}

KERNEL bool any(ivec bits) {
    return _mm_movemask_epi8((__m128i)(bits != 0)) != 0;
}

KERNEL ivec round_product(vec x, float scale) {
    const __m128i low = _mm_cvtpd_epi32(_mm_cvtps_pd(x) * (double)scale);
    const __m128i high = _mm_cvtpd_epi32(_mm_cvtps_pd(_mm_movehl_ps(x, x)) * (double)scale);
    return (ivec)_mm_unpacklo_epi64(low, high);
}

#include "simd/kernels.inc"
#endif
