#include "logic/cosine.h"

#include <string.h>

/* Whole cycles drop out. */
static uint64_t as_phase(double cycles) {
    const double fraction = cycles - (double)(int64_t)cycles;
    return (uint64_t)(int64_t)(fraction * 0x1p63) << 1;
}

/* From -0.5 to 0.5. */
static float as_cycles(uint64_t phase) {
    return (float)(int32_t)(phase >> 32) * 0x1p-32F;
}

static void lay_phases(ob_cosine *cosine, ob_cosine_inputs in, float *out, size_t frames) {
    uint64_t phase = cosine->phase;
    if (in.freq->moves || in.phase->moves) {
        for (size_t i = 0; i < frames; i++) {
            out[i] = as_cycles(phase + as_phase(ob_at(in.phase, i)));
            phase += as_phase(ob_at(in.freq, i) * cosine->cycles_per_hz);
        }
    } else {
        const uint64_t offset = as_phase(ob_at(in.phase, 0));
        const uint64_t step = as_phase(ob_at(in.freq, 0) * cosine->cycles_per_hz);
        for (size_t i = 0; i < frames; i++, phase += step) {
            out[i] = as_cycles(phase + offset);
        }
    }
    cosine->phase = phase;
    memset(out + frames, 0, (OB_SPAN - frames) * sizeof *out);
}

void ob_cosine_run(ob_cosine *cosine, ob_cosine_inputs in, float *out, size_t frames) {
    const float scale = cosine->unipolar ? 0.5F : 1;
    const float centre = 1 - scale;
    lay_phases(cosine, in, out, frames);
    cosine->kernels->cosines(out);
    if (in.amp->moves) {
        for (size_t i = 0; i < frames; i++) {
            out[i] = centre + scale * in.amp->samples[i] * out[i];
        }
    } else {
        const float gain = scale * in.amp->samples[0];
        for (size_t i = 0; i < OB_SPAN; i++) {
            out[i] = centre + gain * out[i];
        }
    }
}
