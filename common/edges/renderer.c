#include "edges/renderer.h"

void ob_renderer_configure(ob_renderer *renderer, const ob_setup *setup, bool raw) {
    const ob_kernels *kernels = setup->kernels;
    const bool roomy = setup->sample_rate_hz >= OB_SHORT_STEP_FROM_HZ;
    renderer->kernel = raw     ? kernels->render_raw
                       : roomy ? kernels->render_short
                               : kernels->render_long;
}

void ob_renderer_settle(ob_renderer *renderer, float level) {
    renderer->level = level;
    for (size_t i = 0; i < OB_TAIL; i++) {
        renderer->tail.samples[i] = level;
    }
}
