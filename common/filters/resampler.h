/* resampler.h: carries a signal from one clock to another, at a ratio that may change at any time.
 *
 * It cuts at half the slower rate, and is late by half of OB_CURVE_TAPS ticks of the slower clock.
 * Going up it reads the curve through the source's samples. Going down it spreads each sample over
 * the target's ticks. Both are always kept up to date, so the ratio can pass or jump through 1,
 * and neither memory nor the cost of a tick depends on the ratio. */
#ifndef OB_RESAMPLER_H
#define OB_RESAMPLER_H

#include "simd/kernels.h"

/* All zero is silence. */
typedef struct {
    float history[2 * OB_CURVE_TAPS]; /* a ring written twice, so that it reads in one piece */
    size_t oldest;
    float moments[OB_CURVE_TERMS];    /* of the samples since the target's last tick */
    double covered;                   /* how much of the target's period those stand for */
    float pending[OB_CURVE_TAPS + 1]; /* the target's coming samples, so far */
} ob_resampler;

/* Call these two in the order that the clocks tick. `ratio` is the target's rate over the source's.
 * A phase, from 0 to 1, is how much of its period the other clock has run since its last call. */
void ob_resampler_put(ob_resampler *resampler, float sample, double ratio, double target_phase);
float ob_resampler_get(ob_resampler *resampler, const ob_kernels *kernels, double ratio,
                       double source_phase);

#endif
