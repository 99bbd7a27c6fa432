#include "filters/resampler.h"

#include <string.h>

/* From this ratio up, samples are too far apart to spread evenly. Holding them instead keeps the
 * way down ready to take over. */
#define SPARSE 1.5

/* As if the source had held `sample` for that share of the target's period. */
static void hold(ob_resampler *resampler, float sample, double share) {
    memset(resampler->moments, 0, sizeof resampler->moments);
    resampler->moments[0] = sample * (float)share;
    resampler->covered = share;
}

void ob_resampler_put(ob_resampler *resampler, float sample, double ratio, double target_phase) {
    const size_t slot = resampler->oldest;
    resampler->history[slot] = resampler->history[OB_CURVE_TAPS + slot] = sample;
    resampler->oldest = (slot + 1) % OB_CURVE_TAPS;

    if (ratio >= SPARSE) {
        hold(resampler, sample, target_phase);
        return;
    }
    const float x = (float)(target_phase - 0.5);
    /* A sample stands for the time up to halfway to the next: `ratio`, unless that has changed. */
    const double reach = target_phase + ratio / 2;
    float moment = sample * (float)(reach - resampler->covered);
    resampler->covered = reach;
    for (size_t term = 0; term < OB_CURVE_TERMS; term++) {
        resampler->moments[term] += moment;
        moment *= x;
    }
}

float ob_resampler_get(ob_resampler *resampler, const ob_kernels *kernels, double ratio,
                       double source_phase) {
    const float *history = resampler->history + resampler->oldest;
    if (ratio >= SPARSE) {
        hold(resampler, history[OB_CURVE_TAPS - 1], 1);
    }
    kernels->spread_moments(resampler->moments, resampler->pending);
    hold(resampler, 0, resampler->covered - 1);
    return ratio < 1 ? resampler->pending[0]
                     : kernels->read_curve(history, (float)(source_phase - 0.5));
}
