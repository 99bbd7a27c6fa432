/* plain.c: the kernels on one lane, for any processor. */
#include "simd/kernels.h"

#define KERNELS ob_plain_kernels
#define NAME "plain C"
#define LANES 1
#define TARGET
#include "simd/vector.inc"

KERNEL vec multiply_add(vec a, vec b, vec c) {
    return a * b + c;
}

KERNEL vec clamp(vec x, vec min, vec max) {
    return x < min ? min : x > max ? max : x;
}

KERNEL bool any(ivec bits) {
    return bits != 0;
}

KERNEL ivec round_product(vec x, float scale) {
    return (ivec)lrint((double)x * scale);
}

#include "simd/kernels.inc"
