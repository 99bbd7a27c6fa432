/* neon.c: the kernels on four lanes, for any 64-bit ARM. */
#include "simd/kernels.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define KERNELS ob_neon_kernels
#define NAME "NEON"
#define LANES 4
#define TARGET
#include "simd/vector.inc"

KERNEL vec multiply_add(vec a, vec b, vec c) {
    return vfmaq_f32(c, a, b);
}

KERNEL vec least(vec a, vec b) {
    return vminq_f32(a, b);
}

KERNEL vec most(vec a, vec b) {
    return vmaxq_f32(a, b);
}

KERNEL ivec larger(ivec a, ivec b) {
    return vmaxq_s32(a, b);
}

KERNEL unsigned lane_bits(ivec mask) {
    return (unsigned)vaddvq_s32(mask & (ivec){1, 2, 4, 8});
}

KERNEL ivec with_sign_of(ivec sizes, vec x) {
    return (sizes ^ bits_of(x) >> 31) - (bits_of(x) >> 31);
}

KERNEL ivec round_product(vec x, float scale) {
    return round_fused_product(x, scale);
}

#include "simd/kernels.inc"
#endif
