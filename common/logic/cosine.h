/* cosine.h: the oscillator of Kleimola's instrument. Like Pd's osc~ it starts at its peak, so at
 * frequency 0 and phase 0 it is the constant `amp`. */
#ifndef OB_COSINE_H
#define OB_COSINE_H

#include "simd/kernels.h"

typedef struct {
    const ob_kernels *kernels;
    double cycles_per_hz; /* in one frame */
    uint64_t phase;       /* a cycle is 2^64, so that it wraps by itself */
    bool unipolar;        /* gives (1 + amp cos) / 2 */
} ob_cosine;

typedef struct {
    const ob_input *freq, *amp, *phase;
} ob_cosine_inputs;

/* `out` has room for OB_SPAN frames. */
void ob_cosine_run(ob_cosine *cosine, ob_cosine_inputs in, float *out, size_t frames);

#endif
