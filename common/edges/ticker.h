/* ticker.h: a clock whose rate is an input. For each frame, advance it, then take its ticks. */
#ifndef OB_TICKER_H
#define OB_TICKER_H

#include "edges/phase.h"

/* The second limit bounds the cost of a frame, and is met first only below 14 kHz. */
#define OB_MAX_TICK_HZ 2e5
enum { OB_MAX_TICKS_PER_FRAME = 15 };
_Static_assert((2 * OB_MAX_TICKS_PER_FRAME + 1) * OB_SPAN < OB_MAX_EDGES,
               "two edges a tick must fit one list");

/* All zero, once configured, is stopped. */
typedef struct {
    double step_per_hz;
    ob_phase step;  /* in this frame; above 0 */
    ob_phase phase; /* at the end of this frame, since the last tick taken */
    bool running;
} ob_ticker;

static inline void ob_ticker_configure(ob_ticker *ticker, double sample_rate_hz) {
    ticker->step_per_hz = ob_step_per_hz(sample_rate_hz);
}

/* It starts again with a tick exactly on the next frame. */
static inline void ob_ticker_stop(ob_ticker *ticker) {
    ticker->running = false;
}

static inline void ob_ticker_advance(ob_ticker *ticker, float rate_hz) {
    ticker->step = (ob_phase)ob_clamp(rate_hz * ticker->step_per_hz, 1,
                                      (double)OB_CYCLE * OB_MAX_TICKS_PER_FRAME);
    ticker->phase = ticker->running ? ticker->phase + ticker->step : OB_CYCLE;
    ticker->running = true;
}

/* Takes the frame's next tick, if it has one. */
static inline bool ob_ticker_tick(ob_ticker *ticker) {
    if (ticker->phase < OB_CYCLE) {
        return false;
    }
    ticker->phase -= OB_CYCLE;
    return true;
}

/* When the clock was `after` past the last tick taken. That must be in this frame. */
static inline ob_time ob_ticker_time_of(const ob_ticker *ticker, size_t frame, ob_phase after) {
    return ob_ramp_passed(ob_ramp_in_frame(frame, ticker->step), ticker->phase - after);
}

/* Where the tick just taken lies between the last frame, at 0, and this one, at 1. */
static inline double ob_ticker_place_in_frame(const ob_ticker *ticker) {
    return 1 - (double)ticker->phase / (double)ticker->step;
}

#endif
