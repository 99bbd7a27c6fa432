#include "edges/latch.h"

#define NO_TICK INT32_MAX
#define LONG_AGO (INT64_MIN / 2)

ob_latch_clock ob_latch_clock_at(double clock_hz, double sample_rate_hz) {
    const double exact = clock_hz * ob_step_per_hz(sample_rate_hz);
    const double step = fmod(exact, (double)OB_CYCLE);
    return (ob_latch_clock){llround((exact - step) / (double)OB_CYCLE), (ob_phase)step,
                            clock_hz > 0 ? OB_FRAME * sample_rate_hz / clock_hz : 0};
}

static ob_phase phase_at(const ob_latch *latch, const ob_latch_clock *clock, size_t frame) {
    return ob_wrap(latch->phase + clock->step * (ob_phase)frame);
}

/* How long before the end of its frame a tick is. Tick 0 is the frame's last. */
static ob_time earliness(const ob_latch_clock *clock, ob_phase phase, int64_t tick) {
    const double ticks = (double)phase / (double)OB_CYCLE + (double)tick;
    return (ob_time)ob_clamp(ticks * clock->time_per_tick, 0, OB_FRAME - 1);
}

/* The first tick at or after `time`, or NO_TICK. Which frame owns a tick is settled in integers, so
 * that rounding can never drop one between two frames. */
static ob_time next_tick(const ob_latch *latch, const ob_latch_clock *clock, ob_time time,
                         size_t frames) {
    for (size_t frame = ob_frame_of(time); frame < frames; frame++) {
        const ob_phase phase = phase_at(latch, clock, frame);
        const int64_t count = clock->whole + (phase < clock->step);
        if (count == 0) {
            continue;
        }
        const ob_time room = ob_frame_end(frame) - time;
        int64_t tick =
            (int64_t)ob_clamp((room + 1) / clock->time_per_tick + 1, 0, (double)(count - 1));
        while (tick >= 0 && earliness(clock, phase, tick) > room) {
            tick--;
        }
        if (tick >= 0) {
            return ob_frame_end(frame) - earliness(clock, phase, tick);
        }
    }
    return NO_TICK;
}

static void notice(ob_latch *latch, const ob_latch_clock *clock, ob_edge edge) {
    if (edge.level == 0) {
        latch->fell_at = edge.time;
        latch->has_fallen = true;
    } else if (!latch->has_fallen || (double)(edge.time - latch->fell_at) > clock->time_per_tick) {
        latch->pulse_owed = true;
    }
}

void ob_latch_run(ob_latch *latch, const ob_latch_clock *clock, const ob_edges *in, size_t frames,
                  ob_edges *out) {
    const ob_edge *next = in->at;
    const ob_edge *end = in->at + in->count;
    float level = in->first_level;
    ob_time from = ob_frame_start(0);
    for (;;) {
        const bool waiting = latch->pulse_owed || level != out->level;
        if (!waiting && next == end) {
            break;
        }
        const ob_time tick = next_tick(latch, clock, waiting ? from : next->time, frames);
        for (; next < end && next->time <= tick; next++) {
            notice(latch, clock, *next);
            level = next->level;
        }
        if (tick == NO_TICK) {
            break;
        }
        ob_edges_set(out, tick, latch->pulse_owed ? 1 : level);
        latch->pulse_owed = false;
        from = tick + 1;
    }
    latch->phase = phase_at(latch, clock, frames);
    latch->fell_at -= latch->fell_at > LONG_AGO ? ob_frame_end(frames) : 0;
}
