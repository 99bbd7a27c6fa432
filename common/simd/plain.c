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

KERNEL vec least(vec a, vec b) {
    return a < b ? a : b;
}

KERNEL vec most(vec a, vec b) {
    return a > b ? a : b;
}

KERNEL ivec larger(ivec a, ivec b) {
    return a > b ? a : b;
}

KERNEL unsigned lane_bits(ivec mask) {
    return mask != 0;
}

KERNEL ivec with_sign_of(ivec sizes, vec x) {
    return x < 0 ? -sizes : sizes;
}

KERNEL ivec round_product(vec x, float scale) {
    return (ivec)lrint((double)x * scale);
}

#include "simd/kernels.inc"
