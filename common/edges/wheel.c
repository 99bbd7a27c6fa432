#include "edges/wheel.h"

/* A frame turns the wheel by its step, and by half a cycle more if the offset jumps. */
enum { EDGES_PER_FRAME = OB_MAX_WHEEL_BITS * OB_MAX_CYCLES_PER_FRAME + OB_MAX_WHEEL_BITS / 2 + 2 };
_Static_assert((int)EDGES_PER_FRAME < (int)OB_MAX_EDGES, "one frame must fit a list");

static void find_run(ob_wheel *wheel) {
    wheel->run = 0;
    while (wheel->position >= wheel->bounds[wheel->run + 1]) {
        wheel->run++;
    }
}

static float level(const ob_wheel *wheel) {
    return wheel->run % 2 ? 1 - wheel->first_level : wheel->first_level;
}

void ob_wheel_configure(ob_wheel *wheel, double sample_rate_hz, const float *bits, size_t count) {
    wheel->step_per_hz = ob_step_per_hz(sample_rate_hz);
    wheel->first_level = (float)(bits[0] > 0);
    wheel->run_count = 0;
    for (size_t i = 1; i <= count; i++) {
        if (i == count || bits[i] != bits[i - 1]) {
            wheel->bounds[++wheel->run_count] = OB_CYCLE * (ob_phase)i / (ob_phase)count;
        }
    }
    find_run(wheel);
}

static inline void turn(ob_wheel *wheel, ob_phase travel, float bend, size_t frame,
                        ob_edges *edges) {
    const ob_time first = ob_frame_start(frame);
    const ob_time last = ob_frame_end(frame);
    wheel->position += travel;
    while (wheel->position >= wheel->bounds[wheel->run + 1]) {
        const ob_phase excess = wheel->position - wheel->bounds[wheel->run + 1];
        if (++wheel->run == wheel->run_count) {
            wheel->run = 0;
            wheel->position -= OB_CYCLE;
        }
        ob_edges_set(edges, ob_bent_passed(first, last, travel, bend, excess), level(wheel));
    }
    while (wheel->position < wheel->bounds[wheel->run]) {
        const ob_phase excess = wheel->bounds[wheel->run] - 1 - wheel->position;
        if (wheel->run-- == 0) {
            wheel->run = wheel->run_count - 1;
            wheel->position += OB_CYCLE;
        }
        ob_edges_set(edges, ob_bent_passed(first, last, travel, bend, excess), level(wheel));
    }
}

size_t ob_wheel_run(ob_wheel *wheel, const ob_input *freq, const ob_input *phase, size_t frames,
                    ob_edges *edges) {
    if (wheel->started) { /* the pattern may have changed */
        ob_edges_set(edges, ob_frame_start(0), level(wheel));
    }
    size_t frame = 0;
    for (; frame < frames && edges->count + EDGES_PER_FRAME < OB_MAX_EDGES; frame++) {
        if (frame > 0 && !freq->moves && !phase->moves) {
            turn(wheel, wheel->step, 0, frame, edges);
            continue;
        }
        const ob_phase step = ob_limited_step(ob_at(freq, frame) * wheel->step_per_hz);
        const ob_phase offset = ob_offset_of(ob_at(phase, frame));
        if (wheel->started) {
            turn(wheel, (wheel->step + step) / 2 + ob_short_way(offset - wheel->offset),
                 ob_speeding(wheel->step, step) +
                     ob_bend_at(&wheel->phase, phase, frame, OB_AS_PHASE),
                 frame, edges);
        } else {
            wheel->position = ob_wrap(offset);
            find_run(wheel);
            ob_edges_set(edges, ob_frame_end(frame), level(wheel));
        }
        wheel->step = step;
        wheel->offset = offset;
        wheel->started = true;
    }
    ob_past_advance(&wheel->phase, phase, frame);
    return frame;
}
