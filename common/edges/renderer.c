#include "edges/renderer.h"

void ob_renderer_configure(ob_renderer *renderer, const ob_kernels *kernels, bool raw) {
    if (raw != renderer->raw || kernels != renderer->kernels) {
        ob_renderer_settle(renderer, renderer->level);
    }
    renderer->kernels = kernels;
    renderer->raw = raw;
}

void ob_renderer_settle(ob_renderer *renderer, float level) {
    renderer->level = level;
    renderer->steps.now = renderer->steps.horizon = 0;
}

void ob_renderer_run(ob_renderer *renderer, const ob_edges *edges, float *out, size_t frames) {
    renderer->level = edges->level;
    if (renderer->raw) {
        renderer->kernels->render_raw(edges, out, frames);
    } else {
        renderer->kernels->render_clean(&renderer->steps, edges, out, frames);
    }
}
