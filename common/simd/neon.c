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

KERNEL vec clamp(vec x, vec min, vec max) {
    return vminq_f32(vmaxq_f32(x, min), max);
}

KERNEL bool any(ivec bits) {
    return vmaxvq_u32((uint32x4_t)bits) != 0;
}

KERNEL ivec round_product(vec x, float scale) {
    return round_fused_product(x, scale);
}

#include "simd/kernels.inc"
#endif
