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

KERNEL vec least(vec a, vec b) {
    return _mm_min_ps(a, b);
}

KERNEL vec most(vec a, vec b) {
    return _mm_max_ps(a, b);
}

KERNEL ivec larger(ivec a, ivec b) {
    return b ^ ((a ^ b) & (a > b));
}

KERNEL unsigned lane_bits(ivec mask) {
    return (unsigned)_mm_movemask_ps((__m128)mask);
}

KERNEL ivec with_sign_of(ivec sizes, vec x) {
    return (sizes ^ bits_of(x) >> 31) - (bits_of(x) >> 31);
}

KERNEL ivec round_product(vec x, float scale) {
    const __m128i low = _mm_cvtpd_epi32(_mm_cvtps_pd(x) * (double)scale);
    const __m128i high = _mm_cvtpd_epi32(_mm_cvtps_pd(_mm_movehl_ps(x, x)) * (double)scale);
    return (ivec)_mm_unpacklo_epi64(low, high);
}

#include "simd/kernels.inc"
#endif
