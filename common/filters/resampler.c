#include "filters/resampler.h"

#include <string.h>

void ob_resampler_put(ob_resampler *resampler, float sample, double ratio, double target_phase) {
    const size_t slot = resampler->oldest;
    resampler->history[slot] = resampler->history[OB_CURVE_TAPS + slot] = sample;
    resampler->oldest = (slot + 1) % OB_CURVE_TAPS;

    const float x = (float)(target_phase - 0.5);
    float moment = sample * (float)(ratio < 1 ? ratio : 1);
    for (size_t term = 0; term < OB_CURVE_TERMS; term++) {
        resampler->moments[term] += moment;
        moment *= x;
    }
}

float ob_resampler_get(ob_resampler *resampler, const ob_kernels *kernels, double ratio,
                       double source_phase) {
    kernels->spread_moments(resampler->moments, resampler->pending);
    memset(resampler->moments, 0, sizeof resampler->moments);
    if (ratio < 1) {
        return resampler->pending[0];
    }
    return kernels->read_curve(resampler->history + resampler->oldest, (float)(source_phase - 0.5));
}
