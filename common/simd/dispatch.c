/* dispatch.c: asks the processor which kernels it can run. */
#include "simd/kernels.h"

extern const ob_kernels ob_avx2_kernels, ob_sse2_kernels, ob_neon_kernels, ob_plain_kernels;

const ob_kernels *const *ob_available_kernels(void) {
#if defined(__x86_64__)
    static const ob_kernels *const all[] = {&ob_avx2_kernels, &ob_sse2_kernels, &ob_plain_kernels,
                                            NULL};
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? all : all + 1;
#elif defined(__aarch64__)
    static const ob_kernels *const all[] = {&ob_neon_kernels, &ob_plain_kernels, NULL};
    return all;
#else
    static const ob_kernels *const all[] = {&ob_plain_kernels, NULL};
    return all;
#endif
}
