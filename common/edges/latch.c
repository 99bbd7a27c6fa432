#include "edges/latch.h"

#define NO_TICK INT32_MAX

ob_latch_clock ob_latch_clock_at(double clock_hz, double sample_rate_hz) {
    const double step = fmod(clock_hz * ob_step_per_hz(sample_rate_hz), (double)OB_CYCLE);
    return (ob_latch_clock){clock_hz / sample_rate_hz, (ob_phase)step};
}

static ob_phase phase_at(const ob_latch *latch, const ob_latch_clock *clock, size_t frame) {
    return ob_wrap(latch->phase + clock->step * (ob_phase)frame);
}

/* The first tick at or after `time` in the frame that owns it, or NO_TICK. */
static ob_time tick_in_frame(const ob_latch *latch, const ob_latch_clock *clock, ob_time time) {
    const size_t frame = ob_frame_of(time);
    const double time_per_tick = OB_FRAME / clock->ticks_per_frame;
    const double since_tick = (double)phase_at(latch, clock, frame) / (double)OB_CYCLE;
    /* Times are rounded up, so `time` stands for anything in the step before it. */
    const double reach = (ob_frame_end(frame) - time + 1 - 0x1p-8) / time_per_tick;
    const double ticks_back = floor(reach - since_tick);
    if (ticks_back < 0) {
        return NO_TICK;
    }
    return ob_frame_end(frame) - (ob_time)((since_tick + ticks_back) * time_per_tick);
}

static ob_time next_tick(const ob_latch *latch, const ob_latch_clock *clock, ob_time time,
                         size_t frames) {
    ob_time tick = tick_in_frame(latch, clock, time);
    for (size_t frame = ob_frame_of(time) + 1; tick == NO_TICK && frame < frames; frame++) {
        if (clock->ticks_per_frame >= 1 || phase_at(latch, clock, frame) < clock->step) {
            tick = tick_in_frame(latch, clock, ob_frame_start(frame));
        }
    }
    return tick;
}

void ob_latch_run(ob_latch *latch, const ob_latch_clock *clock, const ob_edges *in, size_t frames,
                  ob_edges *out) {
    /* An edge of an earlier span may still be waiting for its tick. */
    ob_edge edge = {ob_frame_start(0), in->first_level};
    ob_time tick = INT32_MIN;
    for (size_t i = in->first_level == out->level ? 1 : 0; i <= in->count; i++) {
        edge = i > 0 ? in->at[i - 1] : edge;
        tick = tick < edge.time ? next_tick(latch, clock, edge.time, frames) : tick;
        if (tick == NO_TICK) {
            break;
        }
        ob_edges_set(out, tick, edge.level);
    }
    latch->phase = phase_at(latch, clock, frames);
}
