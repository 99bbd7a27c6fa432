/* oscillator.h: the pulse wave as a source of edges.
 *
 * The pin is high while its position in the cycle is below the mark. Position and mark move in
 * straight lines from one frame to the next, and every crossing of those lines is an edge, so none
 * is lost or doubled however they move. */
#ifndef OB_OSCILLATOR_H
#define OB_OSCILLATOR_H

#include "edges/phase.h"

/* What the inputs ask for at one frame. */
typedef struct {
    ob_phase step;   /* per frame; at most OB_MAX_CYCLES_PER_FRAME cycles either way */
    ob_phase mark;   /* 0 to OB_CYCLE */
    ob_phase offset; /* added to the running phase; a change takes the short way round */
    float sync;
} ob_pulse_shape;

/* All zero is an oscillator about to start at phase 0. */
typedef struct {
    ob_phase position; /* running phase plus offset at the last frame, wrapped */
    ob_pulse_shape last;
    bool started; /* if not, the next frame finds it at this position, and not a step on */
} ob_oscillator;

/* The rise and the fall each pass once for every cycle of travel. Moving the offset and the mark
 * adds three edges at most, and a sync five. */
enum { OB_OSCILLATOR_EDGES_PER_FRAME = 2 * OB_MAX_CYCLES_PER_FRAME + 3 + 5 };

static inline bool ob_oscillator_is_high(const ob_oscillator *oscillator) {
    return oscillator->position < oscillator->last.mark;
}

/* Runs one frame. `edges` is at the oscillator's level, unless it has not started. */
void ob_oscillator_step(ob_oscillator *oscillator, ob_pulse_shape shape, size_t frame,
                        ob_edges *edges);

/* The short cut for the common frame, which has no edge. Returns false, having done nothing, if the
 * frame needs ob_oscillator_step(). */
static inline bool ob_oscillator_glide(ob_oscillator *oscillator, ob_pulse_shape shape) {
    const ob_pulse_shape last = oscillator->last;
    const ob_phase shift = shape.offset - last.offset;
    const ob_phase position = oscillator->position + (last.step + shape.step) / 2 + shift;
    if (!oscillator->started || ob_rises(last.sync, shape.sync) || shift >= OB_CYCLE / 2 ||
        shift <= -OB_CYCLE / 2 || position < 0 || position >= OB_CYCLE ||
        (position < shape.mark) != ob_oscillator_is_high(oscillator)) {
        return false;
    }
    oscillator->position = position;
    oscillator->last = shape;
    return true;
}

/* Runs frames `first` to `end` - 1 with the last shape held, at a cost that follows the edges. The
 * result is exactly that of stepping through them. */
static inline void ob_oscillator_hold(ob_oscillator *oscillator, size_t first, size_t end,
                                      ob_edges *edges) {
    const ob_phase step = oscillator->last.step;
    const ob_phase mark = oscillator->last.mark;
    const ob_phase position = oscillator->position;
    const ob_phase speed = step < 0 ? -step : step;
    const ob_phase travel = speed * (ob_phase)(end - first);
    const bool high = position < mark;

    ob_phase distance = step < 0 ? position - (high ? 0 : mark) + 1 /* to the next edge */
                                 : (high ? mark : OB_CYCLE) - position;
    ob_phase run = high ? OB_CYCLE - mark : mark; /* from that edge to the one after */
    while (distance <= travel) {
        const ob_phase skipped = (distance - 1) / speed;
        const ob_ramp ramp = ob_ramp_in_frame(first + (size_t)skipped, speed);
        ob_edges_toggle(edges, ob_ramp_passed(ramp, (skipped + 1) * speed - distance));
        distance += run;
        run = OB_CYCLE - run;
    }
    oscillator->position = ob_wrap(position + (step < 0 ? -travel : travel));
}

#endif
