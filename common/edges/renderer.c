#include "edges/renderer.h"

void ob_renderer_configure(ob_renderer *renderer, const ob_kernels *kernels, bool raw) {
    if (raw != renderer->raw) {
        ob_renderer_settle(renderer, renderer->level);
    }
    renderer->kernels = kernels;
    renderer->raw = raw;
}

void ob_renderer_settle(ob_renderer *renderer, float level) {
    renderer->level = level;
    for (size_t i = 0; i < OB_STEP_TAPS; i++) {
        renderer->tail[i] = level;
    }
}
